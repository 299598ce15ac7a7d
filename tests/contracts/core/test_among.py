import pytest

from contracts.core.database import fetch_rows
from contracts.register.models import Point
from tests import factories as f

pytestmark = pytest.mark.django_db


@pytest.mark.parametrize(
    "chosen",
    [[], [7], range(400), [n for n in range(20, 380) if n % 7], range(0, 400, 3), [5] * 150 + [250]],
    ids=["none", "one", "all", "most", "some", "repeated"],
)
def test_among_finds_just_the_listed_rows_however_many_and_however_close(chosen):
    Point.objects.bulk_create(Point(number=f.point_number(serial), kind="supply") for serial in range(400))
    points = list(Point.objects.order_by("pk"))
    for field in ("pk", "number"):
        among = {f"{field}__among": [getattr(points[n], field) for n in chosen]}
        assert set(Point.objects.filter(**among)) == {points[n] for n in chosen}
        assert Point.objects.exclude(**among).count() == 400 - len(set(chosen))


@pytest.mark.parametrize("text", ["a\nb", 'a"b', "a\\b", "a,b}", "NULL", "5%", "架空"])
def test_among_takes_any_text_as_it_is(text):
    Point.objects.bulk_create(Point(number=number, kind="supply") for number in (text, "anb", "ab"))
    assert fetch_rows(Point.objects.filter(number__among=[text]).values_list("number")) == [(text,)]


def test_a_query_that_cannot_match_fetches_no_rows():
    assert fetch_rows(Point.objects.filter(pk__in=[]).values_list("pk")) == []
