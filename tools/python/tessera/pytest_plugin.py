"""pytest --tessera"""
from __future__ import annotations

from importlib.util import find_spec

import pytest

from . import Error, Info, activate, info, is_active

pytest_plugins = [name for name in ["tessera.pytest_golden"] if find_spec(name)]


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.getgroup("tessera").addoption("--tessera", action="store_true",
                                         help="draw with Tessera, the software OpenGL driver")


def _activate_or_stop() -> None:
    try:
        activate()
    except Error as error:
        raise pytest.UsageError(f"--tessera: {error}") from error


@pytest.hookimpl(tryfirst=True)
def pytest_load_initial_conftests(early_config: pytest.Config) -> None:
    """A conftest.py may import a GL library, so this cannot wait for pytest_configure()."""
    if early_config.known_args_namespace.tessera:
        _activate_or_stop()


def pytest_configure(config: pytest.Config) -> None:
    """For a plug-in that a conftest.py has loaded, and for the workers of pytest-xdist."""
    if config.getoption("tessera"):
        _activate_or_stop()


def pytest_report_header() -> list[str]:
    if not is_active():
        return []
    try:
        driver = info()
    except Error as error:
        return [f"tessera: {error}"]
    return [f"tessera: {driver.renderer}, OpenGL {driver.gl_version}, from {driver.library}"]


@pytest.fixture(scope="session")
def tessera_driver() -> Info:
    """Activates Tessera, and describes it."""
    activate()
    return info()
