"""Settings for a process that is ours alone: the command, or a batch's worker.

They shorten the loading of CAD by a third, and speed up large arrays. A user's own program is left
as it is.
"""

import ctypes
import gc
import sys
from importlib import import_module
from types import ModuleType
from typing import Any

_GC_THRESHOLD = 100_000  # loading CAD makes a million objects, and none is garbage
# The settings of glibc's `mallopt`, in bytes, by their numbers in <malloc.h>.
_M_TRIM_THRESHOLD = -1
_M_MMAP_THRESHOLD = -3
_MALLOC_SETTINGS = {_M_TRIM_THRESHOLD: 64 * 2**20, _M_MMAP_THRESHOLD: 32 * 2**20}


class _DeferredVtk(ModuleType):
    """Stands for `vtk`, which loads all of VTK's 150 modules, until something in it is asked for.

    The kernel's bindings import it and never use it; CadQuery imports the few modules that it needs
    by their own names. Python's `LazyLoader` will not do, since a second `import` sets it off.
    """

    def __getattr__(self, name: str) -> Any:
        if sys.modules.get("vtk") is self:
            del sys.modules["vtk"]
        return getattr(import_module("vtk"), name)


def prepare_process() -> None:
    """Call it before CAD is loaded."""
    gc.freeze()  # or the collector's counts so far would set off a full search during the loading
    gc.set_threshold(_GC_THRESHOLD)
    sys.modules.setdefault("vtk", _DeferredVtk("vtk"))
    _keep_freed_memory()


def _keep_freed_memory() -> None:
    """Otherwise glibc returns each large array to the system, and faults the next one in anew."""
    if sys.platform == "linux" and (mallopt := getattr(ctypes.CDLL(None), "mallopt", None)):
        for setting, size in _MALLOC_SETTINGS.items():
            mallopt(setting, size)
