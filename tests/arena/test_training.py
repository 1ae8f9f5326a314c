import os
import random
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import gymnasium
import numpy as np
import pytest

from arena.cast import DATA, duel, rewrite
from blackwell_env import BlackwellError, Game, Match, make_game
from blackwell_env.arena import Policy, train
from blackwell_env.storage._archive import digest

sb3 = pytest.importorskip("stable_baselines3")
torch = pytest.importorskip("torch")

from blackwell_env.arena.learning._trainer import Trainer, isolated  # noqa: E402

FIXTURE = DATA / "version-1.policy"
QUICK = {"against": "constant", "rounds": 25}


def attack_env():
    return gymnasium.make("blackwell_env/Adversary-v0", game=duel(), agent="constant", rounds=25)


def final_scale(agent, adversary):
    return Match(duel(), agent, adversary, 50).run().scales[-1]


def interrupt_at(limit):
    def progress(steps, note):
        if steps >= limit:
            raise KeyboardInterrupt

    return progress


@pytest.mark.parametrize(("algo", "steps"), [("ppo", 2000), ("sac", 800)])
def test_each_algorithm_learns_to_attack_and_resumes(algo, steps):
    policy = train(duel(), **QUICK, algo=algo, steps=steps, checkpoint="a.policy")
    assert final_scale("constant", "a.policy") == final_scale("constant", policy) == 4
    assert final_scale("constant", "random") < 2
    longer = train(duel(), **QUICK, algo=algo, steps=steps + 1, checkpoint="a.policy")
    assert longer.steps > policy.steps == steps
    np.testing.assert_array_equal(longer.curve["scale"][: steps // 25], policy.curve["scale"])


@pytest.mark.parametrize("algo", ["ppo", "sac"])
def test_numpy_plays_as_torch_does_and_the_whole_state_is_restored(algo):
    policy = train(duel(), **QUICK, algo=algo, steps=600, checkpoint="a.policy")
    with isolated():
        learner = Trainer(algo, attack_env, policy._layout, 25, seed=1)
        assert digest(learner.state()) != digest(policy._learner)
        learner.restore(Policy.load("a.policy")._learner, policy.steps)
    assert digest(learner.state()) == digest(policy._learner)
    assert all(moments["0"]["exp_avg"].any() for moments in policy._learner["optimizers"].values())
    observations = np.random.default_rng(0).uniform(0, 3, (20, 5)).astype(np.float32)
    expected = learner._model.predict(observations, deterministic=True)[0]
    np.testing.assert_allclose(replace(policy, _layers=learner.layers()).predict(observations)[0], expected, atol=1e-5)


def test_an_agent_learns_and_plays_as_in_its_environment():
    policy = train(duel(), "constant", seat="player", steps=2000, rounds=25)
    assert final_scale(policy, "constant") == 0
    assert final_scale("random", "constant") > 1

    env = gymnasium.make("blackwell_env/Player-v0", game=duel(), adversary="random", rounds=25)
    seen, observations = [], [env.reset(seed=4)[0]]
    for _ in range(24):
        observations.append(env.step(policy.predict(observations[-1])[0])[0])

    class Spy:
        def predict(self, observation, deterministic):
            seen.append(observation)
            return policy.predict(observation)

    Match(duel(), Spy(), "random", 25, seed=4).run()
    np.testing.assert_array_equal(seen, observations)


def test_the_seed_decides_and_nothing_else_is_touched():
    def state():
        return random.getstate(), np.random.get_state()[1].tobytes(), torch.get_rng_state().tolist()  # noqa: NPY002

    before, threads = state(), torch.get_num_threads()
    first, again, other = (digest(train(duel(), **QUICK, steps=1, seed=seed)._layers) for seed in (0, 0, 1))
    assert first == again != other
    assert (state(), torch.get_num_threads(), os.listdir()) == (before, threads, [])


def test_the_units_of_the_loss_do_not_matter():
    large, small = (train(duel(unit), **QUICK, steps=2000, damage="distance") for unit in (2.0**20, 2.0**-20))
    np.testing.assert_allclose(large.curve["scale"], small.curve["scale"])
    assert final_scale("constant", large) == 4


@pytest.mark.parametrize(("checkpoint", "kept"), [("a.policy", "a.policy"), (None, "interrupted-1.policy")])
def test_ctrl_c_keeps_the_work(checkpoint, kept):
    with pytest.raises(KeyboardInterrupt) as stopped:
        train(duel(), **QUICK, checkpoint=checkpoint, progress=interrupt_at(1000))
    assert kept in stopped.value.__notes__[0]
    reported = []
    train(duel(), **QUICK, steps=2000, checkpoint=kept, progress=lambda steps, note: reported.append(steps))
    assert reported == [2000] == [Policy.load(kept).steps]


def test_a_callback_sees_the_curve_grow_and_may_stop_the_training():
    seen = []

    def on_update(policy):
        seen.append(policy)
        return policy.steps == 2000 or "anything but True goes on"

    policy = train(duel(), **QUICK, checkpoint="a.policy", on_update=on_update)
    assert [each.curve["scale"].size for each in seen] == [40, 80]
    assert policy is seen[-1] and Policy.load("a.policy").steps == 2000


def test_a_checkpoint_that_another_training_took_is_left_alone(monkeypatch, tmp_path):
    monkeypatch.setattr("blackwell_env.arena.learning._checkpoint._SECONDS_BETWEEN_WRITES", -1)
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    with pytest.raises(BlackwellError, match=r"other content.*rescued") as refused:
        train(duel(), **QUICK, steps=2000, seed=1, checkpoint="a", progress=lambda *_: shutil.copy(FIXTURE, "a"))
    assert Path("a").read_bytes() == FIXTURE.read_bytes()
    assert Policy.load(refused.value.path).steps == 2000


def test_a_checkpoint_that_cannot_be_written_ends_no_training(monkeypatch, tmp_path):
    monkeypatch.setattr("blackwell_env.arena.learning._checkpoint._SECONDS_BETWEEN_WRITES", -1)
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    os.mkdir("gone")
    with pytest.raises(BlackwellError, match="rescued") as refused:
        train(duel(), **QUICK, steps=3000, checkpoint="gone/a", progress=lambda *_: shutil.rmtree("gone", True))
    assert Policy.load(refused.value.path).steps == 3000


def test_checkpoints_are_written_along_the_way(monkeypatch):
    monkeypatch.setattr("blackwell_env.arena.learning._checkpoint._SECONDS_BETWEEN_WRITES", -1)
    on_file = []
    train(duel(), **QUICK, steps=2000, checkpoint="a", progress=lambda *_: on_file.append(Policy.load("a").steps))
    assert on_file == [1000, 2000]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"game": duel(2.0)}, "duel have changed"),
        ({"against": "leader"}, "against was constant, not leader"),
        ({"algo": "sac"}, "algo was ppo, not sac"),
        ({"algo": "dqn"}, "Unknown algorithm"),
        ({"seat": "agent"}, "Unknown seat"),
        ({"damage": "regret"}, "Unknown damage"),
        ({"actions": "points"}, "Unknown kind of action"),
        ({"actions": "directions"}, "actions was scores, not directions"),
        ({"against": []}, "empty"),
        ({"steps": 0}, "number of steps"),
        ({"eval_rounds": 0}, "rounds in an evaluation"),
        ({"tensorboard": "a.run"}, "Cannot log to 'a.run'"),
        ({"checkpoint": "nowhere/a.policy"}, "does not exist"),
        ({"checkpoint": "a.run"}, "not a saved policy"),
    ],
)
def test_mistakes_are_refused_before_training(change, words):
    shutil.copy(FIXTURE, "a.policy")
    shutil.copy(DATA / "version-1.run", "a.run")
    with pytest.raises(BlackwellError, match=words):
        train(**{"game": duel(), **QUICK, "checkpoint": "a.policy", "progress": pytest.fail} | change)
    assert Policy.load("a.policy").steps == 2000


