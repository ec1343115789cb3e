"""Timing, and the form of a ratio."""

import os
import subprocess
import sys
import time
from typing import NamedTuple


class Ratio(NamedTuple):
    measure: str
    top: float
    bottom: float
    unit: str = "s"

    def row(self):
        ratio = float(f"{self.top / self.bottom:.3g}")
        return {
            "measure": self.measure,
            "ratio": ratio,
            "figures": f"{self._text(self.top)} / {self._text(self.bottom)}",
        }

    def _text(self, value):
        if self.unit == "bytes":
            return f"{value / 1e6:,.0f} MB"
        return f"{value:.3g} s" if value >= 1 else f"{value * 1e3:.3g} ms"


def best_of(*functions, rounds=5):
    """Each function's shortest time. They take turns, so that a busy spell hits them all alike."""
    times = [[] for _ in functions]
    for _ in range(rounds):
        for function, taken in zip(functions, times, strict=True):
            start = time.perf_counter()
            function()
            taken.append(time.perf_counter() - start)
    return [min(taken) for taken in times]


def python(*arguments, **environment):
    """The output of a new interpreter."""
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(command, env=os.environ | environment, check=True, capture_output=True, text=True).stdout
