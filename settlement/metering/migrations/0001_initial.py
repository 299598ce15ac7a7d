from typing import Any

import django.core.validators
import django.db.models.deletion
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import contracts.core.fields
from contracts.core.database import partition_by_month


def partition_readings(apps: Any, schema_editor: Any) -> None:
    partition_by_month(apps.get_model("metering", "Readings"), "first_date", schema_editor)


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
                    name="HistoricalMonthlyValue",
                    fields=[
                        ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                        (
                            "metering_date",
                            models.DateField(help_text="The one that opens the period.", verbose_name="metering date"),
                        ),
                        (
                            "maximum_kw",
                            contracts.core.fields.ExactField(
                                blank=True,
                                decimal_places=6,
                                max_digits=20,
                                null=True,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="maximum demand (kW)",
                            ),
                        ),
                        (
                            "active_kwh",
                            contracts.core.fields.ExactField(
                                blank=True,
                                decimal_places=6,
                                max_digits=20,
                                null=True,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="active energy (kWh)",
                            ),
                        ),
                        (
                            "reactive_kvarh",
                            contracts.core.fields.ExactField(
                                blank=True,
                                decimal_places=6,
                                max_digits=20,
                                null=True,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="reactive energy (kvarh)",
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
                        "verbose_name": "historical monthly meter value",
                        "verbose_name_plural": "historical monthly meter values",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="Readings",
                    fields=[
                        (
                            "pk",
                            models.CompositePrimaryKey(
                                "point",
                                "first_date",
                                "loaded_file",
                                blank=True,
                                editable=False,
                                primary_key=True,
                                serialize=False,
                            ),
                        ),
                        ("first_date", models.DateField()),
                        ("days", models.SmallIntegerField()),
                        ("decimals", models.SmallIntegerField()),
                        ("summary", models.BinaryField()),
                        ("half_hours", models.BinaryField()),
                        (
                            "loaded_file",
                            models.ForeignKey(
                                db_constraint=False,
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="imports.loadedfile",
                            ),
                        ),
                        (
                            "point",
                            models.ForeignKey(
                                db_constraint=False,
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="register.point",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "readings",
                        "verbose_name_plural": "readings",
                    },
                ),
                migrations.CreateModel(
                    name="MonthlyValue",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        (
                            "metering_date",
                            models.DateField(help_text="The one that opens the period.", verbose_name="metering date"),
                        ),
                        (
                            "maximum_kw",
                            contracts.core.fields.ExactField(
                                blank=True,
                                decimal_places=6,
                                max_digits=20,
                                null=True,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="maximum demand (kW)",
                            ),
                        ),
                        (
                            "active_kwh",
                            contracts.core.fields.ExactField(
                                blank=True,
                                decimal_places=6,
                                max_digits=20,
                                null=True,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="active energy (kWh)",
                            ),
                        ),
                        (
                            "reactive_kvarh",
                            contracts.core.fields.ExactField(
                                blank=True,
                                decimal_places=6,
                                max_digits=20,
                                null=True,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="reactive energy (kvarh)",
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
                            "point",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="monthly_values",
                                to="register.point",
                                verbose_name="point number",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "monthly meter value",
                        "verbose_name_plural": "monthly meter values",
                        "constraints": [
                            models.UniqueConstraint(fields=("point", "metering_date"), name="one_value_a_period")
                        ],
                    },
                ),
            ]
        ),
        migrations.RunPython(partition_readings, migrations.RunPython.noop),
    ]
