"""Print every ratio as a row of a Markdown table. Run it on an otherwise idle machine."""

import argparse
import os
import platform

from benchmarks import analyses, commands, models, resampling, scale, spaces

SECTIONS = {
    "resampling": resampling,
    "models": models,
    "analyses": analyses,
    "scale": scale,
    "spaces": spaces,
    "commands": commands,
}

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("sections", nargs="*", help=f"some of: {', '.join(SECTIONS)} (default: all)")
chosen = parser.parse_args().sections or SECTIONS
print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
print("| Measure | Ratio | Target | Figures |\n|---|---|---|---|")
for name in chosen:
    for ratio in SECTIONS[name].ratios():
        print(ratio, flush=True)
