from collections.abc import Sequence
from urllib.parse import quote

from contracts.core.hooks import every_tick
from contracts.core.panels import applicant_panels, staff_panels
from contracts.register.models import Notice
from contracts.register.notices import notice_added, send
from contracts.terms.messages import phrase
from portal.accounts import panels, tasks
from settlement.billing.hooks import invoices_issued
from settlement.billing.models import Invoice

TO_PAY = phrase("accounts.issued_to_pay", "Document %(number)s has been issued: %(amount)s yen to pay by %(day)s.")
TO_RECEIVE = phrase("accounts.issued_to_receive", "Document %(number)s has been issued: %(amount)s yen in your favour.")
NOTHING = phrase("accounts.issued_nothing", "Document %(number)s has been issued. There is nothing to pay on it.")

notice_added.add(tasks.send_after_commit)
every_tick.add(tasks.send_what_is_left)
every_tick.add(tasks.forget_old_sessions)
applicant_panels.add(panels.unread_notices)
staff_panels.add(panels.sign_ups)
staff_panels.add(panels.requests_to_approve)
staff_panels.add(panels.held_charges)
staff_panels.add(panels.drafts_to_issue)


@invoices_issued.add
def tell_the_parties(invoices: Sequence[Invoice]) -> None:
    send(map(_notice_of, invoices))


def _notice_of(invoice: Invoice) -> Notice:
    words = TO_PAY if invoice.total > 0 else TO_RECEIVE if invoice.total < 0 else NOTHING
    message = words(number=invoice.number, amount=abs(invoice.total), day=invoice.due_date)
    # Not `reverse`, which would make `settle` import every page. A test follows the link.
    return Notice(party=invoice.contract.party, message=message, path=f"/invoices/{quote(invoice.number or '')}/")
