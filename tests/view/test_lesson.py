"""The lesson: that its challenges end as its words say, and that a student can play it in Chromium."""

import json
import re
from dataclasses import replace
from itertools import product

import ipywidgets
import numpy as np
import pytest
from playwright.sync_api import expect

from blackwell_env import Match
from blackwell_env.analysis import check
from blackwell_env.view import Lesson
from blackwell_env.view.dashboard.lesson import _farms, _towns
from blackwell_env.view.dashboard.lesson._page import STEPS
from blackwell_env.view.dashboard.lesson._town_steps import BeTheAdversary
from view import visit

SAFE_SPLITS = [30, 30, 60, 35, 55]
BEST_COVER = "ACEGIMN"


class Student:
    """Sends the lesson what a browser would. Outside an event loop each command has done its work when it returns."""

    def __init__(self, step=1, stored=None, link=None):
        self.lesson = Lesson()
        self.page = self.lesson.widget.children[-1]
        self("recall", stored=stored or {}, link=link)
        if step is not None:
            self("go", step=step - 1)

    def __call__(self, command, **details):
        self.page._receive(None, {"do": command, **details}, [])
        assert not self.page.status["failed"], self.page.status["message"]
        return self

    def presses(self, *buttons):
        for button in buttons:
            self("press", button=button)
        return self

    def plays(self, *values):
        for value in values:
            self("slide", value=value).presses(0)
        return self

    def picks(self, crossings):
        for name in crossings:
            self("pick", seat="player", thing=ord(name) - ord("A"))
        return self

    def stores(self):
        """What a browser would have kept of the step in hand."""
        card = self.page.card
        return json.loads(json.dumps({"place": card["name"], f"step/{card['name']}": card["record"]}))

    @property
    def row(self):
        """Of the score card: whether the step is done, its tries, and the best score."""
        row = self.page.card["steps"][self.page.card["step"]]
        return row["done"], row["tries"], row["mark"] and row["mark"]["yours"]

    @property
    def ending(self):
        """Whether the goal is met, the student's score, and the best plan's."""
        card = self.page.card
        return card["outcome"]["met"], card["score"]["yours"], card["score"]["best"]

    @property
    def told(self):
        return "{headline} {text}".format(**self.page.card["outcome"])


@pytest.fixture
def at_step():
    students = []
    yield lambda *start: students.append(Student(*start)) or students[-1]
    for student in students:
        student.lesson.close()


def test_a_fox_of_habit_is_beaten_only_by_being_there(at_step):
    student = at_step(1)
    assert student.presses(0, 1, 0).page.card["outcome"] is None
    assert student.presses(1).ending == (True, "0", "0")
    assert student("again").presses(1, 0, 1, 0).ending == (False, "50", "0")
    assert student.presses(0).page.scene["t"] == 4


def test_single_moves_fail_and_a_mixture_wins(at_step):
    student = at_step(2)
    assert student.presses(0, 0, 0, 0, 0, 1).ending == (None, "83.3", "50")
    assert student("go", step=2).plays(50, 50, 50, 50).ending == (True, "25", "25")
    assert student("again").plays(20, 20, 20, 20).ending == (False, "80", "25")


def test_no_fixed_mixture_is_enough(at_step):
    student = at_step(4)
    assert student.plays(50).ending == (None, "50", "50")
    assert student.plays(35).ending == (None, "65", "50")


def test_only_a_split_inside_the_half_space_is_safe(at_step):
    student = at_step(5)
    for split in _farms.SPLITS:
        coming = student("slide", value=split).page.scene["coming"]
        drawn_inside = np.dot(coming["reach"], coming["halfSpace"]["w"]).max() <= coming["halfSpace"]["level"] + 1e-4
        assert ("is safe" in student.page.card["remark"]) == drawn_inside == (split <= 30)
    assert student.plays(*SAFE_SPLITS).ending == (True, "5", "5")
    assert student("again").plays(100, *SAFE_SPLITS[1:]).ending[0] is False


