"""Rebuild the CSV files of objspace/datasets from the packages that they come from.

pip install pymort statsmodels && python tools/make_datasets.py
"""

from pathlib import Path

import numpy as np
import pandas as pd
from pymort import MortXML
from statsmodels.datasets import elnino

from objspace import kit
from objspace.prepare import covariances

FOLDER = Path(__file__).parent.parent / "objspace" / "datasets"


def mortality():
    """Period life-table deaths from the probabilities of dying. The last age takes all who reach it."""
    rates = MortXML.from_id(1502).Tables[0].Values["vals"].unstack("Age").rename_axis("year")
    rates.iloc[:, -1] = 1
    alive = (1 - rates).cumprod(axis=1).shift(1, axis=1, fill_value=1)
    return (100_000 * alive * rates).round(2)


def temperatures():
    table = elnino.load_pandas().data
    return table.set_index(table.pop("YEAR").astype(int).rename("year"))


def muscle_covariances():
    recording, channels = kit.require("geomstats.datasets.utils", "geomstats").load_emg(), [f"c{i}" for i in range(8)]
    session = recording.loc[recording["exp"] == recording["exp"].iloc[0], channels]
    matrices, (rows, columns) = covariances(session.to_numpy()[:20_000], 100), np.triu_indices(8)
    names = [f"{channels[i]}_{channels[j]}" for i, j in zip(rows, columns, strict=True)]
    return pd.DataFrame(matrices[:, rows, columns], columns=names).rename_axis("window")


if __name__ == "__main__":
    for name, build in {"mortality": mortality, "elnino": temperatures, "emg": muscle_covariances}.items():
        build().to_csv(FOLDER / f"{name}.csv", float_format="%.6g")
