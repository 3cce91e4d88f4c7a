"""A week of synthetic bins in Milan: the days that Rahyab chooses, against districts by ruler."""
import csv
import json
import math
import random
from pathlib import Path
from statistics import stdev
from typing import Any, NamedTuple

from bench import Bench, scatter, table
from scenarios import (DEPOT, MILAN, PORTO_ALEGRE, TIP, Point, collection, kerbside_stops, on_map,
                       plan)

SIDE_METRES = 6000
EQUAL_SECONDS = 22
Bin = dict[str, str]

EVEN_AND_ODD = ["sat mon wed", "sun tue thu"]
# By the visits in a week, the days of each band. Stripes make the days even. In halves, the bins
# with two visits are on their neighbours' days, which is shorter but leaves two days light.
SPLITS = {"Stripes": {"3": EVEN_AND_ODD, "2": ["sat tue", "sun wed", "mon thu"]},
          "Halves": {"3": EVEN_AND_ODD, "2": ["sat wed", "sun thu"]}}
ANGLES = {"Stripes": [0, 45, 90, 135], "Halves": [0, 45, 90]}
FEWEST_TRUCKS = 6
SEEDS = range(1, 21)


class Town(NamedTuple):
    city: str
    centre: Point
    bins: int
    depot: Point  # Metres east and north of the centre, as is the next.
    tip: Point


USUAL = Town("milan", MILAN, 3000, DEPOT, TIP)
OTHER_TOWNS = {
    "Central Milan": Town("milan", (9.19, 45.465), 2400, (2000, 1500), (-2800, -500)),
    "Porto Alegre": Town("porto_alegre", PORTO_ALEGRE, 2400, (-1500, -1000), (2000, 2500)),
    "Campo Grande": Town("campo_grande", (-54.58, -20.47), 2400, (500, -2000), (-2500, 1500))}


def weekly_bins(bench: Bench, town: Town = USUAL) -> list[Bin]:
    name = kerbside_stops(bench, town.city, town.centre, SIDE_METRES, town.bins, (20, 80))
    dice = random.Random(2)
    with open(bench.folder / name, encoding="utf-8", newline="") as file:
        return [row | {"per_week": dice.choice("23")} for row in csv.DictReader(file)]


def split_by_ruler(bins: list[Bin], bands: dict[str, list[str]], degrees: float,
                   town: Town = USUAL) -> list[Bin]:
    """Parallel bands with equally many bins."""
    def along(row: Bin) -> float:
        east = float(row["lon"]) * math.cos(math.radians(town.centre[1]))
        return (east * math.cos(math.radians(degrees))
                + float(row["lat"]) * math.sin(math.radians(degrees)))

    return [row | {"per_week": "", "days": days[place * len(days) // len(bins)]}
            for place, row in enumerate(sorted(bins, key=along))
            for days in [bands[row["per_week"]]]]


def scenario(bench: Bench, bins: list[Bin], trucks: int = 20, town: Town = USUAL) -> Path:
    lines = [",".join(bins[0]), *(",".join(row.values()) for row in bins)]
    stops = bench.write("weekly.csv", "\n".join(lines))
    fleet = collection(town.centre, trucks, 8000, town.depot, town.tip)
    return on_map(bench, town.city, fleet + f"""
        [calendar]
        week = true
        days_off = ["friday"]
        [stops]
        file = {json.dumps(stops)}
        service_min = 1
    """)


def figures(summary: Any) -> list[object]:
    hours = [day["time_s"] / 3600 for day in summary["days"]]
    return [summary["vehicles"], summary["week"]["vehicle_days"],
            f"{summary['dist_m'] / 1000:,.0f}", f"{min(hours):.0f} to {max(hours):.0f}",
            f"{summary['week']['same_crew']:.0%}", summary["unserved"]]


HEADINGS = ["Trucks", "Truck days", "km", "Hours in a day", "Bins with one crew", "Unserved"]


def against_rulers(bench: Bench) -> str:
    bins = weekly_bins(bench)
    weeks = [("Chosen by Rahyab", bins, 20),
             (f"Chosen, with `count = {FEWEST_TRUCKS}`", bins, FEWEST_TRUCKS)]
    weeks += [(f"{name} at {degrees}°", split_by_ruler(bins, bands, degrees), 20)
              for name, bands in SPLITS.items() for degrees in ANGLES[name]]
    return table(["Days", *HEADINGS], (
        [name, *figures(plan(bench, scenario(bench, rows, trucks), "--time-limit", EQUAL_SECONDS))]
        for name, rows, trucks in weeks))


def in_other_towns(bench: Bench) -> str:
    lines = []
    for name, town in OTHER_TOWNS.items():
        bins = weekly_bins(bench, town)
        weeks = [bins, *(split_by_ruler(bins, SPLITS["Halves"], degrees, town)
                         for degrees in ANGLES["Stripes"])]
        runs = [plan(bench, scenario(bench, rows, town=town), "--time-limit", EQUAL_SECONDS)
                for rows in weeks]
        assert all(run["unserved"] == runs[0]["unserved"] for run in runs)
        lines.append([name, *(f"{run['vehicles']}; {run['dist_m'] / 1000:,.0f}" for run in runs)])
    return table(["Trucks; km", "Chosen by Rahyab",
                  *(f"Halves at {degrees}°" for degrees in ANGLES["Stripes"])], lines)


# By heading: the key in the summary, its factor and its form.
USUAL_FIGURES = {"Trucks": ("vehicles", 1, "{:.0f}"), "km": ("dist_m", 0.001, "{:,.0f}"),
                 "Unserved": ("unserved", 1, "{:.0f}"), "Time, s": ("seconds", 1, "{:.0f}"),
                 "Memory, MB": ("megabytes", 1, "{:.0f}")}


def in_the_usual_time(bench: Bench) -> str:
    bins = weekly_bins(bench)
    weeks = {"Chosen by Rahyab": bins, "Halves at 45°": split_by_ruler(bins, SPLITS["Halves"], 45)}
    runs: dict[str, list[Any]] = {name: [] for name in weeks}
    # By turns, as the speed of a machine drifts.
    for seed in SEEDS:
        for name, rows in weeks.items():
            runs[name].append(plan(bench, scenario(bench, rows), "--seed", seed))
    return table(["Days", *USUAL_FIGURES, "Standard error, km"], (
        [name, *(scatter([run[key] * factor for run in own], form)
                 for key, factor, form in USUAL_FIGURES.values()),
         f"{stdev(run['dist_m'] / 1000 for run in own) / math.sqrt(len(own)):.1f}"]
        for name, own in runs.items()))
