"""Which of a title's names is the firm, the issuer and the futures product."""

from collections.abc import Iterator
from functools import partial
from itertools import chain, islice

from bvbextract.language.names import (
    Name,
    first_listed,
    is_firm,
    listed_from,
    name_at,
    name_before,
    names_in,
    same_firm,
)
from bvbextract.language.passage import Passage
from bvbextract.language.phrases import Mention, root, stem
from bvbextract.language.scopes import is_symbol, shouted
from bvbextract.language.tokens import Token
from bvbextract.language.vocabulary import vocabulary

AGENTS = ("de", "catre", "by")
NEW_PHRASE = ("pe", "on", "pentru", "for", "care", "which", "where", "unde")
BEFORE_A_PRODUCT = ("contract", "produs", "product", "piat", "market", "maker")


def issuer_in(heading: list[Passage]) -> Name | None:
    """The name after "issued by"; else the one that follows the kind of instrument."""
    cued = (name for sentence in heading for name in (*_after(sentence, "issuer"), *_keyed_issuer(sentence)))
    placed = (
        name
        for sentence in heading
        for kind in sentence.distinct("instrument_type")
        if kind.name in ("share", "bond", "structured_product")
        and (sentence.covered("role", "broker", "labels", "symbol") or sentence.plain(kind.end) == ":")
        if (name := _next_name(sentence, kind.end + (sentence.plain(kind.end) == ":"))) and not _are_symbols(name)
    )
    leading = (name for sentence in heading for name in _before_kind(sentence))
    return next(chain(cued, placed, leading, chain.from_iterable(map(_before_symbol, heading))), None)


def firms_in(heading: list[Passage], issuer: Name | None) -> list[Name]:
    """Every firm that a cue gives the role; failing those, the first name that stands where a firm's does."""

    def usable(name: Name) -> bool:
        is_issuer = issuer and (issuer.holds(name.sentence, name.start) or _has_a_maker(name, issuer))
        return not is_issuer and _may_be_firm(name)

    cued = list(filter(usable, chain.from_iterable(map(_cued_firms, heading))))
    rules = (_brokers, _beside_role, _after_a_label, partial(_other_names, issuer_known=bool(issuer)))
    placed = islice(filter(usable, (name for rule in rules for sentence in heading for name in rule(sentence))), 1)
    firms: list[Name] = []
    for firm in (firm for name in cued or placed for firm in listed_from(first_listed(name)) if usable(firm)):
        firm = firm._replace(end=issuer.start) if issuer and firm.holds(issuer.sentence, issuer.start) else firm
        if not any(same_firm(firm.text, other.text) for other in firms) and (not firms or is_firm(firm)):
            firms.append(firm)
    return firms


def addressee_in(heading: list[Passage]) -> list[Name]:
    """The firm to which a letter speaks of "your company"."""
    names = (
        name
        for sentence in heading
        for name in _after(sentence, "addressee")
        if is_firm(name) and not name.source.find("exchange")
    )
    return list(islice(names, 1)) if any(sentence.find("you") for sentence in heading) else []


def product_in(heading: list[Passage], firms: list[Name]) -> Name | None:
    """The name before the word "futures", else the one after it; a firm may have that word in its own."""
    places = [
        (sentence, index)
        for sentence in heading
        for index, token in enumerate(sentence)
        if token.plain == "futures" and not any(firm.holds(sentence, index) for firm in firms)
    ]
    for sentence, index in places:
        start = index
        while start and _in_product(sentence, start - 1) and index - start < 4:
            start -= 1
        if start < index:
            return Name(sentence, start, index + 1)
    for sentence, index in places:
        at = index + 1 + (sentence.plain(index + 1) in ("contract", "contracts"))
        on = sentence.plain(at) in ("pe", "on")
        if name := name_at(sentence, at + on) or name_at(sentence, at + on + 1 if on else at):
            return name
        if on and at + 1 < len(sentence):
            return Name(sentence, at + 1, at + 2)
    return None


def _keyed_issuer(sentence: Passage) -> Iterator[Name]:
    """As in "Issuer - Beta", whose dash is no token."""
    for index, token in enumerate(sentence.part(0, len(sentence) - 1)):
        if token.opens_line and token.plain in ("emitent", "issuer") and sentence[index + 1].skipped:
            yield from filter(None, [name_at(sentence, index + 1)])


