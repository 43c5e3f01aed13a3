"""Where a report goes. All that could stop it from being written is found out before the command starts its work."""

import contextlib
import os
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from strainwave.application import read_toml
from strainwave.errors import InputError
from strainwave.files import write_whole
from strainwave.report.files import MEDIA_TYPES, render, require_format


@dataclass(frozen=True)
class ReportFile:
    path: Path
    file_format: str
    paper: str
    command: str
    inputs: Sequence[Path]

    @classmethod
    def vetted(
        cls, path: Path | None, paper: str | None, command: str, read: Sequence[Path], written: Sequence[Path]
    ) -> Self:
        """`read` and `written` are the other paths on the command line."""
        file_format = path.suffix.lower()[1:] if path else ""
        file_format = "html" if file_format == "htm" else file_format
        if path is None or (paper and file_format != "pdf"):
            raise InputError("--paper", "only a PDF report has a paper size", "Add --report FILE.pdf, or leave it out.")
        if file_format not in MEDIA_TYPES:
            cure = f"End the name in one of {', '.join(f'.{name}' for name in MEDIA_TYPES)}."
            raise InputError(f"--report {path}", "the extension names no report format", cure)
        paper = (paper or "a4").lower()
        require_format(file_format, paper)
        inputs = list(dict.fromkeys(file for source in read for file in (source, *_recording_named_in(source))))
        require_writable(path)
        _protect(path, inputs, written)
        return cls(path, file_format, paper, command, inputs)

    def write(self, answer: object, files: Sequence[Path] = ()) -> None:
        read = list(dict.fromkeys(part for path in (*self.inputs, *files) for part in _parts_of(path)))
        content = render(answer, self.file_format, command=self.command, files=read, paper=self.paper)
        write_whole(self.path, content)


def _parts_of(path: Path) -> list[Path]:
    """A ROS 2 bag is a folder of files."""
    with contextlib.suppress(OSError):
        if (path / "metadata.yaml").is_file():
            return sorted(path.iterdir())
    return [path]


def _recording_named_in(source: Path) -> Iterator[Path]:
    """The duty.file of an application file. Whatever is wrong with the source is for the command to say."""
    with contextlib.suppress(InputError, OSError, ValueError):
        if source.suffix.lower() in (".toml", ".txt", "") and source.is_file():
            duty = read_toml(source).get("duty")
            if isinstance(duty, dict) and isinstance(name := duty.get("file"), str):
                yield from (Path(name) if name == "-" else source.parent / n for n in (name, name.replace("\\", "/")))


def require_writable(path: Path) -> None:
    place = f"--report {path}"
    try:
        with contextlib.suppress(FileNotFoundError):
            path.stat()  # raises for a name that the file system cannot hold
            if not path.is_file():
                raise InputError(place, "this is a folder or a device, not a file", "Name a file.")
            path.open("r+b").close()  # fails if it is read-only, or open in Excel
        tempfile.TemporaryFile(dir=path.parent).close()
    except FileNotFoundError:
        raise InputError(place, f"there is no folder {path.parent}", "Create it, or name another.") from None
    except OSError as error:
        cure = "Check that you may write there, and that no program holds the file open."
        raise InputError(place, f"the file cannot be written ({error.strerror})", cure) from None


def _protect(path: Path, inputs: Sequence[Path], written: Sequence[Path]) -> None:
    place, cure = f"--report {path}", "Name another file for the report."
    for source in inputs:
        if is_same(path, source):
            name = "standard input" if str(source) == "-" else source
            raise InputError(place, f"this would overwrite your input, {name}", cure)
        # A workbook in a folder of recordings would be read as one of them the next time.
        if path.suffix.lower() == ".xlsx" and any(is_same(up, source) for up in path.resolve().parents):
            raise InputError(
                place, f"this is among the recordings in {source}", "Write the report outside that folder."
            )
    if any(path.resolve() == other.resolve() for other in written):
        raise InputError(place, "another flag writes this file too", cure)


def is_same(path: Path, source: Path) -> bool:
    try:
        return os.path.samestat(path.stat(), os.fstat(0) if str(source) == "-" else source.stat())
    except (OSError, ValueError):
        return False
