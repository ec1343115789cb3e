"""Frozen records of what a test found, and their stored form."""

from objspace.results.combined import CombinedResult
from objspace.results.lagwise import ADCVResult
from objspace.results.loading import load_result
from objspace.results.single import TestResult

__all__ = ["ADCVResult", "CombinedResult", "TestResult", "load_result"]