def test_version_1_still_plays_and_resumes():
    assert final_scale("constant", FIXTURE) == 4
    shutil.copy(FIXTURE, "a.policy")
    assert train(duel(), **QUICK, steps=3000, checkpoint="a.policy").curve["steps"][-1] > 2900


def test_a_checkpoint_of_an_earlier_release_resumes_though_its_automatic_target_has_moved():
    game = make_game("knapsack", parties=5, priorities=[0.3, 0.7, 0.7, 0.9, 1.1])
    shutil.copy(DATA / "release-0.2.0-automatic-target.policy", "a.policy")
    with pytest.raises(BlackwellError, match="have changed"):
        train(game.with_target(game.ceilings() * 2), **QUICK, steps=2000, checkpoint="a.policy")
    for steps in 2000, 3000:
        with pytest.warns(UserWarning, match="automatic target was 1.489, 3.475, 3.475, 4.467, 5.46"):
            assert train(game, **QUICK, steps=steps, checkpoint="a.policy").steps == steps


def test_a_target_that_was_given_is_not_taken_for_an_old_automatic_one():
    def game(**options):
        return make_game("vertex-cover", data=[(0, 1), (1, 2), (2, 3)], parties=[0, 1, 0, 1], budget=1, **options)

    train(game(target=[0.3, 0.3]), **QUICK, steps=1000, checkpoint="a.policy")
    with pytest.raises(BlackwellError, match="have changed"):
        train(game(), **QUICK, steps=2000, checkpoint="a.policy")


