"""The shop file: what it changes, what beats it, and how a faulty one is refused."""

import re
import tomllib
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from starlette.testclient import TestClient

import advisor
from advisor.export.shop_file import edited
from advisor.intake.shop.settings import parse_settings
from advisor.web.app import create_app
from advisor.workflows.setup import Setup, load_setup, setup_from
from advisor.workflows.shop_file import save_settings

JOB = {"material": "SPCC", "thickness": 1.2, "hole": 2.8}
FLAGS = ("--material", "SPCC", "--thickness", "1.2", "--hole", "2.8")
OWN = """format = 1
[defaults]
min_length = 70
shots = "500k"
[rules]
shear_ratio = 0.75
[[materials]]
name = "Coil 7"
other_names = ["blue coil"]
tensile = "640 MPa"
[[steels]]
name = "DRM3"
modulus = "210 GPa"
curve_of = "M2"
"""


@pytest.fixture
def shop(tmp_path):
    def write(text, name="punch.toml", encoding="utf-8"):
        (path := tmp_path / name).parent.mkdir(exist_ok=True)
        path.write_bytes(text.encode(encoding))
        return path

    return write


def from_file(result):
    return [each["text"] for each in result["assumptions"] if "punch.toml" in each["text"]]


def test_one_file_changes_a_job_a_batch_a_die_and_the_page_alike(punch, shop):
    path = shop(OWN)
    Path("holes.csv").write_text("x,y,hole\n0,0,5\n")
    Path("jobs.csv").write_text("material,thickness,hole\nCoil 7,1,5\n")
    sheet = ("--material", "Coil 7", "--thickness", "1")
    page = TestClient(create_app(load_setup(shop=path)), base_url="http://127.0.0.1")
    for result in (
        punch("select", *sheet, "--hole", "5", "--json").json,
        punch("batch", "jobs.csv", "--json").json["results"][0],
        punch("die", "holes.csv", *sheet, "--json").json["results"][0],
        page.get("/api/select?material=blue coil&thickness=1&hole=5").json(),
    ):
        assert result["job"]["shear_mpa"] == 0.75 * 640
        assert result["job"]["shots"] == 500_000
        assert result["punch"]["length_mm"] == 70
        said = " ".join(from_file(result))
        assert all(word in said for word in ("Min length = 70 mm", "500k", "shear_ratio = 0.75", "Coil 7"))


def test_a_cell_beats_a_flag_and_a_flag_beats_the_file(punch, shop):
    shop(OWN)
    Path("jobs.csv").write_text("material,thickness,hole,shots\nSPCC,1,5,1000\nSPCC,1,5,\n")
    for flags, wanted in (((), 500_000), (("--shots", "2000"), 2000)):
        own, blank = punch("batch", "jobs.csv", *flags, "--json").json["results"]
        assert (own["job"]["shots"], blank["job"]["shots"]) == (1000, wanted)
        assert "500k" not in str(from_file(own))
        assert ("500k" in str(from_file(blank))) == (not flags)


def test_a_default_gives_way_to_what_contradicts_it(shop):
    path = shop('[defaults]\ntensile = "300 MPa"\nmin_length = 70\nsteel = "SKH51"\nguided = true')
    answer = advisor.select(material="SUS304", thickness=1, hole=5, length=50, guided=False, shop=path)
    assert (answer.job.shear_mpa, answer.punch.length_mm, answer.job.guided) == (520, 50, False)
    assert advisor.select(thickness=1, hole=5, shop=path).job.shear_mpa == 240
    assert advisor.select(**JOB, shop=path).punch.steel == "SKH51"
    assert advisor.select(**JOB, steel="any", shop=path).punch.steel == "SKD11"
    assert advisor.check("SPAS6-70-P2.80", thickness=1, shop=path).status == "ok"


def test_the_files_bare_numbers_keep_its_own_units(shop):
    path = shop('units = "inch"\n[defaults]\nplate = 1\n[rules]\ntip_step_mm = 0.02')
    assert advisor.select(**JOB, units="si", shop=path).job.plate_mm == 25.4
    assert load_setup(shop=path).shop.rules["tip_step_mm"] == 0.02


def test_the_flag_then_the_environment_then_the_folder_name_the_file(punch, shop, monkeypatch):
    for name, shots in (("punch.toml", 1111), ("b/punch.toml", 2222), ("c.toml", 3333)):
        shop(f"[defaults]\nshots = {shots}", name)

    def shots(*flags):
        return punch("select", *FLAGS, *flags, "--json").json["job"]["shots"]

    assert shots() == 1111
    monkeypatch.setenv("PUNCH_SHOP", "b")
    assert (shots(), shots("--shop", "c.toml")) == (2222, 3333)
    assert advisor.select(**JOB).job.shots == 100_000
    assert "no such shop file" in punch("select", *FLAGS, "--shop", "d.toml").err


