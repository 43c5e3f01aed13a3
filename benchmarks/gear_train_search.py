"""Time the search for gear trains over every FD ratio, against a plain search in fractions.

Run: python benchmarks/gear_train_search.py
"""

import math
import time
from collections import defaultdict
from fractions import Fraction

from strainwave import load_catalog
from strainwave.differential import design_differential
from strainwave.differential.trains import TrainSearch, simplest_fraction

TEETH = range(12, 151)
ROLL = {"drive_speed": "500 rpm", "surface_speed": "60 m/min", "roll_torque": "7 kgf·m"}


def timed(work, repeats=5):
    """The shortest time in seconds, and the answer."""
    times_s = []
    for _ in range(repeats):
        start = time.perf_counter()
        answer = work()
        times_s.append(time.perf_counter() - start)
    return min(times_s), answer


def plain_search(targets):
    """The baseline: look up each pair's partner in a dictionary of fractions."""
    pairs = defaultdict(list)
    for driven in TEETH:
        for driving in TEETH:
            pairs[Fraction(driving, driven)].append((driven, driving))
    return [
        [
            (*first, *second)
            for ratio, firsts in pairs.items()
            for second in pairs.get(target / ratio, ())
            for first in firsts
        ]
        for target in targets
    ]


def main():
    catalog = load_catalog()
    ratios = sorted({gear.ratio for gear in catalog if gear.text("series") == "FD"})

    def targets(overall):
        return [overall * Fraction(ratio, ratio + 1) for ratio in ratios]

    def search(overall):
        searcher = TrainSearch()
        return [searcher.best(target) for target in targets(overall)]

    example = Fraction(120, 500)
    baseline_s, expected = timed(lambda: plain_search(targets(example)), repeats=2)
    for target, trains in zip(targets(example), expected, strict=True):
        if sorted(map(tuple, TrainSearch().exact(target).tolist())) != sorted(trains):
            raise SystemExit(f"the search and the baseline disagree at {target}")

    print(f"{len(ratios)} ratios, wheels of 12 to 150 teeth, {sum(map(len, expected)):,} exact trains for the example")
    print(f"{'baseline, exact trains only':<44}{baseline_s:8.3f} s")
    cases = {
        "search, the example": lambda: search(example),
        "search, no exact train": lambda: search(simplest_fraction(1 / math.pi)),
        "search, most trains (ratio 80 needs 1:1)": lambda: search(Fraction(81, 80)),
        "search and size all 94 gears": lambda: design_differential(
            {"differential": {**ROLL, "roll_circumference": "500 mm"}}
        ).to_dict(),
    }
    for name, work in cases.items():
        seconds, _ = timed(work)
        print(f"{name:<44}{seconds:8.3f} s {seconds / baseline_s:7.2f} of the baseline")


if __name__ == "__main__":
    main()
