"""Schemathesis sends what our own OpenAPI schema allows, and what it does not, to a local server."""

import os
import re

import pytest
from django.urls import reverse
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from portal.accounts import tokens
from tests import factories as make
from tests.portal.routes.walking import OWNER, built, stated_rules

schemathesis = pytest.importorskip("schemathesis")
pytestmark = [pytest.mark.slow, pytest.mark.django_db(transaction=True)]

EXAMPLES = int(os.environ.get("SCHEMATHESIS_EXAMPLES", "5"))


def stored_paths(party):
    """The path of a real object for each API route that takes one, so that not every reply is a 404."""
    rules = {name: rule for name, rule in stated_rules().items() if name.startswith("api:") and rule.build}
    made = {build: built(build, party) for build in dict.fromkeys(rule.build for rule in rules.values())}
    return [reverse(name, kwargs=made[rule.build]) for name, rule in rules.items() if made[rule.build]]


def test_no_request_gets_a_500_or_a_reply_that_breaks_the_schema(live_server):
    from schemathesis.checks import not_a_server_error
    from schemathesis.specs.openapi.checks import content_type_conformance, response_schema_conformance

    party = make.party(OWNER)
    paths = stored_paths(party)
    headers = {"Authorization": f"Bearer {tokens.make(party, name='test', scope='write', by=None)}"}
    schema = schemathesis.openapi.from_url(live_server.url + reverse("api:schema"), headers=headers)
    checks = [not_a_server_error, content_type_conformance, response_schema_conformance]
    modes = list(schemathesis.GenerationMode)
    succeeded, tried = set(), set()

    def send(case):
        reply = case.call(headers=headers)
        case.validate_response(reply, checks=checks)
        if reply.status_code < 300:
            succeeded.add(case.operation.label)

    def exercise(operation):
        shape = re.sub(r"\{(\w+)\}", r"(?P<\1>[^/]+)", operation.path)
        real = next((found.groupdict() for path in paths if (found := re.fullmatch(shape, path))), {})

        @settings(max_examples=EXAMPLES, phases=[Phase.generate])
        @given(st.one_of(operation.as_strategy(generation_mode=mode) for mode in modes), st.booleans())
        def fuzz(case, is_real):
            if is_real and real:
                case.path_parameters = real
            send(case)

        if operation.method.lower() == "get":
            tried.add(operation.label)
            send(operation.Case(path_parameters=real))
        fuzz()

    for result in schema.get_all_operations():
        exercise(result.ok())
    assert len(succeeded & tried) > len(tried) / 2
