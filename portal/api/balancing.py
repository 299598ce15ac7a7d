"""Balancing groups: their plans, their imbalance half-hour by half-hour, and dispatch instructions."""

from typing import Any

from django.db.models import QuerySet
from django.http import Http404
from django.urls import path
from drf_spectacular.utils import extend_schema
from msgspec.structs import asdict
from rest_framework import generics, serializers, status
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from contracts.register.models import BalancingGroup
from contracts.terms.calendar import DAY, SLOTS
from contracts.terms.messages import Message, Refused, say
from portal.accounts.access import member_of
from portal.api.invoices import ExactNumber
from portal.pagination import NewestFirst, OldestFirst
from settlement.balancing import outlooks, overview, plan_checks, plan_views, plans
from settlement.balancing.imbalance import statements
from settlement.balancing.models import Instruction, Outlook, Plan
from settlement.balancing.plan_book import PlanBook
from settlement.balancing.queries import day_or_404, group_or_404, groups_of
from settlement.rules.balancing.deadlines import OUTLOOKS, Stage
from settlement.rules.balancing.plans import Item, Key, Series

Plain = serializers.Serializer[Any]


def _figure(**options: Any) -> serializers.IntegerField:
    return serializers.IntegerField(min_value=0, max_value=plan_checks.MOST_KWH - 1, **options)


def _texts(help_text: str) -> serializers.ListField:
    return serializers.ListField(child=serializers.CharField(), help_text=help_text)


def _refusal(message: Message) -> serializers.ValidationError:
    return serializers.ValidationError({"non_field_errors": [str(message)]})


def _listed(series: Series) -> list[dict[str, Any]]:
    return [{"item": key.item, "code": key.code, "kwh": values} for key, values in plan_views.in_order(series)]


class GroupSerializer(Plain):
    code = serializers.CharField()
    name = serializers.CharField()
    contract = serializers.CharField(source="contract.number")
    contract_kind = serializers.CharField(source="contract.kind")


class PlanItemSerializer(Plain):
    item = serializers.ChoiceField([item.value for item in Item])
    code = serializers.CharField(
        max_length=22,
        default="",
        allow_blank=True,
        help_text="A counterparty's BG code, a plant's number or a baseline's code.",
    )


class PlanSeriesSerializer(PlanItemSerializer):
    kwh = serializers.ListField(child=_figure(allow_null=True), min_length=SLOTS, max_length=SLOTS)


class NewPlanSerializer(Plain):
    series = PlanSeriesSerializer(many=True, max_length=plan_checks.MOST_SERIES)  # type: ignore[call-arg]


class SubmissionSerializer(Plain):
    stage = serializers.CharField()
    channel = serializers.CharField()
    submitted_at = serializers.DateTimeField()
    is_late = serializers.BooleanField()


class PlanVersionSerializer(SubmissionSerializer):
    series = PlanSeriesSerializer(many=True)


class DayPlanSerializer(Plain):
    series = PlanSeriesSerializer(many=True, help_text="For each half-hour, the last version before its gate.")
    settled_kwh = serializers.ListField(child=serializers.IntegerField(allow_null=True), help_text="After 別表7.")
    warnings = _texts("What is missing, late or in disagreement.")
    versions = PlanVersionSerializer(many=True, help_text="Newest first.")


class OutlookRowSerializer(PlanItemSerializer):
    first_day = serializers.DateField()
    kw = serializers.ListField(
        child=_figure(),
        max_length=4,
        help_text="Weekday peak and low, then holiday peak and low. A day has a peak and a low.",
    )


class NewOutlookSerializer(Plain):
    stage = serializers.ChoiceField([stage.value for stage in OUTLOOKS])
    rows = OutlookRowSerializer(many=True, allow_empty=False, max_length=5000)  # type: ignore[call-arg]


class OutlookSerializer(SubmissionSerializer):
    first_day = serializers.DateField(source="first_date")
    rows = OutlookRowSerializer(many=True)

    def to_representation(self, outlook: Outlook) -> dict[str, Any]:
        rows = [{"first_day": day, **key._asdict(), "kw": kw} for day, key, kw in outlooks.figures_of(outlook)]
        return super().to_representation({**vars(outlook), "rows": rows})


class ReceiptSerializer(Plain):
    warnings = _texts("What is late or does not balance.")


class HalfHourSerializer(Plain):
    """Prices and amounts are exact yen with tax. What cannot be known yet is null."""

    start_at = serializers.DateTimeField()
    submitted_kwh = serializers.IntegerField(allow_null=True)
    plan_kwh = serializers.IntegerField(allow_null=True, help_text="After 別表7.")
    actual_kwh = serializers.IntegerField(allow_null=True)
    shortage_kwh = serializers.IntegerField(allow_null=True)
    surplus_kwh = serializers.IntegerField(allow_null=True)
    dispatch_kwh = serializers.IntegerField(allow_null=True)
    shortage_price = ExactNumber(allow_null=True)
    surplus_price = ExactNumber(allow_null=True)
    amount = ExactNumber(allow_null=True)


class ImbalanceSerializer(Plain):
    amounts = serializers.DictField(child=serializers.IntegerField(), help_text="Yen by kind of charge.")
    missing = serializers.CharField(allow_null=True, help_text="If set, the amounts leave those half-hours out.")
    half_hours = HalfHourSerializer(many=True)


