"""The `punch` command.

Exit status: 0 all is well, 1 the answer is no, 2 the call or the file cannot be used.
"""

import gc
import os
import sys
from collections.abc import Callable, Sequence
from typing import Annotated, Any

import typer

from advisor.cli import batch, calc, die, listings, one_punch, serve
from advisor.cli.call import Call
from advisor.cli.options import Command, signature_of
from advisor.cli.streams import fit_streams_to, keep_stdout_for_python, make_streams_safe
from advisor.language.errors import InputError
from advisor.language.voice import printable
from advisor.language.words import meanings, name_key
from advisor.model.fields import of_kind
from advisor.resources import __version__

# In the order of the help. A name with a space is a subcommand.
COMMANDS: dict[str, Command] = {
    "select": one_punch.select,
    "check": one_punch.check,
    "diagnose": one_punch.diagnose,
    "batch": batch.batch,
    "order": batch.order,
    "die": die.die,
    "forecast": batch.forecast,
    "serve": serve.serve,
    "init": listings.init,
    "limits": one_punch.limits,
    "template": listings.template,
    "materials": listings.materials,
    "catalog": listings.catalog,
    "calibrate": batch.calibrate,
    "calc rivet": calc.rivet,
    "calc shaft": calc.shaft,
    "calc stress": calc.stress,
}
GROUPS = {"calc": "Size rivets and shafts, and combine stresses."}
_HELP = """Choose piercing punches that will not break, buckle or crack.

\b
  punch select --material SPCC --thickness 1.2 --hole 2.8
  punch batch jobs.xlsx -o report.xlsx
"""


def _callback(command: Command, *, with_flags: bool) -> Callable[..., None]:
    def callback(**values: Any) -> None:
        flags = {flag.name: values.pop(flag.name) for flag in command.__dict__["flags"]}
        call = Call(flags)
        fit_streams_to(call.voice)
        try:
            status = command(call, **values)
        except InputError as error:
            status = _refuse(call, error.text(call.voice))
        except MemoryError:
            status = _refuse(call, call.voice("output.memory"))
        except BrokenPipeError:
            raise
        except Exception as error:
            if os.environ.get("PUNCH_DEBUG"):
                raise
            status = _refuse(call, call.voice("output.internal", cause=repr(error)))
        raise typer.Exit(status)

    def unused() -> None: ...

    function = callback if with_flags else unused
    function.__doc__ = command.__doc__
    if with_flags:
        signature = signature_of(command)
        function.__dict__["__signature__"] = signature
        function.__annotations__ = {name: each.annotation for name, each in signature.parameters.items()}
    return function


def _refuse(call: Call, text: str) -> int:
    print(text, file=sys.stderr)
    if call["json"]:
        call.show_json({"status": "invalid", "error": text})
    return 2


def _version(wanted: bool) -> None:
    if wanted:
        print(f"punch-advisor {__version__}")
        raise typer.Exit


def _top(
    version: Annotated[
        bool, typer.Option("--version", help="Show the version.", callback=_version, is_eager=True)
    ] = False,
) -> None: ...


def _group(text: str) -> typer.Typer:
    """Plain help: rich's would take longer to import than all the rest."""
    settings = {"help_option_names": ["-h", "--help"], "max_content_width": 110}
    return typer.Typer(
        help=text,
        no_args_is_help=True,
        add_completion=False,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings=settings,
    )


def build_app(arguments: Sequence[str]) -> typer.Typer:
    """Only the command that is called gets its flags: building them all would double the start-up time."""
    app = _group(_HELP)
    app.callback()(_top)
    groups = {"": app} | {name: _group(text) for name, text in GROUPS.items()}
    for name, command in COMMANDS.items():
        group, _, word = name.rpartition(" ")
        groups[group].command(word)(_callback(command, with_flags=name.split()[0] in arguments))
    for name in GROUPS:
        app.add_typer(groups[name], name=name)
    return app


def with_answers_folded(arguments: Sequence[str]) -> list[str]:
    """`--guided yes` and `--guided=なし` as the switches that they mean."""
    switches = {f"--{name.replace('_', '-')}" for name in of_kind("yes_no")}
    folded: list[str] = []
    for argument in arguments:
        flag, equals, word = argument.partition("=")
        follows = bool(folded) and folded[-1] in switches and not argument.startswith("-")
        answer = meanings("yes_no").get(name_key(argument if follows else word))
        if answer and (follows or (equals and flag in switches)):
            flag = folded.pop() if follows else flag
            argument = flag if answer == "yes" else f"--no-{flag[2:]}"
        folded.append(argument)
    return folded


def main(arguments: Sequence[str]) -> None:
    """Always ends in SystemExit."""
    make_streams_safe()
    app, folded = build_app(arguments), with_answers_folded(arguments)
    # Left to itself, typer would print a usage error and exit before any JSON could be printed.
    as_json = "--json" in arguments
    try:
        status = app(args=folded, prog_name="punch", windows_expand_args=False, standalone_mode=not as_json)
    except Exception as error:
        if not hasattr(error, "format_message"):  # the class of a usage error moves between typer's versions
            raise
        status = _refuse(Call({"json": as_json}), printable(error.format_message()))
    sys.exit(status)


def run() -> None:
    # Importing pandas and reading a long sheet make millions of objects and almost no cycles.
    # Only the page runs long enough for the few to add up.
    gc.set_threshold(100_000 if sys.argv[1:2] == ["serve"] else 20_000_000)
    if "--json" in sys.argv and sys.stdout:
        keep_stdout_for_python()
    try:
        main(sys.argv[1:])
    finally:
        gc.freeze()
