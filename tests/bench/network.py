"""Measures the street network: agreement with reference distances, speed, memory and scaling."""
import csv
import json
import random
from pathlib import Path
from typing import Iterable, Iterator

from bench import BENCH_BUILD, Bench, Run, run, table

Point = tuple[float, float]


def write_points(file: Path, points: Iterable[Point]) -> Path:
    rows = (f"{number},{lon},{lat}\n" for number, (lon, lat) in enumerate(points))
    file.write_text("id,lon,lat\n" + "".join(rows))
    return file


def distances(bench: Bench) -> str:
    rows = []
    out = bench.folder / "out.csv"
    for reference in sorted((bench.data / "maps" / "distances").glob("*.csv")):
        pairs = list(csv.DictReader(reference.read_text().splitlines()))
        ends = [write_points(bench.folder / f"{end}.csv",
                             ((float(p[f"{end}_lon"]), float(p[f"{end}_lat"])) for p in pairs))
                for end in ("from", "to")]
        run(bench.program, "matrix", bench.extract(reference.stem), "--from", ends[0], "--to",
            ends[1], "--paired", "--minimize", "distance", "-o", out)
        ours = [float(row["dist_m"] or "inf")
                for row in csv.DictReader(out.read_text().splitlines())]
        near = sum(abs(metres - float(p["shortest_m"])) <= max(15, float(p["shortest_m"]) / 100)
                   for metres, p in zip(ours, pairs))
        rows.append([reference.stem, len(pairs), f"{near / len(pairs):.1%}"])
    return table(["Map", "Pairs", "Within 1% or 15 m"], rows)


def steps(extract: Path, threads: int) -> tuple[Run, dict[str, float]]:
    done = run(BENCH_BUILD / "table_bench", extract, 1000, threads)
    return done, {name: float(value) for name, value in map(str.split, done.output.splitlines())}


def speed(bench: Bench) -> str:
    extract, work = bench.extract("milan"), bench.folder
    run(bench.program, "export", extract, "-o", work / "streets.geojson")
    streets = json.loads((work / "streets.geojson").read_text())["features"]
    chosen = random.Random(1).sample([s for s in streets if s["properties"]["reachable"]], 1000)
    points = [street["geometry"]["coordinates"][0] for street in chosen]
    many, one = write_points(work / "many.csv", points), write_points(work / "one.csv", points[:1])
    rows = []
    for size, starts in (("1 x 1000", one), ("1000 x 1000", many)):
        done = min(run(bench.program, "matrix", extract, "--from", starts, "--to", many, "-o",
                       work / "out.csv") for _ in range(3))
        rows.append([f"From the extract to a CSV of {size}", f"{done.seconds:.2f} s",
                     f"{done.megabytes:.0f} MB"])
    for threads, cores in ((1, "one core"), (2, "two cores")):
        seconds = steps(extract, threads)[1]["table_s"]
        rows.append([f"The 1000 x 1000 table alone, on {cores}", f"{seconds:.3f} s", ""])
    return table(["Work", "Time", "Peak memory"], rows)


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


def scale(bench: Bench) -> str:
    rows = []
    for side in (175, 553):
        text, extract = bench.folder / "city.opl", bench.folder / "city.osm.pbf"
        with open(text, "w") as file:
            file.writelines(synthetic_city(side))
        run("osmium", "cat", "--overwrite", text, "-o", extract)
        done = steps(extract, 0)[0]
        rows.append([f"{side * side:,}", f"{done.seconds:.1f} s", f"{done.megabytes:.0f} MB"])
    return table(["Crossings", "Time", "Peak memory"], rows)
