"""A label names a setting by its flag. The library calls it by its keyword, and the page by its control.

Only the label is rewritten, before its fields are filled in, so the user's own text is never touched.
"""

import re
from typing import Literal

from advisor.language.labels import Language, area_labels, label
from advisor.model.fields import FIELDS

Surface = Literal["command", "library", "page"]

_FIELD = r"\{\w+(?::\w+)?\}"
_FLAG = re.compile(
    rf'--column (?P<field>{_FIELD}|\w+)=(?P<header>{_FIELD}|"[^"]*"|[A-Z]*)'
    r"|--\{(?P<named>\w+)\}"
    r"|--(?P<name>[a-z]+(?:-[a-z]+)*)(?:(?<=units) (?P<word>mm|inch|si|kgf)(?![a-z]))?"
    r"(?:(?P<link> to | เป็น | を | )(?P<choice>advised|cheapest|none)(?![a-z]))?"
)


def flag_name(surface: Surface, language: Language, name: str) -> str:
    """
    >>> [flag_name(surface, "en", "tip_length") for surface in ("command", "library", "page")]
    ['--tip-length', 'tip_length=', '“Tip length”']
    """
    if surface == "command":
        return f"--{name.replace('_', '-')}"
    if surface == "library":
        return "columns=" if name == "column" else f"{name}="
    web = area_labels(language, "web")
    controls = {**area_labels(language, "field"), "units": web["units"]}
    control = controls.get(name) or web.get(f"field_{name}", name)
    return web.get(f"started_{name}") or label(language, "web.control").format(name=control)


def field_name(language: Language, name: str) -> str:
    """As the page calls a column. A header or a column mapping that is written so is understood.

    >>> [field_name("en", name) for name in ("part_number", "lead_days", "LC")]
    ['Part number', 'lead days', 'LC']
    """
    return area_labels(language, "field").get(name) or name.replace("_", " ")


def with_flags_for(surface: Surface, language: Language, text: str) -> str:
    if surface == "command" or "--" not in text:
        return text

    def written(found: re.Match[str]) -> str:
        if found["named"]:
            return f"{{{found['named']}:flag}}"
        setting = (found["name"] or "column").replace("-", "_")
        name = flag_name(surface, language, setting)
        field, header, word = found["field"], found["header"], found["word"]
        if field and surface == "library":
            quoted = header if header.startswith('"') or ":quote" in header else f'"{header}"'
            return f'{name}{{{{"{field}": {quoted}}}}}'
        if field:
            return f"{name}: {field_name(language, field)}={header}"
        if word:
            return f'{name}"{word}"' if surface == "library" else f"{name}: {word}"
        if (choice := found["choice"]) and surface == "page" and setting in FIELDS:
            shown = label(language, "web.control").format(
                name=label(language, FIELDS[setting].label_of(choice))
            )
            return f"{name}{found['link'] if found['link'].strip() else ': '}{shown}"
        return name + (found["link"] + choice if choice else "")

    # Nobody "passes" a control.
    return _FLAG.sub(written, text.replace("pass --", "use --") if surface == "page" else text)