def _before_kind(sentence: Passage) -> Iterator[Name]:
    """As English has it in "Beta shares (BTA)", "Beta's bonds" or "Beta (BTA) shares"."""
    for kind in (
        m
        for m in sentence.distinct("instrument_type")
        if m.name in ("share", "bond") and not sentence[m.start].opens_line and not sentence.at("fund", m.end)
    ):
        end = kind.start - (sentence.plain(kind.start - 1) in ("s", "ordinary"))
        end -= 3 * (sentence.plain(end - 1) + sentence.plain(end - 3) == ")(")
        name = name_before(sentence, end)
        name = name and _last_part(name)
        if name and not name.source.find("broker") and not _are_symbols(name) and not all(map(_is_common, name.source)):
            yield name


def _last_part(name: Name) -> Name:
    """A firm's name may run into the issuer's, with only a dash or a line break between."""
    firm, inner = name.source.find("broker"), range(name.start + 1, name.end)
    cuts = [n for n in inner if name.sentence[n].skipped or (firm and name.sentence[n].opens_line)]
    return name._replace(start=max(cuts, default=name.start))


def _before_symbol(sentence: Passage) -> Iterator[Name]:
    """As in "for Beta (BTA)", unless it is a fund's name or a firm's."""
    for name in names_in(sentence) if not sentence.covered("fund", "instrument_type.future") else ():
        bracketed = sentence.plain(name.end) == "(" and any(map(is_symbol, sentence.part(name.end + 1, name.end + 4)))
        led = sentence.plain(name.start - 1) in ("pentru", "for", "in", "on", "pe", "la")
        appoints = any(0 < cue.start - name.end <= 6 for cue in sentence.find("appoints"))
        if bracketed and (led or appoints) and not name.source.find("broker") and not _are_symbols(name):
            yield name


def _are_symbols(name: Name) -> bool:
    """In a title all of capitals, a name is told from a symbol by the symbol that follows it."""
    before_symbol = shouted(name.sentence) and any(
        token.text == "(" for token in name.sentence.part(name.end, name.end + 2)
    )
    return not before_symbol and all(is_symbol(token) or token.minor for token in name.source)


def _cued_firms(sentence: Passage) -> Iterator[Name]:
    if not sentence.find("approval") or sentence.find("role"):
        yield from _after(sentence, "participant")
    yield from _before_role(sentence)


def _may_be_firm(name: Name) -> bool:
    """Not so a symbol after its kind, a contract, or the words of any title."""
    source, titled = name.source, vocabulary().wordings["title"]
    phrases = (mention for mention in name.sentence.wordings.get("sheet", ()) if mention.name == "may")
    if any(phrase.start <= name.start and name.end <= phrase.end for phrase in phrases):  # such as a market's name
        return False
    listed = {name.start, name.start - 1} & name.sentence.covered("instrument_type") and is_symbol(source[-1])
    plain = all(token.kind != "word" or root(token.lemma) in titled.roots for token in source) and not source.find(
        "broker"
    )
    product = source[-1].lemma == "contract" or (source[-1].text == "FUTURES" and not shouted(name.sentence))
    return not (listed or plain or product or _is_misread_role(name))


def _has_a_maker(name: Name, issuer: Name) -> bool:
    """As in "Beta will have a Market Maker"."""
    after = name.sentence.part(name.end, name.end + 5)
    return name.text == issuer.text and bool(
        after.find("has") and after.find("role.issuer_market_maker") + after.find("role.market_maker")
    )


def _brokers(sentence: Passage) -> Iterator[Name]:
    firms = [index for index, token in enumerate(sentence) if token.plain in ("ssif", "s.s.i.f.")]
    yield from filter(None, (name_at(sentence, index) for index in firms))


def _beside_role(sentence: Passage) -> Iterator[Name]:
    roles = sentence.distinct("role")
    following = filter(None, (_next_name(sentence, role.end + (sentence.plain(role.end) == ",")) for role in roles))
    yield from (name for name in following if not name.source.find("instrument_type.future"))
    for role in roles:
        marks = [n for n in (role.start - 1, role.start - 2) if sentence.plain(n) in (",", "(", ":")]
        yield from (name for mark in marks[:1] if (name := name_before(sentence, mark)) and is_firm(name))
    yield from filter(None, (name_before(sentence, word.end) for word in _broker_words(sentence)))


