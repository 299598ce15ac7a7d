"""A party's balance, its unpaid documents and its ledger entries."""

from typing import Any

import django_filters
from django.db.models import QuerySet
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import generics, serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from contracts.register.scope import visible
from portal.accounts.access import member_of
from portal.pagination import OldestFirst
from settlement.ledger import queries
from settlement.ledger.books import books_of
from settlement.ledger.models import Posting
from settlement.ledger.models.entries import PARTY_ACCOUNTS


class OpenItemSerializer(serializers.Serializer[Any]):
    document = serializers.CharField(source="invoice.number", allow_null=True)
    description = serializers.CharField(source="memo")
    obligation_date = serializers.DateField(source="debt.obligation_date")
    due_date = serializers.DateField(source="debt.due_date")
    amount = serializers.IntegerField(source="debt.amount", help_text="Net of credit notes and write-offs.")
    paid = serializers.IntegerField()
    outstanding = serializers.IntegerField()


class BalanceSerializer(serializers.Serializer[Any]):
    """Whole yen with tax."""

    party = serializers.CharField()
    balance = serializers.IntegerField(help_text="Positive when the party owes the operator.")
    credit = serializers.IntegerField(help_text="Paid, and not yet taken by any debt.")
    deposits = serializers.IntegerField(help_text="Held apart from the balance.")
    receivable = OpenItemSerializer(many=True, help_text="What the party has to pay, oldest obligation first.")
    payable = OpenItemSerializer(many=True, help_text="What the operator has to pay.")


class StatementEntrySerializer(serializers.Serializer[Posting]):
    entry = serializers.IntegerField(source="entry_id")
    date = serializers.DateField(source="entry.posting_date")
    kind = serializers.CharField(source="entry.kind")
    description = serializers.CharField(source="entry.memo")
    document = serializers.CharField(source="entry.invoice.number", allow_null=True)
    reverses = serializers.IntegerField(source="entry.reverses_id", allow_null=True)
    amount = serializers.IntegerField(help_text="Positive when it adds to what the party owes.")


class StatementFilters(django_filters.FilterSet):
    first_day = django_filters.DateFilter("entry__posting_date", "gte")
    last_day = django_filters.DateFilter("entry__posting_date", "lte")


class Balance(APIView):
    @extend_schema(responses=BalanceSerializer)
    def get(self, request: Request) -> Response:
        """Your balance now, with each debt that is unpaid in either direction."""
        party = member_of(request).party
        books = books_of(party.pk)
        figures = {name: getattr(books, name) for name in ("balance", "credit", "receivable", "payable")}
        data = {"party": party.code, "deposits": queries.deposits_held(party.pk), **figures}
        return Response(BalanceSerializer(data).data)


class EntryList(generics.ListAPIView[Posting]):
    """Your ledger entries in the order in which they were posted. Their amounts add up to your balance."""

    serializer_class = StatementEntrySerializer
    queryset = Posting.objects.none()
    filterset_class = StatementFilters
    pagination_class = OldestFirst

    def get_queryset(self) -> QuerySet[Posting]:
        if getattr(self, "swagger_fake_view", False):
            return super().get_queryset()
        postings = Posting.objects.filter(account__in=PARTY_ACCOUNTS, entry__party=member_of(self.request).party)
        return visible(self.request.user, postings).select_related("entry__invoice")


urlpatterns = [
    path("statement/", Balance.as_view(), name="statement"),
    path("statement/entries/", EntryList.as_view(), name="statement-entries"),
]
