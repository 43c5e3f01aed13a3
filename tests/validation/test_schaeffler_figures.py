"""Schaeffler TPI 275 has no worked example, but prints figures that its own formulas must give."""

import pytest
from applications import checks, figures, steady
from pytest import approx

import strainwave
from strainwave.formulas.bearing import bearing_life_h


@pytest.mark.parametrize(("gear", "torque", "turns"), [("RT1-H-25-100-CS", 87, 1.2e9), ("RT2-H-25-100-CS", 67, 0.84e9)])
def test_rated_life_is_the_printed_number_of_revolutions(gear, torque, turns):
    assert figures(steady(torque, 20), gear)["life_h"] * 2000 * 60 == approx(turns)


def test_grease_at_35_degrees_lasts_the_rated_life():
    found = figures(steady(87, 20, operation={"grease_temperature": 35}), "RT1-H-25-100-CS")
    assert found["grease_interval_h"] == approx(9994.4, abs=0.05) == approx(10_000, rel=1e-3)


@pytest.mark.parametrize(
    ("gear", "exact", "printed"),
    [("RT1-H-25-100-BHS", 779.625, 778), ("RT2-C-14-100-BMS", 72.15, 72)],  # XZU-C 14 prints 75, against its formula
)
def test_permissible_static_moment(gear, exact, printed):
    moment = figures(steady(1, 15, bearing={"min_static_safety": 2}), gear)["bearing_static_moment_nm"]
    assert moment == approx(exact) == approx(printed, rel=0.003)


def test_the_permissible_radial_load_lasts_10000_hours_at_15_rpm():
    gear = strainwave.load_catalog().gear("RT1-H-25-100-BHS")
    life = bearing_life_h(
        rating_n=gear.number("bearing_c_n"), load_n=6879.85, load_factor=1, speed_rpm=15, exponent=10 / 3
    )
    assert life == approx(10_000, rel=1e-5)
    assert gear.number("bearing_radial_n") == 6870  # printed rounded down


def test_the_axial_load_is_held_to_its_printed_limit_which_the_life_formula_would_exceed():
    found = checks(steady(1, 15, bearing={"axial_force": 10_000, "load_factor": 1, "life": 10_000}), "RT1-H-25-100-BHS")
    assert found["bearing_life"].status == "pass"
    assert (found["bearing_axial_force"].status, found["bearing_axial_force"].limit) == ("fail", 9720)


@pytest.mark.parametrize(
    ("gear", "frequency", "error"),
    [("14-100", 3.958, 1.05), ("17-100", 5.773, 2.145), ("25-100", 10.165, 5.535), ("32-160", 14.943, 13.38)],
)
def test_sensor_gears_with_the_simulations_inertia(gear, frequency, error):
    found = figures(steady(1, 1, load={"inertia": 7.6}), f"RT1-H-{gear}-UHS-T")
    assert found["resonance_hz"] == approx(frequency, abs=5e-4)
    assert found["sensor_error_nm"] == approx(error)
