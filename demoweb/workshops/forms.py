from typing import Any

from django import forms
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from demoweb.accounts.models import Role, User
from demoweb.datasets.models import Dataset
from demoweb.filters import worded
from demoweb.workshops.lessons.shelf import lessons

CODE = {"autocomplete": "off", "autocapitalize": "characters", "spellcheck": "false"}


class JoinForm(forms.Form):
    code = forms.CharField(
        label=gettext_lazy("Join code"), max_length=30, widget=forms.TextInput(CODE)
    )
    name = forms.CharField(
        label=gettext_lazy("Your name"),
        help_text=gettext_lazy("The trainer will see your name and your work."),
        max_length=100,
        widget=forms.TextInput({"autocomplete": "name"}),
    )


class ReturnForm(forms.Form):
    personal_code = forms.CharField(
        label=gettext_lazy("Personal code"), max_length=30, widget=forms.TextInput(CODE)
    )


class AnswerForm(forms.Form):
    answer = forms.CharField(
        label=gettext_lazy("Your answer"),
        max_length=50,
        widget=forms.TextInput({"autocomplete": "off"}),
    )


class LessonForm(forms.Form):
    lesson = forms.ChoiceField(
        label=gettext_lazy("Lesson"),
        choices=lambda: [(name, worded(each.script.title)) for name, each in lessons().items()],
    )


class WorkshopForm(LessonForm):
    title = forms.CharField(label=gettext_lazy("Name of the workshop"), max_length=200)


class HandoutForm(forms.Form):
    def __init__(self, trainer: User, data: Any = None) -> None:
        super().__init__(data)
        theirs = trainer.workspaces.filter(
            membership__user=trainer, membership__role__in=(Role.ANALYST, Role.ADMIN)
        )
        self.fields["dataset"] = forms.ModelChoiceField(
            Dataset.objects.visible_to(trainer).filter(workspace__in=theirs).current(),
            label=_("Dataset"),
            empty_label="–",
        )


class TrainerForm(forms.Form):
    user = forms.ModelChoiceField(
        User.objects.filter(is_guest=False, is_active=True).order_by("username"),
        label=gettext_lazy("User"),
        empty_label="–",
    )