def test_two_shops_in_one_process_do_not_affect_each_other(shop):
    first, second = shop(OWN), shop('[[materials]]\nname = "spcc"\nshear = "300 MPa"', "b.toml")
    shears = [advisor.select(**JOB, shop=path).job.shear_mpa for path in (first, second, None, first)]
    assert shears == [344, 300, 344, 344]
    with pytest.raises(advisor.InputError):
        advisor.select(**JOB | {"material": "Coil 7"}, shop=second)


def test_a_shops_steel_is_rated_on_its_stand_in_and_then_on_its_own_curve(shop):
    shop("code,style,steel,shape,shank,tip_min,tip_max,tip_length,lengths,head\n"
         "DR,shoulder,DRM3,round,6,2,5.9,8,70,9\n", "tables/own.csv")  # fmt: skip
    shop("steel,shots,stress\nDRM3,1000,2000 MPa\nDRM3,100000,1500 MPa\n", "tables/curves.csv")
    tables = "catalog = 'tables\\own.csv'\n"
    lent = advisor.select(**JOB, shots=100_000, shop=shop(tables + OWN))
    assert lent.checks.tip.allowed_mpa == pytest.approx(97 * 9.80665)
    assert "stand_in" in [note.code for note in lent.notes]
    own = advisor.select(**JOB, shots=100_000, shop=shop(f'{tables}curves = "tables/curves.csv"\n{OWN}'))
    assert own.checks.tip.allowed_mpa == pytest.approx(1500)
    assert "stand_in" not in [note.code for note in own.notes]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("format = 2\nnew = 1", ["format 2", "newer"]),
        ('format = "1"', ["format = 1"]),
        ('langs = "th"', ["langs", '"th"', "Did you mean lang"]),
        ("plate = 25", ["[defaults]"]),
        ('[defaults]\nunits = "kgf"', ["top of the file"]),
        ("[default]\nplate = 25", ["Did you mean defaults"]),
        ("[defaults]\nplat = 25", ["plat", "25", "Did you mean plate"]),
        ('[defaults]\nplate = "thick"\nshots = -1', ["give none, Plate", "thick", "give none, Shots"]),
        ("[defaults]\nplate = [1]", ["give none, Plate", "one number"]),
        ('[defaults]\nmaterial = "SPCX"', ["give none, Material", "SPCX"]),
        ("[defaults]\nshots = 500k", ["line 2", "quotation marks"]),
        ("[defaults]\nplate = 1\nplate = 2", ["line 3", "only one"]),
        ('stock = "C:\\dies\\a.csv"', ["backslash"]),
        ('stock = "dies\\new.csv"', ["backslash"]),
        ('stock = "gone.csv"', ["Stock", "gone.csv", "does not exist"]),
        ("[rules]\nmarginal_share = 80", ["limit that is marginal", "80"]),
        ("[rules]\ntip_step_mm = 0", ["Step of tip sizes", "more than zero"]),
        ("[rules]\nshear_ratio = nan", ["Shear strength ÷"]),
        ("[rules]\nleast_shots = 100000\nmost_shots = 100000", ["less than Most shots"]),
        ('[materials]\nname = "A"', ["[[materials]]"]),
        ('[[materials]]\nname = "A"', [", A: ", "no strength"]),
        ('[[materials]]\nname = "A"\ntensile = 64', ["A, Tensile strength", "no unit"]),
        ('[[materials]]\nname = "A"\ntensile = 640\nfamily = "x"', ["A, Family", "high_strength"]),
        ('[[materials]]\nname = "A"\ntensile = 300\nshear = 400', ["swapped"]),
        ('[[steels]]\nname = "A"\n[[steels]]\nname = "a"', ["punch steels, row 2, Name", "earlier"]),
        ('[[steels]]\nname = "A"\nmodulus = 210', ["A, Young's modulus", "210 GPa"]),
        ('[[steels]]\nname = "A"\ncurve_of = "V30"', ["fatigue curve of", "V30", "SKD11"]),
    ],
)
def test_a_faulty_file_is_refused_with_the_key_the_value_and_the_fix(punch, shop, text, words):
    shop(text)
    ran = punch("select", *FLAGS)
    assert ran.status == 2
    assert [word for word in ("punch.toml", *words) if word not in ran.err] == []


def test_a_faulty_file_is_refused_in_its_own_language(punch, shop):
    shop('lang = "th"\nplate = = 25')
    assert "บรรทัดที่ 2" in punch("select", *FLAGS).err


@given(
    st.sampled_from(["", "[defaults]", "[rules]", '[[materials]]\nname = "A"', '[[steels]]\nname = "A"']),
    st.sampled_from(
        ["lang", "catalog", "plate", "guided", "most_shots", "tensile", "other_names", "curve_of"]
    ),
    st.sampled_from(["true", "0", "-1", "inf", "1e400", '""', "[]", "[[1]]", "{a=1}", "2020-01-01", '"A"']),
)
def test_any_value_is_read_or_refused_by_its_key(heading, key, value):
    try:
        setup_from(parse_settings(f"{heading}\n{key} = {value}", Path("punch.toml")), {})
    except advisor.InputError as error:
        assert key in f"{error.field} {error}" or "[1]" in error.field
        assert "[1]." not in str(error)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp874"])
