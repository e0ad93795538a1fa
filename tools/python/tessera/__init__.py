"""Tessera, a software OpenGL driver. Call activate() before importing anything that draws.

The maps from clip space to pixels and from depth to distance are in tessera.maps, which needs NumPy.

PYTEST_DONT_REWRITE: under "tessera env" this is imported before pytest starts, which pytest would warn about.
"""
from ._activation import activate, is_active
from ._info import Info, info
from ._native import Error, command_path

__all__ = ["Error", "Info", "activate", "command_path", "info", "is_active"]
