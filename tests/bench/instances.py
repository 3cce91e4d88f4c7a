#!/usr/bin/env python3
"""Solve benchmark instances, check every solution and print the gaps to the best-known costs.

    tests/bench/instances.py DATA 'cvrp/X-*' 'carp/egl-*' --seconds 10

DATA is a folder with instances/best-known.csv, the instances that it lists, and the independent
checker tools/check-instance. The exit status is 1 if any solution fails the check.
"""
import argparse
import csv
import fnmatch
import re
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from statistics import mean
from typing import Optional

ROOT = Path(__file__).resolve().parents[2]


@dataclass
class Run:
    name: str
    best_known: float
    seconds: float
    cost: Optional[float]
    complaint: str

    @property
    def gap(self) -> float:
        return float("inf") if self.cost is None else 100 * (self.cost / self.best_known - 1)


def read_best_known(data: Path, in_order: bool) -> dict[str, float]:
    values = {}
    with open(data / "instances/best-known.csv", encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            ordered = re.search(r"unloaded in order: ([\d.]+)", row["note"])
            if not in_order:
                values[row["file"]] = float(row["best_known"])
            elif ordered:
                values[row["file"]] = float(ordered[1])
    return values


def solve(name: str, best_known: float, options: argparse.Namespace) -> Run:
    instance = options.data / "instances" / name
    in_order = ["--unload-in-order"] if options.unload_in_order else []
    # Published costs are rounded to two decimals.
    target = [] if options.full_time else ["--target", str(best_known + 0.005)]
    limit = (["--iterations", str(options.iterations)] if options.iterations
             else ["--time-limit", str(options.seconds)])
    with tempfile.TemporaryDirectory() as folder:
        solution = Path(folder) / "out.sol"
        started = time.monotonic()
        result = subprocess.run(
            [options.program, "instance", instance, "-o", solution, "--progress", "none",
             *limit, "--threads", str(options.threads),
             "--seed", str(options.seed), *target, *in_order], capture_output=True, text=True)
        seconds = time.monotonic() - started
        if result.returncode == 0:
            checker = options.data / "tools/check-instance"
            result = subprocess.run([sys.executable, checker, instance, solution, *in_order],
                                    capture_output=True, text=True)
    if result.returncode != 0:
        return Run(name, best_known, seconds, None, result.stderr.strip())
    return Run(name, best_known, seconds, float(result.stdout.split()[-1]), "")


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("data", type=Path)
    parser.add_argument("patterns", nargs="+", help="each gets a mean; join several with commas")
    parser.add_argument("--program", default=ROOT / "build/rahyab")
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--iterations", type=int, help="in place of --seconds, for tuning")
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--jobs", type=int, default=1, help="instances solved at once")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--unload-in-order", action="store_true")
    parser.add_argument("--full-time", action="store_true",
                        help="search on after reaching the best-known cost")
    return parser.parse_args()


def main() -> int:
    options = parse_options()
    best_known = read_best_known(options.data, options.unload_in_order)
    groups = {pattern: [name for name in best_known
                        if any(fnmatch.fnmatch(name, part) for part in pattern.split(","))]
              for pattern in options.patterns}
    for pattern, names in groups.items():
        if not names:
            sys.exit(f"no instance matches {pattern}")

    runs = {}
    wanted = dict.fromkeys(name for names in groups.values() for name in names)
    with ThreadPoolExecutor(options.jobs) as pool:
        for run in pool.map(lambda name: solve(name, best_known[name], options), wanted):
            runs[run.name] = run
            outcome = run.complaint if run.cost is None else f"{run.cost:12.2f} {run.gap:7.3f}%"
            print(f"{run.name:44} {run.seconds:6.1f} s {outcome}", flush=True)
    for pattern, names in groups.items():
        print(f"mean gap of {len(names)} in {pattern}: {mean(runs[n].gap for n in names):.3f}%")
    return 1 if any(run.cost is None for run in runs.values()) else 0


if __name__ == "__main__":
    sys.exit(main())
