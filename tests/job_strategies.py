"""Jobs for the property tests: about half of them can pass."""

from hypothesis import strategies as st

from tests.plain_loop import PlainJob


def hundredths(low, high):
    return st.integers(round(low * 100), round(high * 100)).map(lambda n: n / 100)


def rarely(strategy, usual=None):
    return st.integers(0, 4).flatmap(lambda n: strategy if n == 4 else st.just(usual))


@st.composite
def jobs(draw, shapes=("round", "round", "oblong", "rectangle", "rounded", "flatted")):
    shape = draw(st.sampled_from(shapes))
    width = draw(st.one_of(hundredths(0.5, 4), hundredths(2, 16)))
    style = draw(rarely(st.sampled_from(["shoulder", "ejector", "heavy", "tapered", "straight"])))
    length = draw(rarely(st.sampled_from([40, 45.5, 60, 72, 100])))
    return PlainJob(
        thickness=min(8, max(0.1, round(width * draw(hundredths(0.05, 0.9)) ** 2 * 1.5, 2))),
        shear=draw(rarely(st.integers(620, 1100))) or draw(st.integers(60, 700)),
        tip=width if shape == "round" else round(width + draw(hundredths(0.1, 9)), 2),
        width=width,
        shape=shape,
        radius=round(width * draw(hundredths(0.1, 0.4)), 2) if shape == "rounded" else 0,
        shots=draw(st.sampled_from([500, 8000, 30_000, 100_000, 1_000_000, 50_000_000])),
        guided=draw(st.booleans()),
        ejector=style is None and draw(rarely(st.just(True), False)),
        steel=draw(rarely(st.sampled_from(["SKD11", "SKH51", "HAP40"]))),
        style=style,
        max_shank=draw(rarely(st.sampled_from([8, 13, 20]))),
        length=length,
        min_length=None if length else draw(rarely(st.sampled_from([30, 55, 80]))),
        tip_length=draw(rarely(hundredths(8, 30))),
        plate=draw(rarely(st.sampled_from([13, 25, 35]), 20)),
        located_by=draw(rarely(st.just("stripper"), "plate")),
        safety=draw(rarely(st.sampled_from([2, 5]), 3)),
        safety_on=draw(rarely(st.just("length"), "load")),
        tip_first=draw(rarely(st.just(True), False)),
        allowed_stress=draw(rarely(st.integers(600, 1800))),
        production=draw(rarely(st.sampled_from([600_000, 8_000_000]))),
        stripper_thickness=draw(rarely(st.sampled_from([10, 20, 32]))),
        tunnel_height=draw(rarely(st.sampled_from([8, 12]))),
        regrind_stock=draw(rarely(st.sampled_from([0.5, 6]))),
    )
