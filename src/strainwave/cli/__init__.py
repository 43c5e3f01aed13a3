"""The command line: take a request, show a result. No engineering."""

import gc
import io
import os
import sys
from collections.abc import Sequence

from strainwave.errors import InputError

BAD_INPUT = 2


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


def main() -> None:
    # Our arrays are small: a pool of BLAS threads only slows the start.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Looking for pydantic plugins reads the metadata of every installed package.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")
    # Importing makes many objects and no garbage, so collect less often.
    gc.set_threshold(50_000)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a legacy code page lacks ∛ and ≤
    sys.exit(run(sys.argv[1:]))
