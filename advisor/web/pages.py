"""The frame that every tab shares."""

from typing import Any
from urllib.parse import urlencode

from starlette.responses import HTMLResponse

from advisor.export.formats.html import render
from advisor.language.labels import LANGUAGES
from advisor.resources import __version__
from advisor.web.asked import UNITS, Asked
from advisor.web.forms import Form

TABS = {"select": "/", "check": "/check", "file": "/file", "calc": "/calc/rivet"}


def page(
    asked: Asked, tab: str, route: str, form: Form, template: str = "page.html", /, **more: Any
) -> HTMLResponse:
    """`route` names what answers the form: `/view/<route>` for the page, and `/api/<route>` for files.

    The form holds the address's values as they are, so that a bad one gets its error beside its field.
    """
    started = asked.request.app.state.setup
    units, voice = asked["units"] or started.units or "auto", asked.voice
    kept = {"units": units} | ({"lang": voice.language} if asked["lang"] else {})
    offered = dict.fromkeys(("auto", "kgf", "inch", units))
    return HTMLResponse(
        render(
            template,
            voice=voice,
            asked=asked,
            tab=tab,
            tabs=TABS,
            route=route,
            form=form,
            kept=urlencode(kept),
            languages=LANGUAGES,
            units=units,
            unit_names={name: voice(f"web.units_{name}") if name in UNITS else name for name in offered},
            notices=[voice.say(notice) for notice in started.notices],
            version=__version__,
            **more,
        )
    )
