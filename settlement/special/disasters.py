"""Declaring a disaster for a list of points (附則20)."""

import re
import unicodedata
from datetime import date

from contracts.core import changes
from contracts.register.loaders.lookups import stored_points
from contracts.register.models import Point
from contracts.terms.calendar import DAY, add_months
from contracts.terms.messages import Refused, say
from settlement.balancing import reliefs
from settlement.balancing.models import PlantRelief
from settlement.rules import generation_relief
from settlement.special.models import Disaster, Relief

MOST_POINTS = 50_000
MOST_NAMED = 5


def check_request(disaster: Disaster, requested_date: date) -> None:
    generation_relief.check_request(disaster.disaster_date, disaster.designated_date, requested_date)


def listed_points(disaster: Disaster) -> dict[str, tuple[int, str]]:
    """The ID and kind of each listed number. Refuses a list with any that is not in the register."""
    text = unicodedata.normalize("NFKC", disaster.point_numbers).replace("-", "")
    numbers = list(dict.fromkeys(filter(None, re.split(r"[\s,、]+", text))))
    if len(numbers) > MOST_POINTS:
        raise Refused(say("List at most %(most)s points in one declaration.", most=MOST_POINTS))
    found = stored_points(numbers)
    if unknown := [number[:30] for number in numbers if number not in found]:
        named = ", ".join(unknown[:MOST_NAMED])
        raise Refused(
            say("%(count)s listed number(s) are not in the register: %(named)s", count=len(unknown), named=named)
        )
    return found


def declare(disaster: Disaster) -> None:
    """A point that already has relief for a disaster of that day keeps it. A plant's idle days are agreed later."""
    check_request(disaster, disaster.requested_date)
    points, day = listed_points(disaster), disaster.disaster_date
    known = set(Relief.objects.filter(disaster__disaster_date=day).values_list("point_id", flat=True))
    known.update(PlantRelief.objects.filter(disaster_date=day).values_list("point_id", flat=True))
    new = [(pk, kind) for pk, kind in points.values() if pk not in known]
    supply = [Relief(point_id=pk, disaster=disaster) for pk, kind in new if kind == Point.Kind.SUPPLY]
    dates = {"designated_date": disaster.designated_date, "requested_date": disaster.requested_date}
    plants = [
        PlantRelief(point_id=pk, disaster_date=day, idle_until_date=day, **dates)
        for pk, kind in new
        if kind == Point.Kind.RECEIVING
    ]
    Relief.objects.bulk_create(supply, batch_size=1000)
    for plant in plants:
        reliefs.grant(plant, by=disaster.decided_by)
    changes.record(points, add_months(day, -3) - DAY)
