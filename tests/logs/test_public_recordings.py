"""Real recordings against the values that come with them."""

import re

import pytest

KEYS = ("duration_s", "average_speed_rpm", "max_speed_rpm", "average_torque_nm", "peak_torque_nm", "rms_torque_nm")


def test_every_listed_duty_is_reproduced(shared, duty):
    folder, checked = shared / "samples", 0
    for line in (folder / "README.md").read_text(encoding="utf-8").splitlines():
        cells = [cell.strip() for cell in line.strip("|").split("|")]
        if len(cells) != 8 or not cells[0].startswith("`") or "receive" in line or "TorqueSm1" in line:
            continue
        name, columns = cells[0].strip("`"), re.findall("`(.+?)`", cells[1])
        if name.endswith(".bag"):
            pytest.importorskip("rosbags")
            flags = {"joint": columns[0]}
        else:
            flags = dict(zip(("time", "speed", "torque"), columns, strict=True), speed_unit="rad/s")
            flags |= {"time_unit": "ms"} if "kinova" in name else {}
        values = [None if cell == "undefined" else pytest.approx(float(cell), rel=1e-5) for cell in cells[2:]]
        found = duty(folder / name, **flags).summary.to_dict()
        assert found == dict(zip(KEYS, values, strict=True)), line
        checked += 1
    assert checked == 19


def test_the_pendulum_needs_only_its_speed_unit(shared, duty, refusal):
    path = shared / "samples" / "dfki-pendulum.csv"
    question = refusal(path)
    assert question.key == "speed_unit"
    assert "position suggests rad/s" in question.cure
    assert refusal(path, speed_unit="rpm").choices[0] == "rad/s"
    assert duty(path, speed_unit="rad/s").summary.average_torque_nm == pytest.approx(0.848797, rel=1e-5)


def test_kinova_is_asked_about_step_by_step_and_its_dead_sensor_is_refused(shared, joints, refusal):
    path = shared / "samples" / "kinova-gen3.csv"
    assert refusal(path).choices == ("Torque", "TorqueSm", "TorqueCur", "TorqueCmptd")
    assert refusal(path, torque="TorqueSm", speed_unit="rad/s").choices == ("ms",)
    found = joints(path, torque="TorqueSm", speed_unit="rad/s", time_unit="ms")
    assert [duty.name for duty in found.duties] == list("234567")
    assert "0 throughout while the joint moves" in str(found.refused["1"])


def test_rtde_needs_no_flag_and_its_current_needs_a_scale(shared, joints, refusal):
    path = shared / "samples" / "ur-rtde.csv"
    found = joints(path).duties
    assert [duty.name for duty in found] == list("012345")
    assert found[1].summary.peak_torque_nm == pytest.approx(11.0296, rel=1e-5)
    assert refusal(path, torque="actual_current_1").key == "torque_constant"


def test_a_recording_of_positions_alone_is_sized_with_a_rate(shared, joints, refusal):
    path = shared / "samples" / "kuka-lbr.csv"
    assert "--rate" in refusal(path).cure
    peaks = [duty.summary.peak_torque_nm for duty in joints(path, rate=100, torque="tau", position_unit="rad").duties]
    assert peaks == pytest.approx([2.39814, 54.3144, 1.42885, 17.1048, 0.886538, 1.63505, 0.499626], rel=1e-5)
