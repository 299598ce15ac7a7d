import contracts.applications.registry
import contracts.core.clock
import django.db.models.deletion
import django_fsm
from django.conf import settings
from django.db import migrations, models

from contracts.core.operations import CreateApp


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("core", "0001_initial"),
        ("register", "0001_initial"),
    ]

    operations = [
        CreateApp(
            [
                migrations.CreateModel(
                    name="Application",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        (
                            "kind",
                            models.CharField(
                                choices=contracts.applications.registry.kind_choices,
                                max_length=40,
                                verbose_name="kind of application",
                            ),
                        ),
                        (
                            "state",
                            django_fsm.FSMField(
                                choices=[
                                    ("draft", "Draft application"),
                                    ("submitted", "Submitted"),
                                    ("in_review", "In review"),
                                    ("returned", "Returned for changes"),
                                    ("approved", "Approved"),
                                    ("refused", "Application refused"),
                                    ("withdrawn", "Withdrawn"),
                                    ("lapsed", "Lapsed"),
                                ],
                                db_index=True,
                                default="draft",
                                max_length=50,
                                verbose_name="state",
                            ),
                        ),
                        ("is_by_operator", models.BooleanField(default=False, verbose_name="by the operator")),
                        ("data", models.JSONField(default=dict)),
                        ("answer", models.JSONField(default=dict)),
                        ("checked", models.JSONField(default=list)),
                        ("outcome", models.JSONField(default=dict)),
                        ("revision", models.PositiveIntegerField(default=1)),
                        (
                            "point_number",
                            models.CharField(blank=True, db_index=True, max_length=22, verbose_name="point number"),
                        ),
                        ("effective_date", models.DateField(null=True, verbose_name="takes effect on")),
                        ("received_date", models.DateField(null=True, verbose_name="received on")),
                        ("deadline_date", models.DateField(null=True, verbose_name="answer due by")),
                        ("reason", models.TextField(blank=True, verbose_name="reason")),
                        ("idempotency_key", models.CharField(blank=True, max_length=200)),
                        ("fingerprint", models.CharField(blank=True, max_length=64)),
                        (
                            "created_at",
                            models.DateTimeField(default=contracts.core.clock.now, verbose_name="created at"),
                        ),
                        ("decided_date", models.DateField(null=True, verbose_name="decided on")),
                        (
                            "contract",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="applications",
                                to="register.contract",
                                verbose_name="contract",
                            ),
                        ),
                        (
                            "created_by",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                                verbose_name="drafted by",
                            ),
                        ),
                        (
                            "decided_by",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                                verbose_name="decided by",
                            ),
                        ),
                        ("handlers", models.ManyToManyField(related_name="+", to=settings.AUTH_USER_MODEL)),
                        (
                            "party",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="applications",
                                to="register.party",
                                verbose_name="party",
                            ),
                        ),
                        (
                            "reviewed_by",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                                verbose_name="reviewed by",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "application",
                        "verbose_name_plural": "applications",
                    },
                ),
                migrations.CreateModel(
                    name="Attachment",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("name", models.CharField(max_length=255, verbose_name="file name")),
                        ("size", models.PositiveIntegerField()),
                        ("content", models.BinaryField()),
                        ("added_at", models.DateTimeField(default=contracts.core.clock.now)),
                        (
                            "added_by",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                        (
                            "application",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="attachments",
                                to="applications.application",
                            ),
                        ),
                    ],
                    options={
                        "ordering": ["pk"],
                    },
                ),
                migrations.CreateModel(
                    name="Batch",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("tries", models.SmallIntegerField(default=0, editable=False)),
                        ("tried_at", models.DateTimeField(editable=False, null=True)),
                        (
                            "kind",
                            models.CharField(
                                choices=contracts.applications.registry.kind_choices,
                                max_length=40,
                                verbose_name="kind of application",
                            ),
                        ),
                        ("name", models.CharField(max_length=255, verbose_name="file name")),
                        ("language", models.CharField(max_length=10)),
                        (
                            "created_at",
                            models.DateTimeField(default=contracts.core.clock.now, verbose_name="created at"),
                        ),
                        ("is_working", models.BooleanField(default=True)),
                        (
                            "created_by",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                        (
                            "party",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="register.party"
                            ),
                        ),
                        (
                            "submitted_by",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                    ],
                    options={
                        "abstract": False,
                    },
                ),
                migrations.CreateModel(
                    name="BatchRow",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("line", models.PositiveIntegerField()),
                        ("data", models.JSONField()),
                        (
                            "result",
                            models.CharField(
                                choices=[
                                    ("unchecked", "Not checked yet"),
                                    ("good", "Can be submitted"),
                                    ("bad", "Cannot be accepted"),
                                    ("submitted", "Submitted"),
                                ],
                                default="unchecked",
                                max_length=10,
                            ),
                        ),
                        ("problems", models.JSONField(default=list)),
                        (
                            "application",
                            models.OneToOneField(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="applications.application",
                            ),
                        ),
                        (
                            "batch",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="rows",
                                to="applications.batch",
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="Comment",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("text", models.TextField(verbose_name="message")),
                        ("is_internal", models.BooleanField(default=False, verbose_name="internal note")),
                        ("written_at", models.DateTimeField(default=contracts.core.clock.now)),
                        (
                            "application",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="comments",
                                to="applications.application",
                            ),
                        ),
                        (
                            "author",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                    ],
                    options={
                        "ordering": ["pk"],
                    },
                ),
                migrations.CreateModel(
                    name="ContractPeriod",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("end_date", models.DateField(db_index=True)),
                        (
                            "contract",
                            models.OneToOneField(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="period",
                                to="register.contract",
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="Interconnection",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        (
                            "contract",
                            models.OneToOneField(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="interconnection",
                                to="register.contract",
                            ),
                        ),
                        (
                            "point",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="interconnections",
                                to="register.point",
                            ),
                        ),
                    ],
                ),
                migrations.AddConstraint(
                    model_name="application",
                    constraint=models.UniqueConstraint(
                        condition=models.Q(("idempotency_key", ""), _negated=True),
                        fields=("party", "idempotency_key"),
                        name="one_application_a_key",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="application",
                    constraint=models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("state", "approved"), _negated=True),
                            models.Q(
                                ("decided_by__isnull", False),
                                ("reviewed_by__isnull", False),
                                models.Q(("decided_by", models.F("reviewed_by")), _negated=True),
                                models.Q(("decided_by", models.F("created_by")), _negated=True),
                            ),
                            _connector="OR",
                        ),
                        name="application_approved_by_a_second_person",
                    ),
                ),
            ]
        )
    ]
