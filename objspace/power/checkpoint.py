"""A study's finished batches on disk, as JSON lines: a header, and then one line a batch."""

import json
import os
from pathlib import Path
from typing import Any

import numpy as np

from objspace._utils.files import write_atomically

FORMAT = 1
KIND = "objspace-study"
Place = tuple[str, int, int]  # of a batch: its model, n and first replication
Batches = dict[Place, list[list[float]]]


class Checkpoint:
    """An append-only file. A kill can cut its last line short; that batch is then run again."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = Path(path)
        self.header: dict[str, Any] | None = None
        self._lines: list[bytes] = []
        if self.path.exists() and (content := self.path.read_bytes()):
            first, *self._lines = content.split(b"\n")
            self.header = self._read_header(first)

    def _read_header(self, line: bytes) -> dict[str, Any]:
        try:
            header = json.loads(line)
        except ValueError:
            header = None
        if not isinstance(header, dict) or header.get("kind") != KIND:
            raise ValueError(f"{self.path} is not a checkpoint of a study, and is left as it is")
        if header.get("format_version") != FORMAT:
            raise ValueError(f"{self.path} has format version {header.get('format_version')}; upgrade objspace")
        return header

    def open(self, settings: dict[str, Any], probes: dict[str, Any]) -> Batches:
        """Start the file, or check that it belongs to this study and return what it holds.

        Functions cannot be compared, so `probes` holds what they do: each model's first replication.
        """
        if self.header is None:
            header = {"kind": KIND, "format_version": FORMAT, "settings": settings, "probes": probes}
            write_atomically(self.path, json.dumps(header).encode() + b"\n")
            return {}
        stored = self.header["settings"]
        changed = [key for key, value in json.loads(json.dumps(settings)).items() if stored.get(key) != value]
        changed = changed or [
            f"what model {model!r}, a space or a test computes"
            for model, probe in probes.items()
            if not np.allclose(probe, self.header["probes"][model], rtol=1e-7, atol=0, equal_nan=True)
        ]
        if changed:
            raise ValueError(
                f"the checkpoint {self.path} is from a study with different settings ({', '.join(changed)}); "
                "give another path, or delete it to start again"
            )
        return self._read_batches(stored["n"])

    def _read_batches(self, only_n: int) -> Batches:
        """A study of one length may leave it out of its lines."""
        batches = {}
        for number, line in enumerate(self._lines[:-1], 2):
            try:
                batch = json.loads(line)
                batches[batch["model"], batch.get("n", only_n), batch["start"]] = batch["pvalues"]
            except (ValueError, KeyError, TypeError, AttributeError):
                raise ValueError(f"line {number} of the checkpoint {self.path} is damaged") from None
        if not self._lines:  # the header lost its line end
            self._append(b"\n")
        elif self._lines[-1]:
            os.truncate(self.path, self.path.stat().st_size - len(self._lines[-1]))
        return batches

    def add(self, place: Place, pvalues: list[list[float]]) -> None:
        model, n, start = place
        self._append(json.dumps({"model": model, "n": n, "start": start, "pvalues": pvalues}).encode() + b"\n")

    def _append(self, content: bytes) -> None:
        with self.path.open("ab") as file:
            file.write(content)
