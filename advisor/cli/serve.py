"""The command that opens the page."""

import sys

from advisor.cli.call import Call
from advisor.cli.options import SHOP, Flag, switch, takes
from advisor.language.labels import Language
from advisor.language.voice import Message
from advisor.model.units import UnitSystem


@takes(
    Flag(
        "host",
        "Address to listen on. Default 127.0.0.1: this computer only.",
        str,
        "ADDRESS",
        (),
        "127.0.0.1",
    ),
    Flag("port", "Default 8765, or a free one if that is taken. 0 takes any free one.", int | None, "PORT"),
    switch("no_browser", "Do not open a browser."),
    Flag("units", "Units that the page starts in.", UnitSystem | None),
    Flag("lang", "Language that the page starts in. Default: the browser's.", Language | None),
    switch("json", "Print the address as JSON."),
    *SHOP,
)
def serve(call: Call) -> int:
    """Open the page in your browser.

    It works offline. Stop it with Ctrl+C.

    Example: punch serve --catalog ours.xlsx --stock shelf.csv
    """
    import threading
    import webbrowser

    from advisor.web.app import create_app
    from advisor.web.serving.guards import is_loopback
    from advisor.web.serving.server import address_of, listen, run

    app = create_app(call.setup, call["host"], call["lang"])
    listener = listen(call["host"], call["port"])
    address = address_of(listener)
    if call["json"]:
        call.show_json({"url": address})
    else:
        print(address)
    sys.stdout.flush()
    call.tell(Message("web.running"))
    if not is_loopback(listener.getsockname()[0]):
        call.tell(Message("web.shared"))
    if not call["no_browser"]:
        # In a thread, since some browsers do not return until they are closed.
        threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
    run(app, listener)
    return 0
