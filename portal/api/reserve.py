"""A provider's resources: prices, reserve plans and baselines in, instructions and settled half-hours out."""

from decimal import Decimal
from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import generics, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from contracts.applications.fields import DayField
from contracts.core import clock
from contracts.register.models import Point
from contracts.register.scope import visible
from contracts.terms.calendar import SLOTS
from contracts.terms.messages import Refused, say
from portal.accounts.access import member_of
from portal.pagination import NewestFirst, OldestFirst, Whole
from settlement.reserve import days, submissions
from settlement.reserve.fields import LARGEST
from settlement.reserve.models import Baseline, Instruction, Offer, PriceSheet, Resource
from settlement.rules.reserve import prices
from settlement.rules.reserve.resources import MOST_PATTERNS


def _price(**options: Any) -> serializers.DecimalField:
    return serializers.DecimalField(max_digits=9, decimal_places=2, min_value=Decimal(), **options)


def _count(least: int = 0, most: int = LARGEST, **options: Any) -> serializers.IntegerField:
    return serializers.IntegerField(min_value=least, max_value=most, **options)


def _day(**options: Any) -> serializers.DateField:
    return serializers.DateField(validators=list(DayField.default_validators), **options)


def _instant(**options: Any) -> serializers.DateTimeField:
    def within_the_century(instant: Any) -> None:
        for validator in DayField.default_validators:
            validator(instant.date())

    return serializers.DateTimeField(validators=[within_the_century], **options)


class ReserveResourceSerializer(serializers.ModelSerializer[Resource]):
    contract = serializers.CharField(source="contract.number")
    kind = serializers.CharField()
    functions = serializers.ListField(child=serializers.CharField())
    products = serializers.ListField(child=serializers.CharField())

    class Meta:
        model = Resource
        exclude = ["id", "patterns_date"]


class BandSerializer(serializers.Serializer[Any]):
    from_kwh = _count(prices.LOWEST_KWH, help_text="The energy in a half-hour at which the band starts.")
    v1 = _price()
    v2 = _price()


class StopCaseSerializer(serializers.Serializer[Any]):
    from_hours = _count()
    v3 = _count()


class PriceSheetSerializer(serializers.Serializer[PriceSheet]):
    starts_at = _instant()
    ends_at = _instant(allow_null=True, help_text="Null replaces the default prices from `starts_at` on.")
    operating_pattern = _count(1, prices.MOST_OPERATING_PATTERNS, default=1)
    bands = serializers.ListField(child=BandSerializer(), source="prices.bands", max_length=100)
    stop_cases = serializers.ListField(
        child=StopCaseSerializer(), source="prices.stop_cases", max_length=100, default=list
    )
    v4 = _price(allow_null=True, default=None)
    recorded_at = serializers.DateTimeField(read_only=True)

    def entry(self, resource: Resource) -> PriceSheet:
        values = dict(self.validated_data)
        rows = values.pop("prices")
        bands = [prices.Band(**band) for band in rows["bands"]]
        cases = [prices.StopCase(**case) for case in rows["stop_cases"]]
        return PriceSheet.of(prices.Prices(bands, cases, values.pop("v4")), resource=resource, **values)


class ReservePlanSerializer(serializers.ModelSerializer[Offer]):
    starts_at = _instant()
    ends_at = _instant()
    pattern_number = _count(1, MOST_PATTERNS, allow_null=True, default=None)
    up_kw = _count(allow_null=True, default=None)
    down_kw = _count(allow_null=True, default=None)
    overpower_kw = _count(allow_null=True, default=None)
    peak_kw = _count(allow_null=True, default=None)

    class Meta:
        model = Offer
        exclude = ["id", "resource", "loaded_file", "recorded_by"]

    def entry(self, resource: Resource) -> Offer:
        return Offer(resource=resource, **self.validated_data)


class ReserveBaselineSerializer(serializers.ModelSerializer[Baseline]):
    point = serializers.RegexField(r"^[0-9]{22}$", source="point.number")
    date = _day()
    pattern_number = _count(1, MOST_PATTERNS, default=1)
    kwh = serializers.ListField(
        child=_count(allow_null=True),
        min_length=SLOTS,
        max_length=SLOTS,
        help_text="From 0:00, with losses included. Null leaves a half-hour as it is.",
    )

    class Meta:
        model = Baseline
        fields = ["point", "date", "pattern_number", "measure", "kwh", "recorded_at"]

    def entry(self, resource: Resource) -> Baseline:
        number = self.validated_data["point"]["number"]
        if not (point := Point.objects.filter(number=number).first()):
            raise Refused(say("%(point)s is not a supply point of this pattern.", point=number))
        return Baseline(**{**self.validated_data, "resource": resource, "point": point})