def test_a_policy_plays_without_the_heavy_libraries():
    program = (
        f"import sys; sys.path.append({str(DATA.parents[1])!r}); from arena.cast import duel\n"
        "import blackwell_env.arena; from blackwell_env import Match\n"
        f"print(Match(duel(), 'constant', {str(FIXTURE)!r}, 5).run().scales[-1])\n"
        "print({'torch', 'stable_baselines3', 'dask', 'distributed', 'matplotlib', 'pandas'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True).split() == ["4.0", "set()"]


def test_a_policy_refuses_another_game_and_the_other_seat():
    renamed = Game(duel().player, duel().adversary, duel().loss, duel().target, name="other")
    for game in make_game(), renamed:
        with pytest.raises(BlackwellError, match=r"does not fit.*trained on duel"):
            Match(game, "paper", FIXTURE)
    with pytest.raises(BlackwellError, match="trained as an adversary"):
        Match(duel(), FIXTURE, "greedy")


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        (lambda header: header.update(version=9), "Upgrade"),
        (lambda header: header.update(version=2), "damaged"),
        (lambda header: header["layers"].pop(), "damaged"),
        (lambda header: header["layers"][0].update(activation="eval"), "damaged"),
    ],
)
def test_a_bad_policy_file_is_refused(edit, words):
    rewrite(shutil.copy(FIXTURE, "a.policy"), edit)
    with pytest.raises(BlackwellError, match=words):
        Match(duel(), "paper", "a.policy")


@pytest.mark.parametrize("module", ["stable_baselines3", "tensorboard"])
def test_a_missing_extra_gives_the_install_line(monkeypatch, module):
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(BlackwellError, match=r'pip install ".\[rl\]"'):
        train(duel(), tensorboard="logs")
    assert os.listdir() == []


def test_tensorboard_reads_the_curve_also_across_a_resumption(blackwell):
    from tensorboard.backend.event_processing.event_accumulator import EventAccumulator

    for steps in 1000, 2000:
        blackwell("train", "matrix", "--against", "tight", "--steps", steps, "--rounds", 20, "--tensorboard", "logs/a")
    log, policy = EventAccumulator("logs/a").Reload(), Policy.load("attacker.policy")
    for name in "scale", "scale_bound":
        events = log.Scalars(f"eval/{name}")
        assert [event.step for event in events] == [0, 1000, 2000]
        assert [event.value for event in events] == pytest.approx(policy.evaluations[name])
    assert log.Scalars("rollout/scale")[-1].value == pytest.approx(policy.curve["scale"][50:].mean())
    assert [event.step for event in log.Scalars("train/value_loss")] == [1000, 2000]
