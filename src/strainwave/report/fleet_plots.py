"""The plot of a fleet."""

from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from strainwave.fleet.results import FleetLife
from strainwave.report.document import FULL_IN, STATUS_WORDS
from strainwave.report.drawing import BAR_STYLES, INK, STATUS_COLOURS, canvas, drawn, shortened
from strainwave.report.fleet_text import life_share

_MOST_BARS = 20


@drawn
def life_used_bars(fleet: FleetLife) -> Figure:
    machines = fleet.machines[:_MOST_BARS]
    figure = canvas("The life that each machine has used", FULL_IN, 0.55 + 0.19 * len(machines))
    axes = figure.axes[0]
    for row, machine in enumerate(machines):
        colour, used = STATUS_COLOURS[machine.verdict], machine.life_used or 0
        axes.barh(row, used, 0.6, **BAR_STYLES[machine.verdict])
        words = f"{STATUS_WORDS[machine.verdict]}, {life_share(used)}"
        axes.text(1.015, row, words, color=colour, va="center_baseline", transform=axes.get_yaxis_transform())
    if machines[0].used_up:
        axes.axvline(1, color=INK, linewidth=1)
    axes.xaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10]))
    axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: life_share(value)))
    axes.set_yticks(range(len(machines)), [shortened(machine.name) for machine in machines], color=INK)
    which = f", the worst {_MOST_BARS} of {len(fleet.machines):,}" * (len(fleet.machines) > _MOST_BARS)
    axes.set(ylim=(len(machines) - 0.4, -0.6), xlabel=f"Life used{which}")
    axes.grid(False, axis="y")
    return figure
