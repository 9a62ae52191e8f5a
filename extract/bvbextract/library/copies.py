"""What the library keeps when it is offered a sheet that it has: as JSON, in another e-mail, or as a longer text."""

import hashlib
from collections.abc import Callable, Iterable

from bvbextract.library.decisions import own
from bvbextract.library.folder import Filed
from bvbextract.library.reread import brings_news, carried_over, is_accounted_for
from bvbextract.limits import MOST_CHARACTERS
from bvbschemas.errors import InputError
from bvbschemas.sheet import Message, Sheet
from bvbschemas.succession.amendments import stated


def further_along(held: Filed, offered: Sheet) -> Sheet:
    """Of two copies of a sheet's JSON, the one that has all the decisions and messages of the other."""
    kept = held.sheet
    if brings_news(offered, kept) and not brings_news(kept, offered) and not own(offered):
        return carried_over(kept, offered)
    ours, theirs = ([(each.field, each.value, each.by, each.at) for each in own(sheet)] for sheet in (kept, offered))
    outdated = (held.has_passages and not offered.passages) or brings_news(kept, offered)
    if brings_news(offered, kept) and (outdated or theirs[: len(ours)] != ours):
        cause = f"the copy offered of {offered.source.name} was read with another e-mail than this one, which is kept"
        raise InputError(held.path, cause, "File that e-mail itself")
    if brings_news(offered, kept):
        return offered
    if outdated and all(is_accounted_for(each, kept) for each in own(offered)):
        return kept
    if ours == theirs and offered.passages and not held.has_passages:
        return offered
    if ours == theirs and _terms(kept) == _terms(offered):
        return kept
    if len(theirs) < len(ours) and ours[: len(theirs)] == theirs:
        return kept
    if len(ours) < len(theirs) and theirs[: len(ours)] == ours and not outdated:
        return offered
    cause = f"the copy offered of {offered.source.name} has other figures or decisions than this one, which is kept"
    raise InputError(held.path, cause, "Change the library's copy with --set and --into")


def read_anew(held: Sheet, again: Sheet, read_with: Callable[[list[Message]], Sheet]) -> Sheet:
    """A document is read with every message that it ever came in, so the order in which they came does not count."""
    if not again.source.message_digests >= held.source.message_digests:
        messages = {each.digest: each for each in (*again.source.messages, *held.source.messages)}
        again = read_with([messages[digest] for digest in sorted(messages)])
    return carried_over(held, again)


def halves(whole: Sheet, source: bytes, library: Iterable[Filed]) -> list[Filed]:
    """What was read from the same text file while it was still being copied, and nobody has ruled on."""
    if whole.source.pages or whole.source.member or len(source) > 4 * MOST_CHARACTERS:
        return []
    namesakes = [each for each in library if each.outline.source.name == whole.source.name and not own(each.outline)]
    running, beginnings = hashlib.sha256(), set()
    for byte in source[:-1] if namesakes else b"":
        running.update(bytes([byte]))
        beginnings.add(running.hexdigest())
    return [each for each in namesakes if each.sha256 in beginnings]


def _terms(sheet: Sheet) -> object:
    heading = sheet.kind, sheet.issuer, sheet.effective_from, sheet.effective_until, sheet.replaces
    return heading, _duties(sheet)


def _duties(sheet: Sheet) -> object:
    return [(sheet.firm(each), each.symbols, each.product, each.maturity, stated(each)) for each in sheet.obligations]
