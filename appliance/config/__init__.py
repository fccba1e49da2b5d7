"""Typed settings, each declared once with its default, its range and its help."""

from appliance.config.load import load_settings
from appliance.config.settings import Settings

__all__ = ["Settings", "load_settings"]
