"""Time and memory for a long CSV, against a plain pandas script. Run: python benchmarks/long_recording.py

The file of ten times the length is piped in, so it takes no disk space.
"""

import argparse
import json
import math
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

# Files are written by a process of their own: a child's peak memory counts from that of its parent.
WRITER = """
import sys
import numpy as np
import polars as pl

rows, step = int(sys.argv[1]), 500_000
noise = np.random.default_rng(0)
for start in range(0, rows, step):
    time_s = np.arange(start, min(start + step, rows)) * 1e-3
    torque_nm = 100 * np.cos(1.3 * time_s) + noise.normal(size=len(time_s))
    frame = pl.DataFrame({"time [s]": time_s, "speed [rpm]": 20 * np.sin(time_s), "torque [Nm]": torque_nm})
    sys.stdout.buffer.write(frame.write_csv(include_header=not start, float_precision=4).encode())
"""
BASELINE = """
import json, sys
import numpy as np
import pandas as pd

t, n, torque = pd.read_csv(sys.argv[1]).to_numpy().T
n, torque = np.abs(n), np.abs(torque)
duration, travel = t[-1] - t[0], np.trapezoid(n, t)
print(json.dumps({"duty": {
    "duration_s": duration,
    "average_speed_rpm": travel / duration,
    "max_speed_rpm": n.max(),
    "average_torque_nm": (np.trapezoid(n * torque**3, t) / travel) ** (1 / 3),
    "peak_torque_nm": torque.max(),
    "rms_torque_nm": (np.trapezoid(torque**2, t) / duration) ** 0.5,
}}))
"""
DUTY = ("-m", "strainwave", "duty", "--json")


def measure(*arguments: str, stdin=None) -> tuple[float, float, dict]:
    """Wall time in seconds, peak memory in MB and the duty that a new Python process prints."""
    start = time.perf_counter()
    process = subprocess.Popen([sys.executable, *arguments], stdin=stdin, stdout=subprocess.PIPE)
    output = process.stdout.read()
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0
    peak_mb = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
    return time.perf_counter() - start, peak_mb, json.loads(output)["duty"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=10_000_000)
    parser.add_argument("--repeats", type=int, default=5)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        # Both sides run from bytecode, as installed packages do; a first pair of runs writes it and is not counted.
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        os.environ["PYTHONPYCACHEPREFIX"] = folder
        path = Path(folder) / "long.csv"
        with path.open("wb") as file:
            subprocess.run([sys.executable, "-c", WRITER, str(options.rows)], stdout=file, check=True)
        print(f"{options.rows:,} rows, {path.stat().st_size / 1e6:.0f} MB, median of {options.repeats} runs in turn")
        rounds = range(options.repeats + 1)
        _, *pairs = [(measure("-c", BASELINE, str(path)), measure(*DUTY, str(path))) for _ in rounds]
        for key, expected in pairs[0][0][2].items():
            assert math.isclose(pairs[0][1][2][key], expected, rel_tol=1e-9), key
        for name, runs in zip(("pandas and numpy", "strainwave duty"), zip(*pairs, strict=True), strict=True):
            print(
                f"  {name:17} {statistics.median(run[0] for run in runs):6.2f} s {max(run[1] for run in runs):6.0f} MB"
            )
        print(f"  time ratio {statistics.median(own[0] / plain[0] for plain, own in pairs):.2f} (target: at most 0.8)")

        with subprocess.Popen([sys.executable, "-c", WRITER, str(10 * options.rows)], stdout=subprocess.PIPE) as writer:
            _, longer_mb, duty = measure(*DUTY, "-", stdin=writer.stdout)
        assert duty["rows_used"] == 10 * options.rows
        ratio = longer_mb / max(own[1] for _, own in pairs)
        print(
            f"{10 * options.rows:,} rows: {longer_mb:.0f} MB, memory ratio {ratio:.2f} (target: about 1, under 250 MB)"
        )


if __name__ == "__main__":
    main()
