from django.contrib.auth.views import LogoutView
from django.urls import path

from demoweb.accounts.views import account, audit, invitations, signing_in, staff, workspaces

WORKSPACE = "workspaces/<uuid:workspace_id>/"

app_name = "accounts"
urlpatterns = [
    path("sign-in/", signing_in.by_password, name="sign-in"),
    path("sign-in/<slug:secret>", signing_in.by_link, name="link"),
    path("sign-out/", LogoutView.as_view(), name="sign-out"),
    path("oidc/", signing_in.by_provider, {"step": "leave"}, name="oidc"),
    path("oidc/callback/", signing_in.by_provider, {"step": "back"}, name="oidc-callback"),
    path("reset/", signing_in.forgotten, name="forgotten"),
    path("reset/<slug:secret>", signing_in.reset, name="reset"),
    path("invitation/<slug:secret>", invitations.answer, name="invitation"),
    path("account/", account.account, name="account"),
    path("account/password/", account.password, name="password"),
    path("account/address/", account.address, name="address"),
    path("account/tokens/", account.token_list, name="tokens"),
    path("account/tokens/revoke/", account.revoke_token, name="revoke-token"),
    path("workspaces/", workspaces.index, name="workspaces"),
    path(WORKSPACE, workspaces.detail, name="workspace"),
    path(f"{WORKSPACE}switch/", workspaces.switch, name="switch"),
    path(f"{WORKSPACE}leave/", workspaces.leave, name="leave"),
    path(f"{WORKSPACE}members/<int:user_id>/", workspaces.member, name="member"),
    path(f"{WORKSPACE}invite/", invitations.invite, name="invite"),
    path(f"{WORKSPACE}log/", audit.log, name="log"),
    path("invitations/<uuid:invitation_id>/revoke/", invitations.revoke, name="revoke-invitation"),
    path("users/", staff.users, name="users"),
    path("users/log/", audit.log, name="server-log"),
    path("users/<int:user_id>/", staff.user, name="user"),
    path("users/<int:user_id>/appoint/<uuid:workspace_id>/", staff.appoint, name="appoint"),
]
