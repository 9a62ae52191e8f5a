"""Commands that we offer, written so that they paste into cmd, PowerShell and sh."""

import os
import re
import shlex

WINDOWS = os.name == "nt"


def command(*words: object, windows: bool = WINDOWS) -> str:
    return " ".join(_quoted(str(word), windows) for word in words)


def _quoted(word: str, windows: bool) -> str:
    """Double quotes are the only ones that all three know. What they do not protect gets the system's own."""
    if re.fullmatch(r"[\w%+=:./\\-]+" if windows else r"[\w%+=:./-]+", word):
        return word
    if not windows:
        return shlex.quote(word) if re.search(r'[$`"!\\]', word) else f'"{word}"'
    if re.search(r'\$[\w{(?^$:]|[`"“”„]', word):  # PowerShell would act on these, and no one spelling suits cmd too
        return "'" + re.sub("['‘’‚‛]", r"\g<0>\g<0>", word) + "'"
    return '"' + re.sub(r"\\$", r"\\.", word) + '"'  # a last backslash would escape the quote
