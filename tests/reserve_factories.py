"""Builders for reserve contracts."""

from types import SimpleNamespace

TERMS = {
    "kind": "generator",
    "capacity_kw": 200_000,
    "minimum_kw": 0,
    "declared_kw": None,
    "functions": ["balancing"],
    "products": ["tertiary_2"],
    "offers_up": True,
    "offers_down": True,
    "link": "dedicated",
}


def stated(**changes):
    return SimpleNamespace(**{**TERMS, **changes})
