"""The lines of a text, found without making a Python object of each."""

import re
from io import BytesIO
from typing import Any

import numpy as np

from objspace._utils.types import Ints

_BLANK = rb'[\s,;|"]*$|```|"?sep=.?"?$'  # and code fences
_COMMENT = rb'\s*"?#(?!N/A|[A-Z/0]+[!?]|[\d,;\t"])'  # #N/A, #DIV/0! and #12 are cells
_GRACE = rb"@(?:\s+[a-z]|TYPE |target |with |[gs]\d+ )|&\s*$"  # the commands in an xvg file, and the end of its data
_MAY_START_A_NUMBER = np.isin(np.arange(256), list(b"0123456789+-."))
_MAY_START_IGNORED = np.isin(np.arange(256), list(b' \t\n,;|"`s#@&'))


class Lines:
    """Lines by their number, counted from 1 as an editor does."""

    def __init__(self, content: bytes) -> None:
        self.content = content if content.endswith(b"\n") else content + b"\n"
        self._bytes = np.frombuffer(self.content, dtype=np.uint8)
        self._bounds = np.append(-1, np.flatnonzero(self._bytes == ord("\n"))) + 1
        self._starts = self._bytes[self._bounds[:-1]]  # each line's first byte

    def _raw(self, number: int) -> bytes:
        return self.content[self._bounds[number - 1] : self._bounds[number] - 1]

    def __getitem__(self, number: int) -> str:
        return self._raw(number).decode()

    def meaningful(self, comments: bool) -> Ints:
        """The numbers of the lines that are neither blank nor, if the file can have `comments`, one of those."""
        ignored = re.compile(b"|".join([_BLANK, _COMMENT, _GRACE]) if comments else _BLANK)
        keep = ~_MAY_START_IGNORED[self._starts]
        doubtful = np.flatnonzero(~keep)
        starts, ends = self._bounds[doubtful].tolist(), (self._bounds[doubtful + 1] - 1).tolist()
        keep[doubtful] = [not ignored.match(self.content, *span) for span in zip(starts, ends, strict=True)]
        return np.flatnonzero(keep) + 1

    def stand_out(self, numbers: Ints) -> Any:
        """Which of these lines follow a gap, or start with a word where the others start with a number."""
        worded = ~_MAY_START_A_NUMBER[self._starts[numbers - 1]]
        found = worded if 2 * np.count_nonzero(worded) < len(worded) else np.zeros_like(worded)
        if numbers[-1] - numbers[0] >= len(numbers):
            found[1:] |= np.diff(numbers) > 1
        return found

    def equal_to(self, texts: list[str]) -> Ints:
        """The numbers of the lines, after the first, that are one of these."""
        starts = []
        for line in {f"\n{text}\n".encode() for text in texts}:
            at = -1
            while (at := self.content.find(line, at + 1)) >= 0:
                starts.append(at + 1)
        return np.searchsorted(self._bounds, starts) + 1

    def matching(self, pattern: re.Pattern[bytes]) -> Ints:
        """The numbers of the lines that start with this, which must be a comment."""
        comments = (np.flatnonzero(self._starts == ord("#")) + 1).tolist()
        return np.array([number for number in comments if pattern.match(self._raw(number))], dtype=np.int64)

    def stream(self, numbers: Ints) -> BytesIO:
        """These lines as a file."""
        if numbers[0] + len(numbers) == len(self._bounds) == numbers[-1] + 1:  # all the rest, which needs no copy
            stream = BytesIO(self.content)
            stream.seek(int(self._bounds[numbers[0] - 1]))
            return stream
        whole = numbers[-1] - numbers[0] < len(numbers)
        runs = [numbers] if whole else np.split(numbers, np.flatnonzero(np.diff(numbers) > 1) + 1)
        return BytesIO(b"".join(self.content[self._bounds[run[0] - 1] : self._bounds[run[-1]]] for run in runs))
