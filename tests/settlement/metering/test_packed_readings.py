from datetime import date

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.django import TestCase

from contracts.imports.models import LoadedFile
from contracts.terms.calendar import DAY
from settlement.metering import queries
from settlement.metering.services import store_readings
from settlement.rules.usage import Gap, Usage
from tests import factories as f

FIRST = date(2025, 4, 28)
DAYS = 6
MILLION = 10**6

# The days that a file holds, its smallest step in millionths of a kWh, its largest count of steps, and a seed.
files = st.tuples(
    st.sets(st.integers(0, DAYS - 1), min_size=1),
    st.sampled_from([1, 1000, 10_000, MILLION]),
    st.sampled_from([2, 2**15 + 9, 10**8]),
    st.integers(0, 99),
)


class TestAnyFiles(TestCase):
    @given(st.lists(files, min_size=1, max_size=3))
    def test_what_is_read_is_what_the_newest_file_said_of_each_day(self, loaded):
        point, expected = f.supply_point(), np.full((DAYS, 48), -1)
        for days, step, steps, seed in loaded:
            values = np.random.default_rng(seed).integers(0, steps, (len(days), 48)) * step
            if seed % 5 == 0:
                values[0, seed % 48] = -1
            expected[list(days)] = values
            ordinals = FIRST.toordinal() + np.array(list(days))
            store_readings(
                LoadedFile.objects.create(), point_ids=np.full(len(days), point.pk), ordinals=ordinals, values=values
            )

        assert (queries.half_hours([point.pk], FIRST, FIRST + DAYS * DAY)[0] == expected).all()
        requests = [(point.pk, FIRST + day * DAY, FIRST + (day + 1) * DAY, False) for day in range(DAYS)]
        for day, (values, usage) in enumerate(zip(expected.tolist(), queries.usage(requests), strict=True)):
            if min(values) < 0:
                assert usage == Gap(FIRST + day * DAY, 1)
            else:
                daytime = sum(values[16:44]) if day == 0 else 0  # 29 April to 3 May have none.
                assert usage == Usage(sum(values), daytime, max(values), max(values) > 0)


@pytest.mark.django_db
def test_a_sum_over_points_rounds_each_high_voltage_half_hour_and_takes_only_the_days_asked_for():
    low, high = f.supply_point(1), f.supply_point(2)
    for point in (low, high):
        f.readings(point, FIRST, FIRST + 2 * DAY, 0.6)
    end = FIRST + 2 * DAY
    total, gaps = queries.summed([(low.pk, FIRST, end, False), (high.pk, FIRST + DAY, end, True)], FIRST, end)
    assert (total[:, 0].tolist(), gaps) == ([600_000, 1_600_000], set())


@pytest.mark.django_db
def test_a_point_with_a_gap_is_left_out_of_a_sum_and_named():
    whole, blank, short = (f.supply_point(serial) for serial in (1, 2, 3))
    end = FIRST + DAYS * DAY
    f.readings(whole, FIRST, end, 1)
    f.readings(blank, FIRST, end, lambda day, slot: None if (day.day, slot) == (2, 9) else 10)
    f.readings(short, FIRST, end - DAY, 100)
    total, gaps = queries.summed([(point.pk, FIRST, end, False) for point in (whole, blank, short)], FIRST, end)
    assert (np.unique(total).tolist(), gaps) == ([MILLION], {1, 2})


@pytest.mark.django_db
@pytest.mark.parametrize("is_rounded", [False, True])
def test_a_gap_counts_days_that_no_file_has_and_days_with_a_blank(is_rounded):
    point = f.supply_point()
    f.readings(point, FIRST, FIRST + 4 * DAY, lambda day, slot: None if (day.day, slot) == (29, 47) else 1)
    assert queries.usage([(point.pk, FIRST, FIRST + DAYS * DAY, is_rounded)]) == [Gap(FIRST + DAY, 1 + 2)]


@pytest.mark.django_db
def test_stored_summaries_are_not_trusted_for_a_daytime_that_has_moved(monkeypatch):
    point = f.supply_point()
    f.readings(point, FIRST, FIRST + DAY, 0.5)
    monkeypatch.setattr(queries, "DAYTIME_SLOTS", slice(18, 34))
    assert queries.usage([(point.pk, FIRST, FIRST + DAY, False)]) == [Usage(24 * MILLION, 8 * MILLION, 500_000, True)]


