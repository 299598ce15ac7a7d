import django.db.models.deletion
import django.db.models.expressions
import django_fsm
from django.conf import settings
from django.db import migrations, models

import contracts.core.clock
from contracts.core.operations import CreateApp


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("applications", "0001_initial"),
        ("core", "0001_initial"),
        ("register", "0001_initial"),
    ]

    operations = [
        CreateApp(
            [
                migrations.CreateModel(
                    name="Deposit",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        (
                            "ground",
                            models.CharField(
                                choices=[
                                    ("new_supply", "New supply or more power (約款36)"),
                                    ("late_payment", "Late payment (約款36)"),
                                    ("imbalance", "Plans left unsound after a request (約款36(1)イ(ロ))"),
                                    ("interconnection", "Interconnection deposit (約款9(4))"),
                                    ("congestion", "Congestion relief deposit (約款51(6)ハ)"),
                                    ("carried_over", "Carried over from earlier books"),
                                ],
                                max_length=20,
                                verbose_name="ground",
                            ),
                        ),
                        (
                            "state",
                            django_fsm.FSMField(
                                choices=[
                                    ("required", "Awaiting deposit"),
                                    ("received", "Deposit held"),
                                    ("applied", "Applied to debts"),
                                    ("refunded", "Refunded"),
                                    ("waived", "No longer required"),
                                ],
                                default="required",
                                max_length=50,
                                verbose_name="state",
                            ),
                        ),
                        ("amount", models.BigIntegerField(verbose_name="amount")),
                        ("ceiling", models.BigIntegerField(null=True, verbose_name="ceiling")),
                        ("received", models.BigIntegerField(default=0, verbose_name="amount deposited")),
                        ("applied", models.BigIntegerField(default=0, verbose_name="amount applied to debts")),
                        ("refunded", models.BigIntegerField(default=0, verbose_name="amount refunded")),
                        ("is_waived", models.BooleanField(default=False)),
                        ("due_date", models.DateField(verbose_name="to be deposited by")),
                        ("received_date", models.DateField(null=True, verbose_name="deposited on")),
                        ("expiry_date", models.DateField(verbose_name="held until")),
                        ("flag", models.CharField(blank=True, editable=False, max_length=20)),
                        (
                            "required_date",
                            models.DateField(default=contracts.core.clock.today, verbose_name="required on"),
                        ),
                        (
                            "application",
                            models.ForeignKey(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="deposits",
                                to="applications.application",
                                verbose_name="application",
                            ),
                        ),
                        (
                            "contract",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="deposits",
                                to="register.contract",
                                verbose_name="contract",
                            ),
                        ),
                        (
                            "required_by",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                                verbose_name="required by",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "deposit",
                        "verbose_name_plural": "deposits",
                        "constraints": [
                            models.CheckConstraint(
                                condition=models.Q(
                                    ("amount__gt", 0),
                                    (
                                        "received__gte",
                                        django.db.models.expressions.CombinedExpression(
                                            models.F("applied"), "+", models.F("refunded")
                                        ),
                                    ),
                                    models.Q(("ceiling", None), ("amount__lte", models.F("ceiling")), _connector="OR"),
                                ),
                                name="deposit_within_its_bounds",
                            )
                        ],
                    },
                ),
            ]
        )
    ]
