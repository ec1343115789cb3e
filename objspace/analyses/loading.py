"""Read stored results."""

import json
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any, TypeAlias, get_args

from objspace.analyses.cross.result import CrossResult
from objspace.analyses.diagnosis.result import Diagnosis
from objspace.analyses.lags.result import ADCVResult
from objspace.analyses.location.result import LocateResult
from objspace.analyses.screen.result import ScreenResult
from objspace.analyses.serial.combined import CombinedResult
from objspace.analyses.serial.result import TestResult
from objspace.analyses.size.result import SizeResult
from objspace.results.stored import restore

AnyResult: TypeAlias = (
    TestResult | CombinedResult | ADCVResult | Diagnosis | ScreenResult | SizeResult | CrossResult | LocateResult
)
KINDS: dict[str, type[AnyResult]] = {result.kind: result for result in get_args(AnyResult)}


def load_result(source: str | os.PathLike[str] | Mapping[str, Any]) -> AnyResult:
    """Read back a result that `to_dict` or ``--json`` gave.

    Parameters
    ----------
    source
        The path of a JSON file, its text, or the dict itself. It may come from any earlier release.

    Returns
    -------
    TestResult, CombinedResult, ADCVResult, Diagnosis, ScreenResult, SizeResult, CrossResult or LocateResult
        Equal to the one that was stored, but without its residuals.

    Examples
    --------
    >>> import objspace
    >>> result = objspace.test(objspace.simulate.iid(50, rng=0))
    >>> objspace.load_result(result.to_dict()) == result
    True
    """
    stored: object = source
    if not isinstance(source, Mapping):
        is_text = isinstance(source, str) and source.lstrip().startswith("{")
        try:
            # From bytes, json finds the encoding itself: PowerShell redirects output as UTF-16.
            stored = json.loads(str(source) if is_text else Path(source).read_bytes())
        except ValueError as error:
            raise ValueError(f"this is not an objspace result, since it is not JSON: {error}") from None
    return restore(stored, KINDS)