def _after_a_label(sentence: Passage) -> Iterator[Name]:
    """As in "the spread for Alfa Bank AG"."""
    for name in names_in(sentence) if sentence.find("labels") else ():
        yield from [name] if _is_company(name) and sentence.plain(name.start - 1) in ("for", "pentru") else ()


def _other_names(sentence: Passage, issuer_known: bool) -> Iterator[Name]:
    """A name that stands by itself in the title, and is a company's or can no longer be the issuer's."""
    for name in names_in(sentence) if sentence.find("role") else ():
        name = _last_part(name)
        first, before = name.source[0], sentence.plain(name.start - 1)
        apart = (
            first.opens_line or first.skipped or before in (":", ",") or name.start - 1 in sentence.covered("its_terms")
        )
        of_symbol = sentence.plain(name.end) == "(" or sentence.at("symbol", name.end + 1) or name.source.find("fund")
        if apart and not of_symbol and len(name.source) > 1 and is_firm(name) and (issuer_known or _is_company(name)):
            yield name


def _is_company(name: Name) -> bool:
    last, lists = name.source[-1].plain.replace(".", ""), vocabulary().lists
    return last in (*lists["legal_forms"], *lists["trades"]) or bool(name.source.covered("broker", "bank"))


def _before_role(sentence: Passage) -> Iterator[Name]:
    for cue in sentence.distinct("participant_before"):
        if any(0 <= role.start - cue.end <= 8 for role in sentence.find("role")):
            end = cue.start - (sentence.plain(cue.start - 1) == ",")
            yield from filter(None, [name_before(sentence, end)])


def _broker_words(sentence: Passage) -> list[Mention]:
    mentions = sentence.find("broker") if sentence.find("role") else []
    return [m for m in mentions if m.start and sentence[m.start].capital and sentence[m.start - 1].text.istitle()]


def _is_misread_role(name: Name) -> bool:
    """As "Market Make" is: a short scanned name that starts as a role does."""
    first = name.source[0]
    return first.word.method == "ocr" and first.plain in ("market", "liquidity") and len(name.source) <= 2


def _in_product(sentence: Passage, index: int) -> bool:
    token = sentence[index]
    plain_word = (token.minor and "-" not in token.word.text) or token.lemma in BEFORE_A_PRODUCT
    return token.text == "/" or (token.kind != "sign" and not token.text.islower() and not plain_word)


def _after(sentence: Passage, cue: str) -> Iterator[Name]:
    for mention in sentence.distinct(cue):
        agent = sentence.plain(mention.end - 1) in AGENTS  # "approved by" names no participant
        others = sentence.covered("issuer", *["approval"] * agent) if cue == "participant" else set()
        if cue == "issuer" and mention.start in sentence.covered("role"):
            continue
        if not {mention.start, mention.start - 1} & others and (name := name_at(sentence, mention.end)):
            yield name


def _next_name(sentence: Passage, start: int) -> Name | None:
    """The name that follows within a few plain words of the same phrase."""
    others = sentence.covered("instrument_type", "start", "symbol", "issuer", "underlying", "role", "no_name")
    for index in range(start, min(start + 5, len(sentence))):
        if name := name_at(sentence, index):
            return name if any(not _is_common(token) for token in name.source) else None
        if (
            index in others
            or (sentence[index].kind != "word" and not _is_speck(sentence, index))
            or sentence.plain(index) in NEW_PHRASE
        ):
            break
    return None


def _is_common(token: Token) -> bool:
    """A short word that only resembles one of a sheet's is more likely a name."""
    return (
        token.lemma if len(token.text) > 6 and token.word.method == "ocr" else stem(token.plain)
    ) in vocabulary().stems


def _is_speck(sentence: Passage, index: int) -> bool:
    return (
        sentence.scanned and sentence.plain(index) == "," and sentence.plain(index - 1) in vocabulary().lists["titles"]
    )
