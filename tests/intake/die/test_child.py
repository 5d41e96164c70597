"""A reader in a child process. The readers here are built-in functions, which any child can import."""

import pytest

from advisor.intake.die.child import MOST_MEGABYTES, read_in_child
from advisor.intake.die.dxf import read_scale
from advisor.language.errors import InputError


def test_the_result_comes_back_and_nothing_printed_does(capfd):
    assert read_in_child(eval, b"(__import__('os').write(1, b'noise'), print('more'))") == (5, None)
    assert capfd.readouterr() == ("", "")


def test_a_readers_refusal_comes_back_whole():
    with pytest.raises(InputError, match="sideways") as refusal:
        read_in_child(read_scale, b"sideways")
    assert refusal.value.reason.key == "drawing.bad_scale"


@pytest.mark.parametrize(
    ("data", "seconds", "key"),
    [
        (b"import os; os.abort()", 60, "crashed"),
        (b"import os; os._exit(0)", 60, "crashed"),
        (b"1 / 0", 60, "crashed"),
        (b"import time; time.sleep(600)", 0.5, "too_slow"),
        (b" " * (MOST_MEGABYTES * 10**6 + 1), 60, "too_large"),
    ],
    ids=["crash", "silence", "exception", "hang", "size"],
)
def test_a_failure_is_a_refusal(data, seconds, key):
    with pytest.raises(InputError) as refusal:
        read_in_child(exec, data, seconds=seconds)
    assert refusal.value.reason.code == key
