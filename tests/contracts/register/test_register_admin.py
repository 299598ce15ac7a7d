from datetime import date
from decimal import Decimal

import pytest
from django.urls import reverse

from contracts.files.sources import File
from contracts.imports.services import load_file
from contracts.register import queries
from contracts.register.models import Contract, Operator, Party, Point, PriceRevision, ReceivingTerms, SupplyTerms
from contracts.register.services import save_terms
from contracts.terms.services import SERVICES, Method
from settlement.metering.models import MonthlyValue
from tests import factories as make
from tests.documents_factories import OPERATOR_NUMBER, csv_rows, invoice, queries_for, signed_in

pytestmark = pytest.mark.django_db

TERMS = "/admin/register/supplyterms/"


@pytest.fixture
def clerk(client):
    return signed_in(client, make.staff("clerk"))


def terms_form(**changed):
    return {
        "number": make.point_number(1),
        "contract": make.contract().pk,
        "district": make.district().pk,
        "start_date": "2025-06-01",
        "service": "lighting_standard",
        "method": "ampere",
        "contract_value": "40",
        **changed,
    }


def test_new_terms_end_the_ones_before_them(clerk):
    make.supply_point()
    assert clerk.post(f"{TERMS}add/", terms_form()).status_code == 302
    assert [terms.last_date for terms in SupplyTerms.objects.order_by("start_date")] == [date(2025, 5, 31), None]


def test_deleting_terms_lets_the_ones_before_them_run_on(clerk):
    make.supply_point()
    make.supply_point(start="2025-06-01")
    clerk.post(f"{TERMS}{SupplyTerms.objects.latest('start_date').pk}/delete/", {"post": "yes"})
    assert SupplyTerms.objects.get().until_date is None


def test_the_first_terms_make_the_point_from_a_number_typed_with_hyphens(clerk):
    clerk.post(f"{TERMS}add/", terms_form(number="０３-0000-0000-0000-0000-0007"))
    assert SupplyTerms.objects.get().point.number == make.point_number(7)


@pytest.mark.parametrize(
    ("field", "value"),
    [("number", "3.0E+20"), ("contract_value", ""), ("standby_a_kw", "5"), ("start_date", "2025-04-01")],
)
def test_terms_that_cannot_be_billed_are_refused_beside_the_field(clerk, field, value):
    make.supply_point()
    reply = clerk.post(f"{TERMS}add/", terms_form(**{field: value}))
    assert list(reply.context["adminform"].form.errors) == [field]
    assert (SupplyTerms.objects.count(), Point.objects.count()) == (1, 1)


def test_receiving_terms_name_their_sites_supply_point_by_number(clerk):
    site, contract = make.supply_point(), make.contract("G-1", kind="generation")
    form = terms_form(number=make.point_number(2), contract=contract.pk, supply_point=site.number)
    clerk.post("/admin/register/receivingterms/add/", {**form, "volts": 6000, "maximum_kw": 90, "plant": "general"})
    terms = ReceivingTerms.objects.get()
    assert terms.supply_point == site
    assert f'value="{site.number}"' in clerk.get(f"/admin/register/receivingterms/{terms.pk}/change/").text


def test_ending_a_contract_ends_its_points(clerk):
    make.supply_point()
    contract = make.contract()
    form = {"party": contract.party_id, "start_date": "2024-04-01", "end_date": "2025-09-01"}
    inline = {"joint_holders-TOTAL_FORMS": 0, "joint_holders-INITIAL_FORMS": 0}
    clerk.post(f"/admin/register/contract/{contract.pk}/change/", {**form, **inline})
    assert SupplyTerms.objects.get().last_date == date(2025, 8, 31)


@pytest.mark.parametrize("is_billed", [False, True])
def test_a_contracts_party_can_be_corrected_only_until_it_is_billed(clerk, is_billed):
    contract, other = make.contract(), make.party("40099")
    if is_billed:
        invoice(contract)
    form = {"party": other.pk, "start_date": "2024-04-01"}
    inline = {"joint_holders-TOTAL_FORMS": 0, "joint_holders-INITIAL_FORMS": 0}
    assert clerk.post(f"/admin/register/contract/{contract.pk}/change/", {**form, **inline}).status_code == 302
    assert Contract.objects.get().party == (contract.party if is_billed else other)


def test_history_keeps_what_a_file_said_after_an_edit(clerk):
    load_file(File.from_bytes("parties.csv", "事業者コード,名称\n40099,架空旧名\n".encode()))
    page = f"/admin/register/party/{Party.objects.get().pk}/"
    assert "parties.csv" in clerk.get(f"{page}history/").text
    clerk.post(f"{page}change/", {"code": "40099", "name": "架空新名"})
    history = clerk.get(f"{page}history/").text
    assert "架空旧名 → 架空新名" in history
    assert history.count("parties.csv") == 1


@pytest.mark.parametrize(
    ("text", "serials"), [("03-0000-0000-0000-0000-0002", [2]), ("C-2", [2]), ("需要者1", [1]), ("03", [2, 1])]
)
def test_terms_are_found_by_number_contract_or_name(clerk, text, serials):
    make.supply_point(1)
    make.supply_point(2, under=make.contract("C-2"))
    found = clerk.get(TERMS, {"q": text}).context["cl"].result_list
    assert [terms.point.number for terms in found] == [make.point_number(serial) for serial in serials]


