from contracts.register.models import Notice
from contracts.terms.messages import verbatim
from portal.accounts import members, tokens
from portal.accounts.models import Invitation, SignUp
from tests import factories as make
from tests.accounts_factories import SIGN_UP
from tests.portal.routes.rule import ADMINISTRATORS, MEMBERS, PUBLIC, SIGNED_IN, Rule


def an_invitation(party):
    return {"pk": Invitation.objects.create(party=party, email="invited@example.jp").pk}


def a_link(party):
    return {"secret": members.new_secret(Invitation(**an_invitation(party)))}


def a_member(party):
    return {"pk": make.member(party, username="colleague@example.jp").member.pk}


def a_token(party):
    return {"pk": tokens.use(tokens.make(party, name="batch", by=None)).pk}


def a_notice(party):
    return {"pk": Notice.objects.create(party=party, message=verbatim("お知らせ"), path="/members/").pk}


def a_sign_up(party):
    return {"pk": SignUp.objects.create(**SIGN_UP).pk}


RULES = {
    "health": Rule(PUBLIC),
    "set_language": Rule(PUBLIC, method="post"),
    "login": Rule(PUBLIC),
    "logout": Rule(PUBLIC, method="post"),
    "second-factor": Rule(SIGNED_IN),
    "password_change": Rule(SIGNED_IN),
    "password_reset": Rule(PUBLIC),
    "admin_password_reset": Rule(PUBLIC),
    "password_reset_confirm": Rule(PUBLIC, lambda party: {"uidb64": "MQ", "token": "old"}, owned=False),
    "sign-up": Rule(PUBLIC),
    "sign-up-sent": Rule(PUBLIC),
    "invitation-accept": Rule(PUBLIC, a_link, owned=False),
    "home": Rule(SIGNED_IN),
    "notices": Rule(MEMBERS),
    "notice": Rule(MEMBERS, a_notice),
    "notices-read": Rule(MEMBERS, method="post"),
    "members": Rule(MEMBERS),
    "member-invite": Rule(ADMINISTRATORS),
    "invitation-withdraw": Rule(ADMINISTRATORS, an_invitation, method="post"),
    "member": Rule(ADMINISTRATORS, a_member),
    "member-remove": Rule(ADMINISTRATORS, a_member, method="post"),
    "tokens": Rule(ADMINISTRATORS),
    "token-revoke": Rule(ADMINISTRATORS, a_token, method="post"),
    "admin:accounts_signup_verify": Rule({"reviewer", "approver"}, a_sign_up, owned=False),
    "admin:accounts_signup_decline": Rule({"reviewer", "approver"}, a_sign_up, owned=False),
}