def test_the_file_is_read_as_notepad_saves_it(shop, encoding):
    path = shop('[[materials]]\r\nname = "เหล็กม้วน"\r\nshear = 410\r\n', encoding=encoding)
    assert advisor.select(**JOB | {"material": "เหล็กม้วน"}, shop=path).job.shear_mpa == 410


@pytest.mark.parametrize("lang", ["en", "th", "ja"])
def test_init_writes_a_file_whose_examples_work_and_never_replaces_one(punch, lang):
    assert punch("init", "new/shop", "--lang", lang).status == 0
    text = (path := Path("new/shop/punch.toml")).read_text(encoding="utf-8")
    assert tomllib.loads(text) == {"format": 1, "lang": lang, "defaults": {"prefer": "advised"}, "rules": {}}
    text = re.sub(r"(?m)^# (?!catalog|prices|stock|curves|cost_index|prefer)(?=\w+ = |\[\[)", "", text)
    path.write_text(text, encoding="utf-8")
    assert "DRM3" in load_setup(shop=path).shop.steels
    assert punch("init", "new/shop").status == 2
    assert path.read_text(encoding="utf-8") == text


def test_saving_keeps_comments_and_writes_nothing_that_is_faulty(shop):
    path = shop("# ours\r\n[defaults]\r\nplate = 25  # as on press 3\r\nsafety = 4\r\n")
    coil = {"name": "Coil 7", "tensile": "640 MPa", "shear": ""}
    changes = {"lang": "ja", "defaults": {"plate": "25", "safety": "", "shots": "1M"}, "materials": [coil]}
    saved = save_settings(load_setup(shop=path, units="kgf"), changes)
    assert (saved.voice.language, saved.units) == ("ja", "kgf")
    assert load_setup(shop=path).shop.file.settings == {
        "lang": "ja",
        "defaults": {"plate": 25, "shots": "1M"},
        "materials": [{"name": "Coil 7", "tensile": "640 MPa"}],
    }
    before = path.read_bytes()
    assert b"# ours\r\n" in before
    assert b"plate = 25  # as on press 3\r\n" in before
    with pytest.raises(advisor.InputError) as refused:
        save_settings(saved, {"defaults": {"plate": "thick"}})
    assert (refused.value.field, path.read_bytes()) == ("defaults.plate", before)


def test_saving_starts_a_file_where_there_is_none(tmp_path):
    changes = {"units": "inch", "rules": {"marginal_share": "80%"}, "steels": [{"name": "K340"}]}
    save_settings(Setup(), changes, path := tmp_path / "new" / "punch.toml")
    saved = load_setup(shop=path)
    assert (saved.units, saved.shop.rules["marginal_share"]) == ("inch", 0.8)
    assert "K340" in saved.shop.steels


def test_a_file_of_format_1_opens_whole(punch):
    stored = Path(__file__).parents[1] / "release" / "files" / "format-1.punch.toml"
    job = ("--material", "blue coil", "--thickness", "1", "--hole", "5", "--steel", "DRM3")
    found = punch("select", *job, "--made-to-order", "--shop", stored, "--json").json
    assert found["job"]["shear_mpa"] == pytest.approx(64 * 9.80665 * 0.75)
    assert (found["job"]["plate_mm"], found["job"]["shots"]) == (25, 500_000)
    assert (found["punch"]["steel"], found["punch"]["length_mm"]) == ("DRM3", 70)
    assert re.search("[ก-๙]", found["notes"][0]["text"])


def test_spaces_pasted_from_a_web_page_are_spaces(shop):
    pasted = load_setup(shop=shop(OWN.replace(" ", "\xa0"))).shop.file.settings
    assert pasted == tomllib.loads(OWN)


@settings(max_examples=60, derandomize=True, deadline=None)
@given(*[st.lists(st.tuples(st.sampled_from("ABC"), st.sampled_from(["shear", "tensile"])), max_size=4)] * 2)
def test_any_change_of_grades_reads_back_and_keeps_the_comments_between_them(old, new):
    blocks = (f'[[materials]]\r\nname = "{name}"\r\n{key} = 1\r\n\r\n# after\r\n' for name, key in old)
    text = f"# top\r\n{''.join(blocks)}[defaults]\r\nplate = 25"
    wanted = [{"name": name, key: 2} for name, key in new]
    changed = edited(text, tomllib.loads(text), {"materials": wanted, "lang": "th"})
    read = tomllib.loads(changed)
    assert (read.pop("materials", []), read) == (wanted, {"lang": "th", "defaults": {"plate": 25}})
    assert changed.count("#") == text.count("#")
