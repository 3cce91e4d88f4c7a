"""Rahyab's entry in the Processing Toolbox, and its settings."""
from processing.core.ProcessingConfig import ProcessingConfig, Setting
from qgis.core import QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from .algorithms import base
from .algorithms.bin_collection import BinCollection
from .algorithms.blank_layers import BlankLayers
from .algorithms.check_scenario import CheckScenario
from .algorithms.delivery import Delivery
from .algorithms.distance_matrix import DistanceMatrix
from .algorithms.download import Download
from .algorithms.evaluate_plan import EvaluatePlan
from .algorithms.import_network import ImportNetwork
from .algorithms.network_layer import NetworkLayer
from .algorithms.replan import Replan
from .algorithms.route import Route
from .algorithms.sample_town import SampleTown
from .algorithms.scenario_file import ScenarioFile
from .algorithms.school_buses import SchoolBuses
from .algorithms.service_areas import ServiceAreas
from .algorithms.street_collection import StreetCollection
from .algorithms.table_points import TablePoints
from .engine import PROGRAM_SETTING
from .translation import LANGUAGE_SETTING, language_choices, tr

_ALGORITHMS = (Download, ImportNetwork, NetworkLayer, SampleTown, BinCollection, StreetCollection,
               Delivery, SchoolBuses, Replan, EvaluatePlan, CheckScenario, ScenarioFile,
               BlankLayers, TablePoints, Route, DistanceMatrix, ServiceAreas)


class Provider(QgsProcessingProvider):
    def id(self) -> str:
        return "rahyab"

    def name(self) -> str:
        return "Rahyab"

    def icon(self) -> QIcon:
        return base.icon()

    def load(self) -> bool:
        ProcessingConfig.settingIcons[self.name()] = self.icon()
        ProcessingConfig.addSetting(Setting(
            self.name(), PROGRAM_SETTING, tr("The rahyab program (empty: look on PATH)"), "",
            valuetype=Setting.FILE))
        choices = language_choices()
        ProcessingConfig.addSetting(Setting(
            self.name(), LANGUAGE_SETTING, tr("Language of reports, sheets and messages"),
            choices[0], valuetype=Setting.SELECTION, options=choices))
        ProcessingConfig.readSettings()
        self.refreshAlgorithms()
        return True

    def unload(self) -> None:
        ProcessingConfig.removeSetting(PROGRAM_SETTING)
        ProcessingConfig.removeSetting(LANGUAGE_SETTING)

    def loadAlgorithms(self) -> None:
        for kind in _ALGORITHMS:
            self.addAlgorithm(kind())