@pytest.mark.django_db
def test_answers_keep_their_places_when_requests_are_read_in_batches(monkeypatch):
    monkeypatch.setattr(queries, "SUMMARIES_AT_ONCE", 2)
    monkeypatch.setattr(queries, "HALF_HOURS_AT_ONCE", 2)
    monkeypatch.setattr(queries, "SUMMED_AT_ONCE", 2)
    points, gap = [f.supply_point(serial) for serial in range(7)], Gap(FIRST, 1)
    for kwh, point in enumerate(points[:5], 1):
        f.readings(point, FIRST, FIRST + DAY, kwh)
    requests = [(point.pk, FIRST, FIRST + DAY, position % 2 == 1) for position, point in enumerate(points)]
    each = [kwh * MILLION for kwh in range(1, 6)]
    assert queries.peaks(requests) == [*each, gap, gap]
    total, gaps = queries.summed(requests, FIRST, FIRST + DAY)
    assert (np.unique(total).tolist(), gaps) == ([sum(each)], {5, 6})
    assert queries.usage(requests) == [*(Usage(48 * value, 28 * value, value, True) for value in each), gap, gap]


@pytest.mark.django_db
@pytest.mark.parametrize("seed", range(4))
def test_overlapping_files_and_requests_over_many_points_agree_with_plain_arithmetic(seed):
    chance, count, days = np.random.default_rng(seed), 6, 12
    ids, truth = [f.supply_point(serial).pk for serial in range(count)], np.full((count, days, 48), -1)
    for share, step in ((0.97, 10_000), (0.3, 1), (0.2, 100_000)):
        points, offsets = np.nonzero(chance.random((count, days)) < share)
        values = chance.integers(0, 10 ** (2 + points[:, None] % 3 * 2), (len(points), 48)) * step
        values[chance.random(values.shape) < 0.0004] = -1
        truth[points, offsets] = values
        ordinals = FIRST.toordinal() + offsets
        store_readings(LoadedFile.objects.create(), point_ids=np.array(ids)[points], ordinals=ordinals, values=values)
    asked = [(n % count, *sorted(chance.choice(days + 1, 2, replace=False).tolist()), n % 5 < 2) for n in range(30)]
    requests = [(ids[point], FIRST + a * DAY, FIRST + b * DAY, is_rounded) for point, a, b, is_rounded in asked]

    has_daytime = np.isin(np.arange(days), [0, 9, 10, 11])  # 28 April, and 7 to 9 May: Golden Week has none.
    usages, total = [], np.zeros((days, 48), int)
    for point, a, b, is_rounded in asked:
        raw = truth[point, a:b]
        if len(lacking := np.flatnonzero(raw.min(axis=1) < 0)):
            usages.append(Gap(FIRST + (a + int(lacking[0])) * DAY, len(lacking)))
            continue
        values = (raw + MILLION // 2) // MILLION * MILLION if is_rounded else raw
        usages.append(Usage(values.sum(), values[has_daytime[a:b], 16:44].sum(), values.max(), raw.max() > 0))
        total[a:b] += values
    assert queries.usage(requests) == usages
    assert queries.peaks(requests) == [each if isinstance(each, Gap) else each.peak for each in usages]
    summed, gaps = queries.summed(requests, FIRST, FIRST + days * DAY)
    assert (summed == total).all()
    assert gaps == {position for position, each in enumerate(usages) if isinstance(each, Gap)}
    assert len(gaps) < len(requests)


@pytest.mark.django_db
@pytest.mark.parametrize("largest", [2**15 - 1, 2**15, 2**31 - 1, 2**31])
def test_a_value_at_the_edge_of_an_integer_width_is_kept(largest):
    point, values = f.supply_point(), np.array([[largest] + [0] * 46 + [1]])
    store_readings(
        LoadedFile.objects.create(),
        point_ids=np.array([point.pk]),
        ordinals=np.array([FIRST.toordinal()]),
        values=values,
    )
    assert (queries.half_hours([point.pk], FIRST, FIRST + DAY)[0] == values).all()
    assert queries.usage([(point.pk, FIRST, FIRST + DAY, False)]) == [Usage(largest + 1, 0, largest, True)]
