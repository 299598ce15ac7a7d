from datetime import date

from django.core.files.uploadedfile import SimpleUploadedFile

from contracts.applications import thread
from contracts.applications.models import Batch
from contracts.deposits import services as deposits
from tests import applications_factories as apply
from tests import factories as make
from tests.portal.routes.rule import EDITORS, MEMBERS, STAFF, Rule


def an_application(party):
    return {"pk": apply.new_point(3001 + party.applications.count(), party).pk}


def an_approved_one(party):
    return {"pk": apply.approved(apply.new_point(3001 + party.applications.count(), party)).pk}


def an_attachment(party):
    application = apply.new_point(3001 + party.applications.count(), party)
    attachment = thread.attach(application, SimpleUploadedFile("承諾書.pdf", b"%PDF"), by=apply.editor(party))
    return {"pk": application.pk, "attachment": attachment.pk}


def a_file(party):
    by = apply.editor(party)
    return {
        "pk": Batch.objects.create(party=party, kind="supply_point", name="a.csv", created_by=by, is_working=False).pk
    }


def a_deposit(party):
    return {"pk": deposits.carry_over(make.contract(of=party), amount=1000, received_date=date(2025, 4, 1)).pk}


MANAGERS = {"reviewer", "approver", "clerk"}

RULES = {
    "applications": Rule(MEMBERS),
    "application-kinds": Rule(EDITORS),
    "application-new": Rule(EDITORS, lambda party: {"kind": "supply_point"}, owned=False),
    "application": Rule(MEMBERS, an_application),
    "application-edit": Rule(EDITORS, an_application),
    "application-act": Rule(EDITORS, an_application, method="post"),
    "application-document": Rule(MEMBERS, an_approved_one),
    "application-attachment": Rule(MEMBERS, an_attachment),
    "application-files": Rule(EDITORS),
    "application-file": Rule(MEMBERS, a_file),
    "application-template": Rule(EDITORS, lambda party: {"kind": "supply_point", "format": "csv"}, owned=False),
    "deposits": Rule(MEMBERS),
    "deposit": Rule(MEMBERS, a_deposit),
    "api:application-kinds": Rule(MEMBERS | STAFF),
    "api:application-list": Rule(MEMBERS | STAFF),
    "api:application-detail": Rule(MEMBERS | STAFF, an_application),
    "api:application-submit": Rule(EDITORS, an_application, method="post"),
    "api:application-withdraw": Rule(EDITORS, an_application, method="post"),
    "api:application-messages": Rule(MEMBERS | STAFF, an_application),
    "api:application-attach": Rule(EDITORS, an_application, method="post"),
    "api:application-attachment": Rule(MEMBERS | STAFF, an_attachment),
    "api:application-pdf": Rule(MEMBERS | STAFF, an_approved_one),
    "admin:applications_application_draft": Rule(
        {"reviewer"}, lambda party: {"party": party.pk, "kind": "cancellation"}, owned=False
    ),
    "admin:applications_application_edit": Rule({"reviewer"}, an_application),
    "admin:applications_application_act": Rule({"reviewer", "approver"}, an_application, method="post"),
    "admin:applications_application_document": Rule(STAFF, an_approved_one),
    "admin:applications_application_attachment": Rule(STAFF, an_attachment),
    "admin:deposits_deposit_require": Rule(MANAGERS, lambda party: {"contract": make.contract(of=party).pk}),
    "admin:deposits_deposit_waive": Rule(MANAGERS, a_deposit, method="post"),
}