class ReserveInstructionSerializer(serializers.ModelSerializer[Instruction]):
    class Meta:
        model = Instruction
        fields = ["starts_at", "ends_at", "order", "target_kw", "operating_pattern", "emergency", "note"]


class PricedEnergySerializer(serializers.Serializer[Any]):
    is_up = serializers.BooleanField()
    column = serializers.CharField(help_text="V1, V2 or V4.")
    from_kwh = serializers.IntegerField()
    kwh = serializers.IntegerField()
    price = _price()
    is_default = serializers.BooleanField()


class ReserveHalfHourSerializer(serializers.Serializer[Any]):
    """Energy is whole kWh: demand for a demand list, and otherwise generation less demand."""

    starts_at = serializers.DateTimeField()
    planned = serializers.IntegerField(allow_null=True)
    instructed = serializers.IntegerField(allow_null=True)
    actual = serializers.IntegerField(allow_null=True)
    adjustment = serializers.IntegerField(allow_null=True, help_text="Positive for up.")
    priced = PricedEnergySerializer(many=True)
    left_out = serializers.CharField(allow_null=True, help_text="Why the half-hour is not adjustment.")
    problem = serializers.CharField(allow_null=True, help_text="The missing fact that holds the resource back.")


class ReserveDaySerializer(serializers.Serializer[Any]):
    date = _day(required=False, help_text="Today, if it is not given.")


class ResourceList(generics.ListAPIView[Resource]):
    """Your reserve resources."""

    serializer_class = ReserveResourceSerializer
    queryset = Resource.objects.select_related("contract")
    pagination_class = OldestFirst

    def get_queryset(self) -> QuerySet[Resource]:
        return visible(self.request.user, super().get_queryset())


class OfResource(generics.GenericAPIView[Any]):
    pagination_class: Any = NewestFirst

    def resource(self) -> Resource:
        return get_object_or_404(visible(self.request.user, Resource.objects.all()), code=self.kwargs["code"])

    def get_queryset(self) -> QuerySet[Any]:
        rows = super().get_queryset()
        return rows if getattr(self, "swagger_fake_view", False) else rows.filter(resource=self.resource())


class Submissions(OfResource, generics.ListCreateAPIView[Any]):
    def create(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        resource = self.resource()
        serializer: Any = self.get_serializer(data=request.data)
        serializer.is_valid(raise_exception=True)
        try:
            entry = submissions.submit(serializer.entry(resource), by=member_of(request).user)
        except Refused as refusal:
            raise serializers.ValidationError({"non_field_errors": [str(refusal)]}) from None
        return Response(self.get_serializer(entry).data, status=201)


class PriceSheets(Submissions):
    """V1 to V4 for a span of half-hours. They are due by 14:00 on the Tuesday before, and change until the gate."""

    serializer_class = PriceSheetSerializer
    queryset = PriceSheet.objects.all()


class Plans(Submissions):
    """The reserve plan (余力提供計画) for a span of half-hours. The newest holds."""

    serializer_class = ReservePlanSerializer
    queryset = Offer.objects.all()


class Baselines(Submissions):
    """A supply point's baseline or planned reduction for a day."""

    serializer_class = ReserveBaselineSerializer
    queryset = Baseline.objects.select_related("point")


class Instructions(OfResource, generics.ListAPIView[Any]):
    """The operator's instructions, newest first."""

    serializer_class = ReserveInstructionSerializer
    queryset = Instruction.objects.all()


class HalfHours(OfResource):
    serializer_class = ReserveHalfHourSerializer
    queryset = Instruction.objects.all()
    pagination_class = Whole

    @extend_schema(parameters=[ReserveDaySerializer], responses=ReserveHalfHourSerializer(many=True))
    def get(self, request: Request, code: str) -> Response:
        """A day's 48 half-hours, each with its adjustment energy band by band."""
        resource, asked = self.resource(), ReserveDaySerializer(data=request.query_params)
        asked.is_valid(raise_exception=True)
        rows = days.half_hours(resource, asked.validated_data.get("date") or clock.today())
        return self.get_paginated_response(self.get_serializer(rows, many=True).data)


urlpatterns = [
    path("reserve/resources/", ResourceList.as_view(), name="reserve-resources"),
    path("reserve/resources/<slug:code>/prices/", PriceSheets.as_view(), name="reserve-prices"),
    path("reserve/resources/<slug:code>/plans/", Plans.as_view(), name="reserve-plans"),
    path("reserve/resources/<slug:code>/baselines/", Baselines.as_view(), name="reserve-baselines"),
    path("reserve/resources/<slug:code>/instructions/", Instructions.as_view(), name="reserve-instructions"),
    path("reserve/resources/<slug:code>/half-hours/", HalfHours.as_view(), name="reserve-half-hours"),
]
