"""The search against trying every train."""

import math
from fractions import Fraction
from itertools import product

from hypothesis import given
from hypothesis import strategies as st

from strainwave.differential.trains import TrainSearch, simplest_fraction, train_ratio

searches = st.builds(TrainSearch, st.integers(6, 9), st.integers(9, 15), st.none() | st.integers(0, 5), st.booleans())
ratios = st.builds(Fraction, st.integers(1, 40), st.integers(1, 40))


def every_train(search):
    teeth = range(search.min_teeth, search.max_teeth + 1)
    widest = math.inf if search.max_difference is None else search.max_difference
    return {
        (z1, z2, z3, z4): Fraction(z2 * z4, z1 * z3)
        for z1, z2, z3, z4 in product(teeth, repeat=4)
        if abs(z1 - z2) <= widest and abs(z3 - z4) <= widest and (z1 + z2 == z3 + z4 or not search.equal_centres)
    }


@given(searches, ratios)
def test_the_search_gives_every_train_of_the_nearest_ratio_smallest_first(search, ratio):
    trains = every_train(search)
    nearest = min(trains.values(), key=lambda found: (abs(found - ratio), found))
    found = [tuple(teeth) for teeth in search.best(ratio).tolist()]
    assert sorted(found) == [teeth for teeth, own in trains.items() if own == nearest]
    assert found == sorted(found, key=lambda teeth: (max(teeth), sum(teeth)))
    assert len(search.exact(ratio)) == (len(found) if nearest == ratio else 0)


def test_ratio_100_needs_a_wheel_of_101_teeth():
    assert len(TrainSearch(max_teeth=100).exact(Fraction(101, 100))) == 0
    assert TrainSearch().exact(Fraction(101, 100))[0].max() == 101


def test_a_ratio_beyond_reach_gives_the_steepest_train():
    assert TrainSearch().best(Fraction(1, 10**5)).tolist() == [[150, 12, 150, 12]]


def test_an_irrational_ratio_has_no_exact_train_but_a_very_near_one():
    ratio = simplest_fraction(1 / math.pi)
    assert len(TrainSearch().exact(ratio)) == 0
    assert 0 < abs(train_ratio(TrainSearch().best(ratio)[0]) / ratio - 1) < 1e-6


@given(st.integers(1, 2000), st.integers(100, 3000), st.integers(100, 3000))
def test_unit_conversions_do_not_blur_a_ratio(surface_m_min, circumference_mm, drive_rpm):
    ratio = 60 * (surface_m_min * (1 / 60)) / (circumference_mm * 1e-3) / drive_rpm
    assert simplest_fraction(ratio) == Fraction(1000 * surface_m_min, circumference_mm * drive_rpm)
