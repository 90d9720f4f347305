"""The `gearbox-cad` command."""

import gc
import io
import os
import signal
import sys

from gearbox_cad.cli.batch import batch
from gearbox_cad.cli.commands import app
from gearbox_cad.cli.draw import draw
from gearbox_cad.cli.fea import fea
from gearbox_cad.cli.gear import gear
from gearbox_cad.cli.identify import identify
from gearbox_cad.cli.show import show
from gearbox_cad.errors import GearboxError
from gearbox_cad.own_process import prepare_process

app.command()(gear)
app.command()(identify)
app.command()(show)
app.command()(draw)
app.command()(fea)
app.command()(batch)


def main() -> None:
    """Runs the command.

    A failure is one message and an exit status. GEARBOX_CAD_DEBUG=1 gives the traceback.
    """
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # to tidy up, as after Ctrl-C
    prepare_process()
    try:
        app()
    except Exception as error:
        if os.environ.get("GEARBOX_CAD_DEBUG"):
            raise
        if isinstance(error, GearboxError):
            print(f"error: {error}", file=sys.stderr)
            sys.exit(error.exit_status)
        print(
            f"error: A fault in gearbox-cad: {type(error).__name__}: {error}. "
            "Set GEARBOX_CAD_DEBUG=1 to see where.",
            file=sys.stderr,
        )
        sys.exit(GearboxError.exit_status)
    finally:
        gc.freeze()  # CAD's million objects need no search for garbage on the way out
