"""The command that starts a shop file."""

from pathlib import Path
from typing import Annotated

import typer

from advisor.cli.call import Call
from advisor.cli.options import DISPLAY, takes
from advisor.language.voice import Message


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
