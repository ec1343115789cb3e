"""The lines of a text, found without making a Python object of each."""

import re
from io import BytesIO

import numpy as np

from objspace._utils.types import Ints

# Blank rows, code fences and comments. #N/A, #DIV/0! and #12 are cells.
_IGNORED = re.compile(rb'[\s,;|"]*$|```|"?sep=.?"?$|\s*"?#(?!N/A|[A-Z/0]+[!?]|[\d,;\t"])')
_MAY_START_IGNORED = np.isin(np.arange(256), list(b' \t\n,;|"`s#'))


class Lines:
    """Lines by their number, counted from 1 as an editor does."""

    def __init__(self, content: bytes) -> None:
        self.content = content if content.endswith(b"\n") else content + b"\n"
        self._bytes = np.frombuffer(self.content, dtype=np.uint8)
        self._bounds = np.append(-1, np.flatnonzero(self._bytes == ord("\n"))) + 1

    def _raw(self, number: int) -> bytes:
        return self.content[self._bounds[number - 1] : self._bounds[number] - 1]

    def __getitem__(self, number: int) -> str:
        return self._raw(number).decode()

    def meaningful(self) -> Ints:
        """The numbers of the lines that are neither blank nor comments."""
        keep = ~_MAY_START_IGNORED[self._bytes[self._bounds[:-1]]]
        doubtful = np.flatnonzero(~keep)
        starts, ends = self._bounds[doubtful].tolist(), (self._bounds[doubtful + 1] - 1).tolist()
        keep[doubtful] = [not _IGNORED.match(self.content, *span) for span in zip(starts, ends, strict=True)]
        return np.flatnonzero(keep) + 1

    def stream(self, numbers: Ints) -> BytesIO:
        """These lines as a file."""
        if numbers[0] + len(numbers) == len(self._bounds):  # all the rest, as is usual: that needs no copy
            stream = BytesIO(self.content)
            stream.seek(int(self._bounds[numbers[0] - 1]))
            return stream
        runs = np.split(numbers, np.flatnonzero(np.diff(numbers) > 1) + 1)
        return BytesIO(b"".join(self.content[self._bounds[run[0] - 1] : self._bounds[run[-1]]] for run in runs))
