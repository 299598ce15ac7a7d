"""Applying by API. Staff can read here, and can decide nothing."""

from typing import Any

import django_filters
from django import forms
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import path
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import generics, serializers, status
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from contracts.applications import cases, document, queries, thread, workflow
from contracts.applications.models import Application, Attachment, Comment, State
from contracts.applications.registry import KINDS, ApplicationKind, Family, kind_choices
from contracts.register.scope import visible
from contracts.terms.messages import Refused
from portal.accounts.access import member_of
from portal.api.invoices import AnyAccept
from portal.pagination import NewestFirst, OldestFirst, Whole

LONGEST_KEY = 200


class AnswersField(serializers.DictField):
    """The form's fields by name. A value is text, a number, a boolean or null."""

    def to_internal_value(self, data: Any) -> dict[str, Any]:
        values = super().to_internal_value(data)
        if nested := [name for name, value in values.items() if isinstance(value, dict | list)]:
            raise serializers.ValidationError(
                {name: [_("Give one value, not a list or an object.")] for name in nested}
            )
        return values


class AttachmentSerializer(serializers.Serializer[Attachment]):
    id = serializers.IntegerField(read_only=True)
    name = serializers.CharField(read_only=True)
    size = serializers.IntegerField(read_only=True)
    file = serializers.FileField(write_only=True)


class ApplicationSerializer(serializers.Serializer[Application]):
    id = serializers.IntegerField()
    number = serializers.CharField()
    kind = serializers.CharField()
    state = serializers.CharField(help_text=", ".join(State.values))
    contract = serializers.CharField(source="contract.number", allow_null=True)
    point_number = serializers.CharField(allow_blank=True)
    data = serializers.DictField(child=serializers.CharField())  # type: ignore[assignment]
    answer = serializers.SerializerMethodField(help_text="The operator's answer. Empty until approval.")
    reason = serializers.CharField(allow_blank=True, help_text="Why it was returned or refused.")
    received_date = serializers.DateField(allow_null=True)
    deadline_date = serializers.DateField(allow_null=True)
    effective_date = serializers.DateField(allow_null=True)
    decided_date = serializers.DateField(allow_null=True)
    attachments = AttachmentSerializer(many=True)

    def get_answer(self, application: Application) -> dict[str, str]:
        return application.answer if application.state == State.APPROVED else {}


class ApplicationEditSerializer(serializers.Serializer[Any]):
    data = AnswersField()  # type: ignore[assignment]


class NewApplicationSerializer(ApplicationEditSerializer):
    kind = serializers.CharField(help_text="A code from /api/v1/application-kinds/.")
    draft = serializers.BooleanField(default=False, help_text="Save it without checking or submitting it.")

    def validate_kind(self, code: str) -> str:
        if code not in KINDS or KINDS[code].family is Family.OPERATOR:
            raise serializers.ValidationError(_("There is no such kind of application."))
        return code


class ApplicationMessageSerializer(serializers.Serializer[Comment]):
    text = serializers.CharField(max_length=thread.LONGEST_MESSAGE)
    is_from_operator = serializers.BooleanField(source="author.is_staff", read_only=True)
    written_at = serializers.DateTimeField(read_only=True)


class ApplicationKindSerializer(serializers.Serializer[ApplicationKind]):
    code = serializers.CharField()
    name = serializers.CharField(source="label")
    article = serializers.CharField()
    questions = serializers.SerializerMethodField()

    def get_questions(self, kind: ApplicationKind) -> list[dict[str, Any]]:
        form = kind.form(party=None)
        return [
            {
                "name": name,
                "label": str(field.label),
                "required": field.required,
                "asked_when": form.conditions(name),
                "options": [code for code, _label in field.choices if code] if _has_options(field) else [],  # type: ignore[attr-defined]
            }
            for name, field in form.fields.items()
        ]


def _has_options(field: forms.Field) -> bool:
    return isinstance(field, forms.ChoiceField) and not isinstance(field, forms.ModelChoiceField)


class ApplicationFilters(django_filters.FilterSet):
    state = django_filters.ChoiceFilter(choices=State.choices)
    kind = django_filters.ChoiceFilter(choices=kind_choices)
    point_number = django_filters.CharFilter()
    decided_from = django_filters.DateFilter("decided_date", "gte")


class OwnApplications(generics.GenericAPIView[Any]):
    """A broken rule is a 400 that lists the causes by field. A step that the state does not allow is a 409."""

    serializer_class: Any = ApplicationSerializer
    queryset = Application.objects.none()

    def get_queryset(self) -> QuerySet[Any]:
        return queries.applications_for(self.request.user).defer("outcome").prefetch_related("attachments")

    def handle_exception(self, exc: Exception) -> Response:
        if isinstance(exc, cases.Unacceptable):
            causes: dict[str, list[str]] = {}
            for message, field in exc.problems:
                causes.setdefault(field or "non_field_errors", []).append(str(message))
            return Response({"data": causes}, status.HTTP_400_BAD_REQUEST)
        if isinstance(exc, Refused):
            return Response({"detail": str(exc)}, status.HTTP_409_CONFLICT)
        return super().handle_exception(exc)

    def read(self, serializer: type[serializers.Serializer[Any]]) -> Any:
        sent = serializer(data=self.request.data)
        sent.is_valid(raise_exception=True)
        return sent.validated_data

    def known(self, kind: str, data: dict[str, Any]) -> dict[str, Any]:
        if unknown := data.keys() - KINDS[kind].form(party=None).fields.keys():
            raise serializers.ValidationError({"data": {name: [_("The form has no such field.")] for name in unknown}})
        return data


