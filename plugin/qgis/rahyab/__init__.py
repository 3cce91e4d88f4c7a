"""Rahyab for QGIS: Processing algorithms that drive the `rahyab` program."""
from typing import Any

from .plugin import Plugin


def classFactory(iface: Any) -> Plugin:
    return Plugin(iface)
