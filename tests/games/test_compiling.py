"""Compiled oracles work where numba's cache does not."""

import os
import subprocess
import sys

import pytest

SCRIPT = """
from numba.core import caching
{fault}
from blackwell_env._base.compiled import compiled

@compiled()
def double(value):
    return 2 * value

print(double(21))
"""
FAULTS = {
    "no folder can be written to": """
def refuse(self):
    raise PermissionError(13, "Permission denied")
caching._CacheLocator.ensure_cache_path = refuse
""",
    "the disk is full": """
def refuse(self, path):
    raise OSError(28, "No space left on device")
caching.IndexDataCacheFile._open_for_write = refuse
""",
}


def run(tmp_path, source):
    (tmp_path / "script.py").write_text(source)
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    return subprocess.run([sys.executable, "script.py"], cwd=tmp_path, env=environment, capture_output=True, text=True)


@pytest.mark.parametrize("fault", FAULTS)
def test_it_compiles_without_the_cache(fault, tmp_path):
    source = SCRIPT.format(fault=FAULTS[fault])
    assert run(tmp_path, source).stdout == "42\n"
    assert run(tmp_path, source.replace("@compiled()", "@__import__('numba').njit(cache=True)")).returncode


def test_a_damaged_cache_is_passed_over(tmp_path):
    assert run(tmp_path, SCRIPT.format(fault="")).stdout == "42\n"
    (index,) = tmp_path.glob("cache/**/*.nbi")
    index.write_bytes(b"")
    assert run(tmp_path, SCRIPT.format(fault="")).stdout == "42\n"
