"""The table by feature beside ArviZ's own figures, on the posteriors that come with it. It needs `pip install arviz`.

Each run replaces the rows of the installed major version, since 0 and 1 have other objects and other draws.
"""

import warnings

import numpy as np
import pandas as pd

import objspace
from objspace.series.samplers import entry_name
from studies import common

EXAMPLES = ("centered_eight", "non_centered_eight")  # the others must be downloaded


def by_entry(figures):
    """ArviZ's figures of a posterior, under the names that our table has."""
    return pd.Series(
        {
            entry_name(name, [each[dim].to_numpy()[at] for dim, at in zip(each.dims, place, strict=True)]): each[
                place
            ].item()
            for name, each in figures.data_vars.items()
            for place in np.ndindex(each.shape)
        }
    )


def compared(arviz, example):
    fit = arviz.load_arviz_data(example)
    size = objspace.effective_size(fit, workers=1)
    ours, bulk, rhat = size.to_frame("feature"), by_entry(arviz.ess(fit, method="bulk")), by_entry(arviz.rhat(fit))
    worst = ours.index[0]
    return {
        "arviz": arviz.__version__,
        "posterior": example,
        "size": round(size.effective_size),
        "doubt": size.doubt,
        "warns_of_divergences": any("divergent" in note for note in size.notes),
        "worst": worst,
        "bulk": ours["bulk_ess"][worst],
        "their_bulk": bulk[worst],
        "rhat": ours["rhat"][worst],
        "their_rhat": rhat[worst],
        "largest_relative_bulk_difference": (ours["bulk_ess"] / bulk - 1).abs().max(skipna=False),
        "largest_rhat_difference": (ours["rhat"] - rhat).abs().max(skipna=False),
    }


def main():
    with warnings.catch_warnings(action="ignore"):
        import arviz

        table = pd.DataFrame([compared(arviz, example) for example in EXAMPLES])
    if (path := common.RESULTS / "arviz_examples.csv").exists():
        earlier = pd.read_csv(path, dtype={"arviz": str})
        table = pd.concat([earlier[earlier["arviz"].str[0] != arviz.__version__[0]], table])
    common.save(table.sort_values(["arviz", "posterior"]), "arviz_examples")


if __name__ == "__main__":
    main()