def test_safe_splits_always_bring_the_dot_nearer():
    """The step says so of any five safe splits, and here are those at the ends of what is safe."""
    game = _farms.farms()
    for ends in product((0, -1), repeat=5):
        match = Match(game, None, _farms.watchful_fox, 8)
        for end in (None, None, None, *ends):
            w = game.target.excess(match.position.total, match.t)
            watches = [_farms.watch_of(split) for split in _farms.SPLITS]
            safe = [one for one in watches if (w @ game.loss.given_action(one)).max() <= game.target.support(w) + 1e-6]
            match.commit(watches[match.t % 2 - 1] if end is None else safe[end])
            match.step()
        assert match.history.distances[-1] < match.history.distances[2]


@pytest.mark.parametrize("ceiling", [20, 25, 30])
def test_the_rule_approaches_just_the_promises_that_are_approachable(ceiling):
    history = Match(_farms.farms(ceiling), "blackwell(play_on=True)", _farms.spiteful_fox, 2000).run()
    approachable = ceiling >= _farms.lowest_ceiling()
    assert (history.distances[-1] < 1) == approachable
    assert (check(_farms.farms(ceiling + 1)).verdict == "approachable") == approachable


def test_the_smallest_promise_is_not_given_away(at_step):
    student = at_step(6)
    assert student.plays(20).ending == (False, "–", "?")
    assert "20 is not approachable. The fox can always take 50 eggs" in student.told
    assert at_step(6).presses(0).ending == (False, "40", "?")


def test_the_shortcut_is_worse_than_the_best_cover_and_within_its_ratio(at_step):
    student = at_step(7)
    assert student.picks("AC").presses(1).ending == (False, "2", "7")
    assert len(student.page.session.draft.choice) == 9 and "the shortcut posts 9 guards" in student.told
    assert student.page.card["steps"][6]["mark"] is None
    assert sorted(student.presses(1).page.session.draft.choice) == [0, 2]
    assert student.presses(0).page.card["outcome"] is None
    assert student.page.card["remark"] == "<adversary>20 roads</adversary> without a guard"
    assert student.picks(BEST_COVER + "B").ending == (None, "8", "7")
    assert student.picks("B").ending == (True, "7", "7") and "Every road is guarded" in student.page.card["remark"]


def test_the_night_that_is_opened_has_a_plan_that_nobody_could_post(at_step):
    student = at_step(10)
    bars = student("inside", how="go", at=11).page.inside["bars"]
    assert max(bars["real"]) == 1 < max((x + s) / 2 for x, s in zip(bars["infeasible"], bars["real"], strict=True))
    assert [student.presses(button).page.card["outcome"]["met"] for button in (0, 2, 1)] == [False, False, True]
    assert student("go", step=8).page.inside == {}


def test_only_the_downward_closure_can_be_promised(at_step):
    student = at_step(8)
    for wrong in (0, 1):
        assert student("again").presses(wrong).page.card["outcome"]["met"] is False
        assert student.row == (False, wrong + 1, "–") and "scaled target" in student.page.hidden
    assert student("again").presses(2).row == (True, 3, "–") and "scaled target" not in student.page.hidden
    assert "stays at (2, 1)" in student.told


def test_the_towns_target_is_approachable_and_the_papers_agent_holds(at_step):
    assert check(_towns.towns().with_target(1.01 * _towns.towns().ceilings())).verdict == "approachable"
    student = at_step(9).plays(30, 30, 30, 30, 30)
    met, yours, best = student.ending
    assert met is None and 1.5 < float(yours) <= float(best) <= 2


def test_a_dot_outside_is_told_in_multiples_of_the_target(at_step, monkeypatch):
    """No aim is known that gets outside, so the paper's agent plays here with the norm that is printed."""
    setup = BeTheAdversary.setup
    monkeypatch.setattr(BeTheAdversary, "setup", lambda step: replace(setup(step), agent="paper(norm='printed')"))
    student = at_step(9).plays(50, 30, 80, 50, 50)
    yours, limit = map(float, re.findall(r"([\d.]+) times the target", student.told))
    assert student.ending[0] is True and 2 < yours == float(student.ending[1]) <= limit


