import numpy as np
import pytest

# The maker's printed example, which has an average torque of 319.74 Nm and an average speed of 12.03 rpm.
ROWS = "0.3,7,400\n3,14,320\n0.4,7,200\n0.2,0,0\n"
HEADER = "duration [s],speed [rpm],torque [Nm]\n"


@pytest.mark.parametrize(
    "text",
    [
        HEADER + ROWS,
        HEADER + ROWS.rstrip(),
        "time,speed (rpm),torque\n" + ROWS,
        "torque,time,speed (rpm)\n400,0.3,7\n320,3,14\n200,0.4,7\n0,0.2,0\n",
        (HEADER + ROWS).replace(",", ";").replace(".", ","),
        "Dauer;Drehzahl;Moment\nms;1/min;kNm\n300;7;0,4\n3.000;14;0,32\n400;7;-0,2\n200;0;0\n",
        "phase,time,speed,torque\nup,300 ms,7 rpm,0.4 kNm\nrun,3 s,84 deg/s,320 Nm\n"
        "down,0.4 s,7 rpm,200 Nm\nrest,0.2 s,0,0\n",
        "Step,Start time,Duration,RPM,Torque\n1,0,0.3,7,400\n2,0.3,3,14,320\n3,3.3,0.4,7,200\n4,3.7,0.2,0,0\n",
        "Phase,Time,RPM,Torque\n1 up,0.3,7,400\n2 run,3,14,320\n3 down,0.4,7,200\n4 rest,0.2,0,0\nTotal,3.9,28,920\n",
        "| time | rpm | torque |\n|---|---|---|\n" + "".join(f"|{row.replace(',', '|')}|\n" for row in ROWS.split()),
        "工程,時間(s),回転数(r/min),負荷トルク(N・m)\n" + "".join(f"運転,{row}\n" for row in ROWS.split()),
    ],
)
def test_a_table_of_phases_gives_the_printed_duty(duty, text):
    found = duty(text)
    assert found.repeats
    assert found.summary.average_torque_nm == pytest.approx(319.74, abs=0.005)
    assert found.summary.average_speed_rpm == pytest.approx(12.03, abs=0.005)


@pytest.mark.parametrize("times", [(0.3, 3, 4), (1, 2, 3, 4), (0, 3, 1)])
def test_a_table_that_could_be_either_is_asked_about(duty, refusal, times):
    text = "time,rpm,torque\n" + "".join(f"{time},7,100\n" for time in times)
    assert refusal(text).choices == ("phases", "samples")
    assert duty(text, rows="phases").summary.duration_s == pytest.approx(sum(times))


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("0.3,7,", "empty"),
        ("0.3,7", "empty"),
        ("0.3,7,NaN", "not a number"),
        ("tbd,7,400", "not a number"),
        ("0.3,7,400 N", "force"),
        ("-0.3,7,400", "negative"),
        ("0,3,7,400", "4 cells"),
        ("n/a,n/a,n/a", "not a number"),
    ],
)
@pytest.mark.parametrize("first", [True, False])
def test_no_phase_is_skipped_or_taken_as_zero(refusal, row, cause, first):
    error = refusal(f"{HEADER}{row}\n{ROWS}" if first else f"{HEADER}{ROWS}{row}\n")
    assert cause in error.cause
    assert f"line {2 if first else 6}" in error.place


@pytest.mark.parametrize("cell", ["1.400", "1,400"])
def test_a_mark_that_could_be_either_is_asked_about(duty, refusal, cell):
    text = f"duration;rpm;torque\n3;7;{cell}\n1;0;0\n"
    assert refusal(text).key == "decimal"
    peaks = {duty(text, decimal=mark).summary.peak_torque_nm for mark in ("point", "comma")}
    assert peaks == {1.4, 1400}


def test_forces_become_bearing_loads_and_an_absent_one_is_unknown(duty):
    loads = duty("duration,rpm,torque,radial force [kN]\n2,10,50,-1.5\n1,0,0,\n").bearing_loads
    np.testing.assert_equal(
        (loads.travel_rpm_s, loads.radial_n, loads.axial_n), ([20, 0], [1500, np.nan], [np.nan] * 2)
    )


def test_the_top_speed_comes_from_a_flag_or_a_column(duty, refusal):
    assert duty(HEADER + ROWS, max_speed=16).summary.max_speed_rpm == 16
    assert refusal(HEADER + ROWS, max_speed=10).key == "max_speed"
    summary = duty("duration,speed [rpm],max speed [rpm],torque\n1,7,15,50\n").summary
    assert (summary.average_speed_rpm, summary.max_speed_rpm) == (7, 15)


def test_the_phases_of_several_joints_are_kept_apart(joints):
    found = joints("axis,duration,rpm,torque\nA,1,10,50\n,1,0,0\nB,4,20,70\n").duties
    assert [(duty.name, duty.summary.average_speed_rpm) for duty in found] == [("A", 5), ("B", 20)]


def test_flags_for_samples_are_not_ignored_in_silence(refusal):
    assert refusal(HEADER + ROWS, to=2).key == "to"
    assert refusal(HEADER + ROWS, rate=10).key == "rate"
    assert refusal(HEADER + ROWS, joint="elbow").key == "joint"
