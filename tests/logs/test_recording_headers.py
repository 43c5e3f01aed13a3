import math

import pytest
from waveforms import HEADER, RAD_S, expected, said, swing, table

TIME, SPEED, TORQUE, POSITION = swing()
EXPECTED = expected(TIME, SPEED, TORQUE)
LBF_IN = 0.1129848290276167


@pytest.mark.parametrize(
    ("header", "per_s", "per_rpm", "per_nm"),
    [
        ("time,speed (rpm),torque", 1, 1, 1),
        ("Time [ms],Velocity [rad/s],Torque [mNm]", 1e3, RAD_S, 1e3),
        ("time_s,speed_rpm,torque_nm", 1, 1, 1),
        ("t_ms,vel_rad_s,tau_Nm", 1e3, RAD_S, 1),
        ("timeMs,speedRpm,torqueNm", 1e3, 1, 1),
        ("TIME(US),SPEED(DEG/S),TORQUE(KNM)", 1e6, 6, 1e-3),
        ("time_sec,velocity_deg_per_s,torque_lbf_in", 1, 6, 1 / LBF_IN),
        ("t [s],n [1/min],M [Nm]", 1, 1, 1),
        ("t/s,n/min-1,T/Nm", 1, 1, 1),
        ("t,rpm,T", 1, 1, 1),
        ("time_ms_rel,rpm_out,torque_kNm_meas", 1e3, 1, 1e-3),
        ("Time of day,theta_dot [rad/s],Torque in kNm", 1, RAD_S, 1e-3),
        ("時間,速度 in rpm,Momentenistwert", 1, 1, 1),
        ("seconds,RPM,Nm", 1, 1, 1),
        ("Elapsed Time (s),Angular Velocity (rad/s),Joint Torque (N-m)", 1, RAD_S, 1),
        ("time (s),output speed (rpm),load torque (N m)", 1, 1, 1),
        ("time,speed (actual) [rpm],torque (measured)", 1, 1, 1),
        ("CH1 [s],CH2 [r/min],CH3 [N·m]", 1, 1, 1),
        ("time [0.1ms],speed [0.1 rpm],torque [x0.01 Nm]", 1e4, 10, 100),
        ("Zeit in s,Drehzahl in U/min,Drehmoment in Nm", 1, 1, 1),
        ("Zeit [ms],Istdrehzahl [min⁻¹],Abtriebsmoment [Ncm]", 1e3, 1, 100),
        ("時間(秒),回転速度(r/min),トルク(N・m)", 1, 1, 1),
        ("時間［ｍｓ］,出力回転数【rpm】,負荷ﾄﾙｸ（kgf・m）", 1e3, 1, 1 / 9.80665),
        ("시간(초),회전 속도(rpm),토크(N·m)", 1, 1, 1),
        ("time,speed,torque\ns,rad/s,kNm", 1, RAD_S, 1e-3),
        ("time,speed,torque\n[ms],[rpm],[Nm]", 1e3, 1, 1),
        ("ms,rpm,Ncm\ntime,speed,torque", 1e3, 1, 100),
        ("time,speed,torque\nSampleTime,1,1\nUnit,rpm,Ncm", 1, 1, 100),
        (f"Speed and torque over time\nDate,2024-03-05\nPoints,300\n\n{HEADER}", 1, 1, 1),
        (f"# rig 4, run 7\n# {HEADER}", 1, 1, 1),
    ],
)
def test_a_header_gives_the_signals_and_their_units(duty, header, per_s, per_rpm, per_nm):
    assert duty(table(header, TIME * per_s, SPEED * per_rpm, TORQUE * per_nm)).summary.to_dict() == EXPECTED


@pytest.mark.parametrize(
    ("header", "key"),
    [
        ("time,speed,torque", "speed_unit"),
        ("time,speed [Hz],torque", "speed_unit"),
        ("time,speed [counts/s],torque", "speed_unit"),
        ("time,speed [mm/s],torque", "speed_unit"),
        ("time,rpm,torque [V]", "torque_unit"),
        ("time,rpm,torque [N]", "torque_unit"),
        ("time,rpm,torque_raw", "torque_unit"),
        ("time,rpm,torque current", "torque_unit"),
        ("time,rpm,torque_kgcm", "torque_unit"),
        ("time,rpm,torque [%]", "rated_torque"),
        ("time,rpm,torque_pct", "rated_torque"),
        ("time,rpm,torque %", "rated_torque"),
        ("time,rpm,Torque (% of rated)", "rated_torque"),
        ("time,rpm,トルク指令[0.1%]", "rated_torque"),
        ("time,rpm,current", "torque_constant"),
        ("time,rpm,Iq [A]", "torque_constant"),
        ("time,rpm,effort [A]", "torque_constant"),
        ("time,motor speed [rpm],torque", "motor_ratio"),
        ("Zeit,Motordrehzahl [1/min],Motormoment [Nm]", "motor_ratio"),
        ("時間,モータ回転速度[rpm],トルク", "motor_ratio"),
        ("Zeit,Eingangsdrehzahl [1/min],Moment", "motor_ratio"),
        ("time,speed_in [rpm],torque", "motor_ratio"),
        ("time,rpm,torque_pct_1", "rated_torque"),
        ("time,rpm,torque_mnm", "torque_unit"),
        ("time,angle,torque", "position_unit"),
        ("time [ticks],rpm,torque", "time_unit"),
        ("a,b,c", "time"),
        ("time,rpm,c", "torque"),
    ],
)
def test_what_could_undersize_a_gear_is_asked(refusal, header, key):
    question = refusal(table(header, TIME, SPEED, TORQUE))
    assert question.key == key
    assert f"--{key.replace('_', '-')}" in question.cure


