"""Exact solvers in forked workers. Two cores hide the fault, so the parent asks HiGHS for threads."""

import os
import signal
import subprocess
import sys

import pytest

SCRIPT = """
import gymnasium, highspy
import blackwell_env

highs = highspy.Highs()
highs.setOptionValue("output_flag", False)
highs.setOptionValue("threads", 2)
highs.addBinary()
highs.run()

envs = gymnasium.make_vec(
    "blackwell_env/Player-v0", 2, vectorization_mode="async", vector_kwargs={"context": "fork"},
    game=blackwell_env.make_game("cover-vs-cut", oracle="exact"),
)
envs.reset(seed=0)
envs.action_space.seed(0)
for _ in range(5):
    envs.step(envs.action_space.sample())
envs.close()
highs.run()
print(highs.getModelStatus().name)
"""


@pytest.mark.skipif(not hasattr(os, "fork"), reason="this system does not fork")
def test_forked_environments_solve_exactly_after_the_parent_has_started_threads():
    command = [sys.executable, "-c", SCRIPT]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, start_new_session=True) as script:
        try:
            printed, _ = script.communicate(timeout=180)
        except subprocess.TimeoutExpired:
            os.killpg(script.pid, signal.SIGKILL)
            raise
    assert printed == "kOptimal\n"
