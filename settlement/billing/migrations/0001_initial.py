import contracts.core.clock
import contracts.core.fields
import django.db.models.deletion
import settlement.billing.kinds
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
                    name="Invoice",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        (
                            "number",
                            models.CharField(max_length=20, null=True, unique=True, verbose_name="document number"),
                        ),
                        (
                            "series",
                            models.CharField(
                                choices=settlement.billing.kinds.series_choices,
                                max_length=40,
                                verbose_name="charges for",
                            ),
                        ),
                        ("month", models.DateField(db_index=True, verbose_name="month")),
                        ("obligation_date", models.DateField(verbose_name="obligation date")),
                        (
                            "due_date",
                            models.DateField(
                                help_text="As printed. A later change is recorded beside it.", verbose_name="due date"
                            ),
                        ),
                        ("is_cancellation", models.BooleanField(default=False, verbose_name="cancellation")),
                        ("total", models.BigIntegerField(default=0, verbose_name="total with tax")),
                        ("untaxed", models.BigIntegerField(default=0, verbose_name="outside the tax")),
                        ("tax", models.BigIntegerField(default=0, verbose_name="consumption tax")),
                        ("charge_count", models.BigIntegerField(default=0, verbose_name="number of charges")),
                        ("first_date", models.DateField(null=True, verbose_name="first day")),
                        ("last_date", models.DateField(null=True, verbose_name="last day")),
                        ("by_kind", models.JSONField(default=dict, editable=False)),
                        ("issuer", models.JSONField(default=dict, editable=False)),
                        ("recipient", models.JSONField(default=dict, editable=False)),
                        ("issue_date", models.DateField(null=True, verbose_name="issue date")),
                        (
                            "contract",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="invoices",
                                to="register.contract",
                                verbose_name="contract",
                            ),
                        ),
                        (
                            "corrects",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="corrections",
                                to="billing.invoice",
                                verbose_name="corrects",
                            ),
                        ),
                        (
                            "issued_by",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                                verbose_name="issued by",
                            ),
                        ),
                        (
                            "replaces",
                            models.OneToOneField(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="replacement",
                                to="billing.invoice",
                                verbose_name="replaces",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "invoice",
                        "verbose_name_plural": "invoices",
                    },
                ),
                migrations.CreateModel(
                    name="DueDateChange",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("due_date", models.DateField(verbose_name="new due date")),
                        ("reason", contracts.core.fields.MessageField(verbose_name="reason")),
                        (
                            "changed_at",
                            models.DateTimeField(default=contracts.core.clock.now, verbose_name="changed at"),
                        ),
                        (
                            "changed_by",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                                verbose_name="changed by",
                            ),
                        ),
                        (
                            "invoice",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="due_date_changes",
                                to="billing.invoice",
                                verbose_name="invoice",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "change of due date",
                        "verbose_name_plural": "changes of due date",
                    },
                ),
                migrations.CreateModel(
                    name="Run",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("tries", models.SmallIntegerField(default=0, editable=False)),
                        ("tried_at", models.DateTimeField(editable=False, null=True)),
                        ("month", models.DateField(db_index=True, verbose_name="month")),
                        (
                            "state",
                            models.CharField(
                                choices=[
                                    ("queued", "Queued"),
                                    ("running", "Running"),
                                    ("finished", "Finished"),
                                    ("failed", "Failed"),
                                ],
                                default="queued",
                                max_length=10,
                                verbose_name="state",
                            ),
                        ),
                        (
                            "started_at",
                            models.DateTimeField(default=contracts.core.clock.now, verbose_name="started at"),
                        ),
                        ("finished_at", models.DateTimeField(null=True, verbose_name="finished at")),
                        ("issued_at", models.DateTimeField(null=True, verbose_name="issued at")),
                        (
                            "as_of_date",
                            models.DateField(default=contracts.core.clock.today, verbose_name="obligations up to"),
                        ),
                        ("is_full", models.BooleanField(default=False, verbose_name="works out every point again")),
                        ("is_to_issue", models.BooleanField(default=False, verbose_name="issues without review")),
                        ("revision", models.BigIntegerField(default=0, editable=False)),
                        ("version", models.CharField(blank=True, editable=False, max_length=64)),
                        ("phase", models.SmallIntegerField(editable=False, null=True)),
                        ("error", models.TextField(blank=True, verbose_name="error")),
                        (
                            "base",
                            models.ForeignKey(
                                editable=False,
                                null=True,
                                on_delete=django.db.models.deletion.SET_NULL,
                                related_name="+",
                                to="billing.run",
                            ),
                        ),
                        (
                            "issued_by",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                                verbose_name="issued by",
                            ),
                        ),
                        (
                            "started_by",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                                verbose_name="started by",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "settlement run",
                        "verbose_name_plural": "settlement runs",
                    },
                ),
                migrations.AddField(
                    model_name="invoice",
                    name="run",
                    field=models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="invoices",
                        to="billing.run",
                        verbose_name="settlement run",
                    ),
                ),
                migrations.CreateModel(
                    name="Chunk",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("tries", models.SmallIntegerField(default=0, editable=False)),
                        ("tried_at", models.DateTimeField(editable=False, null=True)),
                        ("source", models.CharField(max_length=40)),
                        ("part", models.JSONField(null=True)),
                        ("partial", models.JSONField(null=True)),
                        ("is_done", models.BooleanField(default=False)),
                        (
                            "run",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="chunks",
                                to="billing.run",
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="RunWarning",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("message", contracts.core.fields.MessageField(verbose_name="warning")),
                        (
                            "run",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.CASCADE, related_name="warnings", to="billing.run"
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="Hold",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("month", models.DateField(verbose_name="month")),
                        ("source", models.CharField(editable=False, max_length=40)),
                        ("subject", models.CharField(max_length=40, verbose_name="point or group")),
                        ("period_date", models.DateField(null=True, verbose_name="period opening on")),
                        ("cause", contracts.core.fields.MessageField(verbose_name="cause")),
                        ("held_at", models.DateTimeField(default=contracts.core.clock.now, verbose_name="held since")),
                        (
                            "contract",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="+",
                                to="register.contract",
                                verbose_name="contract",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "held charge",
                        "verbose_name_plural": "held charges",
                        "indexes": [models.Index(fields=["month", "subject"], name="billing_hol_month_e13e4a_idx")],
                    },
                ),
                migrations.CreateModel(
                    name="Charge",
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
                                choices=settlement.billing.kinds.kind_choices,
                                max_length=40,
                                verbose_name="kind of charge",
                            ),
                        ),
                        ("subject", models.CharField(max_length=40, verbose_name="point or group")),
                        ("period_date", models.DateField(verbose_name="period opening on")),
                        ("reference", models.CharField(blank=True, max_length=60, verbose_name="reference")),
                        ("version", models.SmallIntegerField(verbose_name="version")),
                        ("first_date", models.DateField(verbose_name="first day")),
                        ("last_date", models.DateField(verbose_name="last day")),
                        ("amount", models.BigIntegerField(verbose_name="amount")),
                        ("difference", models.BigIntegerField(verbose_name="billed on this document")),
                        ("is_estimated", models.BooleanField(default=False, verbose_name="estimated")),
                        ("movement", models.BigIntegerField(null=True, verbose_name="change from the period before")),
                        ("working", models.TextField(editable=False)),
                        (
                            "contract",
                            models.ForeignKey(
                                db_constraint=False,
                                db_index=False,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="register.contract",
                                verbose_name="contract",
                            ),
                        ),
                        (
                            "invoice",
                            models.ForeignKey(
                                db_constraint=False,
                                db_index=False,
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="charges",
                                to="billing.invoice",
                                verbose_name="invoice",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "charge",
                        "verbose_name_plural": "charges",
                        "indexes": [
                            models.Index(fields=["invoice", "id"], name="billing_cha_invoice_0ab7da_idx"),
                            models.Index(
                                condition=models.Q(("movement__isnull", False)),
                                fields=["invoice"],
                                name="charge_movers",
                            ),
                        ],
                        "constraints": [
                            models.UniqueConstraint(
                                fields=("subject", "period_date", "kind", "contract", "reference", "version"),
                                name="billed_once",
                            )
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="Reissue",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        (
                            "state",
                            models.CharField(
                                choices=[
                                    ("pending", "Awaiting approval"),
                                    ("approved", "Approved"),
                                    ("rejected", "Rejected"),
                                ],
                                default="pending",
                                editable=False,
                                max_length=10,
                                verbose_name="state",
                            ),
                        ),
                        (
                            "requested_at",
                            models.DateTimeField(
                                default=contracts.core.clock.now, editable=False, verbose_name="requested at"
                            ),
                        ),
                        ("decided_at", models.DateTimeField(editable=False, null=True, verbose_name="decided at")),
                        ("reason", models.CharField(max_length=300, verbose_name="reason")),
                        (
                            "decided_by",
                            models.ForeignKey(
                                editable=False,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                                verbose_name="decided by",
                            ),
                        ),
                        (
                            "invoice",
                            models.ForeignKey(
                                limit_choices_to={"corrects": None, "number__isnull": False},
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="billing.invoice",
                                verbose_name="invoice",
                            ),
                        ),
                        (
                            "requested_by",
                            models.ForeignKey(
                                editable=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                                verbose_name="requested by",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "request to reissue",
                        "verbose_name_plural": "requests to reissue",
                        "abstract": False,
                        "constraints": [
                            models.CheckConstraint(
                                condition=models.Q(
                                    models.Q(("state", "approved"), _negated=True),
                                    models.Q(
                                        ("decided_by__isnull", False),
                                        models.Q(("decided_by", models.F("requested_by")), _negated=True),
                                    ),
                                    _connector="OR",
                                ),
                                name="billing_reissue_second_person",
                            )
                        ],
                    },
                ),
                migrations.AddConstraint(
                    model_name="run",
                    constraint=models.UniqueConstraint(
                        condition=models.Q(("state", "running")), fields=("state",), name="one_run_at_a_time"
                    ),
                ),
                migrations.AddConstraint(
                    model_name="invoice",
                    constraint=models.UniqueConstraint(
                        condition=models.Q(("corrects", None), ("number", None)),
                        fields=("contract", "series", "obligation_date"),
                        name="one_draft_a_date",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="invoice",
                    constraint=models.UniqueConstraint(
                        condition=models.Q(("number", None)), fields=("corrects", "month"), name="one_draft_correction"
                    ),
                ),
                migrations.AddIndex(
                    model_name="chunk",
                    index=models.Index(fields=["run", "is_done"], name="billing_chu_run_id_015aed_idx"),
                ),
            ]
        )
    ]
