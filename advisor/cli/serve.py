"""The command that opens the page."""

import sys
import threading
import webbrowser
from hashlib import sha256
from pathlib import Path
from typing import TYPE_CHECKING

from advisor.cli.call import Call
from advisor.cli.options import SHOP, Flag, switch, takes
from advisor.language.errors import InputError
from advisor.language.labels import Language
from advisor.language.voice import Message
from advisor.model.units import UnitSystem
from advisor.resources import __version__

if TYPE_CHECKING:
    from advisor.workbench.live_shop import LiveShop

_HOST_HELP = "Address to listen on. Default 127.0.0.1: this computer only."


@takes(
    Flag("host", _HOST_HELP, str, "ADDRESS", default="127.0.0.1"),
    Flag("port", "Default 8765, or a free one if that is taken. 0 takes any free one.", int | None, "PORT"),
    switch("no_browser", "Do not open a browser."),
    Flag("units", "Units that the page starts in.", UnitSystem | None),
    Flag("lang", "Language that the page starts in. Default: the browser's.", Language | None),
    switch("json", "Print the address as JSON."),
    *SHOP,
)
def serve(call: Call) -> int:
    """Open the page in your browser.

    It works offline. Stop it with Ctrl+C. If it is running already, that page is opened.

    Example: punch serve --catalog ours.xlsx --stock shelf.csv
    """
    from advisor.web.serving.server import address_of, listen_or_find, run

    identity = _identity(call)
    listener = listen_or_find(call["host"], call["port"], identity)
    if isinstance(listener, str):
        _announce(call, listener, already_running=True)
        if not call["no_browser"]:
            webbrowser.open(listener)
        return 0
    with listener:
        from advisor.web.app import create_app
        from advisor.web.serving.guards import is_loopback

        app, address = create_app(_live_shop(call), call["host"], identity=identity), address_of(listener)
        _announce(call, address, already_running=False)
        if not is_loopback(listener.getsockname()[0]):
            call.tell(Message("web.shared"))
        if not call["no_browser"]:
            # In a thread, since some browsers do not return until they are closed.
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
        run(app, listener)
    return 0


def _shop_path(call: Call) -> Path:
    """The file need not exist yet, nor its folder."""
    named = (call.shop_file or Path()).absolute()
    return named if named.suffix.lower() == ".toml" or named.is_file() else named / "punch.toml"


def _identity(call: Call) -> str:
    """Two starts are the same page only if they would give the same answers."""
    flags = {name: value for name, value in call.setup_flags.items() if value}
    names_files = flags.keys() - {"lang", "units", "rank"}
    started = (__version__, call["host"], _shop_path(call), flags, Path.cwd() if names_files else None)
    return sha256(ascii(started).encode()).hexdigest()


def _live_shop(call: Call) -> "LiveShop":
    """A faulty shop file does not stop the page, which shows the fault and is the place to mend it."""
    from advisor.workbench.live_shop import LiveShop
    from advisor.workflows.setup import load_setup

    path = _shop_path(call)
    try:
        setup = load_setup(shop=path if path.exists() else None, **call.setup_flags)
    except InputError as error:
        setup = load_setup(**call.setup_flags)
        print(error.text(call.voice), file=sys.stderr)
    call.tell(*setup.notices)
    return LiveShop(setup, path)


def _announce(call: Call, address: str, *, already_running: bool) -> None:
    if call["json"]:
        call.show_json({"url": address, "already_running": already_running})
    else:
        print(address)
    sys.stdout.flush()
    call.tell(Message("web.already_running") if already_running else Message("web.running"))
