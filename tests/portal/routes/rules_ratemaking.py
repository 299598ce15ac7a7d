from datetime import date

from contracts.terms.messages import verbatim
from settlement.ratemaking.models import Impact, Study
from tests import factories
from tests import ratemaking_factories as made
from tests.portal.routes.rule import STAFF, Rule

ANALYSTS = {"analyst"}


def a_study(party):
    return {"pk": (Study.objects.first() or made.study()).pk}


def an_impact(party):
    by = factories.staff("analyst", username=f"analyst-{Impact.objects.count()}")
    fields = {"title": verbatim("架空"), "first_month": date(2025, 5, 1), "prices": [], "replaced": []}
    return {"pk": Impact.objects.create(started_by=by, **fields).pk}


RULES = {
    **{
        f"admin:ratemaking_study_{name}": Rule(STAFF, a_study, owned=False)
        for name in ("overview", "allocation", "prices", "fuel", "compare", "workbook", "forms")
    },
    "admin:ratemaking_study_figure": Rule(STAFF, lambda party: a_study(party) | {"slug": "total"}, owned=False),
    "admin:ratemaking_study_template": Rule(STAFF),
    "admin:ratemaking_study_load": Rule(ANALYSTS),
    "admin:ratemaking_study_copy": Rule(ANALYSTS, a_study, owned=False),
    "admin:ratemaking_study_adjust": Rule(ANALYSTS, a_study, owned=False),
    "admin:ratemaking_study_publish": Rule(ANALYSTS, a_study, method="post", owned=False),
    "admin:ratemaking_impact_points": Rule(STAFF, an_impact, owned=False),
}
