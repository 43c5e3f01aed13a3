"""Which report each kind of answer gets."""

from collections.abc import Mapping, Sequence
from datetime import date
from pathlib import Path
from typing import Any, NamedTuple

from strainwave import __version__
from strainwave.application import Application
from strainwave.report import sizing_parts
from strainwave.report.document import Document, Part
from strainwave.report.files import ByJoint, Checked
from strainwave.report.input_sections import rerun
from strainwave.sizing import Selection
from strainwave.sizing.comparison import Comparison


class Contents(NamedTuple):
    kind: str
    parts: Sequence[Part]
    keys: Mapping[str, Any]  # of the input file


def document_of(answer: object, command: str = "", files: Sequence[Path] = ()) -> Document:
    kind, parts, keys = _contents(answer)
    return Document(kind, parts, rerun(keys, command, files), f"strainwave {__version__}, {date.today().isoformat()}")


def _contents(answer: object) -> Contents:
    match answer:
        case Application():
            return Contents("Duty", [sizing_parts.duty_part(answer)], answer.keys)
        case Checked():
            return Contents("Gear check", [sizing_parts.check_part(*answer)], answer.application.keys)
        case Selection():
            return Contents("Gear selection", [sizing_parts.selection_part(answer)], answer.application.keys)
        case Comparison():
            return Contents("Gear comparison", sizing_parts.comparison_parts(answer), answer.application.keys)
        case ByJoint():
            joints = {name: _contents(own) for name, own in answer.answers.items()}
            kind, _, keys = next(iter(joints.values()), Contents("Joints", [], {}))
            title = keys.get("name") or keys.get("duty", {}).get("file", "")
            parts = {name: contents.parts for name, contents in joints.items()}
            return Contents(kind, sizing_parts.joints_parts(title, parts, answer.refused), keys)
    raise TypeError(f"there is no report of a {type(answer).__name__}")
