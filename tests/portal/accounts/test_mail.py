import socketserver
import threading
from contextlib import suppress
from email import message_from_bytes, policy

import pytest
from django.db import transaction

from contracts.core.tasks import tick
from contracts.register.models import Notice
from contracts.register.notices import notify
from contracts.terms.messages import verbatim
from portal.accounts import mail, tokens
from tests import factories as make
from tests.accounts_factories import mailed_path

pytestmark = pytest.mark.django_db


class MailServer(socketserver.StreamRequestHandler):
    """Just enough SMTP. It knows no one called gone, and answers 451 while `is_busy`."""

    def handle(self):
        self.wfile.write(b"220 ready\r\n")
        for line in self.rfile:
            reply = b"250 ok"
            if line.upper().startswith(b"RCPT"):
                reply = b"451 later" if self.server.is_busy else b"550 unknown" if b"gone@" in line else reply
            elif line.upper().startswith(b"DATA"):
                self.wfile.write(b"354 go on\r\n")
                data = b"".join(iter(self.rfile.readline, b".\r\n"))
                self.server.received.append(message_from_bytes(data, policy=policy.default))
            self.wfile.write(reply + b"\r\n")


@pytest.fixture
def smtp(settings):
    with socketserver.TCPServer(("127.0.0.1", 0), MailServer) as server:
        server.received, server.is_busy = [], False
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
        settings.EMAIL_HOST, settings.EMAIL_PORT = server.server_address
        yield server
        server.shutdown()


@pytest.mark.django_db(transaction=True)
def test_a_notice_is_mailed_once_after_commit_and_never_after_a_rollback(mailoutbox):
    party = make.party(email="desk@example.jp")
    user = make.member(party)
    make.member(make.party("2"))
    tokens.make(party, name="batch", by=None)
    with suppress(ZeroDivisionError), transaction.atomic():
        notify(party, verbatim("取消"))
        raise ZeroDivisionError
    with transaction.atomic():
        notify(party, verbatim("承認しました\nBcc: x@example.jp"))
        assert not mailoutbox
    assert len(mailoutbox) == 1
    tick()
    (sent,) = mailoutbox
    assert sent.recipients() == ["desk@example.jp", user.email]
    assert "Bcc" not in sent.message()


def test_beat_sends_what_a_busy_server_put_off_and_a_dead_address_blocks_nothing(smtp):
    notify(make.party("1", email="gone@example.jp"), verbatim("一通目"))
    notify(make.party("2", email="here@example.jp"), verbatim("二通目"))
    smtp.is_busy = True
    tick()
    assert Notice.objects.filter(mailed_at=None).count() == 2
    smtp.is_busy = False
    tick()
    assert [message["Subject"] for message in smtp.received] == ["[Takuso] 二通目"]
    assert not mail.is_waiting()


def test_without_a_server_mail_is_a_readable_file(settings, tmp_path):
    settings.EMAIL_BACKEND, settings.EMAIL_FILE_PATH = "django.core.mail.backends.filebased.EmailBackend", tmp_path
    for serial in range(mail.BATCH + 1):
        notify(make.party(email="desk@example.jp"), verbatim(f"お知らせ{serial}番"))
    mail.send_waiting()
    text = "".join(path.read_text() for path in tmp_path.iterdir())
    assert [text.count(f"お知らせ{serial}番") for serial in range(mail.BATCH + 1)] == [1] * (mail.BATCH + 1)


def test_the_link_in_a_notice_leads_to_its_page_and_marks_it_read(client):
    user = make.member()
    notify(make.party(), verbatim("ご確認ください"), path="/members/")
    mail.send_waiting()
    client.force_login(user)
    assert "ご確認ください" in client.get("/").text
    assert client.get(mailed_path(user.email)).url == "/members/"
    assert "ご確認ください" not in client.get("/").text
    assert "ご確認ください" in client.get("/notices/").text


def test_marking_all_as_read_leaves_other_parties_alone(client):
    for code in "12":
        notify(make.party(code), verbatim("お知らせ"))
    client.force_login(make.member(make.party("1")))
    client.post("/notices/read/")
    assert Notice.objects.get(read_at=None).party.code == "2"
