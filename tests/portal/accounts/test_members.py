from datetime import timedelta

import pytest
from django.test import Client
from django.urls import reverse

from contracts.core import clock
from contracts.core.models import User
from contracts.register.models import Member
from contracts.terms.messages import Refused
from portal.accounts import mail, members, tokens
from portal.accounts.models import Invitation
from tests import factories as make
from tests.accounts_factories import mailed_path

pytestmark = pytest.mark.django_db
NEW = {"name": "担当", "new_password1": "a new long password", "new_password2": "a new long password"}


@pytest.fixture
def administrator(client):
    user = make.member(access="administrator")
    client.force_login(user)
    return user


def invite(client, email, access="viewer"):
    client.post(reverse("member-invite"), {"email": email, "access": access})
    mail.send_waiting()
    return mailed_path(email.lower())


def test_an_invited_colleague_joins_with_the_access_given_and_signs_in_in_any_case(client, administrator):
    Client().post(invite(client, "New@Example.jp", "editor"), NEW)
    member = Member.objects.get(user__username="new@example.jp")
    assert (member.party, member.access) == (administrator.member.party, "editor")
    signed_in = Client().post("/sign-in/", {"username": "NEW@example.jp", "password": NEW["new_password1"]})
    assert signed_in.url == "/"


def test_a_weak_password_is_refused_and_the_link_still_works(client, administrator):
    link = invite(client, "new@example.jp")
    page = Client().post(link, {**NEW, "new_password1": "password", "new_password2": "password"})
    assert page.context["form"].errors
    assert Client().post(link, NEW).url == "/"


def test_a_link_ends_after_seven_days_on_a_new_invitation_and_on_withdrawal(client, administrator):
    first = invite(client, "new@example.jp")
    second = invite(client, "new@example.jp")
    assert [Client().get(link).status_code for link in (first, second)] == [404, 200]
    with clock.pretend(clock.now() + timedelta(days=7)):
        assert Client().get(second).status_code == 404
    client.post(reverse("invitation-withdraw", args=[Invitation.objects.get().pk]))
    assert Client().get(second).status_code == 404


@pytest.mark.parametrize("holder", ["member", "staff"])
def test_an_invitation_cannot_take_over_an_account_that_is_in_use(client, administrator, holder):
    name = "taken@example.jp"
    user = make.staff("clerk", username=name) if holder == "staff" else make.member(make.party("2"), username=name)
    assert Client().post(invite(client, name), NEW).context["form"].non_field_errors()
    assert User.objects.get(pk=user.pk).check_password(make.PASSWORD)
    assert not Member.objects.filter(user=user, party=administrator.member.party).exists()


def test_removing_a_member_ends_their_session_tokens_and_invitations_at_once(client, administrator):
    party = administrator.member.party
    leaver, theirs = make.member(access="administrator", username="leaver@example.jp"), Client()
    theirs.force_login(leaver)
    secret = tokens.make(party, name="batch", by=leaver)
    link = invite(theirs, "private@example.jp", "administrator")

    client.post(reverse("member-remove", args=[leaver.member.pk]))

    assert theirs.get("/members/").url.startswith("/sign-in/")
    assert tokens.use(secret) is None
    assert Client().get(link).status_code == 404


def test_a_removed_member_comes_back_by_invitation_without_their_old_sessions(client, administrator):
    leaver, theirs = make.member(), Client()
    theirs.force_login(leaver)
    members.remove(leaver.member, by=administrator)
    Client().post(invite(client, leaver.email), NEW)
    assert Member.objects.get(user=leaver).access == "viewer"
    assert theirs.get("/members/").status_code == 302


def test_the_last_administrator_can_be_neither_demoted_nor_removed(client, administrator):
    client.post(reverse("member", args=[administrator.member.pk]), {"access": "viewer"})
    with pytest.raises(Refused):
        members.remove(administrator.member, by=administrator)
    assert Member.objects.get().access == "administrator"

    colleague = make.member()
    client.post(reverse("member", args=[colleague.member.pk]), {"access": "administrator"})
    client.post(reverse("member", args=[administrator.member.pk]), {"access": "viewer"})
    assert Member.objects.get(user=administrator).access == "viewer"


def test_staff_invite_the_first_administrator_of_a_loaded_party(client):
    client.force_login(make.staff("reviewer"))
    data = {"party": make.party().pk, "email": "first@example.jp", "access": "administrator"}
    assert client.post(reverse("admin:accounts_invitation_add"), data).status_code == 302
    mail.send_waiting()
    Client().post(mailed_path("first@example.jp"), NEW)
    assert Member.objects.get().access == "administrator"