def test_an_export_follows_the_search_and_keeps_a_formula_as_text(clerk):
    make.party("40001", name="=1+1 架空")
    make.party("40002", name="別の会社")
    rows = csv_rows(clerk.get("/admin/register/party/export/", {"q": "架空", "format": "csv"}))
    assert [row[:2] for row in rows] == [["事業者コード", "名称"], ["40001", "'=1+1 架空"]]


@pytest.mark.parametrize("format", ["csv", "xlsx"])
def test_every_export_of_the_register_loads_again_unchanged(clerk, format):
    make.contract(group="LA001", is_self_wheeling=True)
    for kind in Contract.Kind.values:
        make.contract(kind, kind=kind)
    for serial, service in enumerate(SERVICES, 1):
        point = make.supply_point(serial, service=service, method="agreed", value="1.5", equipment="電灯40W")
    for serial, method in enumerate(Method, 30):
        make.supply_point(serial, method=method, end="2025-12-01")
    for serial, plant in enumerate(ReceivingTerms.Plant.values, 40):
        generator = Point.objects.create(number=make.point_number(serial), kind="receiving")
        place = {"contract": make.contract("generation"), "district": make.district(), "supply_point": point}
        save_terms(
            ReceivingTerms(point=generator, start_date=date(2025, 4, 1), volts=6000, maximum_kw=9, plant=plant, **place)
        )
    make.monthly_value(point, "2025-04-01", peak="12.5")
    PriceRevision.objects.create(effective_date=date(2025, 10, 1), service="high_standard", item="basic", unit_price=1)
    for model in (
        Party,
        Contract,
        make.district().days.model,
        SupplyTerms,
        ReceivingTerms,
        MonthlyValue,
        PriceRevision,
    ):
        stored = model.objects.order_by("pk").values_list(*(f.name for f in model._meta.fields if f.editable))
        before = list(stored.all())
        export = clerk.get(
            reverse(f"admin:{model._meta.app_label}_{model._meta.model_name}_export"), {"format": format}
        )
        load_file(File.from_bytes(f"export.{format}", export.getvalue()))
        assert list(stored.all()) == before


def test_the_operators_details_are_entered_once_and_then_edited(clerk):
    assert clerk.get("/admin/register/operator/").url.endswith("/add/")
    form = {"name": "架空送配電", "area": "tokyo", "account_type": "1", "registration_number": "T1234567890123"}
    assert "registration_number" in clerk.post("/admin/register/operator/add/", form).context["adminform"].form.errors
    clerk.post("/admin/register/operator/add/", {**form, "registration_number": OPERATOR_NUMBER})
    assert Operator.objects.get().registration_number == OPERATOR_NUMBER
    assert clerk.get("/admin/register/operator/").url.endswith("/1/change/")


@pytest.mark.parametrize("role", ["clerk", "approver"])
def test_only_an_approver_can_turn_on_automatic_issuing(client, role):
    form = {"area": "tokyo", "account_type": "1", "issues_automatically": "on"}
    signed_in(client, make.staff(role)).post("/admin/register/operator/add/", form)
    assert Operator.objects.get().issues_automatically == (role == "approver")


def test_a_price_revision_makes_an_edition_and_cannot_be_entered_twice(clerk):
    form = {"effective_date": "2025-10-01", "price": "high_standard/basic", "unit_price": "700.5"}
    clerk.post("/admin/register/pricerevision/add/", form)
    assert queries.tariff().on(date(2025, 10, 1)).price("high_standard", "basic") == Decimal("700.5")
    assert "700.50" in clerk.get("/admin/register/pricerevision/prices/").text
    assert "price" in clerk.post("/admin/register/pricerevision/add/", form).context["adminform"].form.errors


def test_a_monthly_value_needs_a_known_point(clerk):
    point, form = make.supply_point(), {"metering_date": "2025-04-01", "maximum_kw": "12"}
    reply = clerk.post("/admin/metering/monthlyvalue/add/", {**form, "point": make.point_number(9)})
    assert list(reply.context["adminform"].form.errors) == ["point"]
    clerk.post("/admin/metering/monthlyvalue/add/", {**form, "point": point.number})
    assert MonthlyValue.objects.get(point=point).maximum_kw == 12


def test_an_auditor_can_open_every_record_of_the_register_and_its_history(client):
    point = make.supply_point(under=make.contract(group="LA001"))
    price = PriceRevision.objects.create(
        effective_date=date(2025, 10, 1), service="high_standard", item="basic", unit_price=1
    )
    signed_in(client, make.staff("auditor"))
    for item in (
        point,
        price,
        make.party(),
        make.contract(),
        SupplyTerms.objects.get(),
        make.monthly_value(point, "2025-04-01"),
    ):
        for view in ("change", "history"):
            url = reverse(f"admin:{item._meta.app_label}_{item._meta.model_name}_{view}", args=[item.pk])
            assert client.get(url).status_code == 200


def test_the_registers_lists_take_no_more_queries_for_more_rows(clerk):
    lists = [TERMS, f"{TERMS}export/", "/admin/metering/monthlyvalue/"]
    lists += [f"/admin/register/{name}/" for name in ("point", "contract", "contract/export", "balancinggroup")]

    def add(serial):
        contract = make.contract(f"C-{serial}", of=make.party(f"4000{serial}"), group=f"LA00{serial}")
        make.monthly_value(make.supply_point(serial, under=contract), "2025-04-01")

    add(1), add(2)
    few = [queries_for(clerk, path) for path in lists]
    add(3), add(4)
    assert [queries_for(clerk, path) for path in lists] == few