def test_a_file_without_a_header_is_read_by_column_numbers(duty, refusal):
    text = table("", TORQUE, TIME, SPEED)
    assert "--time 1" in refusal(text).cure
    assert duty(text, time=2, speed="3", torque="1", speed_unit="rpm").summary.to_dict() == EXPECTED


def test_unknown_headers_are_named_by_flags_with_or_without_their_unit(duty, refusal):
    text = table("Logger 7\nA [s],B [rpm],C", TIME, SPEED, TORQUE)
    assert duty(text, time="a", speed="B [rpm]", torque="C").summary.to_dict() == EXPECTED
    assert "Did you mean speed [rpm]" in refusal(table(HEADER, TIME, SPEED, TORQUE), speed="sped [rpm]").cure


def test_several_torques_are_listed_and_a_measured_speed_is_preferred(duty, refusal):
    text = table("time,speed_cmd [rpm],speed [rpm],torque_cmd,torque_meas", TIME, SPEED / 2, SPEED, TORQUE / 2, TORQUE)
    assert refusal(text).choices == ("torque_cmd", "torque_meas")
    assert duty(text, torque="torque_meas").summary.to_dict() == EXPECTED


def test_other_signals_are_not_taken_for_the_torque_or_speed(duty):
    header = f"{HEADER},torque limit,speed error [rpm],motor current [A],temperature,cycle time [ms]"
    assert duty(table(header, TIME, SPEED, TORQUE, *[TIME * 0 + 1] * 5)).summary.to_dict() == EXPECTED


def test_a_flag_that_contradicts_the_header_is_followed_with_a_warning(duty):
    found = duty(table(HEADER, TIME, SPEED * RAD_S, TORQUE), speed_unit="rad/s")
    assert found.summary.to_dict() == EXPECTED
    assert "Warning" in said(found)


def test_no_flag_reads_amperes_as_newton_metres(refusal):
    assert refusal(table("time,rpm,I [A]", TIME, SPEED, TORQUE), torque_unit="Nm").key == "torque_constant"


@pytest.mark.parametrize(
    ("header", "names"),
    [
        ("time,speed1,torque1,speed2,torque2", ["1", "2"]),
        ("time,J1_vel,J1_trq,J2_vel,J2_trq", ["1", "2"]),
        ("time,qd[0],tau[0],qd[1],tau[1]", ["0", "1"]),
        ("time,hip.velocity,hip.torque,knee.velocity,knee.torque", ["hip", "knee"]),
        ("time,speed_A,torque_A,speed_B,torque_B", ["a", "b"]),
        (",Axis 1,,Axis 2,\ntime,speed,torque,speed,torque", ["1", "2"]),
        ("時間,軸1速度,軸1トルク,軸2速度,軸2トルク", ["1", "2"]),
    ],
)
def test_each_joint_of_a_wide_table_is_sized(joints, duty, header, names):
    text = table(header, TIME, SPEED, TORQUE, SPEED / 2, TORQUE * 3)
    first, second = joints(text, speed_unit="rpm").duties
    assert [first.name, second.name] == names
    assert first.summary.to_dict() == EXPECTED
    assert second.summary.to_dict() == expected(TIME, SPEED / 2, TORQUE * 3)
    assert duty(text, speed_unit="rpm", joint=names[1]).summary == second.summary


def test_a_table_with_a_row_for_each_joint_is_split_by_name(joints, duty, refusal):
    rows = [
        (t, name, n, k * m)
        for t, n, m in zip(TIME, SPEED, TORQUE, strict=True)
        for name, k in (("hip", 1), ("knee", 2))
    ]
    text = table("time,joint,rpm,torque", *zip(*rows, strict=True))
    assert joints(text).duties[0].summary.to_dict() == EXPECTED
    assert duty(text, joint="knee").summary.to_dict() == expected(TIME, SPEED, 2 * TORQUE)
    assert refusal(text, joint="kne").choices == ("hip", "knee")


def test_a_joint_without_torque_is_refused_and_the_others_are_sized(joints, refusal):
    text = table("time,speed1,torque1,speed2,torque2", TIME, SPEED, TORQUE * math.nan, SPEED, TORQUE)
    found = joints(text, speed_unit="rpm")
    assert [duty.name for duty in found.duties] == ["2"]
    assert list(found.refused) == ["1"]
    assert refusal(text, speed_unit="rpm", joint=1).key == "torque"


def test_channels_with_times_of_their_own_are_not_mixed_unasked(refusal):
    assert refusal(table("time,rpm,time,torque", TIME, SPEED, TIME * 4, TORQUE)).choices == ("1", "3")
