"""The plots of a simulation. Each gives SVG text, or None where there is nothing to draw."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from matplotlib.figure import Figure

from strainwave.report.document import FULL_IN
from strainwave.report.drawing import BLUE, GREY, INK, ORANGE, canvas, drawn, legend_below, shortened

if TYPE_CHECKING:
    from strainwave.simulation import Case, Study

_COLOURS = (BLUE, ORANGE, INK, "#7a4fa3")
_DASHES = ("-", (0, (4, 1.5)), (0, (1, 1.2)))  # three against four colours: twelve cases, no two alike
_BANDS_SHOWN = 5
_POINTS = 3000  # of a case: enough to show each swing of the ringing


def _line(cases: Sequence["Case"], index: int) -> dict[str, Any]:
    case = cases[index]
    one_gear = len({other.gear for other in cases}) == 1
    label = (case.concept or "no series spring") if one_gear and len(cases) > 1 else case.label
    return {
        "color": _COLOURS[index % 4],
        "linestyle": _DASHES[index % 3],
        "linewidth": 0.9,
        "label": shortened(label, 60),
    }


def _finish(figure: Figure, cases: Sequence["Case"], x_label: str, *y_labels: str) -> Figure:
    for axes, label in zip(figure.axes, y_labels, strict=True):
        axes.set_ylabel(label)
        axes.margins(x=0)
    figure.axes[-1].set_xlabel(x_label)
    figure.align_ylabels()
    longest = max(len(_line(cases, index)["label"]) for index in range(len(cases)))
    legend_below(figure, max(1, int(figure.get_figwidth() * 16 / (longest + 8))))
    return figure


def _legend_in(cases: Sequence["Case"]) -> float:
    return 0.08 * len(cases)


@drawn
def traces(study: "Study", width_in: float = FULL_IN) -> Figure | None:
    """Speed, gear torque and position error of every case, and the error again close to the settling band."""
    cases = study.cases
    figure = canvas("The simulated motion over time", width_in, 4.8 + _legend_in(cases), rows=4)
    for index, case in enumerate(cases):
        trace = case.motion.thinned(_POINTS)
        signals = trace.speed_rpm, trace.gear_torque_nm, trace.error_arcmin
        for axes, values in zip(figure.axes, (*signals, case.about_rest_arcmin(trace)), strict=True):
            axes.plot(trace.time_s, values, **_line(cases, index))
    band = study.band_arcmin
    figure.axes[3].axhspan(-band, band, color=GREY, alpha=0.15, linewidth=0)
    figure.axes[3].set_ylim(-_BANDS_SHOWN * band, _BANDS_SHOWN * band)
    return _finish(figure, cases, "Time, s", "Speed, rpm", "Gear torque, Nm", "Error, arcmin", "Settling, arcmin")


@drawn
def sweep(study: "Study", width_in: float = FULL_IN) -> Figure | None:
    """The vibration that the transmission error excites, against input speed."""
    cases = study.cases
    if not any(case.sweep for case in cases):
        return None
    figure = canvas("Vibration against input speed", width_in, 3 + _legend_in(cases), rows=2)
    for index, case in enumerate(cases):
        if case.sweep:
            for axes, values in zip(figure.axes, case.sweep[1:], strict=True):
                axes.plot(case.sweep.input_speed_rpm, values, **_line(cases, index))
    for axes in figure.axes:
        axes.set_ylim(bottom=0)
    return _finish(figure, cases, "Input speed, rpm", "Vibration, ± arcmin", "Torque, ± Nm")


@drawn
def impact_torque(study: "Study", kind: str, width_in: float = FULL_IN) -> Figure | None:
    """The gear's torque during a "stop" or a "collision"."""
    cases = study.cases
    found = [(index, shock) for index, case in enumerate(cases) for shock in case.impacts if shock.kind == kind]
    if not found:
        return None
    figure = canvas(f"Gear torque during the {kind}", width_in, 2 + _legend_in(cases))
    for index, shock in found:
        figure.axes[0].plot(shock.trace.time_s, shock.trace.gear_torque_nm, **_line(cases, index))
    return _finish(figure, cases, "Time, s", "Gear torque, Nm")
