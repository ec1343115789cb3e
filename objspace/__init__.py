"""Is this time series of objects serially independent?

The public names are listed in `__init__.pyi` and load on first use, which keeps start-up short.
"""

import sys as _sys

import lazy_loader

from objspace._utils.geomstats_loader import GeomstatsLoader as _GeomstatsLoader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
_sys.meta_path.insert(0, _GeomstatsLoader())
