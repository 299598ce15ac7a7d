"""Gapless numbers. Call these inside the transaction that uses the number."""

from contracts.core.models import Counter


def lock(name: str) -> Counter:
    """Hold the counter until the transaction ends. This also serves as a named lock across machines."""
    return Counter.objects.select_for_update().get_or_create(name=name)[0]


def draw(name: str) -> int:
    counter = lock(name)
    counter.value += 1
    counter.save(update_fields=["value"])
    return counter.value
