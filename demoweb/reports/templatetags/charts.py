"""What Plotly needs of a page whose policy forbids inline styles."""

import re
from functools import cache
from importlib import resources

from django import template

register = template.Library()

_OWN_STYLE = re.compile(rb'createElement\("style"\);\w+\.id="([0-9a-f]{64})"')


@register.simple_tag
@cache
def plotly_style_ids() -> list[str]:
    """Plotly adds the styles of its maps to a page unless elements with these ids are there."""
    script = resources.files("plotly") / "package_data" / "plotly.min.js"
    return [found.decode() for found in _OWN_STYLE.findall(script.read_bytes())]
