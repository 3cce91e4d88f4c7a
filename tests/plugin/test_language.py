"""English and Persian: the catalogue is whole, people's text changes, programs' text does not."""
import gettext
import os
import re
import string
import subprocess
from pathlib import Path

import pytest

from planning import Desk, at, truck

ROOT = Path(__file__).resolve().parents[2]
CATALOGUES = sorted((ROOT / "plugin" / "app" / "language").glob("*.po"))
PERSIAN = re.compile("[آ-ی]")


def bins(*places: tuple[int, int]) -> list[dict]:
    return [{"id": f"b{index}", "lon": at(*place)[0], "lat": at(*place)[1], "kg": 100}
            for index, place in enumerate(places)]


def check_catalogues(folder: Path) -> subprocess.CompletedProcess:
    return subprocess.run([ROOT / "scripts" / "messages", "--check"], capture_output=True,
                          encoding="utf-8", env={**os.environ, "RAHYAB_CATALOGUES": str(folder)})


def test_every_message_has_its_translation() -> None:
    checked = check_catalogues(CATALOGUES[0].parent)
    assert checked.returncode == 0, checked.stdout + checked.stderr


def test_a_missing_translation_would_be_found(tmp_path: Path) -> None:
    whole = CATALOGUES[0].read_text("utf-8")
    (tmp_path / "fa.po").write_text(re.sub('msgid "Turn left"\n.*\n', "", whole), "utf-8")
    checked = check_catalogues(tmp_path)
    assert checked.returncode == 1 and 'msgid "Turn left"' in checked.stdout


def arguments_of(message: str) -> set[int]:
    names = [name for _, name, _, _ in string.Formatter().parse(message) if name is not None]
    return {int(name or place) for place, name in enumerate(names)}


@pytest.mark.parametrize("file", CATALOGUES, ids=lambda file: file.stem)
def test_gettext_reads_the_catalogue_and_no_argument_is_lost(file: Path, tmp_path: Path) -> None:
    subprocess.run(["msgfmt", file, "-o", tmp_path / "messages.mo"], check=True)
    with open(tmp_path / "messages.mo", "rb") as compiled:
        entries = gettext.GNUTranslations(compiled)._catalog
    assert len(entries) > 1000
    for key, translation in entries.items():
        english = key if isinstance(key, str) else key[0]
        if re.search(r"\{[\d:}]", english):
            assert arguments_of(translation) == arguments_of(english), english


def test_only_the_words_of_a_plan_change_with_the_language(desk: Desk) -> None:
    desk.write(bins((100, 5), (500, 395), (9000, 9000)), calendar={"date": "2026-12-20"})
    english = desk.run("solve", out="en")
    persian = desk.run("solve", "--language", "fa", out="fa")
    for layer in ("routes", "legs", "visits"):
        files = [(desk.folder / code / f"{layer}.geojson").read_bytes() for code in ("en", "fa")]
        assert files[0] == files[1]
    for key in english.summary.keys() - {"warnings", "run"}:
        assert english.summary[key] == persian.summary[key]
    [far], [same] = english.unserved, persian.unserved
    assert {**far, "reason": ""} == {**same, "reason": ""}
    assert re.search("[۰-۹]+٫[۰-۹] کیلومتر", same["reason"]) and "km" in far["reason"]
    assert all(PERSIAN.search(warning) for warning in persian.summary["warnings"])
    assert "توقفگاه" in (desk.folder / "fa" / "visits.qml").read_text("utf-8")


def test_the_terminal_keeps_no_english_but_names_and_keys(rahyab, desk: Desk) -> None:
    desk.write(bins((100, 5), (9000, 9000)), language="fa")
    done = rahyab("solve", "day.toml", "-o", "out", "--iterations", 50, cwd=desk.folder)
    names = {"bins", "csv", "lon", "lat", "truck", "out", "unserved", "max", "snap"}
    assert set(re.findall("[A-Za-z]{3,}", done.stdout + done.stderr)) <= names


