"""Starts chemnet processes, follows what they say, and reads their results."""

from __future__ import annotations

import csv
import json
import os
import re
import socket
import subprocess
import threading
import time
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
CHEMNET = os.environ.get("CHEMNET", str(ROOT / "artifacts/bin/Cli/debug/chemnet"))


class Chemnet:
    """One process, which is killed when its `with` block ends."""

    def __init__(
            self, *arguments: object, prefix: tuple[str, ...] = (), cwd: Path | None = None, tool: str = CHEMNET
    ) -> None:
        self.lines: list[tuple[float, str]] = []
        self.process = subprocess.Popen(
            [*prefix, tool, *map(str, arguments)],
            cwd=cwd, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)
        self._reader = threading.Thread(target=self._follow, daemon=True)
        self._reader.start()

    def __enter__(self) -> Chemnet:
        return self

    def __exit__(self, *_: object) -> None:
        self.process.kill()
        self.process.wait()

    def _follow(self) -> None:
        for line in self.process.stderr or []:
            self.lines.append((time.monotonic(), line.rstrip()))

    def said(self) -> str:
        return "\n".join(line for _, line in self.lines)

    def says(self, text: str, within: float = 120) -> float:
        """Waits for a line that holds the text, and returns when it was printed."""
        deadline = time.monotonic() + within
        while True:
            is_over = not self._reader.is_alive() or time.monotonic() > deadline
            for when, line in list(self.lines):
                if text in line:
                    return when
            if is_over:
                raise SystemExit(f"chemnet did not say '{text}':\n{self.said()}")
            time.sleep(0.01)

    def signal(self, number: int) -> None:
        self.process.send_signal(number)

    def finish(self, within: float = 600) -> None:
        if self.process.wait(within) != 0:
            self._reader.join(1)
            raise SystemExit(f"chemnet exited with {self.process.returncode}:\n{self.said()}")


class Results:
    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def summary(self) -> Any:
        return json.loads((self.folder / "summary.json").read_text())

    def events(self, kind: str) -> list[Any]:
        lines = (self.folder / "events.jsonl").read_text().splitlines()
        return [event for event in map(json.loads, lines) if event["kind"] == kind]

    def metrics(self) -> list[dict[str, float]]:
        with (self.folder / "metrics.csv").open() as file:
            return [{key: float(cell or "nan") for key, cell in row.items()} for row in csv.DictReader(file)]

    def states(self) -> tuple[bytes, bytes]:
        return (self.folder / "states.csv").read_bytes(), (self.folder / "final.csv").read_bytes()

    def recovery(self, struck: float, respawned: float) -> str:
        """How a run came through one loss. The two times are on this script's clock."""
        back = self.events("respawn")[0]["time"]
        off = [row["time"] for row in self.metrics() if row["time"] >= back and not abs(row["mean_error"]) <= 0.05]
        is_settled = not off or off[-1] < self.metrics()[-1]["time"]
        settled = f"{max(off, default=back) - back:.1f} s later" if is_settled else "not by the end"
        return (f"stalled {self.summary()['lateness_ms']['max'] / 1000:.2f} s, "
                f"respawned after {respawned - struck:.2f} s, mean within 5% {settled}")


def field(folder: Path, sensors: int, seconds: float, sample: str = "1s") -> Path:
    """Writes the speed workload at another size, length and sample interval."""
    text = (ROOT / "bench/workloads/field.yaml").read_text()
    for key, value in {"nodes": sensors, "duration": f"{seconds}s", "sample": sample}.items():
        text = re.sub(rf"\b{key}: \w+", f"{key}: {value}", text)
    path = folder / "field.yaml"
    path.write_text(text)
    return path


def free_address() -> str:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return f"127.0.0.1:{probe.getsockname()[1]}"
