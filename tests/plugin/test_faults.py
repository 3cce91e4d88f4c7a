"""A kill, a full disk or a read-only folder leaves the earlier result whole."""
import ctypes
import os
import resource
import shutil
import subprocess

import pytest


def contents(folder):
    return {str(file.relative_to(folder)): file.read_bytes() for file in folder.rglob("*")
            if file.is_file() and ".rahyab-stage-" not in str(file)}


def stages(folder):
    return list(folder.glob(".rahyab-stage-*"))


@pytest.fixture(scope="module")
def example(rahyab, town_network, tmp_path_factory):
    folder = tmp_path_factory.mktemp("example")
    rahyab("example", "bushehr-bins", "--network", town_network, "--count", 40, "-o", folder)
    rahyab("solve", folder / "scenario.toml", "-o", folder / "plan", "--iterations", 20,
           "--format", "gpkg,shp,geojson,gpx")
    return folder


@pytest.fixture
def out(example, tmp_path):
    """A folder with an earlier result of every command, and a file of the user's."""
    folder = shutil.copytree(example / "plan", tmp_path / "نتیجه")
    for name in ["notes.txt", "city.rahyab", "matrix.csv", "streets.shp", "streets.dbf"]:
        (folder / name).write_text("earlier")
    return folder


@pytest.fixture(params=["import", "export", "matrix", "solve"])
def job(request, town, town_network, example, out):
    return {"import": ["import", town / "town.osm", "-o", out / "city.rahyab"],
            "export": ["export", town_network, "-o", out / "streets.shp"],
            "matrix": ["matrix", town_network, "--from", example / "bins.csv", "-o",
                       out / "matrix.csv"],
            "solve": ["solve", example / "scenario.toml", "--iterations", 20, "--seed", 2,
                      "--threads", 1, "-o", out]}[request.param]


def test_a_full_disk_changes_nothing(rahyab, job, out):
    before = contents(out)
    done = rahyab(*job, status=1,
                  preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (8000, 8000)))
    assert str(out) in done.stderr and "disk" in done.stderr and "stage" not in done.stderr
    assert contents(out) == before and not stages(out)


def test_a_read_only_folder_is_named(rahyab, job, out):
    def obey_permissions():
        pr_capbset_drop, cap_dac_override = 24, 1
        if os.geteuid() == 0:
            ctypes.CDLL(None).prctl(pr_capbset_drop, cap_dac_override, 0, 0, 0)

    before = contents(out)
    out.chmod(0o555)
    try:
        if subprocess.run(["test", "-w", out], preexec_fn=obey_permissions).returncode == 0:
            pytest.skip("this user may write into any folder")
        done = rahyab(*job, status=1, preexec_fn=obey_permissions)
    finally:
        out.chmod(0o755)
    assert f"cannot write {out}" in done.stderr and "Permission denied" in done.stderr
    assert contents(out) == before


def test_a_kill_while_writing_changes_nothing_and_the_next_run_clears_up(rahyab, job, out):
    before = contents(out)
    for _ in range(20):
        with subprocess.Popen([rahyab.path, *map(str, job)], stdout=subprocess.DEVNULL,
                              stderr=subprocess.DEVNULL) as process:
            while process.poll() is None and not is_writing(out):
                pass
            process.kill()
        if is_writing(out) and not list(out.glob(".rahyab-stage-*/ready")):
            break
        # It had begun to put the new files in place, so let it finish and try again.
        rahyab(*job)
        before = contents(out)
    else:
        pytest.skip("the program always finished writing before it could be killed")
    assert contents(out) == before
    rahyab(*job)
    assert not stages(out)


def is_writing(folder):
    try:
        return any(folder.glob(".rahyab-stage-*/new/*"))
    except FileNotFoundError:
        return False


def test_a_rerun_leaves_no_stale_layers_and_all_of_the_users_files(rahyab, example, out):
    assert (out / "routes.shp").exists() and (out / "gpx").is_dir()
    rahyab("solve", example / "scenario.toml", "--iterations", 20, "-o", out)
    assert {file.name for file in out.iterdir()} == {
        "plan.gpkg", "report.html", "summary.json", "lists.xlsx", "phone", ".rahyab-files",
        "notes.txt", "city.rahyab", "matrix.csv", "streets.shp", "streets.dbf"}
    assert (out / "notes.txt").read_text() == "earlier"


def test_a_device_is_written_to_and_not_replaced(rahyab, town_network, example):
    matrix = ["matrix", town_network, "--from", example / "bins.csv", "-o"]
    assert rahyab(*matrix, "/dev/stdout").stdout.startswith("from_id,to_id")
