import django.core.validators
import django.db.models.deletion
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import contracts.core.clock
import contracts.core.fields
import settlement.levy.models
from contracts.core.operations import CreateApp


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("core", "0001_initial"),
        ("imports", "0001_initial"),
        ("register", "0001_initial"),
    ]

    operations = [
        CreateApp(
            [
                migrations.CreateModel(
                    name="UnitPrice",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("effective_date", models.DateField(unique=True, verbose_name="effective date")),
                        (
                            "unit_price",
                            contracts.core.fields.ExactField(
                                decimal_places=4,
                                max_digits=20,
                                validators=[
                                    django.core.validators.MinValueValidator(0),
                                    django.core.validators.MaxValueValidator(10000),
                                ],
                                verbose_name="yen a kWh, with tax",
                            ),
                        ),
                        (
                            "source",
                            models.CharField(
                                help_text="It is printed in the working.",
                                max_length=200,
                                verbose_name="source of the price",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "change levy unit price",
                        "verbose_name_plural": "change levy unit prices",
                        "ordering": ["effective_date"],
                    },
                ),
                migrations.CreateModel(
                    name="Capacity",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("line", models.CharField(max_length=100, verbose_name="interconnector and direction")),
                        ("date", models.DateField(db_index=True, verbose_name="day of use")),
                        (
                            "cutoff",
                            models.CharField(
                                choices=settlement.levy.models.cutoff_choices,
                                max_length=15,
                                verbose_name="cut-off time",
                            ),
                        ),
                        ("half_hours", models.JSONField(editable=False)),
                        (
                            "measure",
                            models.CharField(
                                choices=[("operable", "Operable capacity"), ("free", "Free capacity")],
                                max_length=10,
                                verbose_name="kind of capacity",
                            ),
                        ),
                        (
                            "loaded_file",
                            models.ForeignKey(
                                db_constraint=False,
                                db_index=False,
                                editable=False,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="imports.loadedfile",
                                verbose_name="loaded file",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "interconnector capacity",
                        "verbose_name_plural": "interconnector capacities",
                    },
                ),
                migrations.CreateModel(
                    name="HistoricalUnitPrice",
                    fields=[
                        ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                        ("effective_date", models.DateField(db_index=True, verbose_name="effective date")),
                        (
                            "unit_price",
                            contracts.core.fields.ExactField(
                                decimal_places=4,
                                max_digits=20,
                                validators=[
                                    django.core.validators.MinValueValidator(0),
                                    django.core.validators.MaxValueValidator(10000),
                                ],
                                verbose_name="yen a kWh, with tax",
                            ),
                        ),
                        (
                            "source",
                            models.CharField(
                                help_text="It is printed in the working.",
                                max_length=200,
                                verbose_name="source of the price",
                            ),
                        ),
                        ("history_id", models.AutoField(primary_key=True, serialize=False)),
                        ("history_date", models.DateTimeField(db_index=True)),
                        ("history_change_reason", models.CharField(max_length=100, null=True)),
                        (
                            "history_type",
                            models.CharField(
                                choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                            ),
                        ),
                        (
                            "history_user",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.SET_NULL,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical change levy unit price",
                        "verbose_name_plural": "historical change levy unit prices",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="UsePlan",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("line", models.CharField(max_length=100, verbose_name="interconnector and direction")),
                        ("date", models.DateField(db_index=True, verbose_name="day of use")),
                        (
                            "cutoff",
                            models.CharField(
                                choices=settlement.levy.models.cutoff_choices,
                                max_length=15,
                                verbose_name="cut-off time",
                            ),
                        ),
                        ("half_hours", models.JSONField(editable=False)),
                        (
                            "contract",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="use_plans",
                                to="register.contract",
                                verbose_name="contract",
                            ),
                        ),
                        (
                            "loaded_file",
                            models.ForeignKey(
                                db_constraint=False,
                                db_index=False,
                                editable=False,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="imports.loadedfile",
                                verbose_name="loaded file",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "interconnector use plan",
                        "verbose_name_plural": "interconnector use plans",
                    },
                ),
                migrations.CreateModel(
                    name="Exemption",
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
                        (
                            "line",
                            models.CharField(blank=True, max_length=100, verbose_name="interconnector and direction"),
                        ),
                        (
                            "levy",
                            models.CharField(
                                blank=True,
                                choices=settlement.levy.models.levy_choices,
                                help_text="Leave blank for both levies.",
                                max_length=10,
                                verbose_name="levy exempted",
                            ),
                        ),
                        ("starts_at", models.DateTimeField(verbose_name="starts at")),
                        ("ends_at", models.DateTimeField(verbose_name="ends at")),
                        (
                            "ground",
                            models.CharField(
                                choices=settlement.levy.models.ground_choices,
                                max_length=10,
                                verbose_name="ground for exemption",
                            ),
                        ),
                        (
                            "reference",
                            models.CharField(max_length=200, verbose_name="OCCTO's decision (number and date)"),
                        ),
                        ("evidence", models.TextField(max_length=2000, verbose_name="evidence for the exemption")),
                        (
                            "is_revoked",
                            models.BooleanField(default=False, editable=False, verbose_name="exemption revoked"),
                        ),
                        (
                            "contract",
                            models.ForeignKey(
                                limit_choices_to={"kind": "change_levy"},
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="levy_exemptions",
                                to="register.contract",
                                verbose_name="contract",
                            ),
                        ),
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
                        "verbose_name": "exemption from the change levy",
                        "verbose_name_plural": "exemptions from the change levy",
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
                                name="levy_exemption_second_person",
                            ),
                            models.CheckConstraint(
                                condition=models.Q(("ends_at__gt", models.F("starts_at"))),
                                name="exemption_ends_after_start",
                                violation_error_message="The end must come after the start.",
                            ),
                        ],
                    },
                ),
            ]
        )
    ]
