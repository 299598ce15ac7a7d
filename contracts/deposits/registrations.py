from django.urls import reverse
from django.utils.translation import gettext as _

from contracts.applications import hooks
from contracts.core import clock
from contracts.core.hooks import every_tick
from contracts.core.models import User
from contracts.core.panels import MOST_ITEMS, Item, Panel, applicant_panels, staff_panels
from contracts.deposits import queries, watch
from contracts.deposits.models import Deposit
from contracts.register.scope import visible

hooks.more_blockers.add(watch.blockers)
hooks.closed.add(watch.release)
every_tick.add(watch.flag_deposits)


@applicant_panels.add
def own_deposits(user: User) -> Panel:
    items = [
        Item(each.number, each.get_absolute_url(), each.status, each.due_date, each.outstanding, is_urgent=True)
        for each in visible(user, queries.awaiting_money())
    ]
    items += [
        Item(each.number, each.get_absolute_url(), each.status, amount=each.balance)
        for each in visible(user, queries.held())
    ]
    return Panel(_("Deposits"), items, path=reverse("deposits"), order=31)


@staff_panels.add
def deposits_to_act_on(user: User) -> Panel:
    def item(deposit: Deposit, why: str) -> Item:
        path = reverse("admin:deposits_deposit_change", args=[deposit.pk])
        day = deposit.due_date if deposit.outstanding else None
        return Item(
            f"{deposit.number} {deposit.contract.party.name}", path, why, day, deposit.outstanding or deposit.balance
        )

    refunds, late = queries.due_for_refund(), queries.awaiting_money().filter(due_date__lt=clock.today())
    items = [item(each, _("Due for refund")) for each in refunds[:MOST_ITEMS]]
    items += [item(each, each.status) for each in late[:MOST_ITEMS]]
    path = reverse("admin:deposits_deposit_changelist")
    return Panel(_("Deposits to act on"), items, refunds.count() + late.count(), path, order=31)
