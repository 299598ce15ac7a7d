import contracts.core.clock
import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

from contracts.core.operations import CreateApp


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("core", "0001_initial"),
    ]

    operations = [
        CreateApp(
            [
                migrations.CreateModel(
                    name="LoadedFile",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("name", models.TextField(verbose_name="file name")),
                        ("kind", models.CharField(max_length=40, verbose_name="kind of file")),
                        ("sha256", models.CharField(db_index=True, max_length=64, verbose_name="SHA-256")),
                        ("rows", models.BigIntegerField(default=0, verbose_name="rows")),
                        ("loaded_at", models.DateTimeField(default=contracts.core.clock.now, verbose_name="loaded at")),
                        (
                            "loaded_by",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                                verbose_name="loaded by",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "loaded file",
                        "verbose_name_plural": "loaded files",
                    },
                ),
                migrations.CreateModel(
                    name="Upload",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("tries", models.SmallIntegerField(default=0, editable=False)),
                        ("tried_at", models.DateTimeField(editable=False, null=True)),
                        ("names", models.TextField(verbose_name="file name")),
                        (
                            "state",
                            models.CharField(
                                choices=[
                                    ("checking", "Being checked"),
                                    ("checked", "Awaiting confirmation"),
                                    ("loading", "Being loaded"),
                                    ("loaded", "Loaded"),
                                    ("refused", "Could not be loaded"),
                                    ("discarded", "Discarded"),
                                ],
                                db_index=True,
                                default="checking",
                                max_length=10,
                                verbose_name="state",
                            ),
                        ),
                        ("again", models.BooleanField(default=False)),
                        (
                            "uploaded_at",
                            models.DateTimeField(default=contracts.core.clock.now, verbose_name="uploaded at"),
                        ),
                        ("queued_at", models.DateTimeField(default=contracts.core.clock.now)),
                        ("outcomes", models.JSONField(default=list)),
                        (
                            "uploaded_by",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                                verbose_name="uploaded by",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "file upload",
                        "verbose_name_plural": "file uploads",
                    },
                ),
                migrations.CreateModel(
                    name="UploadedContent",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("name", models.TextField()),
                        ("content", models.BinaryField()),
                        (
                            "upload",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="contents",
                                to="imports.upload",
                            ),
                        ),
                    ],
                ),
            ]
        )
    ]
