import django.db.models.deletion
import django_fsm
from django.db import migrations, models

import contracts.core.fields
import settlement.works.models
from contracts.core.operations import CreateApp


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("applications", "0001_initial"),
        ("register", "0001_initial"),
    ]

    operations = [
        CreateApp(
            [
                migrations.CreateModel(
                    name="Project",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        (
                            "point_number",
                            models.CharField(blank=True, db_index=True, max_length=22, verbose_name="point number"),
                        ),
                        (
                            "purpose",
                            models.CharField(
                                choices=settlement.works.models.purpose_choices,
                                max_length=20,
                                verbose_name="kind of works",
                            ),
                        ),
                        (
                            "state",
                            django_fsm.FSMField(
                                choices=[
                                    ("estimated", "Estimate awaiting agreement"),
                                    ("agreed", "Agreed, not yet started"),
                                    ("started", "Under construction"),
                                    ("completed", "Built and settled"),
                                    ("called_off", "Called off, cost not yet settled"),
                                    ("withdrawn", "Called off and settled"),
                                ],
                                default="estimated",
                                max_length=50,
                                verbose_name="state",
                            ),
                        ),
                        ("design", models.JSONField(editable=False)),
                        ("estimate", models.TextField(editable=False)),
                        ("working", models.TextField(editable=False)),
                        ("disaster_date", models.DateField(null=True, verbose_name="day of the disaster")),
                        ("estimate_date", models.DateField(verbose_name="estimated on")),
                        ("agreed_date", models.DateField(null=True, verbose_name="agreed on")),
                        ("started_date", models.DateField(null=True, verbose_name="works started on")),
                        ("completed_date", models.DateField(null=True, verbose_name="first day of use")),
                        (
                            "application",
                            models.OneToOneField(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="applications.application",
                                verbose_name="application",
                            ),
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
                    ],
                    options={
                        "verbose_name": "construction job",
                        "verbose_name_plural": "construction jobs",
                    },
                ),
                migrations.CreateModel(
                    name="EarlyEnding",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("change_date", models.DateField(verbose_name="day of the ending or reduction")),
                        ("facts", models.JSONField(editable=False)),
                        (
                            "is_stale",
                            models.BooleanField(db_index=True, default=True, verbose_name="waiting to be billed"),
                        ),
                        ("cause", contracts.core.fields.MessageField(null=True, verbose_name="cause")),
                        (
                            "application",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="applications.application",
                                verbose_name="application",
                            ),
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
                        "verbose_name": "settlement within a year",
                        "verbose_name_plural": "settlements within a year",
                        "constraints": [
                            models.UniqueConstraint(
                                fields=("point", "contract", "change_date"), name="one_early_ending"
                            )
                        ],
                    },
                ),
            ]
        )
    ]
