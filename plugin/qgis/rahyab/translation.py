"""The plugin's text in the user's language, from the catalogues in i18n/."""
import json
from functools import lru_cache
from pathlib import Path
from typing import Dict, Optional

from qgis.core import QgsApplication


@lru_cache(maxsize=None)
def _catalogue(language: str) -> Dict[str, str]:
    file = Path(__file__).parent / "i18n" / f"{language}.json"
    return dict(json.loads(file.read_text("utf-8"))["messages"]) if file.is_file() else {}


def language() -> Optional[str]:
    """QGIS's own, if Rahyab has a translation into it. Otherwise a scenario may choose."""
    code = QgsApplication.locale()[:2]
    return code if _catalogue(code) else None


def tr(text: str) -> str:
    return _catalogue(QgsApplication.locale()[:2]).get(text, text)
