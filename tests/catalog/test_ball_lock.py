"""Ball lock. Dayton's duties: light to 450 MPa and 3.2 mm; heavy to 9.5 mm, or to 700 MPa and 3.2 mm."""

import pytest

import advisor

DAYTON = {"style": "ball_lock", "punch_maker": "dayton", "hole": "0.406 in"}


@pytest.mark.parametrize(
    ("job", "number", "plate"),
    [
        ({"material": "SPCC", "thickness": 1.5}, "LPX 50-B200 M2 P.406", 31.75),
        ({"tensile": 450, "thickness": 1.5}, "LPX 50-B200 M2 P.406", 31.75),
        ({"material": "SPCC", "thickness": 1.5, "ejector": True}, "LJX 50-B200 M2 P.406", 31.75),
        # Its least strength is the light duty's limit.
        ({"material": "HSLA 50", "thickness": "12 ga"}, "HPX 50-B250 M2 P.406", 41.275),
        ({"material": "HSLA 50", "thickness": "12 ga", "ejector": True}, "HJX 50-B250 M2 P.406", 41.275),
        ({"material": "SPCC", "thickness": 4}, "HPX 50-B250 M2 P.406", 41.275),
        ({"material": "SPCC", "thickness": 1.5, "plate": "1.625 in"}, "HPX 50-B250 M2 P.406", 41.275),
        ({"material": "SPCC", "thickness": 4, "plate": 50}, "HPX 50-B275 M2 P.406", 50),
    ],
)
def test_the_duty_and_the_length_follow_the_sheet_and_the_retainer(job, number, plate):
    answer = advisor.select(**DAYTON, **job)
    assert (answer.punch.part_number, answer.job.plate_mm) == (number, plate)
    named = advisor.check(number, **job)
    assert (named.status, named.job.plate_mm) == ("ok", plate)


def test_past_heavy_duty_the_heavy_range_is_named():
    answer = advisor.select(**DAYTON, material="DP980", thickness=1.5)
    assert answer.status == "no_fit"
    assert "700 MPa" in answer.problems[0].text


def test_light_duty_fails_at_its_limit_in_a_least_strength():
    answer = advisor.check("LPX 50-B250 M2 P.406", material="HSLA 50", thickness="12 ga")
    assert (answer.status, answer.problems[0].code) == ("fails", "ball_lock_range")


def test_an_answer_names_its_retainer():
    answer = advisor.select(material="SPCC", thickness=1.5, hole=14, style="ball_lock")
    assert any("CLN-P 16" in note.text for note in answer.notes)


def test_heavy_duty_replaces_light_with_the_same_tip():
    answer = advisor.check(
        "LPX 50-B250 M2 P.406", material="HSLA 50", thickness="12 ga", punch_maker="dayton"
    )
    assert "HPX 50-B250 M2 P.406" in answer.remedies[0].text
