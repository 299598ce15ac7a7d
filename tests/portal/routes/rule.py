"""How an area states who may use its routes. The walk in test_walk.py fails on a route with no rule.

Each rules_<area>.py beside this file has `RULES`, keyed by URL name:

    def an_invoice(party):
        return {"number": issue_one_for(party).number}

    RULES = {
        "invoices": Rule(MEMBERS),
        "invoice": Rule(MEMBERS, an_invoice),
        "application-withdraw": Rule(EDITORS, an_application, method="post"),
        "api:invoice-detail": Rule(MEMBERS | STAFF, an_invoice),
        "admin:billing_run_issue": Rule({"approver"}, a_run, owned=False),
    }

The admin's standard routes (list, add, change, delete, history, import, export) need no rule: a general one
covers them from `edit_roles`. State only the views and actions that you add.
"""

from collections.abc import Callable, Set
from dataclasses import dataclass

from contracts.core.roles import Role

ADMINISTRATORS = frozenset({"administrator"})
EDITORS = ADMINISTRATORS | {"editor"}
MEMBERS = EDITORS | {"viewer"}
STAFF = frozenset(Role.values)
SIGNED_IN = MEMBERS | STAFF
PUBLIC = SIGNED_IN | {"anonymous"}


@dataclass(frozen=True)
class Rule:
    who: Set[str]
    """Who gets in: any mix of the sets above and role names. Everyone else must be turned away."""
    build: Callable[..., dict] | None = None
    """Takes a party, stores an object of that party's, and returns the URL's keyword arguments."""
    method: str = "get"
    """The method to try. A POST is sent empty and rolled back, and a 400 counts as getting in."""
    owned: bool = True
    """Whether the built object is the party's own, so that another party must get a 404 and see it in no list."""
