"""The die workbench under random actions. The browser undoes by sending the work that it held before."""

import copy
import json

from hypothesis import HealthCheck, Phase, seed, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, precondition, rule, run_state_machine_as_test

from advisor.workbench import die_screen
from tests.web.driving import Bench
from tests.web.test_die_bench import HOLES, opened, plate

DRAWING = plate(*HOLES, (30, 32, 4, "Ears"), (60, 8, 6, "CENTER"))
REVISED = plate(*HOLES[1:], (15, 20, 6, "0"), (30, 32, 4, "Ears"))
OF_THE_DIE = [
    *(("thickness", "1"), ("thickness", "18 ga"), ("material", "SUS304"), ("shear", ""), ("clearance", "8%")),
    *(("min_length", "60"), ("pitch", "104"), ("press", "50kN"), ("blank", "yes"), ("made_to_order", "yes")),
    *(("pitch", "auto"), ("pilots", "auto"), ("together", "1,2"), ("turn", "90")),
]
OF_A_HOLE = [
    *({"steel": "SKH51"}, {"max_shank": "10"}, {"tip_length": "12"}, {"shots": "2M"}, {"left_out": "yes"}),
    *({"left_out": ""}, {"part_number": "SHAS10-60-P5.00"}, {"part_number": ""}),
]


def outcome(bench):
    """What was chosen for each cut, the verdict and the loads; or else why there is no die."""
    reply = bench.post({}, params=bench.query | {"format": "project"})
    if reply.status_code != 200:
        return reply.json()["code"]
    project = json.loads(reply.content)
    told = ("id", "x", "y", "size", "pin", "left_out", "chosen", "punch_id")
    cuts = [[cut.get(name) for name in told] for cut in (*project["holes"], *project["outlines"])]
    figures = bench.html.partition('id="key-figures"')[2].partition("</dl>")[0]
    return cuts, project["is_ready"], figures


class DieBench(RuleBasedStateMachine):
    def __init__(self, web):
        super().__init__()
        self.web, self.bench, self.past = web, opened(web, DRAWING), []

    def act(self, *action, **values):
        self.past.append((copy.deepcopy(self.bench.held), self.bench.data, self.bench.html))
        self.bench.act(*action, **values)

    @rule(setting=st.sampled_from(OF_THE_DIE))
    def set(self, setting):
        self.act("set", name=setting[0], value=setting[1])

    @rule(hole=st.sampled_from("1234"), values=st.sampled_from(OF_A_HOLE))
    def decide(self, hole, values):
        self.act("hole", hole=hole, values=values)

    @precondition(lambda self: self.bench.data == DRAWING)
    @rule(layer=st.sampled_from(["Ears", "CENTER"]), value=st.sampled_from(["", "yes"]))
    def tick(self, layer, value):
        self.act("layer", name=layer, value=value)

    @precondition(lambda self: 'id="compare"' in self.bench.html)
    @rule()
    def compare(self):
        self.act("compare", REVISED, name="b.dxf")

    @precondition(lambda self: self.past)
    @rule()
    def undo(self):
        held, self.bench.data, html = self.past.pop()
        self.bench.held = copy.deepcopy(held)
        die_screen._kept_answer.cache_clear()  # as after a restart
        assert (self.bench.act("show").held, self.bench.html) == (held, html)

    @precondition(lambda self: self.past and 'id="order"' in self.bench.html)
    @rule()
    def save_and_reopen(self):
        data = self.bench.file("project")
        again = Bench(self.web, "die").act("open", data, name="a.die.json")
        assert outcome(again) == outcome(self.bench)
        assert json.loads(again.file("project")) == json.loads(data)
        assert "other tools" not in again.html

    @precondition(lambda self: self.past)
    @rule(units=st.sampled_from(["inch", "kgf"]))
    def change_units_and_back(self, units):
        before = outcome(self.bench)
        self.bench.query = {"units": units}
        there = outcome(self.bench.act("show"))
        self.bench.query = {}
        assert there[:2] == before[:2]
        assert outcome(self.bench.act("show")) == before

    def teardown(self):
        while self.past:
            self.undo()


def test_undo_saving_and_units_change_nothing_else(web):
    quick = settings(max_examples=4, stateful_step_count=12, deadline=None, phases=[Phase.generate])
    quick = settings(quick, database=None, suppress_health_check=list(HealthCheck))
    run_state_machine_as_test(seed(23)(lambda: DieBench(web)), settings=quick)
