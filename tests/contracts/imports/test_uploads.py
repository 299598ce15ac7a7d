from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from contracts.core import clock
from contracts.imports import uploads
from contracts.imports.models import LoadedFile, Upload, UploadedContent
from contracts.register.models import Party
from tests import factories

pytestmark = pytest.mark.django_db

PARTIES = "事業者コード,名称\n1,<b>髙橋</b>電力\n".encode("cp932")


@pytest.fixture
def clerk(client):
    client.force_login(user := factories.staff("clerk"))
    return user


@pytest.fixture
def post(client, django_capture_on_commit_callbacks):
    def post(url, **data):
        with django_capture_on_commit_callbacks(execute=True):
            response = client.post(url, data)
        return client.get(response.url) if response.status_code == 302 else response

    return post


def sent(content=PARTIES):
    return SimpleUploadedFile("事業者.csv", content)


def decide_url():
    return reverse("admin:imports_upload_decide", args=[Upload.objects.get().pk])


@pytest.mark.parametrize("page", ["admin:imports_upload_add", "admin:register_party_import"])
def test_an_upload_is_previewed_then_loaded_and_only_its_hash_is_kept(clerk, post, page):
    preview = post(reverse(page), import_file=sent())
    assert "まだ何も保存していません" in preview.text
    assert not Party.objects.exists()

    post(decide_url(), confirm="")
    post(decide_url(), confirm="")

    assert Party.objects.get().name == "<b>髙橋</b>電力"
    assert LoadedFile.objects.get().loaded_by == clerk
    assert not UploadedContent.objects.exists()


def test_a_refused_upload_shows_the_place_as_text_and_keeps_nothing(clerk, post):
    page = post(reverse("admin:imports_upload_add"), import_file=sent("事業者コード,名称\n<i>,甲\n".encode()))
    assert "2行目 列「事業者コード」 値「&lt;i&gt;」" in page.text
    assert (Upload.objects.get().state, UploadedContent.objects.count()) == ("refused", 0)


def test_only_the_sender_confirms_and_only_a_clerk_sends_the_register(client, clerk, post):
    post(reverse("admin:imports_upload_add"), import_file=sent())
    client.force_login(factories.staff("clerk", username="other"))
    assert post(decide_url(), confirm="").status_code == 403
    client.force_login(factories.staff("auditor"))
    assert post(reverse("admin:register_party_import"), import_file=sent()).status_code == 403
    assert not Party.objects.exists()


def test_an_upload_whose_task_was_lost_is_queued_again_and_a_forgotten_one_is_dropped(
    clerk, django_capture_on_commit_callbacks
):
    uploads.receive([sent()], by=clerk)
    for wait, state in (
        (timedelta(minutes=1), "checking"),
        (timedelta(minutes=6), "checked"),
        (timedelta(days=2), "discarded"),
    ):
        with clock.pretend(clock.now() + wait), django_capture_on_commit_callbacks(execute=True):
            uploads.sweep()
        assert Upload.objects.get().state == state
    assert not UploadedContent.objects.exists()


def test_a_task_delivered_twice_loads_once(clerk):
    upload = uploads.receive([sent()], by=clerk, again=True)
    uploads.work_on(upload.pk)
    uploads.confirm(upload, by=clerk)
    uploads.work_on(upload.pk)
    uploads.work_on(upload.pk)
    assert LoadedFile.objects.count() == 1
