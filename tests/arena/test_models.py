"""Users' own models play as they trained, or are refused."""

import gymnasium
import numpy as np
import pytest
from gymnasium import wrappers

from arena.cast import duel
from blackwell_adversaries.learned import LearnedAdversary
from blackwell_env import BlackwellError, Match
from blackwell_env.arena import Policy, tournament
from blackwell_env.envs import AdversaryEnv, PlayerEnv, parallel_env

sb3 = pytest.importorskip("stable_baselines3")
torch = pytest.importorskip("torch")

from stable_baselines3.common.vec_env import DummyVecEnv, VecFrameStack, VecNormalize  # noqa: E402

from blackwell_env.arena.learning._trainer import isolated  # noqa: E402

ROUNDS = 20


@pytest.fixture(autouse=True)
def one_thread():
    with isolated():
        yield


def seat_env(seat="adversary", actions="mixtures", **options):
    return (AdversaryEnv if seat == "adversary" else PlayerEnv)(duel(), "random", ROUNDS, actions=actions, **options)


def model_in(env, algorithm=None, policy="MlpPolicy", **options):
    """A model whose weights are far from 0, so that its actions depend on all that it observes."""
    model = (algorithm or sb3.A2C)(policy, env, seed=0, device="cpu", **options)
    for weights in model.policy.parameters():
        weights.data.normal_(0, 0.12)
    return model


def normalized():
    env = VecNormalize(DummyVecEnv([seat_env]), clip_obs=2.5)
    env.obs_rms.mean += 0.5
    env.obs_rms.var /= 30
    return env


def losses_in(env, model, prepare=lambda observation: observation, remember=True):
    observation, state = env.reset(seed=0)[0], None
    while not env.match.done:
        action, state = model.predict(prepare(observation), state if remember else None, deterministic=True)
        observation = env.step(action)[0]
    return env.match.history.losses


def match_of(seat, model, **options):
    seats = ("random", model) if seat == "adversary" else (model, "random")
    return Match(duel(), *seats, ROUNDS, **options)


@pytest.mark.parametrize("draw", [False, True])
@pytest.mark.parametrize("actions", ["directions", "mixtures", "scores"])
@pytest.mark.parametrize("seat", ["player", "adversary"])
def test_a_model_plays_as_in_its_environment_also_from_its_file(seat, actions, draw):
    env = seat_env(seat, actions, draw=draw)
    model_in(env).save("model.zip")
    model = sb3.A2C.load("model.zip", device="cpu")
    np.testing.assert_array_equal(match_of(seat, model, draw=draw).run().losses, losses_in(env, model))
    with pytest.raises(BlackwellError, match="Give it the other seat"):
        match_of("player" if seat == "adversary" else "adversary", model)


@pytest.mark.parametrize(("seat", "options"), [("player", {}), ("adversary", {}), ("adversary", {"exposure": True})])
def test_a_model_holds_its_actions_and_sees_exposures_as_in_its_environment(seat, options):
    env = seat_env(seat, hold=3, **options)
    model = model_in(env)
    model.save("model.zip")
    Policy.from_model(model).save("a.policy")
    for stored in sb3.A2C.load("model.zip", device="cpu"), "a.policy":
        np.testing.assert_allclose(match_of(seat, stored).run().losses, losses_in(env, model), atol=1e-5)


@pytest.mark.parametrize("seat", ["player", "adversary"])
def test_a_recurrent_model_keeps_its_state_in_a_match_and_in_a_copy(seat):
    contrib = pytest.importorskip("sb3_contrib")
    env = seat_env(seat)
    model = model_in(env, contrib.RecurrentPPO, "MlpLstmPolicy", policy_kwargs={"lstm_hidden_size": 32})
    expected = losses_in(env, model)
    assert np.abs(expected - losses_in(env, model, remember=False)).max() > 1e-3

    match = match_of(seat, model)
    for _ in range(7):
        match.step()
    for each in match.copy(), match:
        np.testing.assert_array_equal(each.run().losses, expected)
    used = match.agent if seat == "player" else match.adversary
    np.testing.assert_array_equal(match_of(seat, used).run().losses, expected)
    with pytest.raises(BlackwellError, match="it is recurrent"):
        Policy.from_model(model)


def test_a_round_that_failed_does_not_advance_the_state():
    class Counter:
        def predict(self, observation, state=None, episode_start=None, deterministic=True):
            counts.append(count := 0 if episode_start[0] else state + 1)
            return [np.nan if len(counts) == 2 else 0, 0], count

    counts = []
    match = match_of("adversary", LearnedAdversary(Counter(), actions="directions"))
    match.step()
    with pytest.raises(BlackwellError, match="not finite"):
        match.step()
    match.step()
    match.step()
    assert counts == [0, 1, 1, 2]


