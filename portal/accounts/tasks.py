from celery import shared_task
from django.contrib.sessions.models import Session
from django.db import connection, transaction

from contracts.core import clock


@shared_task(reject_on_worker_lost=False)  # The next tick sends what is left.
def send_mail() -> None:
    from portal.accounts import mail

    mail.send_waiting()


def send_after_commit() -> None:
    """One task for a transaction, however many notices it stores. If the broker is down, beat sends them later."""
    if not any(callback is _queue for _, callback, _ in connection.run_on_commit):
        transaction.on_commit(_queue, robust=True)


def send_what_is_left() -> None:
    """As a task of its own, so that a slow mail server does not hold up the tick."""
    from portal.accounts import mail

    if mail.is_waiting():
        _queue()


def forget_old_sessions() -> None:
    if (expired := Session.objects.filter(expire_date__lt=clock.now())).exists():
        expired.delete()


def _queue() -> None:
    send_mail.apply_async(retry=False)
