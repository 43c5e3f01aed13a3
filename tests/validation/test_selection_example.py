"""Harmonic Drive general catalogue, page 015: the selection example."""

import pytest
from pytest import approx

import strainwave
from strainwave.application import load_applications
from strainwave.formulas.life import wave_generator_life_h


@pytest.fixture(scope="module")
def example(examples):
    return strainwave.load_application(examples / "duty-cycle.toml")


def test_average_torque_is_the_printed_319_before_truncation(example):
    exact = ((7 * 0.3 * 400**3 + 14 * 3 * 320**3 + 7 * 0.4 * 200**3) / (7 * 0.3 + 14 * 3 + 7 * 0.4)) ** (1 / 3)
    assert example.duty.summary.average_torque_nm == approx(exact, rel=1e-12) == approx(319.74, abs=0.005)
    assert int(example.duty.summary.average_torque_nm) == 319


def test_speeds_match_print(example):
    figures = strainwave.check(example, "CSF-40-120-2A-GR").figures
    assert example.duty.summary.average_speed_rpm == approx(46.9 / 3.9)
    assert figures["average_input_speed_rpm"] == approx(1443.077, abs=1e-3) == approx(1440, abs=0.5 * 120)
    assert figures["max_input_speed_rpm"] == 1680


def test_limits_are_those_the_example_quotes(example):
    limits = {check.name: check.limit for check in strainwave.check(example, "CSF-40-120-2A-GR").checks}
    assert (limits["average_torque"], limits["peak_torque"], limits["impact_torque"]) == (451, 617, 1180)


def test_the_example_quotes_the_speed_limits_on_oil(examples):
    on_oil = load_applications(examples / "duty-cycle.toml", {"requirements": {"lubricant": "oil"}}).only()
    limits = {check.name: check.limit for check in strainwave.check(on_oil, "CSF-40-120-2A-GR").checks}
    assert (limits["average_input_speed"], limits["max_input_speed"]) == (3600, 5600)


def test_life_is_7542_h_and_the_printed_7610_follows_from_rounded_inputs(example):
    figures = strainwave.check(example, "CSF-40-120-2A-GR").figures
    assert figures["life_h"] == approx(7542.15, abs=0.01)
    assert figures["median_life_h"] == approx(5 * 7542.15, abs=0.05)
    rounded = wave_generator_life_h(
        rated_life_h=7000,
        rated_torque_nm=294,
        rated_speed_rpm=2000,
        average_torque_nm=319,
        average_input_speed_rpm=1440,
    )
    assert int(rounded) == 7610


def test_1190_impacts_are_allowed(example):
    assert strainwave.check(example, "CSF-40-120-2A-GR").figures["allowed_impacts"] == 1190


def test_the_makers_choice_is_the_best_csf_component(example):
    assert [result.gear for result in strainwave.select(example, family="CSF", form="component")] == [
        "CSF-40-120-2A-GR"
    ]


@pytest.mark.parametrize(("gear", "failing"), [("CSF-40-100-2A-GR", "life"), ("CSF-40-160-2A-GR", "motor_speed")])
def test_its_neighbours_fail(example, gear, failing):
    result = strainwave.check(example, gear)
    assert (result.verdict, result.governing) == ("fail", failing)