def test_the_flag_overrules_the_scenario_even_in_errors(desk: Desk) -> None:
    desk.write(bins((100, 5)), language="fa", vehicles=[truck(colour="red")])
    assert desk.refusal().startswith("خطا: ") and "colour" in desk.refusal()
    assert "unknown key 'colour'" in desk.refusal("--language", "en")
    assert desk.refusal("--progress", "lines").startswith("error: ")
    desk.file.write_text('language = "fa"\nnetwork = oops\n')
    assert "معتبر نیست" in desk.refusal()
    desk.write(bins((100, 5)), language="tlh")
    assert "line" in desk.refusal() and "one of en, fa" in desk.refusal()


def test_every_command_takes_the_flag(rahyab) -> None:
    commands = re.findall(r"^  ([a-z]+) ", rahyab("--help").stdout, re.MULTILINE)
    assert len(commands) > 10
    for command in commands:
        assert PERSIAN.search(rahyab(command, "--language=fa", "--help").stdout.splitlines()[0])


def test_directions_use_the_persian_name_where_the_map_has_one(rahyab, tmp_path: Path) -> None:
    nodes = "".join(f'<node id="{id}" lon="{at(*place)[0]}" lat="{at(*place)[1]}"/>'
                    for id, place in enumerate([(0, 0), (300, 0), (300, 300), (600, 0)], 1))
    ways = "".join(
        f'<way id="{id}"><nd ref="{start}"/><nd ref="{end}"/><tag k="highway" v="residential"/>'
        + "".join(f'<tag k="{key}" v="{value}"/>' for key, value in tags.items()) + "</way>"
        for id, (start, end, tags) in enumerate([(1, 2, {"name": "Via Roma"}), (2, 4, {}),
                                                 (2, 3, {"name": "Hafez", "name:fa": "حافظ"})], 1))
    (tmp_path / "map.osm").write_text(f'<osm version="0.6">{nodes}{ways}</osm>', "utf-8")
    ends = [",".join(map(str, at(*place))) for place in [(50, 0), (300, 200)]]
    route = ["route", tmp_path / "map.osm", "--from", ends[0], "--to", ends[1]]
    assert "Turn left onto Hafez" in rahyab(*route).stdout
    persian = rahyab(*route, "--language", "fa").stdout
    assert "به چپ بپیچید، به حافظ" in persian and "\u2068Via Roma\u2069" in persian


@pytest.mark.parametrize("date", ["2026-12-20", "1405/09/29", "۱۴۰۵/۰۹/۲۹"])
def test_a_date_gives_the_weekday_and_real_times(desk: Desk, date: str) -> None:
    rows = [{**row, "days": days} for row, days in zip(bins((100, 5), (500, 5)), ["sun", "mon"])]
    night = truck(shift=["23:59", "04:00"], flexible_start=False)
    plan = desk.write(rows, calendar={"date": date}, vehicles=[night],
                      stops={"service_min": 5}).run("solve")
    assert [visit["id"] for visit in plan.served] == ["b0"]
    assert plan.routes[0]["t_start"] == "2026-12-20T23:59:00"
    assert plan.routes[0]["t_end"].startswith("2026-12-21T00:")
    assert {leg["t_end"][:10] for leg in plan.legs} == {"2026-12-20", "2026-12-21"}


@pytest.mark.parametrize("calendar, words", [
    ({"date": "1405/12/30"}, "is no date"),
    ({"date": "2026-12-20", "day": "monday"}, "not the weekday of Sunday, 20 December 2026")])
def test_a_wrong_date_is_refused(desk: Desk, calendar: dict, words: str) -> None:
    assert words in desk.write(bins((100, 5)), calendar=calendar).refusal()


def test_the_crew_and_notes_reach_the_layers(desk: Desk) -> None:
    rows = bins((100, 5), (500, 5))
    rows[1]["توضیحات"] = "پشت مسجد"
    crews = {"plate": ["11 ب 111", "22 ج 222"], "driver": "Driver A"}
    plan = desk.write(rows, vehicles=[truck(count=2, **crews)],
                      objective={"use_every_vehicle": True}).run("solve")
    assert [(trip["plate"], trip["driver"]) for trip in plan.routes] == [
        ("11 ب 111", "Driver A"), ("22 ج 222", "")]
    assert {visit["id"]: visit["note"] for visit in plan.served} == {"b0": None, "b1": "پشت مسجد"}
    assert "one for each vehicle" in desk.write(rows, vehicles=[truck(count=1, **crews)]).refusal()
