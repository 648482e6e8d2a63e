"""Filling the templates of the HTML pages. They escape all text, so a user's text stays text."""

import json
import math
import re
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from heatcost import __version__
from heatcost.bundle import STUDIES
from heatcost.io.units import printed
from heatcost.messages import counted, readable

TEMPLATES = Path(__file__).parent / "templates"
Functions = Mapping[str, Callable[..., Any]]


def render_page(
    template: str, variables: Mapping[str, Any], filters: Functions, tests: Functions
) -> str:
    """`filters` and `tests` are the page's own, besides those that all pages have."""
    environment = Environment(
        loader=FileSystemLoader([TEMPLATES, STUDIES]),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        optimized=False,  # Each template is rendered once, so that costs more than it saves.
    )
    environment.filters |= {
        "number": lambda value, digits=4: re.sub("^-", "−", readable(float(value), digits)),
        "percent": _percent,
        "rounded": lambda value, digits=3: readable(float(f"{value:.{digits}g}")),
        "words": lambda name: name.replace("_", " ").capitalize() or "Unknown",
        "sentence": lambda text: text[:1].upper() + text[1:],
        "unit": printed,
        "counted": counted,
        **filters,
    }
    environment.tests |= {"known": math.isfinite, **tests}
    return environment.get_template(template).render(variables, version=__version__)


def dotted_settings(value: Any, key: str = "") -> Iterator[tuple[str, str]]:
    """Each setting within `value`, with its key."""
    if isinstance(value, list) and any(isinstance(one, dict) for one in value):
        value = dict(enumerate(value, 1))
    if isinstance(value, dict):
        for name in sorted(value):
            yield from dotted_settings(value[name], f"{key}.{name}".removeprefix("."))
    elif value != []:
        yield key, value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)


def _percent(share: float) -> str:
    return (
        f"{readable(100 * share, 3)} %".replace("-", "−") if math.isfinite(share) else "undefined"
    )
