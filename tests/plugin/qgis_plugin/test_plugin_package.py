"""The plugin as a package: its ZIP, its translation, and how it finds the program."""
import ast
import configparser
import json
import os
import re
import shutil
import subprocess
import zipfile
from pathlib import Path

import pytest
from qgis.core import QgsApplication, QgsProcessingException, QgsSettings


def test_the_zip_is_as_the_plugin_repository_wants_it(plugin_zip, rahyab):
    with zipfile.ZipFile(plugin_zip) as archive:
        names = [name for name in archive.namelist() if not name.endswith("/")]
        metadata = configparser.ConfigParser()
        metadata.read_string(archive.read("rahyab/metadata.txt").decode())
        assert b"GPL-2.0-or-later" in archive.read("rahyab/LICENSE")
    assert all(re.fullmatch(r"rahyab/(LICENSE|.*\.(py|json|svg|txt))", name) for name in names)
    assert f"rahyab/{metadata['general']['icon']}" in names
    assert rahyab("--version").stdout.split() == ["rahyab", metadata["general"]["version"]]


def test_every_text_has_its_persian_with_the_same_placeholders(plugin_zip):
    with zipfile.ZipFile(plugin_zip) as archive:
        persian = json.loads(archive.read("rahyab/i18n/fa.json"))["messages"]
        trees = [ast.parse(archive.read(name)) for name in archive.namelist()
                 if name.endswith(".py")]
    texts = {node.args[0].value for tree in trees for node in ast.walk(tree)
             if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "tr"}
    assert texts == set(persian)
    for text in texts:
        assert sorted(re.findall("{.*?}", text)) == sorted(re.findall("{.*?}", persian[text]))


def test_qgis_in_persian_shows_persian(qgis_application):
    settings = QgsSettings()
    settings.setValue("locale/overrideFlag", True)
    settings.setValue("locale/userLocale", "fa_IR")
    try:
        algorithm = QgsApplication.processingRegistry().createAlgorithmById("rahyab:schoolbuses")
        assert algorithm.displayName() == "سرویس مدارس"
        assert algorithm.parameterDefinition("SCHOOL").description() == "مدرسه"
    finally:
        settings.remove("locale")


def test_every_algorithm_has_help_and_a_test(qgis_application):
    tests = "".join(file.read_text("utf-8") for file in Path(__file__).parent.glob("test_*.py"))
    algorithms = QgsApplication.processingRegistry().providerById("rahyab").algorithms()
    assert {algorithm.name() for algorithm in algorithms} == set(re.findall(r'run\("(\w+)"', tests))
    assert all(algorithm.shortHelpString() for algorithm in algorithms)


@pytest.fixture
def choose_program(qgis_application):
    from processing.core.ProcessingConfig import ProcessingConfig
    yield lambda path: ProcessingConfig.setSettingValue("RAHYAB_PROGRAM", str(path))
    ProcessingConfig.setSettingValue("RAHYAB_PROGRAM", "")


def test_the_setting_comes_before_path(run, rahyab, choose_program, tmp_path, monkeypatch):
    old = tmp_path / "old"
    old.write_text("#!/bin/sh\necho rahyab 0.0.9\n")
    old.chmod(0o755)
    choose_program(old)
    with pytest.raises(QgsProcessingException, match="is version 0.0.9, but"):
        run("sampletown", OUTPUT=tmp_path / "town")

    monkeypatch.setenv("PATH", str(tmp_path))
    choose_program("")
    assert Path(run("sampletown", OUTPUT=tmp_path / "town")["NETWORK"]).is_file(), "built beside it"
    monkeypatch.setattr("rahyab.engine._OWN_FOLDER", tmp_path)
    with pytest.raises(QgsProcessingException, match="(?s)was not found.*apt install"):
        run("sampletown", OUTPUT=tmp_path / "town")
    choose_program(rahyab.path)
    assert Path(run("sampletown", OUTPUT=tmp_path / "town")["NETWORK"]).is_file()


def test_on_windows_the_program_is_the_plugin_s_own(qgis_application, tmp_path, monkeypatch):
    from rahyab import engine
    monkeypatch.setattr(engine, "_ON_WINDOWS", True)
    monkeypatch.setattr(engine, "_OWN_FOLDER", tmp_path)
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(QgsProcessingException, match="rahyab-qgis-windows.zip") as missing:
        engine.locate_program()
    assert "apt" not in str(missing.value)
    (tmp_path / "rahyab.exe").touch()
    assert engine.locate_program() == str(tmp_path / "rahyab.exe")


def test_qgis_process_runs_the_installed_plugin(qgis_application, town_network, tmp_path):
    # Debian 12's wrapper passes a flag that the program rejects.
    program = shutil.which("qgis_process.bin") or "qgis_process"
    for arguments in [["plugins", "enable", "rahyab"],
                      ["run", "rahyab:networklayer", "--", f"NETWORK={town_network}",
                       f"OUTPUT={tmp_path / 'streets.geojson'}"]]:
        subprocess.run([program, *arguments], check=True, timeout=120,
                       env={**os.environ, "HOME": str(tmp_path)})
    assert len(json.loads((tmp_path / "streets.geojson").read_bytes())["features"]) > 100
