import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from strainwave.robots.differentiation import differentiate

OMEGA = math.tau


@given(st.floats(-5, 5), st.floats(-5, 5), st.integers(6, 80), st.integers(0, 99))
def test_a_parabola_is_exact_at_uneven_steps_and_at_both_ends(speed, acceleration, count, seed):
    time_s = np.cumsum(np.random.default_rng(seed).uniform(0.01, 0.03, count))
    rates = differentiate(time_s, speed * time_s + acceleration * time_s**2 / 2)
    assert rates.speed == pytest.approx(speed + acceleration * time_s, abs=1e-8)
    assert rates.acceleration == pytest.approx(np.full(count, acceleration), abs=1e-7)


def test_a_cubic_keeps_the_peak_acceleration_at_its_ends():
    time_s = np.linspace(0, 1, 21)
    assert differentiate(time_s, 3 * time_s**2 - 2 * time_s**3).acceleration == pytest.approx(6 - 12 * time_s)


def test_the_peaks_of_a_sine_survive_twenty_samples_a_period():
    time_s = np.linspace(0, 2, 41)
    rates = differentiate(time_s, np.sin(OMEGA * time_s))
    assert np.abs(rates.speed).max() == pytest.approx(OMEGA, rel=0.01)
    assert np.abs(rates.speed).max() >= OMEGA
    assert np.abs(rates.acceleration).max() == pytest.approx(OMEGA**2, rel=0.001)


@pytest.mark.parametrize("shift_s", [0, 0.003, 0.005])
def test_steps_in_acceleration_do_not_overshoot(shift_s):
    time_s = np.arange(0, 3, 0.01) + shift_s
    ramps = [np.maximum(time_s - start_s, 0) ** 2 for start_s in (0.5, 1.5, 2.5)]
    rates = differentiate(time_s, ramps[0] - 2 * ramps[1] + ramps[2])
    assert np.abs(rates.acceleration).max() == pytest.approx(2)
    assert rates.speed.max() == pytest.approx(2, abs=1e-9 + 2.01 * shift_s)


@pytest.mark.parametrize(("rate_hz", "decimals"), [(1000, 6), (1000, 5), (500, 4), (100, 4)])
def test_rounded_positions_give_no_false_peaks(rate_hz, decimals):
    time_s = np.arange(0, 4, 1 / rate_hz)
    rates = differentiate(time_s, np.round(np.sin(3 * time_s), decimals))
    assert np.abs(rates.acceleration).max() == pytest.approx(9, rel=0.02)
    assert np.abs(rates.speed).max() == pytest.approx(3, rel=0.002)
    assert rates.smoothed_s


def test_a_short_jolt_that_stands_out_of_the_noise_is_kept():
    time_s = np.arange(0, 4, 0.001)
    jolt = 100 * (np.maximum(time_s - 2, 0) ** 2 - np.maximum(time_s - 2.004, 0) ** 2)
    rates = differentiate(time_s, np.round(np.sin(time_s) + jolt, 6))
    assert rates.acceleration.max() == pytest.approx(200, rel=0.03)


def test_a_joint_at_rest_has_no_speed_at_all():
    time_s = np.arange(0, 4, 0.001)
    rates = differentiate(time_s, np.round(0.7 + np.sin(np.maximum(time_s - 2, 0)) ** 2, 6))
    assert not rates.speed[:1900].any()
