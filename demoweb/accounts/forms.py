from typing import Any

from django import forms
from django.contrib.auth.forms import BaseUserCreationForm, PasswordChangeForm, SetPasswordForm
from django.http import QueryDict
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from demoweb.accounts.models import Role, User
from demoweb.accounts.services import is_name_free
from demoweb.accounts.workspaces import LARGEST_MINIMUM

PASSWORD_HELP = gettext_lazy("At least 8 characters, and not a common password.")
ADDRESS_HELP = gettext_lazy("Optional. It is used only to reset your password.")


class WorkspaceForm(forms.Form):
    name = forms.CharField(label=gettext_lazy("Name"), max_length=200)


class SettingsForm(WorkspaceForm):
    minimum_count = forms.IntegerField(
        label=gettext_lazy("Minimum count"),
        help_text=gettext_lazy(
            "Input counts above zero and below this are pointed out before a download."
        ),
        min_value=0,
        max_value=LARGEST_MINIMUM,
    )


class InvitationForm(forms.Form):
    invitee = forms.CharField(label=gettext_lazy("Name or mail address"), max_length=254)
    role = forms.ChoiceField(label=gettext_lazy("Role"), choices=Role, initial=Role.ANALYST)


class TokenForm(forms.Form):
    name = forms.CharField(label=gettext_lazy("What it is for"), max_length=100)


class ForgottenForm(forms.Form):
    email = forms.EmailField(label=gettext_lazy("Mail address"))


class AddressForm(forms.Form):
    """Whoever sets the address can reset the password, so it asks for the password."""

    email = forms.EmailField(
        label=gettext_lazy("Mail address"), help_text=ADDRESS_HELP, max_length=254, required=False
    )
    password = forms.CharField(
        label=gettext_lazy("Your password"),
        strip=False,
        widget=forms.PasswordInput({"autocomplete": "current-password"}),
    )

    def __init__(self, user: User, data: QueryDict | None) -> None:
        super().__init__(data, initial={"email": user.email})
        self.user = user

    def clean_password(self) -> None:
        if not self.user.check_password(self.cleaned_data["password"]):
            raise forms.ValidationError(_("That is not your password."))


class NewcomerForm(BaseUserCreationForm):  # type: ignore[type-arg]
    class Meta:
        model = User
        fields = ("username", "email")

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.fields["username"].help_text = _("Letters, digits and @ . + - _ only.")
        self.fields["email"].help_text = ADDRESS_HELP
        self.fields["password1"].help_text = PASSWORD_HELP

    def clean_username(self) -> str:
        name: str = User.normalize_username(self.cleaned_data["username"])
        if not is_name_free(name):
            raise forms.ValidationError(_("That name is taken. Choose another."))
        return name


def password_form(user: User, data: QueryDict | None, *, ask_old: bool) -> forms.Form:
    form = PasswordChangeForm(user, data) if ask_old else SetPasswordForm(user, data)
    form.fields["new_password1"].help_text = PASSWORD_HELP
    return form
