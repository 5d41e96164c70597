"""What a request asks for: its language, its units and its fields."""

import re
from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Annotated, TypeVar
from urllib.parse import urlencode

from fastapi import Depends
from starlette.requests import Request
from starlette.responses import Response

from advisor.language.errors import InputError
from advisor.language.labels import LANGUAGES, Language
from advisor.language.voice import Voice
from advisor.model.units import DISPLAY_UNITS, UnitSystem
from advisor.web.serving.uploads import Uploads
from advisor.workbench.live_shop import LiveShop
from advisor.workbench.units import Reader, Typed, as_shown, with_unit
from advisor.workflows.inputs import Inputs, Upload
from advisor.workflows.setup import Setup

Word = TypeVar("Word", bound=str)

# "auto" is a command with no --units. An address names it, so that it means the same on any server.
UNITS: dict[str, UnitSystem | None] = {"auto": None, **{name: name for name in DISPLAY_UNITS}}
_REPEATABLE = ("column", "layer", "together")
_ACCEPTED = re.compile(r"\s*([a-z]+)[\w-]*\s*(?:;\s*q=([01](?:\.\d*)?))?\s*", re.ASCII)


def browser_language(accept_language: str) -> Language:
    """
    >>> browser_language("de, en;q=0.5, th-TH;q=0.8"), browser_language("ja;q=0, fr")
    ('th', 'en')
    """
    found = filter(None, map(_ACCEPTED.fullmatch, accept_language.lower().split(",")))
    weighed = [(float(each[2] or 1), ours) for each in found for ours in LANGUAGES if ours == each[1]]
    liked = [language for weight, language in sorted(weighed, key=lambda pair: -pair[0]) if weight]
    return liked[0] if liked else "en"


@dataclass(frozen=True)
class Query:
    request: Request
    # Stands in for the shop's, as for a die that was saved with other settings.
    own_setup: Setup | None = None

    def __getitem__(self, name: str) -> str:
        return self.request.query_params.get(name, "").strip()

    def each(self, name: str) -> list[str]:
        """A parameter may be repeated, or hold one value a line as the page's form sends it."""
        lines = (
            line.strip() for text in self.request.query_params.getlist(name) for line in text.splitlines()
        )
        return list(filter(None, lines))

    def choice(self, name: str, choices: Collection[Word]) -> Word | None:
        chosen = next((each for each in choices if each == self[name]), None)
        if self[name] and chosen is None:
            raise InputError("values.unknown_word", value=self[name], choices=list(choices)).at(name, name)
        return chosen

    def allow(self, *names: str) -> None:
        """A misspelt `guided` or `shots` must not be answered as if it had been left out."""
        self.choice("lang", LANGUAGES)
        query = self.request.query_params
        for name in query:
            if name not in (*names, "lang", "units"):
                raise InputError("web.unknown_parameter", value=name, names=[*names, "lang", "units"])
            if name not in _REPEATABLE and len(query.getlist(name)) > 1:
                raise InputError("web.parameter_twice").at(name, name)

    def typed(self, name: str, read: Reader) -> Typed:
        """For a form's control. After a change of units, `was` names those that the address was typed in."""
        text = "\n".join(self.each(name)) if name in _REPEATABLE else self[name]
        old = UNITS.get(self["was"], self.units)
        return as_shown(name, with_unit(name, text, old, self.units, read), self.voice)

    async def in_turn(self, work: Callable[[Upload], Response]) -> Response:
        """Answer with the request's body, once the files that came before it are done."""
        queue: Uploads = self.request.app.state.uploads
        return await queue.answer(self.request, work)

    @property
    def shop(self) -> LiveShop:
        shop: LiveShop = self.request.app.state.shop
        return shop

    @property
    def shop_folder(self) -> Path | None:
        """It may not exist yet."""
        return self.shop.path and self.shop.path.parent

    @cached_property
    def started(self) -> Setup:
        """What the server was started with, and the shop's files as they are now."""
        return self.own_setup or self.shop.setup()

    @property
    def units(self) -> UnitSystem | None:
        return UNITS.get(self["units"], self.started.units)

    @property
    def voice(self) -> Voice:
        """The address's language, else the shop's, else the browser's. It never fails: refusals need it."""
        named = (self["lang"], self.request.app.state.language, self.started.lang)
        chosen = [language for name in named for language in LANGUAGES if language == name]
        accepted = self.request.headers.get("accept-language", "")
        return Voice(chosen[0] if chosen else browser_language(accepted), self.units or "si", "page")

    @property
    def display(self) -> str:
        """What a link carries on. It names a language only once one is chosen."""
        units = self["units"] or self.started.units or "auto"
        return urlencode({"units": units} | ({"lang": self.voice.language} if self["lang"] else {}))

    @property
    def inputs(self) -> Inputs:
        self.choice("units", UNITS)
        values = {
            name: self.each(name) if name in _REPEATABLE else self[name]
            for name in self.request.query_params
            if self[name] or name in _REPEATABLE
        }
        setup = replace(self.started, voice=self.voice, units=self.units)
        self.shop.require_sound()
        return Inputs(setup, values, shop_folder=self.shop_folder)


async def _query_of(request: Request) -> Query:
    return Query(request)


# As a route's parameter.
Asked = Annotated[Query, Depends(_query_of)]
