"""Worked examples published on the web. Each figure is held to half a unit in its last printed digit."""

from pytest import approx


def test_double_strap_butt_joint(punch):
    """https://byjus.com/question-answer/a-double-riveted-double-strap-butt-joint-is-made-with-12-mm-thick-plates-and"""
    flags = "--diameter 18 --thickness 12 --pitch 80 --rivets 2 --planes 2"
    answer = punch("calc", "rivet", *f"{flags} --tensile 115 --shear 80 --bearing 160 --json".split()).json
    assert answer["tearing_n"] == approx(85560, abs=0.5)
    assert answer["shear_n"] == approx(81430.08, abs=0.005)
    assert answer["bearing_n"] == approx(69120, abs=0.5)
    assert answer["efficiency"] == approx(0.626, abs=0.0005)


def test_principal_stresses(punch):
    """http://ecoursesbook.com/cgi-bin/ebook.cgi?topic=me&chap_sec=07.3&page=example"""
    answer = punch("calc", "stress", "--sx", 30, "--sy", -60, "--txy", 50, "--json").json
    found = [answer[key] for key in ("s1_mpa", "s2_mpa", "max_shear_mpa", "angle_deg")]
    assert found == approx([52.3, -82.3, 67.3, 24.0], abs=0.05)


def test_hollow_shaft_for_a_power(punch):
    """http://www.transtutors.com/homework-help/mechanical-engineering/torsion/torsion-solved-examples1.aspx"""
    flags = "--power 300kW --rpm 100 --shear 80 --bore-ratio 0.6 --json"
    answer = punch("calc", "shaft", *flags.split()).json
    assert [answer["diameter_mm"], answer["bore_mm"]] == approx([127.96, 76.78], abs=0.005)
