"""Keeps HiGHS working in a forked process, such as a worker of gymnasium's vector environments.

HiGHS starts a pool of threads for each thread that calls it. A fork copies the forking thread's pool without its
threads, and the child's next integer program waits for them for ever. So that pool is ended before each fork, and each
side starts its own when it needs one. The pools of other threads go on, and the child cannot reach them. Import this
module wherever HiGHS is loaded.
"""

import os
import sys

# scipy carries a HiGHS of its own.
_SOLVERS = ("highspy._core", "scipy.optimize._highspy._core")


def _end_thread_pools() -> None:
    for name in _SOLVERS:
        if solver := getattr(sys.modules.get(name), "_Highs", None):
            solver.resetGlobalScheduler(True)


if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=_end_thread_pools)
