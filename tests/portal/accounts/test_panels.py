import pytest

from contracts.register.models import Notice
from portal.accounts import mail
from settlement.billing.models import Invoice
from tests import factories as make
from tests.accounts_factories import mailed_path
from tests.billing_helpers import settle

pytestmark = pytest.mark.django_db


@pytest.fixture
def one_read_and_one_not():
    make.readings(make.supply_point(1), "2025-04-01", "2025-05-01", "0.25")
    make.supply_point(2)


def test_todays_work_leads_to_the_held_charges_and_the_drafts(client, one_read_and_one_not):
    settle("2025-05", issue=False)
    client.force_login(make.staff("clerk"))
    panels = {str(panel.title): panel for panel in client.get("/admin/").context["panels"]}
    held, drafts = panels["保留中の料金"], panels["発行待ちの請求書"]
    assert (held.total, drafts.total, drafts.items[0].amount) == (1, 1, Invoice.objects.get().total)
    assert make.point_number(2) in client.get(held.items[0].path).text
    assert client.get(drafts.items[0].path).status_code == 200
    assert not Notice.objects.exists()


def test_an_issued_invoice_is_announced_once_with_a_link_to_it(client, mailoutbox, one_read_and_one_not):
    user = make.member()
    settle("2025-05", "2025-05")
    mail.send_waiting()
    invoice, (letter,) = Invoice.objects.get(), mailoutbox
    assert f"{invoice.total:,}円を {invoice.due_date:%Y/%m/%d} までに" in letter.body
    client.force_login(user)
    assert invoice.number in client.get(mailed_path(user.email), follow=True).context["request"].path
