"""Tables as people type them and programs write them."""

import numpy as np
import pytest
from waveforms import HEADER, expected, said, swing, table

TIME_S, SPEED_RPM, TORQUE_NM, POSITION_RAD = swing()
WHOLE = expected(TIME_S, SPEED_RPM, TORQUE_NM)
PHASES = "phase,duration,rpm,torque\nstart,1,7,900\nrun,3,14,320\n"


def figures(duty):
    return duty.summary.to_dict()


@pytest.mark.parametrize(
    "text",
    [
        "duration,rpm,torque,note\n3,14,320,\n1,7,900,total\n",
        "#,duration,rpm,torque\n# 1,1,7,900\n# 2,3,14,320\n",
        PHASES + "average,4,12,500\n",
        PHASES + "Total cycle,4,,\n",
        "s,rpm,Nm\n3,14,320\n1,7,900\n",
        "period,rpm,torque\n1,7,900\n3,14,320\n",
        "t_i,n_i [rpm],T_i\n3,14,320\n1,7,900\n",
    ],
)
def test_every_phase_counts_and_no_summary_does(duty, text):
    summary = duty(text).summary
    assert (summary.duration_s, summary.peak_torque_nm) == pytest.approx((4, 900))


def test_a_phase_named_like_a_summary_counts_unless_its_time_is_the_sum(duty):
    assert duty(PHASES + "mean load,2,7,100\n").summary.duration_s == 6


def test_a_first_phase_of_small_values_is_no_row_of_units(duty):
    text = "duration,speed,torque\n0.1 s,0.1 rpm,0.1 kNm\n3 s,14 rpm,32 Nm\n"
    assert duty(text).summary.peak_torque_nm == pytest.approx(100)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("duration,rpm,torque\ntbd,ca. 7,ca. 900\n3,14,320\n1,7,100\n", "not a number"),
        ("duration,rpm,torque,repeats\n1,7,900,50\n3,14,320,1\n", "repeat"),
        ("phase,start time,rpm,torque\na,0,7,900\nb,1,14,320\nc,4,0,0\n", "starts or ends"),
        ("phase,1,2,3\ntime [s],1,3,1\nspeed [rpm],7,14,7\ntorque [Nm],900,320,200\n", "along its rows"),
    ],
)
def test_phases_that_would_be_weighted_wrongly_are_refused(refusal, text, cause):
    assert cause in refusal(text).cause


@pytest.mark.parametrize("time_s", [np.arange(1, 7) / 100, 100 + np.arange(4) / 10])
def test_a_few_evenly_rising_times_are_samples(duty, time_s):
    signals = (time_s, SPEED_RPM[: len(time_s)], TORQUE_NM[: len(time_s)])
    assert figures(duty(table(HEADER, *signals))) == expected(*signals)


def test_typed_samples_may_carry_their_units(duty):
    text = "time,speed,torque\n0 s,7 rpm,0.4 kNm\n1 s,14 rpm,0.32 kNm\n2 s,7 rpm,0.2 kNm\n"
    assert figures(duty(text)) == expected([0, 1, 2], [7, 14, 7], [400, 320, 200])


@pytest.mark.parametrize(
    "text",
    [
        table("Time unit: ms\nTorque unit: kNm\ntime,rpm,torque", TIME_S * 1e3, SPEED_RPM, TORQUE_NM / 1e3),
        table("time,rpm,torque,unit", TIME_S, SPEED_RPM, TORQUE_NM / 1e3, ["kNm"] * len(TIME_S)),
        table("time_millis,speed_krpm,torque", TIME_S * 1e3, SPEED_RPM / 1e3, TORQUE_NM),
        table("micros,rpm,torque", TIME_S * 1e6, SPEED_RPM, TORQUE_NM),
        table("time,rpm,torque", [f"0 days 00:00:{time_s:09.6f}" for time_s in TIME_S], SPEED_RPM, TORQUE_NM),
        table("time,motor_speed_rpm,speed_rpm,torque", TIME_S, SPEED_RPM * 100, SPEED_RPM, TORQUE_NM),
        table("time,motor_pos_rad,output_rpm,torque", TIME_S, POSITION_RAD * 100, SPEED_RPM, TORQUE_NM),
    ],
    ids=["title", "unit column", "suffixes", "micros", "timedelta", "both speeds", "motor position"],
)
def test_what_the_file_says_of_units_and_sides_is_used(duty, text):
    assert figures(duty(text)) == WHOLE


