import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import advisor
from advisor.catalog.availability import best_row
from advisor.catalog.makers import dayton, read_number
from advisor.catalog.makers.misumi import MISUMI
from advisor.catalog.punch_spec import PunchSpec
from advisor.shop.shop import bundled_catalog
from tests.catalog.printed_tables import printed_punch
from tests.job_strategies import hundredths

CATALOG = bundled_catalog()


@pytest.mark.parametrize(
    "typed",
    [
        "spas6-50-p2.8",
        "SPAS6-50-2.80",
        "MISUMI SPAS6-50-P2.8",
        "SPAS 6 - 50 - P 2.8",
        "ＳＰＡＳ６－５０－Ｐ２．８",
        "SPAS6ー50ーP2.8",
        "SPAS6 50 P2,8",
        "SPAS6–50–P2.800",
        "SP AS6-50P2.8",
    ],
)
def test_spellings(typed):
    assert str(read_number(typed, CATALOG)) == "SPAS6-50-P2.80"


def test_the_prefix_ah_is_not_the_family_ah():
    coated, heavy = (read_number(text, CATALOG) for text in ("AH-PJRS5-50-P3-W2.5-R1", "AHAS5-50-P3"))
    assert [(each.prefix, each.code) for each in (coated, heavy)] == [("AH", "PJRS"), ("", "AHAS")]


@pytest.mark.parametrize(
    "typed", ["", "SPAS", "SPAS6-5O-P2.8", "SPAS6-50-P2.8O", "SPAS6-50-P2.8-P3", "SPAS6-50-P0", "SPAS0-50-P1"]
)
def test_what_cannot_be_read_is_refused(typed):
    with pytest.raises(advisor.InputError):
        read_number(typed, CATALOG)


@st.composite
def numbers(draw):
    width = draw(st.none() | hundredths(0.5, 25))
    tip_length = draw(st.none() | st.integers(20, 600).map(lambda n: n / 10))
    return PunchSpec(
        maker=MISUMI,
        code=draw(st.sampled_from(sorted(CATALOG.rows_by_code))),
        shank=draw(st.sampled_from([3, 8, 13, 25, 9.5])),
        length=draw(st.integers(300, 1200)) / 10,
        tip=draw(hundredths(0.5, 25)),
        width=width,
        radius=draw(st.none() | hundredths(0.1, 5)),
        tip_length=tip_length,
        bc=tip_length is not None,
        lc=draw(st.booleans()),
        pc=draw(st.booleans()),
        wc=width is not None and draw(st.booleans()),
        prefix=draw(st.sampled_from(["", "A", "L", "H", "AL", "AH"])),
        kept=tuple(sorted(draw(st.sets(st.sampled_from(["KC45", "WKC", "HC7.5", "PKC", "LKZ", "PRC0.5"]))))),
    )


@settings(max_examples=300)
@given(numbers())
def test_a_number_survives_print_and_parse(number):
    assert read_number(str(number), CATALOG) == number
    assert read_number(str(number).lower().replace("-", " - "), CATALOG) == number


PIECES = (
    "SPAS SPDS SPRS SJAS SPC GPSR GPSO AJX KPR AH- - - - P W R BC LC PC M2 S 0 1 6 13 50 275 2.8 . 9999 0.001"
)


@settings(max_examples=150)
@given(st.text(max_size=150) | st.lists(st.sampled_from(PIECES.split()), max_size=14).map("".join))
def test_any_text_gives_an_answer_or_a_clear_error(text):
    try:
        assert advisor.check(text, material="SPCC", thickness=1).status in ("ok", "fails", "unrated")
    except advisor.InputError as error:
        assert error.field == "part_number"


@pytest.mark.parametrize("absurd", ["0.01", "9999"])
@pytest.mark.parametrize(
    "sound",
    [
        *("SPAS6-50-P2.80", "SPAS6-LC55-PC1.50-BC15", "SPRS10-50-P8.00-W5.00-R0.30", "SPC6-50-P6.00"),
        *("SPDS10-60-PC2.00-WC1.50-BC10", "SJDL10-60-P7.00-W5.00", "WPES10-50-P8.00-W5.00"),
    ],
)
def test_one_absurd_size_is_enough_for_a_number_not_to_be_offered(sound, absurd):
    assert advisor.check(sound, material="SPCC", thickness=1).offered
    for size in re.finditer(r"[\d.]+", sound):
        typed = sound[: size.start()] + absurd + sound[size.end() :]
        advice = advisor.check(typed, material="SPCC", thickness=1)
        assert (advice.offered, advice.status, bool(advice.problems)) == (False, "fails", True), typed


@given(
    st.sampled_from(["SPAS", "SPAL", "SPDS", "SPRS"]),
    st.sampled_from([6, 7, 13]),
    st.sampled_from([13, 50, 60, 60]),
    st.lists(st.sampled_from([0.01, 0.5, 2.8, 4, 7, 13]), min_size=3, max_size=3).map(sorted),
    st.sampled_from(["", "", "-BC1", "-BC15", "-BC50"]),
)
@settings(max_examples=500)
def test_a_number_is_offered_just_when_the_printed_tables_list_it(code, shank, length, sizes, cut):
    radius, width, tip = sizes
    outline = {"A": f"P{tip:.2f}", "D": f"P{tip:.2f}-W{width:.2f}"}
    outline["R"] = f"{outline['D']}-R{radius:.2f}"
    typed = f"{code}{shank}-{length}-{outline[code[2]]}{cut}"
    _, objections = best_row(read_number(typed, CATALOG), CATALOG)
    assert bool(objections) == (printed_punch(typed) is None), typed


@given(
    st.sampled_from(sorted(dayton.INCH_SHANKS.values())),
    st.sampled_from(sorted(dayton.TIP_LETTERS.values())),
    st.integers(150, 600),
    st.integers(500, 12000),
)
def test_an_inch_callout_survives_print_and_parse(shank, tip_length, hundredths_long, ten_thousandths):
    length, tip = round(hundredths_long * 0.254, 6), round(ten_thousandths * 0.00254, 6)
    written = PunchSpec(dayton.DAYTON, "KPX", shank, length, tip, tip_length=tip_length, steel="M2")
    assert read_number(str(written), CATALOG)._replace(meaning=None, typed="") == written
