import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile("seeded", derandomize=True, deadline=None, suppress_health_check=list(HealthCheck))
settings.load_profile("seeded")
# A shell's background job ignores Ctrl-C, and so would the commands that the tests interrupt.
signal.signal(signal.SIGINT, signal.default_int_handler)

SHARED = Path(__file__).parents[2] / "shared"
PATH = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"


@pytest.fixture(scope="session")
def shared():
    if not (SHARED / "CONTRACT.md").exists():
        pytest.skip("the real material in ../shared is not here")
    return SHARED


@pytest.fixture(scope="session")
def run():
    """Run an installed command as a user would."""

    def command(*arguments, stdin=None, cwd=None, env=None):
        return subprocess.run(
            list(map(str, arguments)),
            input=stdin or "",
            cwd=cwd,
            env=os.environ | {"PATH": PATH} | (env or {}),
            capture_output=True,
            encoding="utf-8",
            check=False,
        )

    return command


@pytest.fixture(scope="session")
def browser():
    from playwright.sync_api import sync_playwright

    program = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(
            executable_path=program, args=["--disable-background-networking", "--disable-component-update"]
        )
        yield chromium.new_context(offline=True, viewport={"width": 1280, "height": 900})
        chromium.close()