class InstructionSerializer(Plain):
    point = serializers.CharField(allow_null=True)
    cause = serializers.CharField()
    issued_at = serializers.DateTimeField()
    start_at = serializers.DateTimeField()
    end_at = serializers.DateTimeField()
    curtailed_kw = ExactNumber()
    is_made_up = serializers.BooleanField()


class GroupList(generics.ListAPIView[BalancingGroup]):
    """Your balancing groups."""

    serializer_class, pagination_class, queryset = GroupSerializer, OldestFirst, BalancingGroup.objects.none()

    def get_queryset(self) -> QuerySet[BalancingGroup]:
        return groups_of(self.request.user)


class DayPlan(APIView):
    @extend_schema(responses=DayPlanSerializer)
    def get(self, request: Request, code: str, day: str) -> Response:
        """A group's half-hourly plan for a day (YYYY-MM-DD), with every version."""
        return self._answer(group_or_404(request.user, code), day, [])

    @extend_schema(request=NewPlanSerializer, responses={201: DayPlanSerializer})
    def post(self, request: Request, code: str, day: str) -> Response:
        """Send a new version. It replaces the whole plan in the half-hours whose gate is open."""
        group, date, sent = group_or_404(request.user, code), day_or_404(day), NewPlanSerializer(data=request.data)
        sent.is_valid(raise_exception=True)
        rows = sent.validated_data["series"]
        series = {Key(Item(row["item"]), row["code"]): row["kwh"] for row in rows}
        if len(series) < len(rows):
            raise _refusal(say("Give at least one series, and none of them twice."))
        try:
            remarks = plans.submit(group, date, series, channel=Plan.Channel.API, by=member_of(request).user)
        except Refused as refusal:
            raise _refusal(refusal.message) from None
        return self._answer(group, day, remarks, status.HTTP_201_CREATED)

    def _answer(self, group: BalancingGroup, day: str, remarks: list[Message], code: int = 200) -> Response:
        date = day_or_404(day)
        book = PlanBook(date, date + DAY)
        versions = [
            {**vars(plan), "series": _listed(plan.series)} for plan in group.plans.filter(date=date).order_by("-pk")
        ]
        answer = {
            "series": _listed(book.counted(group).series),
            "settled_kwh": book.settled(group).plan,
            "warnings": [*remarks, *plan_checks.problems(book, group, range(SLOTS))],
            "versions": versions,
        }
        return Response(DayPlanSerializer(answer).data, code)


class GroupRecords(generics.ListAPIView[Any]):
    pagination_class = NewestFirst

    def get_queryset(self) -> QuerySet[Any]:
        if getattr(self, "swagger_fake_view", False):
            return super().get_queryset().none()
        return super().get_queryset().filter(group=group_or_404(self.request.user, self.kwargs["code"]))


class OutlookList(GroupRecords):
    """Every version of a group's yearly, monthly and weekly plans, newest first."""

    serializer_class, queryset = OutlookSerializer, Outlook.objects.all()

    @extend_schema(request=NewOutlookSerializer, responses={201: ReceiptSerializer})
    def post(self, request: Request, code: str) -> Response:
        """Send one year's, month's or week's plan."""
        group, sent = group_or_404(request.user, code), NewOutlookSerializer(data=request.data)
        sent.is_valid(raise_exception=True)
        stage, given = Stage(sent.validated_data["stage"]), sent.validated_data["rows"]
        rows = [outlooks.Figures(row["first_day"], Key(Item(row["item"]), row["code"]), row["kw"]) for row in given]
        try:
            warnings = outlooks.submit(group, stage, rows, channel=Outlook.Channel.API, by=member_of(request).user)
        except Refused as refusal:
            raise _refusal(refusal.message) from None
        return Response(ReceiptSerializer({"warnings": warnings}).data, status.HTTP_201_CREATED)


class InstructionList(GroupRecords):
    """The dispatch instructions given to a group, newest first."""

    serializer_class, queryset = InstructionSerializer, Instruction.objects.select_related("point", "group__contract")


class Imbalance(APIView):
    @extend_schema(responses=ImbalanceSerializer)
    def get(self, request: Request, code: str, month: str) -> Response:
        """A month (YYYY-MM) up to yesterday, as the facts now give it. Before the invoice it is an estimate."""
        group = group_or_404(request.user, code)
        statement, missing = overview.statement_of(group, overview.month_or_404(group, month))
        if not (statement or missing):
            raise Http404
        rows = [{"start_at": at, **asdict(row)} for at, row in statements.half_hours(statement)] if statement else []
        answer = {"amounts": statement.amounts if statement else {}, "missing": missing, "half_hours": rows}
        return Response(ImbalanceSerializer(answer).data)


urlpatterns = [
    path("groups/", GroupList.as_view(), name="group-list"),
    path("groups/<str:code>/plans/<str:day>/", DayPlan.as_view(), name="group-plan"),
    path("groups/<str:code>/outlooks/", OutlookList.as_view(), name="group-outlooks"),
    path("groups/<str:code>/instructions/", InstructionList.as_view(), name="group-instructions"),
    path("groups/<str:code>/imbalance/<str:month>/", Imbalance.as_view(), name="group-imbalance"),
]
