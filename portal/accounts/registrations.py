from urllib.parse import quote

from contracts.core.hooks import every_tick
from contracts.core.panels import applicant_panels, staff_panels
from contracts.register.notices import notice_added, notify
from contracts.terms.messages import phrase
from portal.accounts import panels, tasks
from settlement.billing.hooks import invoice_issued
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


@invoice_issued.add
def tell_the_party(invoice: Invoice) -> None:
    words = TO_PAY if invoice.total > 0 else TO_RECEIVE if invoice.total < 0 else NOTHING
    message = words(number=invoice.number, amount=abs(invoice.total), day=invoice.due_date)
    # Not `reverse`, which would make `settle` import every page. A test follows the link.
    notify(invoice.contract.party, message, path=f"/invoices/{quote(invoice.number or '')}/")
