"""The worked example and the tooth table of Harmonic Drive's FD chapter (general catalogue, pages 308 and 309)."""

import json
from fractions import Fraction

import pytest
from pytest import approx

from strainwave.differential import design_differential
from strainwave.differential.trains import TrainSearch

KGF_M_NM = 9.80665
EXAMPLE = {
    "layout": "phase",
    "drive_speed": "500 rpm",
    "surface_speed": "60 m/min",
    "roll_circumference": "500 mm",
    "roll_torque": "7 kgf·m",
    "efficiency": 0.6,
    "gear": "FD-25-80",
}
# Table 308-1, as Z1·Z3 / Z2·Z4 with Z1 on the drive shaft.
TOOTH_TABLE = {
    80: "18·18/16·20 18·27/16·30 15·27/16·25 18·27/20·24 21·27/20·28 27·39/26·40",
    120: "22·22/20·24",
    128: "15·43/16·40 33·43/32·40 43·63/42·64",
    160: "14·23/16·20 21·23/20·24 23·77/22·80 23·35/25·32",
}


@pytest.fixture(scope="module")
def result():
    return design_differential({"differential": {**EXAMPLE, "teeth": [30, 16, 36, 16]}}).best


def from_the_roll(entry):
    z1, z3, z2, z4 = map(int, entry.replace("/", "·").split("·"))
    return [z4, z3, z2, z1]


def test_the_printed_teeth_are_among_the_listed_exact_trains():
    trains = design_differential({"differential": EXAMPLE}).trains
    assert [train["exact"] for train in trains if train["teeth"] == [30, 16, 36, 16]] == [True]


@pytest.mark.parametrize(
    ("name", "exact", "printed", "last_digit"),
    [
        ("input_spline_speed_rpm", 2000 / 9, 222.2, 0.1),
        ("output_spline_speed_rpm", 225, 225, 1),
        ("roll_speed_rpm", 120, 120, 1),
        ("shift_per_turn_deg", 2.4, 2.4, 0.1),
        ("shift_per_turn_mm", 10 / 3, 3.3, 0.1),
    ],
)
def test_speeds_and_shift_are_as_printed(result, name, exact, printed, last_digit):
    assert result.figures[name] == approx(exact, rel=1e-12)
    assert result.figures[name] == approx(printed, abs=last_digit / 2)


def test_the_printed_adjusting_torque_is_truncated(result):
    torque_kgfm = result.figures["adjusting_torque_nm"] / KGF_M_NM
    assert torque_kgfm == approx(7 / 90, rel=1e-12)
    assert int(torque_kgfm * 100) == 7


def test_fd_25_80_passes_with_36_6_nm_against_57(result):
    check = result.governing_check
    assert (result.gear, result.verdict, check.name) == ("FD-25-80-0-G", "pass", "rated_torque")
    assert (check.value, check.limit) == (approx(7 * KGF_M_NM * 16 / 30), 57)


def test_the_search_finds_13_entries_of_the_tooth_table_and_rejects_the_misprint():
    search = TrainSearch(max_difference=3)
    found = {ratio: search.exact(Fraction(ratio + 1, ratio)).tolist() for ratio in TOOTH_TABLE}
    entries = [(ratio, entry) for ratio, row in TOOTH_TABLE.items() for entry in row.split()]
    assert len(entries) == 14
    assert [entry for ratio, entry in entries if from_the_roll(entry) not in found[ratio]] == ["33·43/32·40"]
    assert from_the_roll("33·43/32·44") in found[128]


def test_the_misprinted_train_fails_as_it_runs_a_tenth_too_fast():
    keys = {"layout": "fine", "drive_speed": 100, "roll_speed": 100, "roll_torque": 10, "gear": "FD-20-128"}
    result = design_differential({"differential": {**keys, "teeth": from_the_roll("33·43/32·40")}}).best
    assert (result.verdict, result.governing, result.figures["exact"]) == ("fail", "roll_speed", False)
    assert result.figures["roll_speed_rpm"] == approx(110)


def test_the_example_file_gives_the_same_through_the_command_line(cli, examples):
    status, out, _ = cli("differential", examples / "differential.toml", "--json")
    (entry,) = json.loads(out)["results"]
    assert (status, entry["figures"]["teeth"]) == (0, [30, 16, 36, 16])
    assert entry["figures"]["gear_torque_nm"] == approx(36.61, abs=0.005)
    assert entry["figures"]["adjusting_torque_nm"] == approx(0.763, abs=0.0005)
