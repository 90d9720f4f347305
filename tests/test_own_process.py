"""The command's own process loads less of VTK, and loses nothing by it."""

import subprocess
import sys

PROGRAM = """
import sys
from gearbox_cad.own_process import prepare_process

prepare_process()
import cadquery

assert "vtkmodules.vtkIOGeometry" not in sys.modules
assert cadquery.Solid.makeBox(1, 2, 3).toVtkPolyData(0.1).GetBounds() == (0, 1, 0, 2, 0, 3)

import vtk

assert vtk.vtkSTLWriter.__module__ == "vtkmodules.vtkIOGeometry"
"""


def test_vtk_is_loaded_whole_only_when_it_is_asked_for():
    ended = subprocess.run([sys.executable, "-c", PROGRAM], capture_output=True, text=True)
    assert ended.returncode == 0, ended.stderr
    assert not ended.stdout  # the kernel's bindings would say "VTK not installed"
