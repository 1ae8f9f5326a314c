"""The first steps: single moves fail, and so does every fixed mixture."""

from __future__ import annotations

from blackwell_env._base.arrays import Array
from blackwell_env.display import number
from blackwell_env.view.dashboard._plain import Data, plain
from blackwell_env.view.dashboard.lesson._farms import (
    CEILING,
    EGGS,
    FARMS,
    Guard,
    best_with_one_split,
    best_with_whole_nights,
    farms,
    fox_of_habit,
    spiteful_fox,
    watch_of,
    watchful_fox,
)
from blackwell_env.view.dashboard.lesson._step import Feedback, Score, Slider, Step
from blackwell_env.view.dashboard.play._setup import Setup

_INTO_THE_TARGET = "End with the dot in the green box."
ROUNDING = 1e-6


class OnTheFarms(Step):
    """The student is the guard, and the slider's value is the split."""

    in_sight: tuple[float, float] = EGGS, EGGS
    fox = staticmethod(watchful_fox)

    @property
    def worse(self) -> float:
        """The average of the farm that has lost more."""
        return float(self.session.history.averages[self.night - 1].max())

    @property
    def in_target(self) -> bool:
        return self.worse <= CEILING + ROUNDING

    @property
    def best(self) -> float:
        return best_with_one_split(self.fox, self.nights)

    def setup(self) -> Setup:
        return Setup(farms(), agent=Guard(lambda: self.value), adversary=self.fox, rounds=self.nights)

    def buttons(self) -> list[str]:
        return ["Play a night"]

    def slider(self) -> Slider | None:
        return Slider("Split the night", f"Hill {100 - self.value}%", f"Lake {self.value}%")

    def score(self) -> Score:
        yours, merit = (number(self.worse), -self.worse) if self.night else ("–", 0.0)
        return Score("Eggs that the worse-off farm loses a night", yours, number(self.best), merit)

    def watch(self) -> Array | None:
        """The split that the picture shows."""
        return watch_of(self.value)

    def last_watch(self) -> Array | None:
        return self.session.history.moves(self.night)[0] if self.night else None

    def farms(self) -> Data:
        """Last night's raid is shown only for as long as the picture has last night's split."""
        history, t, watch = self.session.history, self.night, self.watch()
        raid = None
        if t and plain(watch) == plain(self.last_watch()):
            raid = {"farm": int(history.moves(t)[1].argmax()), "eggs": float(history.losses[t - 1].sum())}
        averages = plain(history.averages[t - 1]) if t else None
        return {"names": FARMS, "eggs": EGGS, "night": t, "watch": plain(watch), "raid": raid, "lost": averages}


class _WholeNights(OnTheFarms):
    @property
    def best(self) -> float:
        return best_with_whole_nights(self.fox, self.nights)

    def buttons(self) -> list[str]:
        return [f"Guard {farm}" for farm in FARMS]

    def slider(self) -> None:
        return None

    def press(self, button: int) -> None:
        self.value = 100 * button
        super().press(button)

    def watch(self) -> Array | None:
        return self.last_watch()


class TwoFarms(_WholeNights):
    name = "two-farms"
    title = "Two farms, one guard"
    nights = 4
    fox = staticmethod(fox_of_habit)

    def text(self) -> list[str]:
        return [
            f"Each night is a round. <player>You</player> guard one of two farms, "
            f"and a <adversary>fox</adversary> raids one. If you are not there, he takes {EGGS} eggs.",
            f"You have promised each farm that it will lose at most {CEILING} eggs a night, on average. "
            "The chart follows both averages with one <b>dot</b>. "
            "Steer it into the <target>green box</target>, your <b>target</b>, and both promises are kept.",
            "This fox has a habit: Hill, Lake, Hill, Lake.",
        ]

    def goal(self) -> str:
        return f"Guard for {self.nights} nights. {_INTO_THE_TARGET}"

    def outcome(self) -> Feedback | None:
        if not self.over:
            return None
        if self.in_target:
            text = "That is the whole game: steer an average into a target. It is easy when you know what is coming."
            return Feedback(True, "Both promises are kept.", text)
        text = "Be where the fox will be: Hill farm first, and then each farm in turn."
        return Feedback(False, f"One farm lost {number(self.worse)} eggs a night.", text)


class TheFoxLooks(_WholeNights):
    name = "fox-looks"
    title = "The fox looks first"
    nights = 6

    def text(self) -> list[str]:
        return [
            "A promise should hold against any fox, and not only against a foolish one.",
            "This <adversary>fox</adversary> waits in the bushes until he sees where you stand. Then he chooses.",
        ]

    def goal(self) -> str:
        return f"Guard for {self.nights} nights. Can you still end in the green box?"

    def outcome(self) -> Feedback | None:
        if not self.over:
            return None
        text = (
            f"He takes {EGGS} eggs every night, so you only choose who loses them. Of all {2**self.nights} plans, "
            f"the best costs each farm {number(self.best)} a night. You need a new kind of move."
        )
        return Feedback(None, "Nobody can.", text)


class SplitTheNight(OnTheFarms):
    name = "split"
    title = "Split the night"
    nights = 4
    value = 10

    def text(self) -> list[str]:
        example = watch_of(30)
        lost = farms().loss(example, example.round())[0]
        return [
            f"You need not stay in one place. Spend {example[0]:.0%} of the night at a farm, "
            f"and a raid there takes only {number(lost)} eggs. Such a blend of moves is a <b>mixture</b>.",
            "The <adversary>fox</adversary> still sees your plan, and raids the farm that you guard less. "
            "If you guard both alike, he goes to the one that has lost less.",
        ]

    def goal(self) -> str:
        return f"Move the slider, and play {self.nights} nights. {_INTO_THE_TARGET}"

    def outcome(self) -> Feedback | None:
        if not self.over:
            return None
        if self.in_target:
            text = "A good mixture leaves him no easy prey. But this fox was kind, and shared his raids out fairly."
            return Feedback(True, "Both promises are kept.", text)
        text = "The fox goes for your weak side. Try leaving him none."
        return Feedback(False, f"One farm lost {number(self.worse)} eggs a night.", text)


class AGrudge(OnTheFarms):
    name = "grudge"
    title = "A fox with a grudge"
    nights = nights_a_press = 20
    speed = "5 a second"
    fox = staticmethod(spiteful_fox)

    def text(self) -> list[str]:
        return [
            "So is there one good mixture, which you could set once and forget?",
            "This <adversary>fox</adversary> only wants to see you break a promise. "
            "He picks one farm, and comes back to it night after night.",
        ]

    def goal(self) -> str:
        return f"Choose one split for all {self.nights} nights. Can you end in the green box?"

    def buttons(self) -> list[str]:
        return [f"Play {self.nights} nights"]

    def slide(self, value: int) -> None:
        super().slide(value)
        self.start()

    def outcome(self) -> Feedback | None:
        if not self.over:
            return None
        text = (
            f"Whatever the split, one farm is left alone for half the night or more, and loses at least "
            f"{number(self.best)} eggs. Meanwhile you guard a farm that has lost nothing. You have to <b>adapt</b>."
        )
        return Feedback(None, "No fixed mixture can.", text)
