"""Settings for a process that is ours alone: the command, or a batch's worker.

They shorten the loading of CAD by a third. A user's own program is left as it is.
"""

import gc
import sys
from importlib import import_module
from importlib.util import find_spec
from types import ModuleType
from typing import Any

_GC_THRESHOLD = 100_000  # loading CAD makes a million objects, and none is garbage
# Our libraries import these, and seldom use them. `vtk` loads every one of VTK's 150 modules, and
# CadQuery imports the few that it needs by their own names.
_SELDOM_USED = ("vtk", "networkx")


class _DeferredModule(ModuleType):
    """Stands for a module until something in it is asked for.

    Python's own `LazyLoader` will not do, since a second `import` statement sets it off.
    """

    def __getattr__(self, name: str) -> Any:
        if sys.modules.get(self.__name__) is self:
            del sys.modules[self.__name__]
        return getattr(import_module(self.__name__), name)


def prepare_process() -> None:
    """Call it before CAD is loaded."""
    gc.set_threshold(_GC_THRESHOLD)
    for name in _SELDOM_USED:
        if name not in sys.modules and (found := find_spec(name)):
            module = _DeferredModule(name)
            module.__spec__ = found
            sys.modules[name] = module
