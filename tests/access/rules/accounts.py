from demoweb.accounts import invitations, passwords
from demoweb.accounts.models import ApiToken, Invitation, Membership
from demoweb.accounts.services import issue_sign_in_path
from tests.access.rules import Rule, Who

WORKSPACE = "workspaces/<uuid:workspace_id>/"
PASSWORD = "correct horse"
NEW = {"new_password1": PASSWORD, "new_password2": PASSWORD}


def secret_in(path):
    return {"secret": path.rpartition("/")[2]}


def sign_in_link(world):
    return secret_in(issue_sign_in_path(world.users["outsider"]))


def reset_link(world):
    return secret_in(passwords.issue_reset_path(world.author, by=None))


def invitation_link(world):
    return secret_in(invitations.invite(world.team, invitee="x", role="viewer", by=world.author)[0])


def invitation(world):
    invitation_link(world)
    return {"invitation_id": Invitation.objects.get().pk}


def author(world):
    return {"user_id": world.author.pk}


def passwords_set(world):
    for user in world.users.values():
        user.set_password(PASSWORD)
        user.save()
    return {}


def without_admin(world):
    Membership.objects.filter(workspace=world.team).update(role="viewer")
    return {"user_id": world.users["viewer"].pk}


def own_token(world):
    return {"token_id": ApiToken.objects.get(user=world.visitor).pk}


RULES = [
    Rule("GET sign-in/", Who.ANYONE),
    Rule(
        "POST sign-in/",
        Who.ANYONE,
        302,
        path=passwords_set,
        data=lambda w: {"username": "author", "password": PASSWORD},
        writes=False,
    ),
    Rule("GET sign-in/<slug:secret>", Who.ANYONE, 302, path=sign_in_link),
    Rule("POST sign-out/", Who.ANYONE, 302, writes=False),
    # With a provider, these two are walked in tests/access/test_oidc.py.
    Rule("GET oidc/", Who.ANYONE, 404),
    Rule("GET oidc/callback/", Who.ANYONE, 404),
    Rule("GET reset/", Who.ANYONE),
    Rule("POST reset/", Who.ANYONE, data=lambda w: {"email": "a@example.org"}, writes=False),
    Rule("GET reset/<slug:secret>", Who.ANYONE, path=reset_link),
    Rule("POST reset/<slug:secret>", Who.ANYONE, 302, path=reset_link, data=lambda w: NEW),
    Rule("GET invitation/<slug:secret>", Who.ANYONE, path=invitation_link),
    Rule(
        "POST invitation/<slug:secret>",
        Who.ANYONE_BUT_GUEST,
        302,
        path=invitation_link,
        data=lambda w: {"username": "new", "password1": PASSWORD, "password2": PASSWORD},
        writes=False,  # not for those who are members already
    ),
    Rule("GET account/", Who.NO_GUEST),
    Rule("GET account/password/", Who.NO_GUEST),
    Rule("POST account/password/", Who.NO_GUEST, 302, data=lambda w: NEW, logs="password"),
    Rule("GET account/address/", Who.NO_GUEST),
    Rule(
        "POST account/address/",
        Who.NO_GUEST,
        302,
        path=passwords_set,
        data=lambda w: {"email": "a@example.org", "password": PASSWORD},
    ),
    Rule("GET account/tokens/", Who.NO_GUEST),
    Rule("POST account/tokens/", Who.NO_GUEST, data=lambda w: {"name": "R"}, logs="create"),
    Rule("POST account/tokens/revoke/", Who.NO_GUEST, 302, data=own_token, logs="revoke"),
    Rule("GET workspaces/", Who.SIGNED_IN),
    Rule("POST workspaces/", Who.NO_GUEST, 302, data=lambda w: {"name": "New"}, logs="create"),
    Rule(f"GET {WORKSPACE}", Who.VIEWER),
    Rule(
        f"POST {WORKSPACE}",
        Who.ADMIN,
        302,
        data=lambda w: {"name": "New", "minimum_count": 5},
        logs="change",
    ),
    Rule(f"POST {WORKSPACE}switch/", Who.VIEWER, 302, writes=False),
    Rule(f"POST {WORKSPACE}leave/", Who.VIEWER, 302, logs="role"),
    Rule(
        f"POST {WORKSPACE}members/<int:user_id>/",
        Who.ADMIN,
        302,
        path=author,
        data=lambda w: {"role": "viewer"},
        logs="role",
    ),
    Rule(f"GET {WORKSPACE}invite/", Who.ADMIN),
    Rule(
        f"POST {WORKSPACE}invite/",
        Who.ADMIN,
        data=lambda w: {"invitee": "x", "role": "admin"},
        logs="invite",
    ),
    Rule(f"GET {WORKSPACE}log/", Who.ADMIN, query=lambda w: {"q": w.run.pk}, sees_bin=True),
    Rule("POST invitations/<uuid:invitation_id>/revoke/", Who.ADMIN, 302, path=invitation),
    Rule("GET users/", Who.STAFF),
    Rule("GET users/log/", Who.STAFF),
    Rule("GET users/<int:user_id>/", Who.STAFF, path=author),
    Rule(
        "POST users/<int:user_id>/",
        Who.STAFF,
        path=author,
        data=lambda w: {"change": "reset"},
        logs="reset",
    ),
    Rule(
        "POST users/<int:user_id>/appoint/<uuid:workspace_id>/",
        Who.STAFF,
        302,
        path=without_admin,
        logs="role",
    ),
]
