#!/usr/bin/env python3
"""Measures the street network: agreement with reference distances, speed, memory and scaling.

    cmake --build build --target rahyab table_bench
    tests/bench/network.py distances MAPS       MAPS holds CITY.osm.pbf and distances/CITY.csv
    tests/bench/network.py speed CITY.osm.pbf [--peer COMMAND]
    tests/bench/network.py scale [--side 175]   a synthetic city, and one of ten times its size

A peer is run as COMMAND CITY.osm.pbf in the same run, and its output is shown. Needs osmium-tool.
"""
import argparse
import csv
import json
import os
import random
import shlex
import statistics
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Iterable, Iterator, NamedTuple

BUILD = Path(__file__).resolve().parents[2] / "build"
RAHYAB = BUILD / "rahyab"
TABLE_BENCH = BUILD / "tests" / "bench" / "table_bench"
Point = tuple[float, float]


class Run(NamedTuple):
    seconds: float
    megabytes: float
    output: str


def run(*command: object) -> Run:
    """GNU time reports the peak memory, which a child of Python would inherit from it."""
    start = time.perf_counter()
    done = subprocess.run(["time", "-f", "%M", *map(str, command)], capture_output=True, text=True)
    if done.returncode != 0:
        raise SystemExit(done.stderr)
    return Run(time.perf_counter() - start, int(done.stderr.split()[-1]) / 1024, done.stdout)


def write_points(file: Path, points: Iterable[Point]) -> Path:
    rows = (f"{number},{lon},{lat}\n" for number, (lon, lat) in enumerate(points))
    file.write_text("id,lon,lat\n" + "".join(rows))
    return file


def distances(maps: Path, work: Path) -> None:
    for reference in sorted((maps / "distances").glob("*.csv")):
        pairs = list(csv.DictReader(reference.read_text().splitlines()))
        ends = [write_points(work / f"{end}.csv",
                             ((float(p[f"{end}_lon"]), float(p[f"{end}_lat"])) for p in pairs))
                for end in ("from", "to")]

        def answers(goal: str, column: str) -> list[float]:
            run(RAHYAB, "matrix", maps / f"{reference.stem}.osm.pbf", "--from", ends[0], "--to",
                ends[1], "--paired", "--minimize", goal, "-o", work / "out.csv")
            rows = csv.DictReader((work / "out.csv").read_text().splitlines())
            return [float(row[column] or "inf") for row in rows]

        near = sum(abs(ours - float(p["shortest_m"])) <= max(15, float(p["shortest_m"]) / 100)
                   for ours, p in zip(answers("distance", "dist_m"), pairs))
        ratio = statistics.median(ours / float(p["fastest_s"])
                                  for ours, p in zip(answers("time", "time_s"), pairs))
        print(f"{reference.stem}: {near} of {len(pairs)} ({near / len(pairs):.1%}) within 1% or "
              f"15 m; median ratio of times {ratio:.2f}")


def steps(extract: Path, threads: int) -> tuple[Run, dict[str, float]]:
    done = run(TABLE_BENCH, extract, 1000, threads)
    return done, {name: float(value) for name, value in map(str.split, done.output.splitlines())}


def speed(extract: Path, peer: str | None, work: Path) -> None:
    run(RAHYAB, "export", extract, "-o", work / "streets.geojson")
    streets = json.loads((work / "streets.geojson").read_text())["features"]
    chosen = random.Random(1).sample([s for s in streets if s["properties"]["reachable"]], 1000)
    points = [street["geometry"]["coordinates"][0] for street in chosen]
    many, one = write_points(work / "many.csv", points), write_points(work / "one.csv", points[:1])
    times = {}
    for name, starts, ends in (("1 x 1000", one, many), ("1000 x 1", many, one),
                               ("1000 x 1000", many, many)):
        done = min(run(RAHYAB, "matrix", extract, "--from", starts, "--to", ends, "-o",
                       work / "out.csv") for _ in range(3))
        times[name] = done.seconds
        print(f"extract to a CSV of {name}: {done.seconds:.2f} s, {done.megabytes:.0f} MB")
    print(f"the large table and its CSV add {times['1000 x 1000'] - times['1000 x 1']:.2f} s")
    for threads in sorted({1, os.cpu_count() or 1}):
        print(f"steps on {threads} threads:", steps(extract, threads)[1])
    if peer:
        done = run(*shlex.split(peer), extract)
        print(f"peer: {done.megabytes:.0f} MB,", " ".join(done.output.split()))


def synthetic_city(side: int) -> Iterator[str]:
    """A grid in OPL, with main roads, one-way lanes and gaps. Grids are hard on hierarchies."""
    chance = random.Random(1)
    for node in range(side * side):
        lon, lat = (0.001 * (place + chance.uniform(-0.2, 0.2)) for place in divmod(node, side))
        yield f"n{node + 1} x{50 + lon:.7f} y{29 + lat:.7f}\n"
    way = 0
    for step, stride in ((1, side), (side, 1)):
        for line in range(side):
            kind = "primary" if line % 24 == 0 else "tertiary" if line % 6 == 0 else "residential"
            one_way = ",oneway=" + ("yes" if line % 2 else "-1") if line % 3 else ""
            for block in range(side - 1):
                if kind == "residential" and chance.random() < 0.25:
                    continue
                way, node = way + 1, 1 + line * stride + block * step
                yield f"w{way} Thighway={kind}{one_way} Nn{node},n{node + step}\n"


def scale(side: int, work: Path) -> None:
    runs = []
    for size in (side, round(side * 10 ** 0.5)):
        with open(work / "city.opl", "w") as file:
            file.writelines(synthetic_city(size))
        run("osmium", "cat", "--overwrite", work / "city.opl", "-o", work / "city.osm.pbf")
        done, figures = steps(work / "city.osm.pbf", 0)
        print(f"{size} x {size}: {done.seconds:.2f} s, {done.megabytes:.0f} MB", figures)
        runs.append(done)
    print(f"time x {runs[1].seconds / runs[0].seconds:.1f}, "
          f"memory x {runs[1].megabytes / runs[0].megabytes:.1f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("what", choices=["distances", "speed", "scale"])
    parser.add_argument("path", nargs="?", type=Path)
    parser.add_argument("--peer")
    parser.add_argument("--side", type=int, default=175)
    options = parser.parse_args()
    if options.what != "scale" and options.path is None:
        parser.error(f"{options.what} needs a path")
    with tempfile.TemporaryDirectory() as work:
        if options.what == "distances":
            distances(options.path, Path(work))
        elif options.what == "speed":
            speed(options.path, options.peer, Path(work))
        else:
            scale(options.side, Path(work))


if __name__ == "__main__":
    main()
