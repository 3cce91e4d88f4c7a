#!/usr/bin/env python3
"""Solve benchmark instances, check every solution and print the gaps to the best-known costs.

    tests/bench/instances.py DATA 'cvrp/X-*' 'carp/egl-*' --seconds 10

DATA is a folder with instances/best-known.csv, the instances that it lists, and the independent
checker tools/check-instance. A solution that fails the check ends the run.
"""
import argparse
import csv
import fnmatch
import re
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from statistics import mean

from bench import ROOT, Bench, run, table


@dataclass
class Set:
    title: str
    patterns: str
    seconds: float = 10
    in_order: bool = False
    stops_at_best: bool = True
    seed: int = 1


LARGE_SETS = [Set(title, patterns, stops_at_best=False) for title, patterns in [
    ("X, 100 to 1,000 customers", "cvrp/X*"), ("Windows, 1,000 customers", "vrptw/*_10_*"),
    ("Mixed fleets", "hfvrp/*"), ("Several depots", "mdvrptw/*"),
    ("Vehicles by customer", "sdvrptw/*"), ("Optional stops", "pcvrptw/*")]]
# The search's constants were chosen on the instances above, and never on these.
HELD_OUT_SETS = [Set(chosen.title, f"held-out/{chosen.patterns}", stops_at_best=False)
                 for chosen in LARGE_SETS]
FLEET_SETS = [Set("Waste collection", "waste/*", 30, stops_at_best=False),
              Set("Several trips, release times", "mtvrptwr/*", stops_at_best=False)]
LOADING = "loading/2l_cvrp[01]?0[2-5].txt,loading/2l_cvrp200[2-5].txt"
CLASSIC_SETS = [
    Set("Leuven1, 3,000 customers", "cvrp/Leuven1*", 20),
    Set("Antwerp1, 6,000", "cvrp/Antwerp1*", 20), Set("Flanders1, 20,000", "cvrp/Flanders1*", 30),
    Set("Augerat A and P", "augerat/*", 2), Set("Solomon", "vrptw/*[12][01][0-9].vrp", 2),
    Set("Arc routing: gdb and val", "carp/gdb*,carp/val*", 2),
    Set("Arc routing: egl", "carp/egl*", 2), Set("Floor loading 01 to 20", LOADING, 2),
    Set("The same, unloaded in order", LOADING, 2, in_order=True),
    Set("Floor loading 21 to 25", "loading/2l_cvrp2[1-5]0[2-5].txt", 2),
    Set("School buses", "school/*", 2)]


def best_known(bench: Bench, chosen: Set) -> dict[str, float]:
    values = {}
    with open(bench.data / "instances/best-known.csv", encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            if not any(fnmatch.fnmatch(row["file"], part) for part in chosen.patterns.split(",")):
                continue
            ordered = re.search(r"unloaded in order: ([\d.]+)", row["note"])
            if not chosen.in_order:
                values[row["file"]] = float(row["best_known"])
            elif ordered:
                values[row["file"]] = float(ordered[1])
    if not values:
        sys.exit(f"no instance matches {chosen.patterns}")
    return values


def gap(bench: Bench, chosen: Set, name: str, best: float, by_peer: bool = False) -> float | None:
    """In percent; nothing for a peer's solution that breaks a rule."""
    instance = bench.data / "instances" / name
    in_order = ["--unload-in-order"] if chosen.in_order else []
    # Published costs are rounded to two decimals.
    target = ["--target", best + 0.005] if chosen.stops_at_best else []
    with tempfile.NamedTemporaryFile(dir=bench.folder) as solution:
        if by_peer:
            run(*shlex.split(bench.peer or ""), instance, solution.name, chosen.seconds)
        else:
            run(bench.program, "instance", instance, "-o", solution.name, "--time-limit",
                chosen.seconds, "--threads", 1, "--seed", chosen.seed, *target, *in_order)
        check = subprocess.run([sys.executable, bench.data / "tools/check-instance", instance,
                                solution.name, *in_order], capture_output=True, text=True)
    if check.returncode != 0:
        return None if by_peer else sys.exit(f"{name}: {check.stderr}")
    return 100 * (float(check.stdout.split()[-1]) / best - 1)


def gaps(bench: Bench, sets: list[Set], sides: list[bool]) -> list[list[dict[str, float | None]]]:
    """By set, side and instance. Two runs go on at any time."""
    with ThreadPoolExecutor(2) as pool:
        started = [{(side, name): pool.submit(gap, bench, chosen, name, best, side)
                    for name, best in best_known(bench, chosen).items() for side in sides}
                   for chosen in sets]
        return [[{name: job.result() for (own, name), job in jobs.items() if own == side}
                 for side in sides] for jobs in started]


def cells(found: dict[str, float | None]) -> list[str]:
    """The mean and the worst gap. A cost below the best known counts as 0."""
    valid = {Path(name).stem: max(0, value) for name, value in found.items() if value is not None}
    if not valid:
        return ["none valid", ""]
    failed = f", {len(found) - len(valid)} invalid" if len(valid) < len(found) else ""
    worst = max(valid, key=valid.__getitem__)
    return [f"{mean(valid.values()):.2f}%{failed}",
            f"{valid[worst]:.2f}% ({worst})" if valid[worst] >= 0.005 and len(found) > 1 else ""]


def beside_peer(bench: Bench, sets: list[Set]) -> str:
    found = gaps(bench, sets, [False, True] if bench.peer else [False])
    return table(["Set", "Instances", "Mean gap", "Worst", "The peer's mean gap"],
                 ([chosen.title, len(own), *cells(own), cells(peer[0])[0] if peer else "not run"]
                  for chosen, (own, *peer) in zip(sets, found)))


def large_sets(bench: Bench) -> str:
    return beside_peer(bench, LARGE_SETS)


def held_out_sets(bench: Bench) -> str:
    return beside_peer(bench, HELD_OUT_SETS)


def fleet_sets(bench: Bench) -> str:
    """With signs, since the published costs of the waste instances can be beaten."""
    rows = []
    for chosen, (own,) in zip(FLEET_SETS, gaps(bench, FLEET_SETS, [False])):
        found = {Path(name).stem: value for name, value in own.items() if value is not None}
        rows.append([chosen.title, f"{chosen.seconds} s", f"{mean(found.values()):+.2f}%",
                     ", ".join(f"{name} {value:+.2f}%" for name, value in found.items())])
    return table(["Set", "Time", "Mean gap", "Each instance"], rows)


def classic_sets(bench: Bench) -> str:
    found = gaps(bench, CLASSIC_SETS, [False])
    return table(["Set", "Instances", "Time", "Mean gap", "Worst"],
                 ([chosen.title, len(own), f"{chosen.seconds} s", *cells(own)]
                  for chosen, (own,) in zip(CLASSIC_SETS, found)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("data", type=Path)
    parser.add_argument("patterns", nargs="+", help="each gets a mean; join several with commas")
    parser.add_argument("--program", type=Path, default=ROOT / "build/rahyab")
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--unload-in-order", action="store_true")
    options = parser.parse_args()
    sets = [Set(patterns, patterns, options.seconds, options.unload_in_order, seed=options.seed)
            for patterns in options.patterns]
    with tempfile.TemporaryDirectory() as folder:
        found = gaps(Bench(options.program, options.data, Path(folder)), sets, [False])
    for chosen, (own,) in zip(sets, found):
        for name, value in own.items():
            print(f"{name:44} {value:7.3f}%")
        print(f"mean gap of {len(own)} in {chosen.title}: {cells(own)[0]}")


if __name__ == "__main__":
    main()
