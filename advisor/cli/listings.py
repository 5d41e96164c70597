"""The commands that show tables or write a file to start from."""

from pathlib import Path
from typing import Annotated

import typer

from advisor.cli.call import Call
from advisor.cli.options import DISPLAY, SHOP, file, switch, takes
from advisor.cli.outputs import write_table
from advisor.language.errors import InputError
from advisor.language.voice import Message


@takes(*DISPLAY, *SHOP)
def materials(
    call: Call,
    text: Annotated[list[str] | None, typer.Argument(metavar="[TEXT]", help="Part of any name.")] = None,
) -> int:
    """List or search the sheet materials.

    Example: punch materials 304
    """
    from advisor.export.listings import material_blocks, material_records
    from advisor.shop.grade_names import search_sheets, suggestions

    shop = call.setup.shop
    wanted = " ".join(text or ())
    found = search_sheets(shop.grades, wanted)
    if call["json"]:
        call.show_json({"materials": material_records(found, shop)})
    elif found:
        call.show(material_blocks(found, shop, call.voice))
    if not found:
        near = suggestions(shop.grades, wanted)
        call.tell(Message("listing.none_near" if near else "listing.none", value=wanted, near=near))
    return 0 if found else 1


@takes(file("export", "Write it as .xlsx or .csv, to edit and pass to --catalog."), *DISPLAY, *SHOP)
def catalog(
    call: Call,
    code: Annotated[
        str,
        typer.Argument(metavar="[CODE]", help="Only series whose code starts with this.", show_default=False),
    ] = "",
) -> int:
    """Show or export the punch catalog.

    Example: punch catalog SPAS
    """
    from advisor.catalog.series import code_key
    from advisor.export.listings import catalog_blocks, catalog_columns, catalog_records

    call.will_write(call["export"], [".xlsx", ".csv"])
    series = call.setup.shop.catalog.series
    series = series.take(
        [row for row, each in enumerate(series.code) if code_key(each).startswith(code_key(code))]
    )
    if not len(series):
        call.tell(Message("parts.code", code=code))
    elif call["export"]:
        from advisor.export.blocks import DataSheet

        write_table(call, call["export"], [DataSheet("catalog", catalog_columns(series, call.setup.shop))])
    elif not call["json"]:
        call.show(catalog_blocks(series, call.setup.shop, call.voice))
    if call["json"]:
        call.show_json({"catalog": catalog_records(series, call.setup.shop)})
    return 0 if len(series) else 1


@takes(switch("log", "Write an empty breakage log for `punch calibrate` instead."), *DISPLAY, *SHOP)
def template(
    call: Call, target: Annotated[Path, typer.Argument(metavar="FILE", help="The .xlsx or .csv to write.")]
) -> int:
    """Write a job sheet, or a breakage log, to fill in.

    Example: punch template jobs.xlsx
    """
    from advisor.export.job_list.template import log_sheets, template_sheets

    call.will_write(target, [".xlsx", ".csv"])
    if target.exists():  # most likely a sheet that has since been filled in
        raise InputError("output.exists").at(str(target))
    write_table(call, target, (log_sheets if call["log"] else template_sheets)(call.setup.shop, call.voice))
    if call["json"]:
        call.show_json({"file": str(target)})
    return 0
