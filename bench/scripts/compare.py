#!/usr/bin/env python3
"""Compares this build's speed with another's, and checks that their states are the same.

A shared machine changes speed from one second to the next. So both run at once, and take turns at having all of it.
"""

import argparse
import signal
import statistics
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path

from harness import CHEMNET, ROOT, Chemnet, Results

TURN_SECONDS = 0.06

# Each is a workload, its sensors and its emulated seconds.
CASES = [("field", 10_000, 30), ("field", 100_000, 5), ("small-world", 10_000, 20), ("dense", 2_000, 30)]


def times_as_fast(other: str, workload: str, sensors: int, seconds: int) -> float:
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        theirs, ours = Results(folder / "theirs"), Results(folder / "ours")
        runs = []
        for tool, results in ((other, theirs), (CHEMNET, ours)):
            runs.append(stack.enter_context(Chemnet(
                "run", ROOT / f"bench/workloads/{workload}.yaml", "--speed", "max", "--out", results.folder,
                "--set", f"topology.nodes={sensors}", "--set", f"duration={seconds}s", tool=tool)))
            runs[-1].signal(signal.SIGSTOP)

        # One that has ended keeps its turns, so each has had half of the wall time that it reports.
        while any(run.process.poll() is None for run in runs):
            for run in runs:
                run.signal(signal.SIGCONT)
                time.sleep(TURN_SECONDS)
                run.signal(signal.SIGSTOP)
        for run in runs:
            run.finish()
        if len({(results.folder / "states.csv").read_bytes() for results in (theirs, ours)}) > 1:
            raise SystemExit(f"the states of {workload} differ")
        ratio = float(theirs.summary()["wall_s"] / ours.summary()["wall_s"])
    return ratio


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("other", help="the chemnet executable of the other build")
    parser.add_argument("--runs", type=int, default=5)
    parser.add_argument("--least", type=float, default=0, help="exit with 1 if a median is below this")
    given = parser.parse_args()
    medians = []
    for workload, sensors, seconds in CASES:
        ratios = [times_as_fast(given.other, workload, sensors, seconds) for _ in range(given.runs)]
        medians.append(statistics.median(ratios))
        print(f"{workload}, {sensors:,} sensors: {medians[-1]:.2f} times as fast "
              f"({min(ratios):.2f} to {max(ratios):.2f}), with the same states", flush=True)
    raise SystemExit(0 if min(medians) >= given.least else 1)


if __name__ == "__main__":
    main()
