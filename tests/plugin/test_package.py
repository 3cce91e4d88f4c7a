"""The Debian package holds all that a user needs, and works away from the checkout."""
import gzip
import json
import re
import subprocess

import pytest


@pytest.fixture(scope="module")
def unpacked(rahyab, tmp_path_factory):
    folder = tmp_path_factory.mktemp("package")
    # Working out the dependencies takes longer than all else here, and is dpkg's own work.
    subprocess.run(["cpack", "--config", rahyab.path.with_name("CPackConfig.cmake"), "-B", folder,
                    "-D", "CPACK_DEBIAN_PACKAGE_SHLIBDEPS=OFF"], check=True)
    subprocess.run(["dpkg-deb", "--extract", next(folder.glob("rahyab_*.deb")), folder], check=True)
    return folder / "usr"


def test_the_packaged_program_plans_the_sample_town(unpacked, tmp_path):
    for arguments in [["example", "bushehr-bins", "--count", "50", "-o", "town"],
                      ["solve", "town/scenario.toml", "--iterations", "50", "-o", "plan"]]:
        subprocess.run([unpacked / "bin" / "rahyab", *arguments], cwd=tmp_path, check=True)
    summary = json.loads((tmp_path / "plan" / "summary.json").read_bytes())
    assert summary["served"] >= 50 and summary["unserved"] == 0


def test_the_examples_the_manual_and_the_plugin_are_there(unpacked):
    for file in ["rahyab/examples/bushehr-bins.toml", "rahyab/rahyab-qgis.zip",
                 "doc/rahyab/docs/tutorials/qgis.md", "doc/rahyab/copyright",
                 "qgis/python/plugins/rahyab/metadata.txt",
                 "qgis/python/plugins/rahyab/i18n/fa.json"]:
        assert (unpacked / "share" / file).is_file()


def test_the_man_page_has_every_command(unpacked):
    page = gzip.decompress((unpacked / "share/man/man1/rahyab.1.gz").read_bytes()).decode()
    commands = set(re.findall(r"^\.SS rahyab (\w+)", page, re.MULTILINE))
    assert commands >= {"import", "export", "matrix", "route", "isochrone", "info", "solve",
                        "evaluate", "instance", "example", "download"}
    assert r"\-\-time\-limit" in page