class ApplicationList(OwnApplications, generics.ListAPIView[Any]):
    """Your applications, newest first."""

    filterset_class = ApplicationFilters
    pagination_class = NewestFirst

    @extend_schema(
        request=NewApplicationSerializer,
        responses={201: ApplicationSerializer, 200: ApplicationSerializer},
        parameters=[OpenApiParameter("Idempotency-Key", str, "header", description="Up to 200 characters.")],
    )
    def post(self, request: Any) -> Response:
        """Submit an application, or store nothing. A repeat under the same key gives the first one, with a 200."""
        sent, key = self.read(NewApplicationSerializer), request.headers.get("Idempotency-Key", "")
        if len(key) > LONGEST_KEY or not key.isprintable():
            raise serializers.ValidationError({"Idempotency-Key": [_("Use up to 200 printable characters.")]})
        data, party = self.known(sent["kind"], sent["data"]), member_of(request).party
        made, is_new = workflow.send_in(
            sent["kind"], data, party=party, by=request.user, key=key, as_draft=sent["draft"]
        )
        return Response(ApplicationSerializer(made).data, status.HTTP_201_CREATED if is_new else status.HTTP_200_OK)


class ApplicationDetail(OwnApplications, generics.RetrieveAPIView[Any]):
    @extend_schema(request=ApplicationEditSerializer)
    def put(self, request: Any, pk: int) -> Response:
        """Replace its data. It must then be submitted again."""
        application = self.get_object()
        data = self.known(application.kind, self.read(ApplicationEditSerializer)["data"])
        return Response(ApplicationSerializer(workflow.edit(application, data, by=request.user)).data)


class Submit(OwnApplications):
    @extend_schema(request=None)
    def post(self, request: Any, pk: int) -> Response:
        """Submit a draft, or an application that was returned."""
        return Response(ApplicationSerializer(workflow.submit(self.get_object(), by=request.user)).data)


class Withdraw(OwnApplications):
    @extend_schema(request=None)
    def post(self, request: Any, pk: int) -> Response:
        """Withdraw an application that has not been decided."""
        return Response(ApplicationSerializer(workflow.withdraw(self.get_object(), by=request.user)).data)


class Messages(OwnApplications):
    serializer_class = ApplicationMessageSerializer
    pagination_class = OldestFirst

    @extend_schema(responses=ApplicationMessageSerializer(many=True))
    def get(self, request: Request, pk: int) -> Response:
        """The thread with the operator."""
        page = self.paginate_queryset(visible(request.user, self.get_object().comments.select_related("author")))
        return self.get_paginated_response(self.get_serializer(page, many=True).data)

    @extend_schema(responses={201: ApplicationMessageSerializer})
    def post(self, request: Any, pk: int) -> Response:
        """Write to the operator."""
        comment = thread.write(self.get_object(), self.read(self.serializer_class)["text"], by=request.user)
        return Response(self.get_serializer(comment).data, status.HTTP_201_CREATED)


class Attach(OwnApplications):
    serializer_class = AttachmentSerializer
    parser_classes = [MultiPartParser]

    @extend_schema(responses={201: AttachmentSerializer})
    def post(self, request: Any, pk: int) -> Response:
        """Attach a file of up to 10 MB. A finished review starts again."""
        attachment = thread.attach(self.get_object(), self.read(AttachmentSerializer)["file"], by=request.user)
        return Response(self.get_serializer(attachment).data, status.HTTP_201_CREATED)


class Download(OwnApplications):
    content_negotiation_class = AnyAccept

    @extend_schema(responses={(200, "application/octet-stream"): OpenApiTypes.BINARY})
    def get(self, request: Request, pk: int, attachment: int) -> HttpResponse:
        """One attachment."""
        return document.attachment_response(get_object_or_404(self.get_object().attachments, pk=attachment))


class Document(OwnApplications):
    content_negotiation_class = AnyAccept

    @extend_schema(responses={(200, "application/pdf"): OpenApiTypes.BINARY})
    def get(self, request: Request, pk: int) -> HttpResponse:
        """The contract document or the answer, once the application is approved."""
        return document.document_response(self.get_object())


class Kinds(generics.GenericAPIView[Any]):
    serializer_class = ApplicationKindSerializer
    filter_backends = ()
    pagination_class = Whole

    @extend_schema(responses=ApplicationKindSerializer(many=True))
    def get(self, request: Request) -> Response:
        """Each kind of application, with the fields that its `data` takes."""
        kinds = [kind for family in queries.kinds_by_family().values() for kind in family]
        return self.get_paginated_response(self.get_serializer(kinds, many=True).data)


urlpatterns = [
    path("application-kinds/", Kinds.as_view(), name="application-kinds"),
    path("applications/", ApplicationList.as_view(), name="application-list"),
    path("applications/<int:pk>/", ApplicationDetail.as_view(), name="application-detail"),
    path("applications/<int:pk>/submit/", Submit.as_view(), name="application-submit"),
    path("applications/<int:pk>/withdraw/", Withdraw.as_view(), name="application-withdraw"),
    path("applications/<int:pk>/messages/", Messages.as_view(), name="application-messages"),
    path("applications/<int:pk>/attachments/", Attach.as_view(), name="application-attach"),
    path("applications/<int:pk>/attachments/<int:attachment>/", Download.as_view(), name="application-attachment"),
    path("applications/<int:pk>/pdf/", Document.as_view(), name="application-pdf"),
]
