import os

from threadpoolctl import threadpool_limits

# Test files run side by side, where BLAS's own threads only get in each other's way.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
threadpool_limits(1, "blas")

_LONGEST = ("test_manual.py", "view", "arena")


def pytest_collection_modifyitems(items):
    """The longest files start first, so that no worker is left with one of them while the other has finished."""
    items.sort(key=lambda item: [*(name in item.path.parts for name in _LONGEST), True].index(True))
