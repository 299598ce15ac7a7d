"""The admin's sidebar, grouped by task. The UNFOLD setting names `navigation`."""

from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from contracts.core.roles import Role, has_role

GROUPS = [
    (pgettext_lazy("sidebar", "Review"), "applications deposits accounts.signup"),
    (
        pgettext_lazy("sidebar", "Files and metering"),
        "imports.upload imports metering register.district register.readingday",
    ),
    (
        pgettext_lazy("sidebar", "Settle and issue"),
        "billing.run billing.hold billing.invoice billing checking bill-checks",
    ),
    (
        pgettext_lazy("sidebar", "Payments"),
        "ledger.transfer ledger.partyaccount ledger.entry ledger.payoutbatch ledger.bankaccount ledger.knownpayer "
        "ledger.reversal ledger",
    ),
    (
        pgettext_lazy("sidebar", "Arrears and adjustments"),
        "ledger.reminder ledger.creditevent ledger.suspension ledger.directcollection ledger.writeoff "
        "ledger.manualcharge ledger.penalty ledger.damage",
    ),
    (pgettext_lazy("sidebar", "Register"), "register.party register.contract register.point register advice"),
    (pgettext_lazy("sidebar", "Special measures"), "special"),
    (pgettext_lazy("sidebar", "Imbalance"), "balancing.statement balancing.plan balancing.priceday balancing"),
    (pgettext_lazy("sidebar", "Reserve capacity"), "reserve.resource reserve"),
    (pgettext_lazy("sidebar", "Change levy"), "levy.useplan levy"),
    (pgettext_lazy("sidebar", "Construction works"), "works"),
    (pgettext_lazy("sidebar", "Rates"), "register.pricerevision ratemaking.study ratemaking.impact ratemaking"),
    (pgettext_lazy("sidebar", "Administration"), "register.operator register.businessday core.user accounts core"),
]
"""`app.model` places one model, and `app` the rest of that app's. An app that is not named gets a group of its own."""

PORTAL_PAGES = {
    "bill-checks": pgettext_lazy("sidebar", "Check a bill"),
    "advice": pgettext_lazy("sidebar", "Compare services"),
}
"""The portal's pages that staff use too, by URL name."""


def navigation(request: HttpRequest) -> list[dict[str, Any]]:
    named = {name for _title, names in GROUPS for name in names.split()}
    links: dict[str, list[dict[str, Any]]] = {}
    if has_role(request.user, *Role):
        links = {name: [{"title": title, "link": reverse(name)}] for name, title in PORTAL_PAGES.items()}
    groups: list[tuple[Any, str]] = list(GROUPS)
    for app in admin.site.get_app_list(request):
        if app["app_label"] not in named:
            groups.insert(-1, (app["name"], app["app_label"]))
        for model in app["models"]:
            label = model["model"]._meta.label_lower
            link = {"title": model["name"], "link": model["admin_url"]}
            links.setdefault(label if label in named else app["app_label"], []).append(link)
    home = {"title": _("Today's work"), "icon": "home", "link": reverse("admin:index")}
    return [{"items": [home]}] + [
        {"title": title, "collapsible": True, "items": [link for name in names.split() for link in links.get(name, [])]}
        for title, names in groups
    ]
