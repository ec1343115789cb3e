"""Read stored results."""

import json
import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, TypeVar

from objspace.results.base import FORMAT, Result
from objspace.results.combined import CombinedResult
from objspace.results.lagwise import ADCVResult
from objspace.results.single import TestResult

R = TypeVar("R", bound=Result)


def load_result(source: str | os.PathLike[str] | Mapping[str, Any]) -> TestResult | CombinedResult | ADCVResult:
    """The result that `to_dict` or `--json` gave: from its file, its JSON text, or the dict itself."""
    stored: object = source
    if not isinstance(source, Mapping):
        is_text = isinstance(source, str) and source.lstrip().startswith("{")
        try:
            # From bytes, json finds the encoding itself: PowerShell redirects output as UTF-16.
            stored = json.loads(str(source) if is_text else Path(source).read_bytes())
        except ValueError as error:
            raise ValueError(f"this is not an objspace result, since it is not JSON: {error}") from None
    kinds: list[type[TestResult | CombinedResult | ADCVResult]] = [TestResult, CombinedResult, ADCVResult]
    return from_dict(stored, kinds)


def from_dict(stored: object, kinds: Sequence[type[R]]) -> R:
    if not isinstance(stored, Mapping) or "format_version" not in stored:
        raise ValueError("this is not an objspace result: it has no format_version")
    fields = dict(stored)
    version, kind = fields.pop("format_version"), fields.pop("kind", None)
    if version != FORMAT:
        raise ValueError(f"the result has format version {version!r}, and this objspace reads {FORMAT}; upgrade it")
    for candidate in kinds:
        if candidate.kind == kind:
            try:
                return candidate(**fields)
            except (TypeError, ValueError) as error:
                raise ValueError(f"the stored result is damaged: {error}") from None
    raise ValueError(f"this is not a kind of result that can be loaded: {kind!r}")
