"""The shop's tables, and the sheets to start from."""

from advisor.catalog.punch_spec import code_key
from advisor.export import listings
from advisor.export.blocks import DataSheet
from advisor.export.job_list.template import field_hint as field_hint
from advisor.export.job_list.template import log_sheets, price_list_sheets, template_sheets
from advisor.language.voice import Message
from advisor.language.words import name_key
from advisor.model.jobs import SheetGrade
from advisor.shop.grade_names import find_sheet, search_sheets, suggestions
from advisor.shop.sheet_grades import Grades
from advisor.workflows import forecast
from advisor.workflows.inputs import Inputs
from advisor.workflows.outcome import Outcome, render, table_files

_LONGEST_NAME = 100
_MOST_SUGGESTED = 8


def materials(inputs: Inputs) -> Outcome:
    shop, voice, text = inputs.setup.shop, inputs.setup.voice, (inputs["text"] or "")[:_LONGEST_NAME]
    found = search_sheets(shop.grades, text)
    near = [] if found else suggestions(shop.grades, text)
    none_found = Message("listing.none_near" if near else "listing.none", value=text, near=near)
    return Outcome(
        bool(found),
        lambda: listings.material_blocks(found, shop, voice) if found else [],
        lambda: {"materials": listings.material_records(found, shop)},
        notices=[] if found else [none_found],
        html=lambda: render("materials.html", found=suggested(shop.grades, text), voice=voice),
    )


def catalog(inputs: Inputs) -> Outcome:
    shop, voice, start = inputs.setup.shop, inputs.setup.voice, code_key(inputs["code"])
    series = shop.catalog.listed
    series = series.take([row for row, each in enumerate(series.code) if code_key(each).startswith(start)])
    if not len(series):
        unknown = Message("parts.code", code=inputs["code"])
        return Outcome(False, list, lambda: {"catalog": []}, notices=[unknown])
    return Outcome(
        True,
        lambda: [] if inputs["export"] else listings.catalog_blocks(series, shop, voice),
        lambda: {"catalog": listings.catalog_records(series, shop)},
        table_files(lambda: [DataSheet("catalog", listings.catalog_columns(series, shop))], voice),
    )


def template(inputs: Inputs) -> Outcome:
    setup = inputs.setup
    sheets = log_sheets if inputs["log"] else price_list_sheets if inputs["price_list"] else template_sheets
    files = table_files(lambda: sheets(setup.shop, setup.voice), setup.voice)
    files = forecast.template_files(inputs) if inputs["plan"] else files
    return Outcome(True, list, lambda: {"file": inputs["file"]}, files)


def suggested(grades: Grades, text: str) -> list[tuple[str, float, list[str]]]:
    """While a name is typed: each name, the shear strength that it gives, and a few of its other names."""
    key = name_key(text)
    found = search_sheets(grades, text) or [
        sheet for near in suggestions(grades, text) for sheet in search_sheets(grades, near)
    ]

    def distance(name: str) -> tuple[bool, bool, bool]:
        own = name_key(name)
        return own != key, not own.startswith(key), key not in own

    def others(sheet: SheetGrade) -> list[str]:
        names = (name for names in grades.names_of(sheet.grade).values() for name in names)
        return sorted(dict.fromkeys(name for name in names if name != sheet.grade), key=distance)[:3]

    listed = {sheet.name: others(sheet) for sheet in found}
    names = sorted(listed, key=lambda name: min(map(distance, [name, *listed[name]])))[:_MOST_SUGGESTED]
    return [(name, find_sheet(grades, name).shear, listed[name]) for name in names]
