"""gymnasium's ``SyncVectorEnv`` has room for one number as each reward, and fails on a vector without saying why.

Only the stack of calls shows whether a reward goes there as it is: a wrapper may turn it into a number first, and a
subclass may have room for it. An entry point of our own for ``make_vec`` would lose its ``wrappers`` argument.
"""

from __future__ import annotations

import inspect

import gymnasium
from gymnasium.vector import SyncVectorEnv
from gymnasium.wrappers import OrderEnforcing, TimeLimit

from blackwell_env.errors import BlackwellError

_PASSING_ON = gymnasium.Wrapper, gymnasium.ActionWrapper, gymnasium.ObservationWrapper, OrderEnforcing, TimeLimit
_STEPS_THAT_PASS_ON = {wrapper.step.__code__ for wrapper in _PASSING_ON}


def refuse_stacked_vector_rewards() -> None:
    """Raise if the ``step`` that calls this would hand its reward to ``SyncVectorEnv``."""
    frame = inspect.currentframe()
    caller = frame and frame.f_back and frame.f_back.f_back
    while caller and caller.f_code in _STEPS_THAT_PASS_ON:
        caller = caller.f_back
    if caller and caller.f_code is SyncVectorEnv.step.__code__:
        raise BlackwellError(
            "gymnasium's SyncVectorEnv, which make_vec builds, holds one number for each reward. "
            'Drop vector_reward=True and read the vectors in info["loss"], a row for each environment, '
            "or give make_vec a wrapper that turns the vector into a number."
        )
