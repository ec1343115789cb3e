"""A table of classes by name. Each is imported on first use, so that the names cost nothing to list."""

import pkgutil
from collections.abc import Iterator, Mapping
from typing import TypeVar, cast

T = TypeVar("T")


class Catalogue(Mapping[str, type[T]]):
    """`places` maps each name to "module:Class", within `package`."""

    def __init__(self, package: str, places: Mapping[str, str]) -> None:
        self._package, self._places = package, places

    def __getitem__(self, name: str) -> type[T]:
        return cast(type[T], pkgutil.resolve_name(f"{self._package}.{self._places[name]}"))

    def __iter__(self) -> Iterator[str]:
        return iter(self._places)

    def __len__(self) -> int:
        return len(self._places)
