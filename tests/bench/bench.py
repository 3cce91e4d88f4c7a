"""What the benchmarks share: where things are, a timed run, and a table in Markdown."""
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path
from statistics import mean
from typing import Iterable, NamedTuple, Sequence

ROOT = Path(__file__).resolve().parents[2]
BENCH_BUILD = ROOT / "build" / "tests" / "bench"


@dataclass
class Bench:
    program: Path
    data: Path
    folder: Path
    peer: str | None = None

    def extract(self, city: str) -> Path:
        return self.data / "maps" / f"{city}.osm.pbf"

    def write(self, name: str, text: str) -> str:
        (self.folder / name).write_text(text, encoding="utf-8")
        return name


class Run(NamedTuple):
    seconds: float
    megabytes: float
    output: str


def run(*command: object) -> Run:
    """GNU time reports the peak memory, which a child of Python would inherit from it."""
    start = time.perf_counter()
    done = subprocess.run(["time", "-f", "%M", *map(str, command)], capture_output=True, text=True)
    if done.returncode != 0:
        raise SystemExit(f"{command}\n{done.stdout}{done.stderr}")
    return Run(time.perf_counter() - start, int(done.stderr.split()[-1]) / 1024, done.stdout)


def table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = ["| " + " | ".join(map(str, row)) + " |\n" for row in [headings, *rows]]
    return lines[0] + "|---" * len(headings) + "|\n" + "".join(lines[1:])


def scatter(values: Sequence[float], form: str) -> str:
    """The mean, and the range if the values differ as shown."""
    low, middle, high = (form.format(value) for value in (min(values), mean(values), max(values)))
    return middle if low == high else f"{middle} ({low} to {high})"