@pytest.mark.parametrize(
    ("step", "work"),
    [
        (1, lambda student: student.presses(0, 1)),
        (3, lambda student: student.plays(20, 20, 20, 20)("again").plays(50, 35)("slide", value=70)),
        (4, lambda student: student("slide", value=35)("slide", value=60)),
        (5, lambda student: student.plays(*SAFE_SPLITS)),
        (7, lambda student: student.picks("ABC").presses(1)),
        (8, lambda student: student.presses(1)),
        (9, lambda student: student.plays(50, 30)),
    ],
)
def test_a_step_is_as_it_was_left_after_a_step_back_and_after_a_reload(at_step, step, work):
    def seen(student):
        return student.page.card, student.page.session.history.losses.tolist()

    student = work(at_step(step))
    left = seen(student)
    assert left != seen(at_step(step))
    assert seen(student("go", step=1)("go", step=step - 1)) == left
    assert seen(at_step(None, student.stores())) == left


def test_the_score_card_keeps_the_best_try_until_the_student_starts_over(at_step):
    student = at_step(3)
    assert student.plays(20, 20, 20, 20).row == (False, 1, "80")
    assert student("again").plays(50, 50, 50, 50).row == (True, 2, "25")
    assert student("again").plays(0, 0, 0, 0).row == (True, 3, "25")
    assert student("forget")("go", step=2).row == (False, 0, None) and student.page.scene["t"] == 0


def test_a_link_comes_before_the_place_that_was_stored(at_step):
    assert len({step.name for step in STEPS}) == len(STEPS)
    for link, name in {"price": "price", None: "split", "no such step": "split"}.items():
        assert at_step(None, {"place": "split"}, link).page.card["name"] == name


@pytest.mark.parametrize(
    "record",
    [
        None,
        "noise",
        {"deeds": [[0]]},
        {"deeds": [], "counted": False, "tries": 1, "mark": {"of": "another release"}},
        {"deeds": [[0, "slide", 900], [9, "press", 7], [0, "close", 0]], "counted": False, "tries": 0, "mark": None},
    ],
)
def test_damaged_progress_gives_a_fresh_step(at_step, record):
    assert at_step(3, {"step/split": record}).page.card == at_step(3).page.card


def test_the_windows_address_sets_up_the_sandbox_once(at_step):
    student = at_step(1)
    sandbox = student.lesson.widget.board
    sandbox.hidden = ["frontier", "verdict"]
    for agent in ("tight", "leader"):
        student("shown", view="only", address={"agent": agent})
    assert (sandbox.session.setup.agent, student.page.stage["name"]) == ("tight", "farms")


def test_the_boards_own_commands_cannot_put_another_match_under_a_card(at_step):
    student = at_step(2).presses(0)("undo")("reset")("set", name="game", value="tour")
    assert (student.page.scene["t"], student.page.stage["name"]) == (1, "farms")


def test_closing_frees_every_widget():
    before = len(ipywidgets.widget._instances)
    Student().lesson.close()
    assert len(ipywidgets.widget._instances) == before


class Reader:
    """A student at the lesson in a browser."""

    def __init__(self, pages, page):
        self.pages, self.page, self.root = pages, page, page.locator(".bw-lesson")
        self.board, self.slider = pages.User(page), self.root.get_by_role("slider")

    def press(self, *names):
        for name in names:
            self.root.get_by_role("button", name=name, exact=True).click()

    def plays(self, button, *values):
        for value in values:
            self.slider.fill(str(value))
            self.press(button)

    def is_at(self, step):
        expect(self.root.locator(".bw-card h2")).to_have_text(STEPS[step - 1].title)

    def reads(self, headline, *score):
        """And finds that the step fits the window, before going on to the next."""
        expect(self.root.locator(".bw-outcome h3")).to_have_text(headline)
        expect(self.root.locator(".bw-score output:visible")).to_have_text(list(score))
        assert visit.faults_of_layout(self.board) == []
        assert self.page.evaluate("document.documentElement.scrollHeight <= innerHeight")
        step = int(self.root.locator("button[aria-current]").inner_text())
        if STEPS[step - 1].name in ("two-farms", "grudge", "half-space", "cover", "inside"):  # all the parts
            assert self.pages.barriers(self.page, ".bw-lesson") == []
        self.press("Next")
        self.is_at(step + 1)


