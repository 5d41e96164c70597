"""Run a reader that calls native code in a process of its own, where a crash or a hang harms nothing."""

import faulthandler
import os
import pickle
import subprocess
import sys
from collections.abc import Callable
from typing import TypeVar, cast

from advisor.language.errors import InputError

Result = TypeVar("Result")

MOST_MEGABYTES = 20
MOST_SECONDS = 60
# The child finds modules where its parent does, and never in the folder that it was started from.
_START = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import answer; answer()"
# Whatever Python printed as it started comes before this.
_ANSWER = b"\0answer\0"


def read_in_child(
    read: Callable[..., Result], data: bytes, *more: object, seconds: float = MOST_SECONDS
) -> Result:
    """`read(data, *more)`, or the `InputError` that it raises. Any other failure is a refusal too.

    `read` is a module's own function. It imports the native library in its body, so that only the child
    loads it. Its arguments and its result are pickled.
    """
    if len(data) > MOST_MEGABYTES * 1e6:
        raise InputError("cad.too_large", size=len(data) / 1e6, limit=MOST_MEGABYTES)
    try:
        child = subprocess.run(
            [sys.executable, "-I" if sys.flags.isolated else "-P", "-c", _START, *map(str, sys.path)],
            input=pickle.dumps((seconds, read, data, more)),
            capture_output=True,
            timeout=seconds,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    except subprocess.TimeoutExpired:
        raise InputError("cad.too_slow", seconds=seconds) from None
    except OSError as error:
        raise InputError("cad.not_started", cause=str(error)) from error
    if child.returncode or not (answered := child.stdout.partition(_ANSWER)[2]):
        raise InputError("cad.crashed") from RuntimeError(child.stderr[-2000:].decode(errors="replace"))
    if isinstance(result := pickle.loads(answered), InputError):
        raise result
    return cast(Result, result)


def answer() -> None:
    """The child's side."""
    with os.fdopen(os.dup(1), "wb") as parent:
        os.dup2(2, 1)  # native code writes to the descriptor, whatever `sys.stdout` is
        seconds, read, data, more = pickle.load(sys.stdin.buffer)
        faulthandler.dump_traceback_later(seconds + 5, exit=True)  # in case the parent has gone
        try:
            result = read(data, *more)
        except InputError as error:
            result = error
        parent.write(_ANSWER + pickle.dumps(result))
    os._exit(0)  # unloading a native library is slow, and may itself crash
