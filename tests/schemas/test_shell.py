import json
import shutil
import subprocess
import sys

import pytest

from bvbschemas.shell import command

PLAIN = [r"C:\Foi BVB\R&D (2026)", "it's", "max_spread=1.5% of mid", "symbols=A,B", "a;b", "a^b|c>d", "@x", "#1", "ț ș"]
AWKWARD = ["$HOME", "a`b", 'say "no"', "it’s $5", "100%!"]
ECHO = (sys.executable, "-c", "import json,sys;print(json.dumps(sys.argv[1:]))")


def test_ordinary_words_get_the_double_quotes_that_cmd_and_powershell_share():
    assert command("bvbextract", r"C:\foi\a.pdf", "--set", "1:max_spread=2%", *PLAIN, windows=True) == (
        r"bvbextract C:\foi\a.pdf --set 1:max_spread=2% " + " ".join(f'"{word}"' for word in PLAIN)
    )
    assert command("D:\\my sheets\\", r"\\host\c$\a b", windows=True) == r'"D:\my sheets\." "\\host\c$\a b"'


@pytest.mark.parametrize(("shell", "windows"), [("sh", False), ("pwsh", True)])
def test_a_shell_gets_back_the_very_words(shell, windows):
    if not shutil.which(shell):
        pytest.skip(f"{shell} is not installed")
    words = [*PLAIN, *AWKWARD, "12e45678", "1234567d", "00123456", r"\\host\c$\a b"]
    line = "& " * windows + command(*ECHO, *words, windows=windows)
    assert json.loads(subprocess.run([shell, "-c", line], capture_output=True, check=True).stdout) == words