@pytest.mark.browser
@pytest.mark.slow
def test_a_student_plays_it_from_start_to_end(pages, tmp_path):
    with pages.live(tmp_path, "--lesson") as (_, address), pages.window(reduced_motion="reduce") as page:
        page.goto(address)
        student, both_farms = Reader(pages, page), ("Guard Hill farm", "Guard Lake farm")
        student.is_at(1)
        student.press(*both_farms * 2)
        student.reads("Both promises are kept.", "0", "0")
        student.press(*both_farms * 3)
        student.reads("Nobody can.", "50", "50")

        student.slider.focus()
        student.board.keys(*["ArrowRight"] * 8, *["Enter"] * 4)
        student.reads("Both promises are kept.", "25", "25")
        student.plays("Play 20 nights", 60)
        student.reads("No fixed mixture can.", "60", "50")

        expect(student.root).to_contain_text("This split sticks out.")
        expect(student.board.plane.get_by_text("half-space", exact=True)).to_be_visible()
        student.plays("Play a night", *SAFE_SPLITS)
        student.reads("Every split was safe.", "5", "5")
        student.plays("Play 2,000 nights", 25)
        student.reads("25 is the limit.", "25", "25")

        student.board.pick(*BEST_COVER)
        student.reads("7 guards is the best there is.", "7", "7")
        student.press("At or below 2 × S")
        student.reads("That promise holds.")
        for night in range(20, 101, 20):
            student.plays("Attack for 20 nights", 30)
            student.board.reaches(night)
        student.reads("The algorithm holds.", *[re.compile(r"1\.\d\d")] * 2)

        student.press(*["Into"] * 7)
        expect(student.root).to_contain_text("The infeasible point x is s, raised")
        student.press("The solid s")
        student.reads("It proves with x, and plays s.")

        student.board.keys("PageUp")
        student.is_at(10)
        student.board.keys("PageDown")
        expect(student.root).to_contain_text("10 of 10 steps done")
        assert pages.barriers(page, ".bw-lesson") == []
        student.root.get_by_label("Your name").fill("<b>Zoë</b>")
        with page.expect_download() as saved:
            student.press("Save the card")
        card = saved.value.path().read_text(encoding="utf-8")
        assert "&lt;b&gt;Zoë" in card and card.count("goal met") >= 6
        student.press("Open the sandbox")
        expect(student.root).to_have_count(0)
        assert pages.User(page).field("Game").input_value() == "vertex-cover"
        assert "lesson" not in page.url


@pytest.mark.browser
@pytest.mark.slow
def test_on_a_phone_it_fits_follows_a_link_and_survives_a_reload(pages, tmp_path):
    phone = {"viewport": pages.PHONE, "has_touch": True, "reduced_motion": "reduce"}
    with pages.live(tmp_path) as (_, address), pages.window(**phone) as page:
        page.goto(f"{address}#lesson=two-farms&agent=leader")
        expect(page.locator(".bw-lesson")).to_be_visible()
        student = Reader(pages, page)
        student.press(*("Guard Hill farm", "Guard Lake farm") * 2)
        expect(student.root.locator(".bw-outcome")).to_be_in_viewport(ratio=0.9)
        student.press("Next")
        student.is_at(2)
        expect(student.root.locator(".bw-card h2")).to_be_in_viewport()
        student.press("Guard Lake farm")
        student.board.reaches(1)
        pages.wait_until(lambda: page.evaluate("localStorage['blackwell-lesson/step/fox-looks'].includes('press')"))

        assert page.url.endswith("#agent=leader&lesson=fox-looks")
        page.reload()
        student.is_at(2)
        expect(student.root).to_contain_text("1 of 6 nights played")
        for step in range(1, len(STEPS) + 1):
            student.root.get_by_role("button", name=f"Step {step}:").tap()
            student.is_at(step)
            assert page.evaluate(COVERED) == []
            if STEPS[step - 1].scored:  # the last step's picture does not come to rest
                assert visit.faults_of_layout(student.board) == []
        expect(student.root).to_contain_text("1 of 10 steps done")
        student.press("Start over", "Erase it all?")
        student.is_at(1)
        expect(student.root.locator("[data-done]:visible")).to_have_count(0)


COVERED = """() => [...document.querySelectorAll(".bw-lesson :is(button, input)")].flatMap(control => {
    if (!control.checkVisibility()) return [];
    control.scrollIntoView({block: "center"});
    const {left, right, top, height} = control.getBoundingClientRect();
    const free = [left + 4, right - 4].every(x => control.contains(document.elementFromPoint(x, top + height / 2)));
    return free && left >= 0 && right <= innerWidth ? [] : [control.ariaLabel ?? control.textContent];
})"""
