import django.core.validators
import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import contracts.core.clock
import contracts.register.validators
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
                    name="DemoMark",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="SignUp",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("name", models.CharField(max_length=200, verbose_name="company name")),
                        ("kana_name", models.CharField(blank=True, max_length=200, verbose_name="name in kana")),
                        (
                            "code",
                            models.CharField(
                                blank=True,
                                max_length=20,
                                validators=[
                                    django.core.validators.RegexValidator(
                                        "\\A[0-9A-Za-z][0-9A-Za-z_-]*\\Z",
                                        "Use letters, digits, hyphens and underscores.",
                                    )
                                ],
                                verbose_name="party code",
                            ),
                        ),
                        ("address", models.CharField(max_length=300, verbose_name="address")),
                        (
                            "registration_number",
                            models.CharField(
                                blank=True,
                                max_length=14,
                                validators=[contracts.register.validators.validate_registration_number],
                                verbose_name="registration number",
                            ),
                        ),
                        ("contact_name", models.CharField(max_length=150, verbose_name="contact person")),
                        ("telephone", models.CharField(max_length=20, verbose_name="telephone number")),
                        ("email", models.EmailField(max_length=150, verbose_name="e-mail address")),
                        ("language", models.CharField(default="ja", editable=False, max_length=2)),
                        (
                            "created_at",
                            models.DateTimeField(
                                default=contracts.core.clock.now, editable=False, verbose_name="created at"
                            ),
                        ),
                        (
                            "state",
                            models.CharField(
                                choices=[
                                    ("pending", "Awaiting verification"),
                                    ("verified", "Verified"),
                                    ("declined", "Declined"),
                                ],
                                default="pending",
                                editable=False,
                                max_length=10,
                                verbose_name="state",
                            ),
                        ),
                        ("reason", models.CharField(blank=True, max_length=300, verbose_name="reason")),
                        ("decided_at", models.DateTimeField(null=True, verbose_name="decided at")),
                        ("mailed_at", models.DateTimeField(editable=False, null=True)),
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
                        (
                            "party",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="register.party",
                                verbose_name="party",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "sign-up request",
                        "verbose_name_plural": "sign-up requests",
                    },
                ),
                migrations.CreateModel(
                    name="Token",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("name", models.CharField(max_length=100, verbose_name="what it is for")),
                        (
                            "scope",
                            models.CharField(
                                choices=[("read", "Read only"), ("write", "Read and write")],
                                default="read",
                                max_length=5,
                                verbose_name="token scope",
                            ),
                        ),
                        ("prefix", models.CharField(editable=False, max_length=16, verbose_name="starts with")),
                        ("digest", models.CharField(editable=False, max_length=64, unique=True)),
                        (
                            "created_at",
                            models.DateTimeField(default=contracts.core.clock.now, verbose_name="created at"),
                        ),
                        ("used_date", models.DateField(null=True, verbose_name="last used on")),
                        ("revoked_at", models.DateTimeField(null=True, verbose_name="revoked at")),
                        (
                            "created_by",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                                verbose_name="created by",
                            ),
                        ),
                        (
                            "party",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="register.party",
                                verbose_name="party",
                            ),
                        ),
                        (
                            "user",
                            models.OneToOneField(
                                editable=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="api_token",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "API token",
                        "verbose_name_plural": "API tokens",
                    },
                ),
                migrations.CreateModel(
                    name="Invitation",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("email", models.EmailField(max_length=150, verbose_name="e-mail address")),
                        (
                            "access",
                            models.CharField(
                                choices=[
                                    ("viewer", "Viewer"),
                                    ("editor", "Editor"),
                                    ("administrator", "Administrator"),
                                ],
                                default="viewer",
                                max_length=15,
                                verbose_name="access",
                            ),
                        ),
                        ("digest", models.CharField(editable=False, max_length=64, null=True, unique=True)),
                        ("language", models.CharField(default="ja", editable=False, max_length=2)),
                        (
                            "created_at",
                            models.DateTimeField(default=contracts.core.clock.now, verbose_name="created at"),
                        ),
                        ("mailed_at", models.DateTimeField(null=True, verbose_name="e-mailed at")),
                        (
                            "invited_by",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                                verbose_name="invited by",
                            ),
                        ),
                        (
                            "party",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="+",
                                to="register.party",
                                verbose_name="party",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "invitation",
                        "verbose_name_plural": "invitations",
                        "constraints": [
                            models.UniqueConstraint(fields=("party", "email"), name="one_invitation_an_address")
                        ],
                    },
                ),
            ]
        )
    ]
