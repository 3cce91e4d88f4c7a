#!/usr/bin/env python3
"""Measure again, and renew the tables of docs/internals/measurements.md.

    cmake --build build --target rahyab table_bench reproduce_studies
    tests/bench/measure.py DATA [SECTION]... [--peer COMMAND]

DATA is a folder of public data, with maps/, instances/, scenarios/ and the independent checkers in
tools/. A peer is run as COMMAND INSTANCE SOLUTION SECONDS, at the same time as Rahyab. All sections
take about half an hour on two cores, which should be otherwise idle.
"""
import argparse
import re
import tempfile
from pathlib import Path
from typing import Callable

import instances
import network
import replanning
import scenarios
import schools
import sheets
import week
from bench import BENCH_BUILD, ROOT, Bench, run

PAGE = ROOT / "docs" / "internals" / "measurements.md"


def studies(bench: Bench) -> str:
    """The program's summaries, without its line for each case."""
    output = run(BENCH_BUILD / "studies" / "reproduce_studies", bench.data / "instances", 1).output
    return "".join(f"    {line}\n" for line in output.splitlines()
                   if " | " not in line and "best level" not in line)


SECTIONS: dict[str, Callable[[Bench], str]] = {
    "scenarios": scenarios.references, "pace": scenarios.pace, "threads": scenarios.threads,
    "city": scenarios.city, "districts": scenarios.districts, "deliveries": scenarios.deliveries,
    "examples": scenarios.examples, "large-sets": instances.large_sets,
    "held-out-sets": instances.held_out_sets, "classic-sets": instances.classic_sets,
    "fleet-sets": instances.fleet_sets,
    "queries": network.speed, "scale": network.scale, "distances": network.distances,
    "replanning": replanning.edits,
    "week": week.against_rulers, "week-pace": week.in_the_usual_time,
    "week-towns": week.in_other_towns,
    "schools": schools.district,
    "pages": sheets.pages, "large-report": sheets.large_report, "studies": studies}


def renew(section: str, text: str) -> None:
    page, count = re.subn(f"(<!-- {section} -->\n).*?(<!-- end -->)",
                          lambda marks: f"{marks[1]}\n{text}\n{marks[2]}",
                          PAGE.read_text(encoding="utf-8"), flags=re.DOTALL)
    if count != 1:
        raise SystemExit(f"{PAGE} must hold the mark <!-- {section} --> once")
    PAGE.write_text(page, encoding="utf-8")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("data", type=Path)
    parser.add_argument("sections", nargs="*", help=f"of {', '.join(SECTIONS)}; by default all")
    parser.add_argument("--program", type=Path, default=ROOT / "build" / "rahyab")
    parser.add_argument("--peer")
    options = parser.parse_args()
    for unknown in set(options.sections) - set(SECTIONS):
        parser.error(f"there is no section '{unknown}'")
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(options.program, options.data.resolve(), Path(folder), options.peer)
        for section in options.sections or SECTIONS:
            text = SECTIONS[section](bench)
            print(f"{section}\n{text}", flush=True)
            renew(section, text)


if __name__ == "__main__":
    main()
