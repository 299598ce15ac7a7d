from tests import works_factories as works
from tests.portal.routes.rule import EDITORS, MEMBERS, STAFF, Rule


def a_job(party):
    return {"pk": works.estimated(party).pk}


RULES = {
    "works": Rule(MEMBERS),
    "works-project": Rule(MEMBERS, a_job),
    "works-document": Rule(MEMBERS, a_job),
    "works-act": Rule(EDITORS, a_job, method="post"),
    "admin:works_project_act": Rule({"reviewer"}, a_job, method="post", owned=False),
    "admin:works_project_document": Rule(STAFF, a_job, owned=False),
}
