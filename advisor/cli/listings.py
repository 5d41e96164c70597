"""The commands that show tables or write a file to start from."""

from pathlib import Path
from typing import Annotated

import typer

from advisor.cli.call import Call
from advisor.cli.options import DISPLAY, SHOP, file, switch, takes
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
    from advisor.workflows import listings

    return call.answer(listings.materials(call.inputs(text=" ".join(text or ()))))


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
    from advisor.workflows import listings

    call.will_write(call["export"], [".xlsx", ".csv"])
    return call.answer(listings.catalog(call.inputs(code=code)))


@takes(
    switch("log", "Write an empty breakage log for `punch calibrate` instead."),
    switch("plan", "Write a plan for `punch forecast` instead."),
    switch("price_list", "Write an empty price list for --prices instead."),
    *DISPLAY,
    *SHOP,
)
def template(
    call: Call, target: Annotated[Path, typer.Argument(metavar="FILE", help="The .xlsx or .csv to write.")]
) -> int:
    """Write a job sheet, a breakage log, a plan or a price list to fill in.

    Example: punch template jobs.xlsx
    """
    from advisor.workflows import listings

    call.will_write(target, [".xlsx", ".csv"])
    if target.exists():  # most likely a sheet that has since been filled in
        raise InputError("output.exists").at(str(target))
    return call.answer(listings.template(call.inputs(file=str(target))))


@takes(*DISPLAY, shop_file=False)
def init(
    call: Call,
    folder: Annotated[
        Path, typer.Argument(metavar="[FOLDER]", help="Default: this folder.", show_default=False)
    ] = Path(),
) -> int:
    """Write a shop file, punch.toml, for your own settings.

    It holds your language, units, plates, catalogs, rules, sheet grades and punch steels.

    Example: punch init --lang th --units kgf
    """
    from advisor.workflows.shop_file import start_shop_file

    path = start_shop_file(folder, call["lang"], call["units"])
    call.tell(Message("output.written", file=str(path)), Message("shop.started"))
    if call["json"]:
        call.show_json({"file": str(path)})
    return 0
