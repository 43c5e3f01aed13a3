import math

import pint
import pytest
from pytest import approx

from strainwave import units
from strainwave.errors import InputError


@pytest.fixture(scope="module")
def registry():
    return pint.UnitRegistry()


@pytest.mark.parametrize(
    ("text", "kind", "for_pint", "unit"),
    [
        ("30 kgf·m", units.TORQUE, "30 kgf*m", "N*m"),
        ("350 lbf in", units.TORQUE, "350 lbf*inch", "N*m"),
        ("2 ft-lb", units.TORQUE, "2 lbf*ft", "N*m"),
        ("16 oz-in", units.TORQUE, "16 ozf*inch", "N*m"),
        ("５０ Ｎ・ｍ", units.TORQUE, "50 N*m", "N*m"),
        ("5 mNm", units.TORQUE, "5 mN*m", "N*m"),
        ("5 NM", units.TORQUE, "5 N*m", "N*m"),
        ("5 kN·mm", units.TORQUE, "5 kN*mm", "N*m"),
        ("−1,5 kNm", units.TORQUE, "-1.5 kN*m", "N*m"),
        ("1,234.5 Nm", units.TORQUE, "1234.5 N*m", "N*m"),
        ("2 rad/s", units.SPEED, "2 rad/s", "rpm"),
        ("1400 min⁻¹", units.SPEED, "1400 rpm", "rpm"),
        ("14 1/min", units.SPEED, "14 rpm", "rpm"),
        ("90°/s", units.SPEED, "90 deg/s", "rpm"),
        ("600 deg/min", units.SPEED, "600 deg/min", "rpm"),
        ("20 000 h", units.LIFE, "20000 h", "h"),
        ("2 years", units.LIFE, "2 year", "h"),
        ("3 kg*cm^2", units.INERTIA, "3 kg*cm**2", "kg*m**2"),
        ("3 lb in²", units.INERTIA, "3 lb*inch**2", "kg*m**2"),
        ("30″", units.ANGLE, "30 arcsec", "rad"),
    ],
)
def test_quantities_agree_with_pint(registry, text, kind, for_pint, unit):
    assert units.parse_quantity(text, kind) == approx(registry.Quantity(for_pint).to(unit).magnitude)


@pytest.mark.parametrize(("text", "celsius"), [("313.15 K", 40), ("104 °F", 40), ("40 ℃", 40), (-5, -5)])
def test_temperatures_mind_their_zero(text, celsius):
    assert units.parse_quantity(text, units.TEMPERATURE) == approx(celsius)


@pytest.mark.parametrize(
    ("value", "kind", "words"),
    [
        ("400 N", units.TORQUE, "unit of force"),
        ("4 kg·m", units.TORQUE, "kgf·m"),
        ("4 Nn", units.TORQUE, "not a known unit"),
        ("5 Hz", units.SPEED, "turns or radians"),
        ("5 rmp", units.SPEED, "rpm"),
        ("1,400 rpm", units.SPEED, "1400 or 1.4"),
        ("20.000 h", units.LIFE, "20000 or 20"),
        (30, units.LENGTH, "no unit"),
        (math.nan, units.TORQUE, "finite"),
        (10**400, units.TORQUE, "finite"),
        ("1e200 Nm", units.TORQUE, "beyond"),
        (True, units.TORQUE, "not a torque"),
        ("5 9**9**9**9", units.TORQUE, "not a known unit"),
        ("much", units.TORQUE, "not a number"),
    ],
)
def test_a_doubtful_quantity_is_refused(value, kind, words):
    with pytest.raises(InputError, match=words):
        units.parse_quantity(value, kind)
