import os

import pytest


@pytest.fixture(scope="module")
def pages():
    """The helpers for real browsers. Without Chromium the test is skipped, except in CI, where it fails."""
    from view import pages

    if pages.CHROMIUM is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not on PATH or in BLACKWELL_CHROMIUM")
    return pages
