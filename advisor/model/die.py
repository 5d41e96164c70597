"""The answer for a whole die, as the library returns it and `--json` prints it. Always mm, N and MPa."""

from typing import Any

from pydantic import Field

from advisor.model.lists import ListAdvice


class DieAdvice(ListAdvice):
    die: dict[str, Any]
    revision: dict[str, Any] | None = Field(None, exclude_if=lambda revision: revision is None)
