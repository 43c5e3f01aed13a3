"""The command line: take a request, show a result. No engineering."""

import atexit
import gc
import io
import os
import sys
from collections.abc import Sequence

from strainwave.errors import InputError

BAD_INPUT = 2
_STARTUP_OBJECTS = 300_000


def run(arguments: Sequence[str]) -> int:
    """Run one command and give its exit status."""
    from strainwave.cli.app import build_app
    from strainwave.cli.output import complain

    try:
        build_app(arguments)(list(arguments), prog_name="strainwave")
    except InputError as error:
        complain(str(error))
        return BAD_INPUT
    except SystemExit as ended:
        return ended.code if isinstance(ended.code, int) else int(ended.code is not None)
    return 0


def _collect_as_usual(*_: object) -> None:
    gc.set_threshold(10_000)


def main() -> None:
    # Our arrays are small: a pool of BLAS threads only slows the start.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Looking for pydantic plugins reads the metadata of every installed package.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")
    # Starting up makes many objects and no garbage, so the first collection comes late, and none comes at the exit.
    gc.set_threshold(_STARTUP_OBJECTS)
    gc.callbacks.append(_collect_as_usual)
    atexit.register(gc.freeze)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Windows writes pipes and files in a legacy code page, which lacks ∛ and ≤.
            keeps_own = stream.isatty() or "PYTHONIOENCODING" in os.environ
            stream.reconfigure(encoding=None if keeps_own else "utf-8", errors="replace")
    sys.exit(run(sys.argv[1:]))
