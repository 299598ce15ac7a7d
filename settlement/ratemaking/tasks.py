from celery import shared_task

from settlement.ratemaking import impact


@shared_task
def reprice(part_id: int) -> None:
    impact.work(part_id)
