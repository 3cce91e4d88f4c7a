"""The plugin's text in the user's language, from the catalogues in i18n/."""
import json
from functools import lru_cache
from pathlib import Path
from typing import Dict, List, Optional

from processing.core.ProcessingConfig import ProcessingConfig
from qgis.core import QgsApplication

LANGUAGE_SETTING = "RAHYAB_LANGUAGE"
_FOLDER = Path(__file__).parent / "i18n"


@lru_cache(maxsize=None)
def _catalogue(language: str) -> Dict[str, str]:
    file = _FOLDER / f"{language}.json"
    return dict(json.loads(file.read_text("utf-8"))["messages"]) if file.is_file() else {}


def language_choices() -> List[str]:
    return [tr("As in QGIS"), "en", *sorted(file.stem for file in _FOLDER.glob("*.json"))]


def language() -> Optional[str]:
    """Of the results: the user's setting, or QGIS's own if that is not English, or a scenario's."""
    chosen = ProcessingConfig.getSetting(LANGUAGE_SETTING, readable=True)
    if chosen in language_choices()[1:]:
        return str(chosen)
    code = QgsApplication.locale()[:2]
    return code if _catalogue(code) else None


def tr(text: str) -> str:
    return _catalogue(QgsApplication.locale()[:2]).get(text, text)
