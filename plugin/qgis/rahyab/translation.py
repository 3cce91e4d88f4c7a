"""The plugin's text in the user's language, from the catalogues in i18n/."""
import json
from functools import lru_cache
from pathlib import Path
from typing import Any, Dict, List, Optional

from processing.core.ProcessingConfig import ProcessingConfig
from qgis.core import QgsApplication

LANGUAGE_SETTING = "RAHYAB_LANGUAGE"
_FOLDER = Path(__file__).parent / "i18n"
_LATIN = "0123456789.,"


@lru_cache(maxsize=None)
def _read(language: str) -> Dict[str, Any]:
    file = _FOLDER / f"{language}.json"
    return dict(json.loads(file.read_text("utf-8"))) if file.is_file() else {}


def _catalogue() -> Dict[str, Any]:
    return _read(QgsApplication.locale()[:2])


def language_choices() -> List[str]:
    return [tr("As in QGIS"), "en", *sorted(file.stem for file in _FOLDER.glob("*.json"))]


def language() -> Optional[str]:
    """Of the results: the user's setting, or QGIS's own if that is not English, or a scenario's."""
    chosen = ProcessingConfig.getSetting(LANGUAGE_SETTING, readable=True)
    if chosen in language_choices()[1:]:
        return str(chosen)
    return QgsApplication.locale()[:2] if _catalogue() else None


def tr(text: str) -> str:
    return str(_catalogue().get("messages", {}).get(text, text))


def digits(number: object) -> str:
    """With the language's own digits and marks."""
    return str(number).translate(str.maketrans(_LATIN, _catalogue().get("digits", _LATIN)))


def is_right_to_left() -> bool:
    return bool(_catalogue().get("right_to_left"))


def left_to_right(text: str) -> str:
    """Keeps a sign before its number."""
    return f"\u202a{text}\u202c" if is_right_to_left() else text


def in_own_direction(line: str) -> str:
    """For a place that QGIS lays out from left to right in every language."""
    return f"\u202b{line}\u202c" if is_right_to_left() else line
