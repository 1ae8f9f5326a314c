import os

from threadpoolctl import threadpool_limits

# Test files run side by side, where BLAS's own threads only get in each other's way.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
threadpool_limits(1, "blas")
