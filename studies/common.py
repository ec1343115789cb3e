"""What the study scripts share: where they write, and a resumable call of `power_study`."""

from pathlib import Path

import objspace

RESULTS = Path(__file__).parent / "results"
CHECKPOINTS = Path("build/checkpoints")


def run(name, models, spaces, tests, **settings):
    """A power study that resumes from its own checkpoint."""
    CHECKPOINTS.mkdir(parents=True, exist_ok=True)
    checkpoint = CHECKPOINTS / f"{name.replace('/', ' ')}.checkpoint"
    return objspace.power_study(models, spaces, tests, checkpoint=checkpoint, **settings)


def save(table, name):
    RESULTS.mkdir(exist_ok=True)
    table.to_csv(RESULTS / f"{name}.csv", index=False, float_format="%.4g")
