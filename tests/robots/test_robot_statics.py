import math

import pytest
from robots.arms import GRAVITY, joint, link, pendulum, two_links, urdf

UR5E = ("shoulder_pan", "shoulder_lift", "elbow", "wrist_1", "wrist_2", "wrist_3")
NAMES = {"ur5e": [f"{name}_joint" for name in UR5E], "panda": [f"panda_joint{n}" for n in range(1, 8)]}
QUARTER = math.pi / 4


def torques(body):
    return {name: found["gravity_torque_nm"] for name, found in body["joints"].items()}


@pytest.mark.parametrize(
    ("robot", "pose", "expected_nm"),
    [
        ("ur5e", [0] * 6, [0, -52.4016, -14.4722, 0, 0, 0]),
        ("ur5e", [0, -2 * QUARTER, 0, 0, 0, 0], [0, -1.3802, -1.3802, -1.3802, 0.1421, 0]),
        ("ur5e", [0.3, -1.0, 1.2, -0.5, 0.7, 0.2], [0, -35.1724, -14.6791, -0.4953, 0.0321, 0]),
        ("panda", [0] * 7, [0, -4.0399, 0, -3.2669, 0, 2.2997, 0]),
        ("panda", [0, 2 * QUARTER, 0, 0, 0, 0, 0], [0, -50.8474, 0.9228, 18.0378, 0.6459, -1.7050, 0.0200]),
        ("panda", [n * QUARTER for n in (0, -1, 0, -3, 0, 2, 1)], [0, -3.9878, -0.6440, 22.0210, 0.6338, 2.2782, 0]),
    ],
)
def test_published_arms_give_the_reference_gravity_torques(answer, shared, robot, pose, expected_nm):
    written = ",".join(f"{name}={angle}" for name, angle in zip(NAMES[robot], pose, strict=True))
    found = torques(answer(shared / "samples" / f"{robot}.urdf", "--pose", written))
    assert [found[name] for name in NAMES[robot]] == pytest.approx(expected_nm, abs=6e-5)


@pytest.mark.parametrize("kind", ["revolute", "continuous"])
@pytest.mark.parametrize("angle", ["60deg", "60 °", "1.0471976", "1,0471976 rad", "-60deg"])
def test_a_pendulum_needs_mgr_cos(answer, kind, angle):
    assert torques(answer(pendulum(kind), "--pose", f"j={angle}"))["j"] == pytest.approx(4 * GRAVITY * 0.5 / 2)


def test_a_bare_angle_is_stated_to_be_radians_or_asked_about(answer, refusal):
    assert any("radians" in text for text in answer(pendulum(), "--pose", "j=1")["assumptions"])
    assert "--angle-unit deg" in refusal(pendulum(), "--pose", "j=60")
    assert torques(answer(pendulum(), "--pose", "j=60", "--angle-unit", "deg"))["j"] == pytest.approx(GRAVITY)


@pytest.mark.parametrize(("base", "share"), [("floor", 1), ("ceiling", -1), ("wall", 0), ("0,60,0deg", 0.5)])
def test_the_base_turns_gravity(answer, base, share):
    assert torques(answer(pendulum(), "--pose", "j=0", "--base", base))["j"] == pytest.approx(2 * GRAVITY * share)


@pytest.mark.parametrize(
    ("flags", "reach_m"),
    [((), 1), (("--payload-centre", "200,0,0 mm"), 1.2), (("--payload-frame", "arm", "--payload-centre=.3m,0,0"), 0.3)],
)
def test_a_payload_adds_its_weight_at_its_centre(answer, flags, reach_m):
    body = answer(pendulum(), "--pose", "j=0", "--payload", "3 kg", *flags)
    assert torques(body)["j"] == pytest.approx((2 + 3 * reach_m) * GRAVITY)


def test_a_payload_goes_to_the_hand_and_not_to_a_finger(answer, shared):
    body = answer(shared / "samples" / "panda.urdf", "--pose", "panda_joint4=-1", "--payload", "1")
    assert any("held by panda_hand_tcp" in text for text in body["assumptions"])


def test_a_robot_with_two_arms_is_asked_which_holds_the_payload(refusal):
    arms = [part for side in "ab" for part in (link(side, 1), joint(f"j{side}", "base", side))]
    assert "--payload-frame" in refusal(urdf(*arms), "--payload", "1kg")


def test_a_mimic_joint_loads_its_driver_by_the_slope_of_the_potential_energy(answer):
    model, angle = two_links(more='<mimic joint="j" multiplier="-2" offset="0.1"/>'), 0.4
    # The outer link points along j + (−2·j + 0.1).
    expected_nm = GRAVITY * ((4 * 0.5 + 2) * math.cos(angle) - 2 * 0.3 * math.cos(0.1 - angle))
    body = answer(model, "--pose", f"j={angle}")
    assert torques(body) == pytest.approx({"j": expected_nm})
    assert body["joints"]["j"]["mimicked_by"] == ["k"]


def test_a_prismatic_joint_reports_a_force(answer):
    model = urdf(link("carriage", 5), joint("lift", "base", "carriage", "prismatic", axis="0 0 2"))
    found = answer(model, "--pose", "lift=20mm")["joints"]["lift"]
    assert (found["gravity_torque_nm"], found["gravity_force_n"]) == (None, pytest.approx(5 * GRAVITY))


def test_the_search_finds_the_outstretched_arm_and_calls_itself_no_bound(answer):
    body = answer(two_links())
    assert [abs(torque) for torque in torques(body).values()] == pytest.approx([4.6 * GRAVITY, 0.6 * GRAVITY], rel=1e-4)
    assert list(body["joints"]["j"]["pose_rad"].values()) == pytest.approx([0, 0], abs=0.02)
    assert any("not a bound" in note for note in body["notes"])


def test_the_search_keeps_to_the_joint_limits(answer):
    found = answer(pendulum().replace('lower="-3" upper="3"', 'lower="1" upper="2"'))["joints"]["j"]
    assert (found["pose_rad"], found["gravity_torque_nm"]) == ({"j": 1}, pytest.approx(2 * GRAVITY * math.cos(1)))


def test_a_searched_pose_gives_its_torque_again(answer, examples):
    found = answer(examples / "small-arm.urdf")["joints"]["elbow"]
    pose = ",".join(f"{name}={angle}" for name, angle in found["pose_rad"].items())
    again = torques(answer(examples / "small-arm.urdf", "--pose", pose))
    assert again["elbow"] == pytest.approx(found["gravity_torque_nm"])


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (("--pose", "jj=1"), "Did you mean j?"),
        (("--pose", "end=1"), "is fixed"),
        (("--pose", "1,2"), "joint=value"),
        (("--pose", "j=1,j=2"), "twice"),
        (("--pose", "j=nan"), "not a number"),
        (("--pose", "j=1e999rad"), "beyond"),
        (("--pose", "j=3 mm"), "not of angle"),
        (("--payload", "-1kg"), "negative"),
        (("--payload-frame", "tip"), "Add --payload"),
        (("--payload", "1", "--payload-frame", "base"), "no joint moves"),
        (("--payload", "1", "--payload-frame", "tipp"), "Did you mean tip?"),
        (("--payload", "1", "--payload-centre", "0,0,5"), "no unit"),
        (("--base", "celing"), "ceiling"),
        (("--add-gear-masses",), "--trajectory"),
        (("--maker", "schaeffler"), "--trajectory"),
    ],
)
def test_bad_flags_are_explained(refusal, flags, words):
    assert words in refusal(pendulum(), *flags)