def two_joints_in_turn(header):
    signals = (np.column_stack((values / 9, values)).ravel() for values in (SPEED_RPM, TORQUE_NM))
    return table(f"{HEADER},{header}", TIME_S.repeat(2), *signals, ["1", "2"] * len(TIME_S))


@pytest.mark.parametrize("header", ["motor_id", "id", "actuator", "CAN node"])
def test_joints_whose_rows_take_turns_are_not_averaged(duty, header):
    assert figures(duty(two_joints_in_turn(header), joint=2)) == WHOLE


def test_rows_that_pair_up_under_an_unknown_header_get_a_warning(duty):
    assert "two joints" in said(duty(two_joints_in_turn("leg")))


def test_the_only_joint_may_be_named(duty, refusal):
    text = table("time,elbow_rpm,elbow_torque", TIME_S, SPEED_RPM, TORQUE_NM)
    assert figures(duty(text, joint="elbow")) == WHOLE
    assert refusal(text, joint="knee").key == "joint"


def test_a_dead_speed_beside_another_is_a_question(duty, refusal):
    text = table("time,speed,speed_cmd,torque", TIME_S, SPEED_RPM * 0, SPEED_RPM, TORQUE_NM)
    assert refusal(text, speed_unit="rpm").key == "speed"
    assert figures(duty(text, speed_unit="rpm", speed="speed_cmd")) == WHOLE
    assert not duty(text, speed_unit="rpm", speed="speed").summary.moves


def test_a_drives_own_scale_is_not_taken_for_nm(refusal):
    signals = (TIME_S, SPEED_RPM, TORQUE_NM)
    assert refusal(table("time,rpm,0x6077 Torque actual value", *signals)).key == "torque_unit"
    rtde = table("timestamp,actual_qd_0,joint_control_output_0", *signals)
    assert refusal(rtde, torque="joint_control_output_0").key == "torque_constant"


@pytest.mark.parametrize("header", ["tau_ext", "friction torque", "torque_rms"])
def test_a_part_of_the_load_gets_a_warning(duty, header):
    assert "less than the whole load" in said(duty(table(f"time,rpm,{header}", TIME_S, SPEED_RPM, TORQUE_NM)))


@pytest.mark.parametrize("header", ["torque_A", "torque/10", "torque_x0.1", "torque_permil", "Torque foot-pounds"])
def test_a_name_that_hints_at_another_scale_is_a_question(refusal, header):
    assert refusal(table(f"time,rpm,{header}", TIME_S, SPEED_RPM, TORQUE_NM)).key == "torque_unit"


def test_columns_of_a_rostopic_export_pick_a_joint_that_is_followed_by_name(duty, refusal):
    fields = (f"field.{field}{index}" for field in ("name", "velocity", "effort") for index in (0, 1))
    lines = [",".join(("%time", "field.header.stamp", *fields))]
    for row, (time_s, speed_rpm, torque_nm) in enumerate(zip(TIME_S, SPEED_RPM, TORQUE_NM, strict=True)):
        pairs = (("hip", "knee"), (1, speed_rpm * np.pi / 30), (2, torque_nm))
        cells = (cell for pair in pairs for cell in (pair[::-1] if row % 2 else pair))
        lines.append(",".join(map(str, (row, round(time_s * 1e9), *cells))))
    text = "\n".join([*lines, ""])
    assert figures(duty(text, time="field.header.stamp", speed="field.velocity1", torque=8)) == WHOLE
    assert refusal(text, speed="field.velocity0", torque="field.effort1").key == "torque"
