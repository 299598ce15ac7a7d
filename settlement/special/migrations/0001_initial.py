from decimal import Decimal

import django.core.validators
import django.db.models.deletion
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import contracts.core.clock
import contracts.core.fields
import contracts.register.models.points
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
                    name="CurtailmentHours",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("starts_at", models.DateTimeField(verbose_name="began at")),
                        ("ends_at", models.DateTimeField(verbose_name="ended at")),
                    ],
                    options={
                        "verbose_name": "announced curtailment hours",
                        "verbose_name_plural": "announced curtailment hours",
                        "abstract": False,
                        "constraints": [
                            models.CheckConstraint(
                                condition=models.Q(("ends_at__gt", models.F("starts_at"))),
                                name="special_curtailmenthours_ends_after_start",
                                violation_error_message="The end date must come after the start date.",
                            )
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="Disaster",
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
                        ("name", models.CharField(max_length=100, verbose_name="name of the disaster")),
                        ("disaster_date", models.DateField(verbose_name="day of the disaster")),
                        ("designated_date", models.DateField(verbose_name="day the disaster was designated")),
                        ("requested_date", models.DateField(verbose_name="day relief was requested")),
                        (
                            "point_numbers",
                            models.TextField(
                                blank=True,
                                help_text="Supply and receiving point numbers, one a line. Retailers can apply for more points later.",
                                verbose_name="points that were damaged",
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
                        "verbose_name": "declaration of a disaster",
                        "verbose_name_plural": "declaration of a disaster",
                        "abstract": False,
                    },
                ),
                migrations.CreateModel(
                    name="Estimate",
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
                        ("first_date", models.DateField(verbose_name="first day agreed")),
                        ("last_date", models.DateField(verbose_name="last day agreed")),
                        (
                            "method",
                            models.CharField(
                                choices=[
                                    ("last_month", "The month before (別表8(2)イ(イ))"),
                                    ("last_year", "The same month last year (別表8(2)イ(イ))"),
                                    ("three_months", "The three months before (別表8(2)イ(ロ))"),
                                    ("load", "Load and hours of use (別表8(2)ロ)"),
                                    ("new_meter", "Ten days or more on the new meter (別表8(2)ハ)"),
                                    ("check_meter", "A check meter (別表8(2)ニ)"),
                                    ("error", "Correcting a known error (別表8(2)ホ)"),
                                    ("total", "A metered total without half-hours (約款31(31))"),
                                ],
                                max_length=15,
                                verbose_name="method of estimate",
                            ),
                        ),
                        ("kwh", models.BigIntegerField(verbose_name="agreed energy (kWh)")),
                        (
                            "daytime_kwh",
                            models.BigIntegerField(blank=True, null=True, verbose_name="of which daytime (kWh)"),
                        ),
                        ("working", contracts.core.fields.MessageField(verbose_name="how it was worked out")),
                        ("reason", models.TextField(max_length=2000, verbose_name="what happened, and who agreed")),
                        ("is_rounded", models.BooleanField(editable=False)),
                        ("discarded", models.JSONField(editable=False, null=True)),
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
                            "point",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="register.point",
                                verbose_name="point number",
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
                        "verbose_name": "estimated reading",
                        "verbose_name_plural": "estimated readings",
                        "abstract": False,
                    },
                ),
                migrations.CreateModel(
                    name="HistoricalBackup",
                    fields=[
                        ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                        ("start_date", models.DateField(verbose_name="applies from")),
                        ("end_date", models.DateField(blank=True, null=True, verbose_name="no longer applies from")),
                        (
                            "kw",
                            models.PositiveIntegerField(
                                validators=[django.core.validators.MinValueValidator(1)],
                                verbose_name="backup power (kW)",
                            ),
                        ),
                        (
                            "has_light_load_measure",
                            models.BooleanField(default=False, verbose_name="light-load measure applies (附則14(1))"),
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
                        (
                            "point",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                limit_choices_to={"kind": "supply"},
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="register.point",
                                verbose_name="supply point number",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical backup for own generation",
                        "verbose_name_plural": "historical backup for own generation",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalBackupUse",
                    fields=[
                        ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                        ("starts_at", models.DateTimeField(verbose_name="began at")),
                        ("ends_at", models.DateTimeField(verbose_name="ended at")),
                        (
                            "is_for_light_load",
                            models.BooleanField(
                                default=False,
                                help_text="It counts as ordinary backup use all the same if it goes outside the hours of light load.",
                                verbose_name="declared under the light-load measure",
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
                        (
                            "point",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                limit_choices_to={"kind": "supply"},
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="register.point",
                                verbose_name="supply point number",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical use of backup",
                        "verbose_name_plural": "historical use of backup",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalCurtailmentHours",
                    fields=[
                        ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                        ("starts_at", models.DateTimeField(verbose_name="began at")),
                        ("ends_at", models.DateTimeField(verbose_name="ended at")),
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
                        "verbose_name": "historical announced curtailment hours",
                        "verbose_name_plural": "historical announced curtailment hours",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalMeter",
                    fields=[
                        ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                        (
                            "serial",
                            models.CharField(
                                db_index=True,
                                max_length=30,
                                validators=[
                                    django.core.validators.RegexValidator(
                                        "\\A[0-9A-Za-z][0-9A-Za-z_-]*\\Z",
                                        "Use letters, digits, hyphens and underscores.",
                                    )
                                ],
                                verbose_name="meter number",
                            ),
                        ),
                        (
                            "role",
                            models.CharField(
                                choices=[
                                    ("point", "Billing: gives the point's readings"),
                                    ("own", "Billing: has readings of its own"),
                                    ("register", "Billing: has no half-hours (附則8)"),
                                    ("storage", "Not added: measures storage (附則4)"),
                                    ("check", "Not added: check meter (別表8)"),
                                    ("equipment", "Not added: equipment point (機器点)"),
                                ],
                                default="point",
                                help_text="A point's billing meters are added together, so list every one of them.",
                                max_length=10,
                                verbose_name="use of the meter",
                            ),
                        ),
                        ("installed_at", models.DateTimeField(verbose_name="fitted at")),
                        ("removed_at", models.DateTimeField(blank=True, null=True, verbose_name="taken out at")),
                        (
                            "multiplier",
                            contracts.core.fields.ExactField(
                                decimal_places=6,
                                default=Decimal("1"),
                                help_text="1 if its readings are in kWh.",
                                max_digits=20,
                                validators=[
                                    django.core.validators.MinValueValidator(Decimal("0.001")),
                                    django.core.validators.MaxValueValidator(100000),
                                ],
                                verbose_name="meter multiplier",
                            ),
                        ),
                        (
                            "loss_percent",
                            contracts.core.fields.ExactField(
                                decimal_places=6,
                                default=Decimal("0"),
                                help_text="附則7: usually 3 for a meter behind the site's transformer. Negative if it is on the other side.",
                                max_digits=20,
                                validators=[
                                    django.core.validators.MinValueValidator(-20),
                                    django.core.validators.MaxValueValidator(20),
                                ],
                                verbose_name="metering loss rate (%)",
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
                        (
                            "point",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="register.point",
                                verbose_name="point number",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical meter",
                        "verbose_name_plural": "historical meters",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalPowerFactorChange",
                    fields=[
                        ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                        ("start_date", models.DateField(verbose_name="applies from")),
                        ("end_date", models.DateField(blank=True, null=True, verbose_name="no longer applies from")),
                        (
                            "percent",
                            models.PositiveSmallIntegerField(
                                validators=[
                                    django.core.validators.MinValueValidator(1),
                                    django.core.validators.MaxValueValidator(100),
                                ],
                                verbose_name="new power factor (%)",
                            ),
                        ),
                        (
                            "earlier_percent",
                            models.PositiveSmallIntegerField(
                                blank=True,
                                help_text="Give it if equipment changed: that one period is then prorated between the two. Leave it blank for an agreed factor, which holds for the whole of every period that it reaches.",
                                null=True,
                                validators=[
                                    django.core.validators.MinValueValidator(1),
                                    django.core.validators.MaxValueValidator(100),
                                ],
                                verbose_name="power factor before the equipment changed (%)",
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
                        (
                            "point",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                limit_choices_to={"kind": "supply"},
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="register.point",
                                verbose_name="supply point number",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical change of power factor",
                        "verbose_name_plural": "historical change of power factor",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalRelief",
                    fields=[
                        ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                        (
                            "idle_until_date",
                            models.DateField(
                                blank=True,
                                help_text="As agreed. If blank, the readings decide, and a point with no meter gets no daily discount.",
                                null=True,
                                verbose_name="day use resumed",
                            ),
                        ),
                        (
                            "unusable_kw",
                            contracts.core.fields.ExactField(
                                blank=True,
                                decimal_places=6,
                                help_text="附則20(6). Count 10 A or 1 kVA as 1 kW.",
                                max_digits=20,
                                null=True,
                                validators=[
                                    django.core.validators.MinValueValidator(0),
                                    django.core.validators.MaxValueValidator(1000000000),
                                ],
                                verbose_name="power out of service (kW)",
                            ),
                        ),
                        ("repaired_date", models.DateField(blank=True, null=True, verbose_name="day it was repaired")),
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
                            "disaster",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                limit_choices_to={"state": "approved"},
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="special.disaster",
                                verbose_name="disaster",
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
                        (
                            "point",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                limit_choices_to={"kind": "supply"},
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="register.point",
                                verbose_name="supply point number",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical disaster relief for a supply point",
                        "verbose_name_plural": "historical disaster relief for a supply point",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalSplit",
                    fields=[
                        ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                        ("start_date", models.DateField(verbose_name="applies from")),
                        ("end_date", models.DateField(blank=True, null=True, verbose_name="no longer applies from")),
                        (
                            "form",
                            models.CharField(
                                choices=[
                                    ("notified", "By notified energy (約款15(2)イ(イ))"),
                                    ("base", "By base energy (約款15(2)イ(ロ))"),
                                    ("hours", "By hours of supply (約款15(2)ロ)"),
                                ],
                                max_length=10,
                                verbose_name="form of split supply",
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
                        (
                            "point",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                limit_choices_to={"kind": "supply"},
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="register.point",
                                verbose_name="supply point number",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical split supply",
                        "verbose_name_plural": "historical split supply",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalStandbyUse",
                    fields=[
                        ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                        ("starts_at", models.DateTimeField(verbose_name="began at")),
                        ("ends_at", models.DateTimeField(verbose_name="ended at")),
                        (
                            "line",
                            models.CharField(
                                choices=[("standby_a", "Standby service A"), ("standby_b", "Standby service B")],
                                max_length=10,
                                verbose_name="standby line",
                            ),
                        ),
                        (
                            "is_excused",
                            models.BooleanField(default=False, verbose_name="excess is the operator's fault"),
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
                        (
                            "point",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                limit_choices_to={"kind": "supply"},
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="register.point",
                                verbose_name="supply point number",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical use of a standby line",
                        "verbose_name_plural": "historical use of a standby line",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalStorage",
                    fields=[
                        ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                        ("start_date", models.DateField(verbose_name="applies from")),
                        ("end_date", models.DateField(blank=True, null=True, verbose_name="no longer applies from")),
                        (
                            "loss_percent",
                            contracts.core.fields.ExactField(
                                decimal_places=6,
                                max_digits=20,
                                validators=[
                                    django.core.validators.MinValueValidator(0),
                                    django.core.validators.MaxValueValidator(100),
                                ],
                                verbose_name="storage loss rate (%)",
                            ),
                        ),
                        (
                            "storage_kw",
                            contracts.core.fields.ExactField(
                                decimal_places=6,
                                max_digits=20,
                                validators=[
                                    django.core.validators.MinValueValidator(0),
                                    django.core.validators.MaxValueValidator(1000000000),
                                ],
                                verbose_name="maximum power into storage (kW)",
                            ),
                        ),
                        (
                            "other_kw",
                            contracts.core.fields.ExactField(
                                decimal_places=6,
                                max_digits=20,
                                validators=[
                                    django.core.validators.MinValueValidator(0),
                                    django.core.validators.MaxValueValidator(1000000000),
                                ],
                                verbose_name="maximum power of other use (kW)",
                            ),
                        ),
                        (
                            "storage_percent",
                            contracts.core.fields.ExactField(
                                blank=True,
                                decimal_places=6,
                                help_text="Blank if a meter measures storage.",
                                max_digits=20,
                                null=True,
                                validators=[
                                    django.core.validators.MinValueValidator(0),
                                    django.core.validators.MaxValueValidator(100),
                                ],
                                verbose_name="agreed share of energy into storage (%)",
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
                        (
                            "point",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                limit_choices_to={"kind": "supply"},
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="register.point",
                                verbose_name="supply point number",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical storage measure",
                        "verbose_name_plural": "historical storage measure",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="Meter",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        (
                            "serial",
                            models.CharField(
                                max_length=30,
                                unique=True,
                                validators=[
                                    django.core.validators.RegexValidator(
                                        "\\A[0-9A-Za-z][0-9A-Za-z_-]*\\Z",
                                        "Use letters, digits, hyphens and underscores.",
                                    )
                                ],
                                verbose_name="meter number",
                            ),
                        ),
                        (
                            "role",
                            models.CharField(
                                choices=[
                                    ("point", "Billing: gives the point's readings"),
                                    ("own", "Billing: has readings of its own"),
                                    ("register", "Billing: has no half-hours (附則8)"),
                                    ("storage", "Not added: measures storage (附則4)"),
                                    ("check", "Not added: check meter (別表8)"),
                                    ("equipment", "Not added: equipment point (機器点)"),
                                ],
                                default="point",
                                help_text="A point's billing meters are added together, so list every one of them.",
                                max_length=10,
                                verbose_name="use of the meter",
                            ),
                        ),
                        ("installed_at", models.DateTimeField(verbose_name="fitted at")),
                        ("removed_at", models.DateTimeField(blank=True, null=True, verbose_name="taken out at")),
                        (
                            "multiplier",
                            contracts.core.fields.ExactField(
                                decimal_places=6,
                                default=Decimal("1"),
                                help_text="1 if its readings are in kWh.",
                                max_digits=20,
                                validators=[
                                    django.core.validators.MinValueValidator(Decimal("0.001")),
                                    django.core.validators.MaxValueValidator(100000),
                                ],
                                verbose_name="meter multiplier",
                            ),
                        ),
                        (
                            "loss_percent",
                            contracts.core.fields.ExactField(
                                decimal_places=6,
                                default=Decimal("0"),
                                help_text="附則7: usually 3 for a meter behind the site's transformer. Negative if it is on the other side.",
                                max_digits=20,
                                validators=[
                                    django.core.validators.MinValueValidator(-20),
                                    django.core.validators.MaxValueValidator(20),
                                ],
                                verbose_name="metering loss rate (%)",
                            ),
                        ),
                        (
                            "point",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="register.point",
                                verbose_name="point number",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "meter",
                        "verbose_name_plural": "meters",
                    },
                ),
                migrations.CreateModel(
                    name="HistoricalRegisterReading",
                    fields=[
                        ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                        ("date", models.DateField(verbose_name="reading date")),
                        (
                            "total",
                            contracts.core.fields.ExactField(
                                decimal_places=6,
                                help_text="If the dial went round, count on past its last digit.",
                                max_digits=20,
                                validators=[
                                    django.core.validators.MinValueValidator(0),
                                    django.core.validators.MaxValueValidator(1000000000),
                                ],
                                verbose_name="dial reading",
                            ),
                        ),
                        (
                            "daytime",
                            contracts.core.fields.ExactField(
                                blank=True,
                                decimal_places=6,
                                help_text="Only if the meter has time bands.",
                                max_digits=20,
                                null=True,
                                validators=[
                                    django.core.validators.MinValueValidator(0),
                                    django.core.validators.MaxValueValidator(1000000000),
                                ],
                                verbose_name="daytime dial reading",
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
                        (
                            "loaded_file",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                editable=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="imports.loadedfile",
                                verbose_name="loaded file",
                            ),
                        ),
                        (
                            "meter",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                limit_choices_to={"role": "register"},
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="special.meter",
                                verbose_name="meter",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical dial reading",
                        "verbose_name_plural": "historical dial readings",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="MeterDay",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("date", models.DateField(verbose_name="date")),
                        ("half_hours", models.JSONField()),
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
                        (
                            "meter",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="special.meter",
                                verbose_name="meter",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "half-hours of a meter",
                        "verbose_name_plural": "half-hours of a meter",
                    },
                ),
                migrations.CreateModel(
                    name="NotifiedDay",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("date", models.DateField(verbose_name="date")),
                        ("half_hours", models.JSONField()),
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
                        (
                            "point",
                            models.ForeignKey(
                                limit_choices_to={"kind": "supply"},
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="register.point",
                                verbose_name="supply point number",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "notified energy",
                        "verbose_name_plural": "notified energy",
                    },
                ),
                migrations.CreateModel(
                    name="PeakShiftEnding",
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
                        ("end_date", models.DateField(verbose_name="first day without the discount")),
                        ("reason", models.TextField(max_length=2000, verbose_name="why it ends")),
                        (
                            "is_waived",
                            models.BooleanField(
                                default=False,
                                help_text="Only where it ends because the light-load measure takes its place (附則14(2)イ(ニ)).",
                                verbose_name="nothing is taken back",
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
                            "point",
                            models.ForeignKey(
                                limit_choices_to={"kind": "supply"},
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="register.point",
                                verbose_name="supply point number",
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
                        "verbose_name": "withdrawal of a peak-shift discount",
                        "verbose_name_plural": "withdrawal of a peak-shift discount",
                        "abstract": False,
                    },
                ),
                migrations.CreateModel(
                    name="PowerFactorChange",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("start_date", models.DateField(verbose_name="applies from")),
                        ("end_date", models.DateField(blank=True, null=True, verbose_name="no longer applies from")),
                        (
                            "percent",
                            models.PositiveSmallIntegerField(
                                validators=[
                                    django.core.validators.MinValueValidator(1),
                                    django.core.validators.MaxValueValidator(100),
                                ],
                                verbose_name="new power factor (%)",
                            ),
                        ),
                        (
                            "earlier_percent",
                            models.PositiveSmallIntegerField(
                                blank=True,
                                help_text="Give it if equipment changed: that one period is then prorated between the two. Leave it blank for an agreed factor, which holds for the whole of every period that it reaches.",
                                null=True,
                                validators=[
                                    django.core.validators.MinValueValidator(1),
                                    django.core.validators.MaxValueValidator(100),
                                ],
                                verbose_name="power factor before the equipment changed (%)",
                            ),
                        ),
                        (
                            "point",
                            models.ForeignKey(
                                limit_choices_to={"kind": "supply"},
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="register.point",
                                verbose_name="supply point number",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "change of power factor",
                        "verbose_name_plural": "change of power factor",
                        "abstract": False,
                    },
                ),
                migrations.CreateModel(
                    name="RegisterReading",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("date", models.DateField(verbose_name="reading date")),
                        (
                            "total",
                            contracts.core.fields.ExactField(
                                decimal_places=6,
                                help_text="If the dial went round, count on past its last digit.",
                                max_digits=20,
                                validators=[
                                    django.core.validators.MinValueValidator(0),
                                    django.core.validators.MaxValueValidator(1000000000),
                                ],
                                verbose_name="dial reading",
                            ),
                        ),
                        (
                            "daytime",
                            contracts.core.fields.ExactField(
                                blank=True,
                                decimal_places=6,
                                help_text="Only if the meter has time bands.",
                                max_digits=20,
                                null=True,
                                validators=[
                                    django.core.validators.MinValueValidator(0),
                                    django.core.validators.MaxValueValidator(1000000000),
                                ],
                                verbose_name="daytime dial reading",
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
                        (
                            "meter",
                            models.ForeignKey(
                                limit_choices_to={"role": "register"},
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="dials",
                                to="special.meter",
                                verbose_name="meter",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "dial reading",
                        "verbose_name_plural": "dial readings",
                    },
                ),
                migrations.CreateModel(
                    name="Relief",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        (
                            "idle_until_date",
                            models.DateField(
                                blank=True,
                                help_text="As agreed. If blank, the readings decide, and a point with no meter gets no daily discount.",
                                null=True,
                                verbose_name="day use resumed",
                            ),
                        ),
                        (
                            "unusable_kw",
                            contracts.core.fields.ExactField(
                                blank=True,
                                decimal_places=6,
                                help_text="附則20(6). Count 10 A or 1 kVA as 1 kW.",
                                max_digits=20,
                                null=True,
                                validators=[
                                    django.core.validators.MinValueValidator(0),
                                    django.core.validators.MaxValueValidator(1000000000),
                                ],
                                verbose_name="power out of service (kW)",
                            ),
                        ),
                        ("repaired_date", models.DateField(blank=True, null=True, verbose_name="day it was repaired")),
                        (
                            "disaster",
                            models.ForeignKey(
                                limit_choices_to={"state": "approved"},
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="reliefs",
                                to="special.disaster",
                                verbose_name="disaster",
                            ),
                        ),
                        (
                            "point",
                            models.ForeignKey(
                                limit_choices_to={"kind": "supply"},
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="register.point",
                                verbose_name="supply point number",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "disaster relief for a supply point",
                        "verbose_name_plural": "disaster relief for a supply point",
                    },
                ),
                migrations.CreateModel(
                    name="Split",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("start_date", models.DateField(verbose_name="applies from")),
                        ("end_date", models.DateField(blank=True, null=True, verbose_name="no longer applies from")),
                        (
                            "form",
                            models.CharField(
                                choices=[
                                    ("notified", "By notified energy (約款15(2)イ(イ))"),
                                    ("base", "By base energy (約款15(2)イ(ロ))"),
                                    ("hours", "By hours of supply (約款15(2)ロ)"),
                                ],
                                max_length=10,
                                verbose_name="form of split supply",
                            ),
                        ),
                        (
                            "point",
                            models.ForeignKey(
                                limit_choices_to={"kind": "supply"},
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="register.point",
                                verbose_name="supply point number",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "split supply",
                        "verbose_name_plural": "split supply",
                        "abstract": False,
                    },
                ),
                migrations.CreateModel(
                    name="Share",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        (
                            "is_adjusted",
                            models.BooleanField(
                                help_text="Unless supply is split by hours, this retailer does not follow demand.",
                                verbose_name="takes the adjustment",
                            ),
                        ),
                        (
                            "first_slot",
                            models.PositiveSmallIntegerField(
                                blank=True,
                                choices=[
                                    (0, "0:00"),
                                    (1, "0:30"),
                                    (2, "1:00"),
                                    (3, "1:30"),
                                    (4, "2:00"),
                                    (5, "2:30"),
                                    (6, "3:00"),
                                    (7, "3:30"),
                                    (8, "4:00"),
                                    (9, "4:30"),
                                    (10, "5:00"),
                                    (11, "5:30"),
                                    (12, "6:00"),
                                    (13, "6:30"),
                                    (14, "7:00"),
                                    (15, "7:30"),
                                    (16, "8:00"),
                                    (17, "8:30"),
                                    (18, "9:00"),
                                    (19, "9:30"),
                                    (20, "10:00"),
                                    (21, "10:30"),
                                    (22, "11:00"),
                                    (23, "11:30"),
                                    (24, "12:00"),
                                    (25, "12:30"),
                                    (26, "13:00"),
                                    (27, "13:30"),
                                    (28, "14:00"),
                                    (29, "14:30"),
                                    (30, "15:00"),
                                    (31, "15:30"),
                                    (32, "16:00"),
                                    (33, "16:30"),
                                    (34, "17:00"),
                                    (35, "17:30"),
                                    (36, "18:00"),
                                    (37, "18:30"),
                                    (38, "19:00"),
                                    (39, "19:30"),
                                    (40, "20:00"),
                                    (41, "20:30"),
                                    (42, "21:00"),
                                    (43, "21:30"),
                                    (44, "22:00"),
                                    (45, "22:30"),
                                    (46, "23:00"),
                                    (47, "23:30"),
                                ],
                                null=True,
                                verbose_name="supplies from",
                            ),
                        ),
                        (
                            "end_slot",
                            models.PositiveSmallIntegerField(
                                blank=True,
                                choices=[
                                    (0, "0:00"),
                                    (1, "0:30"),
                                    (2, "1:00"),
                                    (3, "1:30"),
                                    (4, "2:00"),
                                    (5, "2:30"),
                                    (6, "3:00"),
                                    (7, "3:30"),
                                    (8, "4:00"),
                                    (9, "4:30"),
                                    (10, "5:00"),
                                    (11, "5:30"),
                                    (12, "6:00"),
                                    (13, "6:30"),
                                    (14, "7:00"),
                                    (15, "7:30"),
                                    (16, "8:00"),
                                    (17, "8:30"),
                                    (18, "9:00"),
                                    (19, "9:30"),
                                    (20, "10:00"),
                                    (21, "10:30"),
                                    (22, "11:00"),
                                    (23, "11:30"),
                                    (24, "12:00"),
                                    (25, "12:30"),
                                    (26, "13:00"),
                                    (27, "13:30"),
                                    (28, "14:00"),
                                    (29, "14:30"),
                                    (30, "15:00"),
                                    (31, "15:30"),
                                    (32, "16:00"),
                                    (33, "16:30"),
                                    (34, "17:00"),
                                    (35, "17:30"),
                                    (36, "18:00"),
                                    (37, "18:30"),
                                    (38, "19:00"),
                                    (39, "19:30"),
                                    (40, "20:00"),
                                    (41, "20:30"),
                                    (42, "21:00"),
                                    (43, "21:30"),
                                    (44, "22:00"),
                                    (45, "22:30"),
                                    (46, "23:00"),
                                    (47, "23:30"),
                                ],
                                null=True,
                                verbose_name="supplies until",
                            ),
                        ),
                        (
                            "service",
                            models.CharField(
                                choices=contracts.register.models.points.service_choices,
                                max_length=30,
                                verbose_name="service",
                            ),
                        ),
                        (
                            "contract_kw",
                            models.PositiveIntegerField(
                                blank=True,
                                help_text="Blank if it is set by the measured peak.",
                                null=True,
                                verbose_name="own contract power (kW)",
                            ),
                        ),
                        (
                            "standby_a_kw",
                            models.PositiveIntegerField(blank=True, null=True, verbose_name="standby A power (kW)"),
                        ),
                        (
                            "standby_b_kw",
                            models.PositiveIntegerField(blank=True, null=True, verbose_name="standby B power (kW)"),
                        ),
                        (
                            "peak_shift_kw",
                            models.PositiveIntegerField(blank=True, null=True, verbose_name="peak-shift power (kW)"),
                        ),
                        (
                            "contract",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="register.contract",
                                verbose_name="contract",
                            ),
                        ),
                        (
                            "split",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="shares",
                                to="special.split",
                                verbose_name="split supply",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "retailer's share",
                        "verbose_name_plural": "retailers' shares",
                    },
                ),
                migrations.CreateModel(
                    name="HistoricalShare",
                    fields=[
                        ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                        (
                            "is_adjusted",
                            models.BooleanField(
                                help_text="Unless supply is split by hours, this retailer does not follow demand.",
                                verbose_name="takes the adjustment",
                            ),
                        ),
                        (
                            "first_slot",
                            models.PositiveSmallIntegerField(
                                blank=True,
                                choices=[
                                    (0, "0:00"),
                                    (1, "0:30"),
                                    (2, "1:00"),
                                    (3, "1:30"),
                                    (4, "2:00"),
                                    (5, "2:30"),
                                    (6, "3:00"),
                                    (7, "3:30"),
                                    (8, "4:00"),
                                    (9, "4:30"),
                                    (10, "5:00"),
                                    (11, "5:30"),
                                    (12, "6:00"),
                                    (13, "6:30"),
                                    (14, "7:00"),
                                    (15, "7:30"),
                                    (16, "8:00"),
                                    (17, "8:30"),
                                    (18, "9:00"),
                                    (19, "9:30"),
                                    (20, "10:00"),
                                    (21, "10:30"),
                                    (22, "11:00"),
                                    (23, "11:30"),
                                    (24, "12:00"),
                                    (25, "12:30"),
                                    (26, "13:00"),
                                    (27, "13:30"),
                                    (28, "14:00"),
                                    (29, "14:30"),
                                    (30, "15:00"),
                                    (31, "15:30"),
                                    (32, "16:00"),
                                    (33, "16:30"),
                                    (34, "17:00"),
                                    (35, "17:30"),
                                    (36, "18:00"),
                                    (37, "18:30"),
                                    (38, "19:00"),
                                    (39, "19:30"),
                                    (40, "20:00"),
                                    (41, "20:30"),
                                    (42, "21:00"),
                                    (43, "21:30"),
                                    (44, "22:00"),
                                    (45, "22:30"),
                                    (46, "23:00"),
                                    (47, "23:30"),
                                ],
                                null=True,
                                verbose_name="supplies from",
                            ),
                        ),
                        (
                            "end_slot",
                            models.PositiveSmallIntegerField(
                                blank=True,
                                choices=[
                                    (0, "0:00"),
                                    (1, "0:30"),
                                    (2, "1:00"),
                                    (3, "1:30"),
                                    (4, "2:00"),
                                    (5, "2:30"),
                                    (6, "3:00"),
                                    (7, "3:30"),
                                    (8, "4:00"),
                                    (9, "4:30"),
                                    (10, "5:00"),
                                    (11, "5:30"),
                                    (12, "6:00"),
                                    (13, "6:30"),
                                    (14, "7:00"),
                                    (15, "7:30"),
                                    (16, "8:00"),
                                    (17, "8:30"),
                                    (18, "9:00"),
                                    (19, "9:30"),
                                    (20, "10:00"),
                                    (21, "10:30"),
                                    (22, "11:00"),
                                    (23, "11:30"),
                                    (24, "12:00"),
                                    (25, "12:30"),
                                    (26, "13:00"),
                                    (27, "13:30"),
                                    (28, "14:00"),
                                    (29, "14:30"),
                                    (30, "15:00"),
                                    (31, "15:30"),
                                    (32, "16:00"),
                                    (33, "16:30"),
                                    (34, "17:00"),
                                    (35, "17:30"),
                                    (36, "18:00"),
                                    (37, "18:30"),
                                    (38, "19:00"),
                                    (39, "19:30"),
                                    (40, "20:00"),
                                    (41, "20:30"),
                                    (42, "21:00"),
                                    (43, "21:30"),
                                    (44, "22:00"),
                                    (45, "22:30"),
                                    (46, "23:00"),
                                    (47, "23:30"),
                                ],
                                null=True,
                                verbose_name="supplies until",
                            ),
                        ),
                        (
                            "service",
                            models.CharField(
                                choices=contracts.register.models.points.service_choices,
                                max_length=30,
                                verbose_name="service",
                            ),
                        ),
                        (
                            "contract_kw",
                            models.PositiveIntegerField(
                                blank=True,
                                help_text="Blank if it is set by the measured peak.",
                                null=True,
                                verbose_name="own contract power (kW)",
                            ),
                        ),
                        (
                            "standby_a_kw",
                            models.PositiveIntegerField(blank=True, null=True, verbose_name="standby A power (kW)"),
                        ),
                        (
                            "standby_b_kw",
                            models.PositiveIntegerField(blank=True, null=True, verbose_name="standby B power (kW)"),
                        ),
                        (
                            "peak_shift_kw",
                            models.PositiveIntegerField(blank=True, null=True, verbose_name="peak-shift power (kW)"),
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
                            "contract",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="register.contract",
                                verbose_name="contract",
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
                        (
                            "split",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="special.split",
                                verbose_name="split supply",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical retailer's share",
                        "verbose_name_plural": "historical retailers' shares",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="StandbyUse",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("starts_at", models.DateTimeField(verbose_name="began at")),
                        ("ends_at", models.DateTimeField(verbose_name="ended at")),
                        (
                            "line",
                            models.CharField(
                                choices=[("standby_a", "Standby service A"), ("standby_b", "Standby service B")],
                                max_length=10,
                                verbose_name="standby line",
                            ),
                        ),
                        (
                            "is_excused",
                            models.BooleanField(default=False, verbose_name="excess is the operator's fault"),
                        ),
                        (
                            "point",
                            models.ForeignKey(
                                limit_choices_to={"kind": "supply"},
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="register.point",
                                verbose_name="supply point number",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "use of a standby line",
                        "verbose_name_plural": "use of a standby line",
                        "abstract": False,
                    },
                ),
                migrations.CreateModel(
                    name="Storage",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("start_date", models.DateField(verbose_name="applies from")),
                        ("end_date", models.DateField(blank=True, null=True, verbose_name="no longer applies from")),
                        (
                            "loss_percent",
                            contracts.core.fields.ExactField(
                                decimal_places=6,
                                max_digits=20,
                                validators=[
                                    django.core.validators.MinValueValidator(0),
                                    django.core.validators.MaxValueValidator(100),
                                ],
                                verbose_name="storage loss rate (%)",
                            ),
                        ),
                        (
                            "storage_kw",
                            contracts.core.fields.ExactField(
                                decimal_places=6,
                                max_digits=20,
                                validators=[
                                    django.core.validators.MinValueValidator(0),
                                    django.core.validators.MaxValueValidator(1000000000),
                                ],
                                verbose_name="maximum power into storage (kW)",
                            ),
                        ),
                        (
                            "other_kw",
                            contracts.core.fields.ExactField(
                                decimal_places=6,
                                max_digits=20,
                                validators=[
                                    django.core.validators.MinValueValidator(0),
                                    django.core.validators.MaxValueValidator(1000000000),
                                ],
                                verbose_name="maximum power of other use (kW)",
                            ),
                        ),
                        (
                            "storage_percent",
                            contracts.core.fields.ExactField(
                                blank=True,
                                decimal_places=6,
                                help_text="Blank if a meter measures storage.",
                                max_digits=20,
                                null=True,
                                validators=[
                                    django.core.validators.MinValueValidator(0),
                                    django.core.validators.MaxValueValidator(100),
                                ],
                                verbose_name="agreed share of energy into storage (%)",
                            ),
                        ),
                        (
                            "point",
                            models.ForeignKey(
                                limit_choices_to={"kind": "supply"},
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="register.point",
                                verbose_name="supply point number",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "storage measure",
                        "verbose_name_plural": "storage measure",
                        "abstract": False,
                    },
                ),
                migrations.CreateModel(
                    name="Backup",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("start_date", models.DateField(verbose_name="applies from")),
                        ("end_date", models.DateField(blank=True, null=True, verbose_name="no longer applies from")),
                        (
                            "kw",
                            models.PositiveIntegerField(
                                validators=[django.core.validators.MinValueValidator(1)],
                                verbose_name="backup power (kW)",
                            ),
                        ),
                        (
                            "has_light_load_measure",
                            models.BooleanField(default=False, verbose_name="light-load measure applies (附則14(1))"),
                        ),
                        (
                            "point",
                            models.ForeignKey(
                                limit_choices_to={"kind": "supply"},
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="register.point",
                                verbose_name="supply point number",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "backup for own generation",
                        "verbose_name_plural": "backup for own generation",
                        "abstract": False,
                        "constraints": [
                            models.CheckConstraint(
                                condition=models.Q(("end_date__gt", models.F("start_date"))),
                                name="special_backup_ends_after_start",
                                violation_error_message="The end date must come after the start date.",
                            )
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="BackupUse",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("starts_at", models.DateTimeField(verbose_name="began at")),
                        ("ends_at", models.DateTimeField(verbose_name="ended at")),
                        (
                            "is_for_light_load",
                            models.BooleanField(
                                default=False,
                                help_text="It counts as ordinary backup use all the same if it goes outside the hours of light load.",
                                verbose_name="declared under the light-load measure",
                            ),
                        ),
                        (
                            "point",
                            models.ForeignKey(
                                limit_choices_to={"kind": "supply"},
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="register.point",
                                verbose_name="supply point number",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "use of backup",
                        "verbose_name_plural": "use of backup",
                        "abstract": False,
                        "constraints": [
                            models.CheckConstraint(
                                condition=models.Q(("ends_at__gt", models.F("starts_at"))),
                                name="special_backupuse_ends_after_start",
                                violation_error_message="The end date must come after the start date.",
                            )
                        ],
                    },
                ),
                migrations.AddConstraint(
                    model_name="disaster",
                    constraint=models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("state", "approved"), _negated=True),
                            models.Q(
                                ("decided_by__isnull", False),
                                models.Q(("decided_by", models.F("requested_by")), _negated=True),
                            ),
                            _connector="OR",
                        ),
                        name="special_disaster_second_person",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="estimate",
                    constraint=models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("state", "approved"), _negated=True),
                            models.Q(
                                ("decided_by__isnull", False),
                                models.Q(("decided_by", models.F("requested_by")), _negated=True),
                            ),
                            _connector="OR",
                        ),
                        name="special_estimate_second_person",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="meter",
                    constraint=models.CheckConstraint(
                        condition=models.Q(("removed_at__gt", models.F("installed_at"))),
                        name="special_meter_ends_after_start",
                        violation_error_message="The end date must come after the start date.",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="meterday",
                    constraint=models.UniqueConstraint(fields=("meter", "date"), name="one_row_a_meter_day"),
                ),
                migrations.AddConstraint(
                    model_name="notifiedday",
                    constraint=models.UniqueConstraint(fields=("point", "date"), name="one_notice_a_point_day"),
                ),
                migrations.AddConstraint(
                    model_name="peakshiftending",
                    constraint=models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("state", "approved"), _negated=True),
                            models.Q(
                                ("decided_by__isnull", False),
                                models.Q(("decided_by", models.F("requested_by")), _negated=True),
                            ),
                            _connector="OR",
                        ),
                        name="special_peakshiftending_second_person",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="powerfactorchange",
                    constraint=models.CheckConstraint(
                        condition=models.Q(("end_date__gt", models.F("start_date"))),
                        name="special_powerfactorchange_ends_after_start",
                        violation_error_message="The end date must come after the start date.",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="registerreading",
                    constraint=models.UniqueConstraint(fields=("meter", "date"), name="one_dial_reading_a_day"),
                ),
                migrations.AddConstraint(
                    model_name="relief",
                    constraint=models.UniqueConstraint(fields=("point", "disaster"), name="one_relief_a_disaster"),
                ),
                migrations.AddConstraint(
                    model_name="split",
                    constraint=models.CheckConstraint(
                        condition=models.Q(("end_date__gt", models.F("start_date"))),
                        name="special_split_ends_after_start",
                        violation_error_message="The end date must come after the start date.",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="share",
                    constraint=models.UniqueConstraint(fields=("split", "is_adjusted"), name="two_shares_a_split"),
                ),
                migrations.AddConstraint(
                    model_name="standbyuse",
                    constraint=models.CheckConstraint(
                        condition=models.Q(("ends_at__gt", models.F("starts_at"))),
                        name="special_standbyuse_ends_after_start",
                        violation_error_message="The end date must come after the start date.",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="storage",
                    constraint=models.CheckConstraint(
                        condition=models.Q(("end_date__gt", models.F("start_date"))),
                        name="special_storage_ends_after_start",
                        violation_error_message="The end date must come after the start date.",
                    ),
                ),
            ]
        )
    ]
