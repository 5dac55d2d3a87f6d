from django import template
from django.utils.translation import gettext as _

from demoweb.accounts.models import Owned
from demoweb.reviews.services import review_of

register = template.Library()
register.filter("review", review_of)


@register.filter
def kind(thing: Owned) -> str:
    return str(thing._meta.model_name)


@register.filter
def kind_name(thing: Owned) -> str:
    names = {
        "dataset": _("Dataset"),
        "savedrecipe": _("Recipe"),
        "run": _("Run"),
        "report": _("Report"),
        "microdata": _("Microdata"),
        "tabulation": _("Tabulation"),
    }
    return names.get(kind(thing), str(thing._meta.verbose_name))
