"""Finds what the modules of a package declare, so that adding a page or a route touches one module."""

import importlib
import pkgutil
from types import ModuleType
from typing import Any


def modules(package: str) -> list[ModuleType]:
    path = importlib.import_module(package).__path__
    return [importlib.import_module(f"{package}.{found.name}") for found in pkgutil.iter_modules(path)]


def collect(package: str, name: str) -> list[Any]:
    """The lists called `name` in the package's modules, joined."""
    return [item for module in modules(package) for item in getattr(module, name, [])]
