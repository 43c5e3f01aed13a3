"""Reading small files and writing any file, with errors that a user can act on."""

import os
from pathlib import Path

from strainwave.errors import InputError, closest


def unreadable(path: Path, error: OSError) -> InputError:
    """The error to show for a file that could not be opened."""
    if isinstance(error, FileNotFoundError):
        neighbours = [entry.name for entry in path.parent.glob("*")] if path.parent.is_dir() else []
        matches = closest(path.name, neighbours, 1)
        cure = f"Did you mean {path.with_name(matches[0])}?" if matches else "Check the path."
        return InputError(str(path), "there is no such file", cure)
    if isinstance(error, IsADirectoryError):
        return InputError(str(path), "this is a folder", "Name a file in it.")
    return InputError(str(path), f"the file cannot be read ({error.strerror})", "Check the path and its permissions.")


def read_limited(path: Path, limit_bytes: int, what: str) -> bytes:
    """The whole of a file that may be no longer than `limit_bytes`. `what` is, say, "an application file"."""
    try:
        with path.open("rb") as file:
            content = file.read(limit_bytes + 1)
    except OSError as error:
        raise unreadable(path, error) from None
    if len(content) > limit_bytes:
        cause = f"the file is larger than {limit_bytes / 2**20:g} MiB, the limit for {what}"
        raise InputError(str(path), cause, "Check that this is the file you meant.")
    return content


def write_whole(path: Path, content: bytes | str) -> None:
    """Write a file whole or not at all: an existing file survives a failure."""
    draft = path.parent / f".strainwave-{os.urandom(6).hex()}.part"
    try:
        try:
            draft.write_bytes(content.encode() if isinstance(content, str) else content)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        cure = "Check that the folder exists, that you may write there, and that no program holds the file open."
        raise InputError(str(path), f"the file cannot be written ({error.strerror})", cure) from None
