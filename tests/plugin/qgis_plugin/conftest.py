"""A real QGIS without a window, on a clean profile into which the plugin's ZIP is installed."""
import os
import sys
from types import SimpleNamespace

import pytest
from town_layers import DEPOT, DISPOSAL, clicked, points


@pytest.fixture(scope="session")
def plugin_zip(rahyab):
    return rahyab.path.with_name("rahyab-qgis.zip")


@pytest.fixture(scope="session")
def qgis_profile(plugin_zip, tmp_path_factory):
    """The folder of QGIS's settings; the variables that lead QGIS to it stay set."""
    settings = tmp_path_factory.mktemp("qgis")
    os.environ.update(QT_QPA_PLATFORM="offscreen", QGIS_CUSTOM_CONFIG_PATH=str(settings))
    return settings / "profiles" / "default"


@pytest.fixture(scope="session")
def qgis_application(rahyab, plugin_zip, qgis_profile):
    from qgis import utils
    from qgis.core import QgsApplication
    from qgis.PyQt.QtCore import QSettings

    QSettings.setPath(QSettings.Format.NativeFormat, QSettings.Scope.UserScope, str(qgis_profile))
    application = QgsApplication([], True)
    application.initQgis()
    plugins = qgis_profile / "python" / "plugins"
    plugins.mkdir(parents=True, exist_ok=True)
    sys.path += [application.pkgDataPath() + folder for folder in ("/python", "/python/plugins")]
    sys.path.insert(0, str(plugins))

    from processing.core.Processing import Processing
    from pyplugin_installer.unzip import unzip
    Processing.initialize()
    unzip(str(plugin_zip), str(plugins))
    utils.plugin_paths = [str(plugins)]
    utils.updateAvailablePlugins()
    assert utils.loadPlugin("rahyab") and utils.startProcessingPlugin("rahyab")
    os.environ["PATH"] = f"{rahyab.path.parent}{os.pathsep}{os.environ['PATH']}"
    yield application
    utils.plugins["rahyab"].unload()


@pytest.fixture
def project(qgis_application):
    from qgis.core import QgsProject
    yield QgsProject.instance()
    QgsProject.instance().clear()


@pytest.fixture
def heard(qgis_application):
    """A feedback object, and what the algorithm told it."""
    from qgis.core import QgsProcessingFeedback
    told = SimpleNamespace(progress=[], warnings=[])

    class Feedback(QgsProcessingFeedback):
        def pushWarning(self, text):
            told.warnings.append(text)

    told.feedback = Feedback()
    told.feedback.progressChanged.connect(told.progress.append)
    return told


def untouched_dialog(algorithm):
    """What the widgets give before the user acts. Fields and outputs are left to the test."""
    from qgis.core import QgsApplication, QgsProcessingContext
    from qgis.gui import QgsGui, QgsProcessingGui

    definition = QgsApplication.processingRegistry().createAlgorithmById(algorithm)
    context, values = QgsProcessingContext(), {}
    for parameter in definition.parameterDefinitions():
        if parameter.type() != "field" and not parameter.isDestination():
            wrapper = QgsGui.processingGuiRegistry().createParameterWidgetWrapper(
                parameter, QgsProcessingGui.WidgetType.Standard)
            widget = wrapper.createWrappedWidget(context)
            values[parameter.name()] = wrapper.parameterValue()
            widget.deleteLater()
    return values


@pytest.fixture
def run(project, heard):
    import processing

    def run(algorithm, **parameters):
        given = untouched_dialog(f"rahyab:{algorithm}")
        given.update((name, str(value) if isinstance(value, os.PathLike) else value)
                     for name, value in parameters.items())
        return processing.run(f"rahyab:{algorithm}", given, feedback=heard.feedback)
    return run


@pytest.fixture
def fleet(project, town_network, tmp_path):
    return {"NETWORK": town_network, "DEPOT": clicked(DEPOT), "ITERATIONS": 100,
            "OUTPUT": tmp_path / "نتایج روز اول"}


@pytest.fixture
def bins(fleet):
    return {**fleet, "STOPS": points(), "ID_FIELD": "code", "KG_FIELD": "وزن",
            "CLOSE_FIELD": "until", "DISPOSAL": clicked(DISPOSAL), "CAPACITY_KG": 3000}
