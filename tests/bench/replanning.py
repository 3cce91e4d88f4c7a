"""Edits a plan of synthetic bins in Milan as a dispatcher would, and counts what moves."""
import json
from collections import Counter
from pathlib import Path
from typing import Any

from bench import Bench, run, table
from scenarios import MILAN, collection, kerbside_stops, on_map


def planned(bench: Bench, name: str, *command: object) -> Any:
    """The summary, with the run's `seconds` and each stop's vehicle as `crews`."""
    out = bench.folder / name
    done = run(bench.program, *command, "-o", out, "--format", "gpkg,geojson")
    visits = json.loads((out / "visits.geojson").read_text(encoding="utf-8"))["features"]
    crews = {visit["properties"]["id"]: visit["properties"]["vehicle"] for visit in visits
             if visit["properties"]["kind"] == "stop"}
    summary = json.loads((out / "summary.json").read_text(encoding="utf-8"))
    return summary | {"seconds": done.seconds, "crews": crews}


def moved(before: dict[str, str], after: dict[str, str]) -> int:
    return sum(after.get(stop, crew) != crew for stop, crew in before.items())


def moved_at_least(before: dict[str, str], after: dict[str, str]) -> int:
    """A new plan names its vehicles anew, so each counts as the one that it shares most with."""
    shared = Counter((crew, after[stop]) for stop, crew in before.items() if stop in after)
    most = {new: count for (_, new), count in reversed(shared.most_common())}
    return shared.total() - sum(most.values())


def edit_rows(bench: Bench, bins: int, side: float, minutes: int, seconds: int) -> list[list[Any]]:
    table_of_all = kerbside_stops(bench, "milan", MILAN, side, bins + 10, (60, 180))
    heading, *lines = (bench.folder / table_of_all).read_text(encoding="utf-8").splitlines()

    def scenario(stops: list[str], trucks: int = 40, back: str = "14:00") -> Path:
        file = bench.write("today.csv", "\n".join([heading, *stops]))
        return on_map(bench, "milan", collection(MILAN, trucks, 8000).replace("14:00", back)
                      + f'[stops]\nfile = "{file}"\nservice_min = {minutes}\n')

    first = planned(bench, "first", "solve", scenario(lines[:bins]), "--time-limit", seconds)

    def row(edit: str, how: str, plan: Any, count: int) -> list[Any]:
        return [f"{bins:,}", edit, how, count, plan["unserved"],
                f"{(plan['dist_m'] - first['dist_m']) / 1000:+.1f}", f"{plan['seconds']:.1f} s"]

    def replanned(edit: str, file: Path, keep: str) -> list[Any]:
        plan = planned(bench, "next", "replan", file, bench.folder / "first", "--keep", keep)
        return row(edit, f"`--keep {keep}`", plan, moved(first["crews"], plan["crews"]))

    rows = [replanned("None", scenario(lines[:bins]), "order")]
    rows += [replanned("10 added", scenario(lines), keep) for keep in ("most", "vehicle", "order")]
    anew = planned(bench, "next", "solve", scenario(lines), "--time-limit", seconds)
    rows.append(row("10 added", "`solve`", anew, moved_at_least(first["crews"], anew["crews"])))
    rows.append(replanned("5 removed", scenario(lines[5:bins]), "most"))
    rows.append(replanned("A truck fewer, longer shifts",
                          scenario(lines[:bins], first["vehicles"] - 1, "18:00"), "most"))
    return rows


def edits(bench: Bench) -> str:
    return table(["Bins", "Edit", "Planned with", "Old bins that left their truck", "Unserved",
                  "Change in km", "Time"],
                 edit_rows(bench, 300, 3000, 3, 6) + edit_rows(bench, 2000, 5000, 1, 25))
