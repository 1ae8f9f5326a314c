"""The lesson: that its challenges end as its words say, and that a student can play it in Chromium."""

import re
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
from view import visit

SAFE_SPLITS = [30, 30, 60, 35, 55]
BEST_COVER = "ACEGIMN"


class Student:
    """Sends the lesson what a browser would. Outside an event loop each command has done its work when it returns."""

    def __init__(self, step=1):
        self.lesson = Lesson()
        self.page = self.lesson.widget.children[-1]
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
    yield lambda step: students.append(Student(step)) or students[-1]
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
    history = Match(_farms.farms(ceiling), _farms.BlackwellsGuard(), _farms.spiteful_fox, 2000).run()
    approachable = ceiling >= _farms.lowest_ceiling()
    assert (history.distances[-1] < 1) == approachable
    assert (check(_farms.farms(ceiling + 1)).verdict == "approachable") == approachable


def test_the_smallest_promise_is_not_given_away(at_step):
    student = at_step(6)
    assert student.plays(20).ending == (False, "–", "?")
    assert "20 is not approachable. The fox can always take 50 eggs" in student.told


def test_the_shortcut_is_worse_than_the_best_cover_and_within_its_ratio(at_step):
    student = at_step(7)
    assert student.presses(1).ending == (None, "9", "7")
    assert student.presses(0).page.card["outcome"] is None
    assert student.page.card["remark"] == "<adversary>20 roads</adversary> without a guard"
    for name in BEST_COVER:
        student("pick", seat="player", thing=ord(name) - ord("A"))
    assert student.ending == (True, "7", "7") and "Every road is guarded" in student.page.card["remark"]


def test_only_the_downward_closure_can_be_promised(at_step):
    student = at_step(8)
    assert [student("again").presses(answer).page.card["outcome"]["met"] for answer in range(3)] == [None, None, True]
    assert "stays at (2, 1)" in student.told


def test_the_towns_target_is_approachable_and_the_papers_agent_holds(at_step):
    assert check(_towns.towns().with_target(1.01 * _towns.towns().ceilings())).verdict == "approachable"
    student = at_step(9).plays(30, 30, 30, 30, 30)
    met, yours, best = student.ending
    assert met is None and 1.5 < float(yours) <= float(best) <= 2


def test_a_cunning_student_gets_outside_but_not_past_the_bound(at_step):
    student = at_step(9).plays(50, 30, 80, 50, 50)
    history = student.page.session.history
    assert student.ending[0] is True
    assert 0 < history.distances[-1] <= history.bounds[-1]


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
        self.page, self.root = page, page.locator(".bw-lesson")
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
        step = int(self.root.locator("[aria-current]").inner_text())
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

        student.board.keys("PageUp")
        student.is_at(9)
        student.board.keys("PageDown")
        student.press("Open the sandbox")
        expect(student.root).to_have_count(0)
        assert pages.User(page).field("Game").input_value() == "vertex-cover"