def test_an_adversary_from_the_parallel_environment_still_sees_the_round_before():
    both = parallel_env(duel(), ROUNDS, actions="mixtures")
    spaces_only = gymnasium.Env()
    spaces_only.observation_space = both.observation_space("adversary")
    spaces_only.action_space = both.action_space("adversary")
    model = model_in(spaces_only)
    Policy.from_model(model).save("a.policy")
    history = match_of("adversary", model).run()
    observations = both.reset(seed=0)[0]
    for action in history.actions:
        reply = model.predict(observations["adversary"], deterministic=True)[0]
        observations = both.step({"player": 2 * action - 1, "adversary": reply})[0]
    np.testing.assert_allclose(history.replies, both.match.history.replies, atol=1e-3)
    np.testing.assert_allclose(match_of("adversary", "a.policy").run().replies, history.replies, atol=1e-5)


def test_vec_normalize_is_applied_and_missed():
    env = normalized()
    model = model_in(env).learn(10)
    expected = losses_in(seat_env(), model, env.normalize_obs)
    assert np.abs(expected - losses_in(seat_env(), model)).max() > 0.01
    history = match_of("adversary", model).run()
    np.testing.assert_array_equal(history.losses, expected)
    assert tournament(duel(), "random", model, rounds=ROUNDS, workers=1).matches[0]["scale"] == history.scales[-1]

    model.save("model.zip")
    for bare in None, seat_env():
        with pytest.raises(BlackwellError, match="statistics are not with it"):
            match_of("adversary", sb3.A2C.load("model.zip", bare))
    np.testing.assert_array_equal(match_of("adversary", sb3.A2C.load("model.zip", env)).run().losses, expected)
    with pytest.raises(BlackwellError, match="runs code as it loads"):
        match_of("adversary", "model.zip")


@pytest.mark.parametrize(
    ("wrap", "shows_in_the_file"),
    [
        (wrappers.NormalizeObservation, True),
        (lambda env: wrappers.RescaleAction(env, np.float32(0), np.float32(1)), True),
        (lambda env: VecFrameStack(DummyVecEnv([lambda: env]), 2), True),
        (lambda env: wrappers.TransformObservation(env, lambda seen: seen / 2, env.observation_space), False),
        (lambda env: wrappers.TransformAction(env, np.negative, env.action_space), False),
    ],
)
def test_a_wrapper_that_changes_the_play_is_refused(wrap, shows_in_the_file):
    env = wrap(seat_env())
    model = model_in(env)
    model.save("model.zip")
    for use in Policy.from_model, lambda given: match_of("adversary", given):
        with pytest.raises(BlackwellError, match=f"trained under {type(env).__name__}"):
            use(model)
        if shows_in_the_file:
            with pytest.raises(BlackwellError, match=r"wrapper|does not fit"):
                use(sb3.A2C.load("model.zip"))


def test_a_wrapper_that_leaves_the_play_alone_is_welcome():
    flat = wrappers.NormalizeReward(wrappers.FlattenObservation(wrappers.RecordEpisodeStatistics(seat_env())))
    model = model_in(wrappers.RescaleAction(flat, np.float32(-1), np.float32(1))).learn(10)
    expected = losses_in(seat_env(), model)
    np.testing.assert_array_equal(match_of("adversary", model).run().losses, expected)
    with pytest.raises(BlackwellError, match="does not fit"):
        Match("vertex-cover", "paper", model)

    # These wrappers replace both spaces, so the model's file no longer tells its kind of action.
    model.save("model.zip")
    loaded = sb3.A2C.load("model.zip")
    with pytest.raises(BlackwellError, match="option `actions`"):
        match_of("adversary", loaded)
    told = LearnedAdversary(loaded, actions="mixtures")
    np.testing.assert_array_equal(match_of("adversary", told).run().losses, expected)


@pytest.mark.parametrize(
    ("algorithm", "make_env", "network"),
    [
        ("PPO", seat_env, {}),
        ("A2C", normalized, {"net_arch": [8], "activation_fn": torch.nn.ReLU}),
        ("SAC", lambda: seat_env(actions="directions"), {"net_arch": [16, 16]}),
        ("TD3", seat_env, {"net_arch": [16]}),
    ],
)
def test_an_exported_model_plays_the_same(algorithm, make_env, network):
    small = {"buffer_size": 10} if algorithm in ("SAC", "TD3") else {}
    model = model_in(make_env(), getattr(sb3, algorithm), policy_kwargs=network, **small)
    Policy.from_model(model).save("a.policy")
    exported, original = (match_of("adversary", given).run() for given in ("a.policy", model))
    np.testing.assert_allclose(exported.replies, original.replies, atol=1e-4)
    assert len(np.unique(original.replies, axis=0)) > 1


def test_what_a_file_cannot_hold_is_not_exported():
    with pytest.raises(BlackwellError, match="its network has a GELU"):
        Policy.from_model(model_in(seat_env(), policy_kwargs={"activation_fn": torch.nn.GELU}))
    with pytest.raises(BlackwellError, match="which seat"):
        Policy.from_model(model_in(gymnasium.make("Pendulum-v1")))
    with pytest.raises(BlackwellError, match="Give a model"):
        Policy.from_model("model.zip")
    model = model_in(seat_env())
    model.policy.action_net.register_forward_hook(lambda module, given, answer: -answer)
    with pytest.raises(BlackwellError, match="layers alone"):
        Policy.from_model(model)
