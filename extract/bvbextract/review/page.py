"""The review page: each sheet's values beside the place they were read, in one offline file."""

import base64
import hashlib
import io
import re
from dataclasses import dataclass
from importlib.resources import files

from jinja2 import Environment, PackageLoader, StrictUndefined
from PIL.Image import Image

from bvbextract.library import values
from bvbextract.library.intake import Reading
from bvbextract.request import Request
from bvbextract.review.doubts import REASON, doubts
from bvbschemas import wording
from bvbschemas.command import version
from bvbschemas.errors import InputError
from bvbschemas.evidence import Evidence
from bvbschemas.obligation import Obligation
from bvbschemas.parameters import ESSENTIAL
from bvbschemas.sheet import PageView, Sheet
from bvbschemas.text import count, decode, printable
from bvbschemas.wording import label

PICTURE_SIZE = (1500, 2100)
LINE_END = re.compile(r"\r\n|[\r\n\x85\u2028\u2029]")  # a form feed ends a page, not a line


@dataclass(frozen=True)
class Row:
    label: str
    value: str
    evidence: tuple[Evidence, ...]
    doubted: bool = False
    decided: bool = False


@dataclass(frozen=True)
class Original:
    """What can be shown of a sheet's source: its pages, its lines, or neither."""

    pictures: tuple[tuple[PageView, str], ...] = ()
    lines: tuple[str, ...] = ()


def page(readings: list[Reading], request: Request) -> str:
    unique = {(reading.sheet.source.sha256, reading.kept): reading for reading in readings}.values()
    cards = [_card(reading, request) for reading in sorted(unique, key=lambda reading: not reading.sheet.findings)]
    assets = {kind: (files(__package__) / "templates" / f"review.{kind}").read_text("utf-8") for kind in ("css", "js")}
    hashes = {kind: base64.b64encode(hashlib.sha256(text.encode()).digest()).decode() for kind, text in assets.items()}
    templates = Environment(
        loader=PackageLoader(__package__, "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters |= {"printable": printable, "counted": count}
    return templates.get_template("review.html").render(
        cards=cards, assets=assets, hashes=hashes, wording=wording, reason=REASON, version=version()
    )


def _card(reading: Reading, request: Request) -> dict[str, object]:
    sheet = reading.sheet
    groups = [("The sheet", _sheet_rows(sheet))]
    for number, obligation in enumerate(sheet.obligations, 1):
        prefix = f"{number}: " if len(sheet.obligations) > 1 else ""
        groups.insert(number - 1, (prefix + wording.scope(sheet, obligation), _rows(sheet, number, obligation)))
    open_doubts = [
        (doubt, doubt.finding.evidence or _evidence_of(sheet, doubt.finding.field, doubt.finding.obligations))
        for doubt in doubts(reading, request, from_anywhere=True)
    ]
    doubted = [evidence for _, places in open_doubts for evidence in places]
    cited = [*doubted, *(evidence for _, rows in groups for row in rows for evidence in row.evidence)]
    return {
        "sheet": sheet,
        "doubts": open_doubts,
        "groups": groups,
        "marks": {evidence: number for number, evidence in enumerate(dict.fromkeys(cited))},
        "doubted": set(doubted),
        "original": _original(reading, request.password),
        "saves": bool(reading.kept),
    }


def _rows(sheet: Sheet, number: int, obligation: Obligation) -> list[Row]:
    def row(field: str, value: str, evidence: tuple[Evidence, ...]) -> Row:
        doubted = any(finding.field == field and finding.concerns(number) for finding in sheet.findings)
        decided = any(d.field == field and number in (d.obligations or (number,)) for d in sheet.decisions)
        return Row(label(field), value, evidence, doubted, decided)

    scope = [(field, getattr(obligation, field)) for field in values.OF_OBLIGATION]
    return [row(field, values.shown(value), sheet.evidence.get(field, ())) for field, value in scope if value] + [
        row(name, wording.figure(name, parameter), parameter.evidence)
        for name, parameter in obligation.parameters.items()
        if parameter.state != "not_stated" or name in ESSENTIAL
    ]


def _sheet_rows(sheet: Sheet) -> list[Row]:
    rows = [
        Row(
            label(field),
            values.shown(getattr(sheet, field)).replace("_", " "),
            sheet.evidence.get(field, ()),
            any(finding.field == field for finding in sheet.findings),
            any(decision.field == field for decision in sheet.decisions),
        )
        for field in values.OF_SHEET
        if getattr(sheet, field) or field == "effective_from"
    ]
    rows += [Row("condition", wording.CONDITIONS[c.kind].format(c.value), c.evidence) for c in sheet.conditions]
    if approval := sheet.approval:
        named = " of ".join(str(part) for part in (approval.decision, approval.date) if part)
        rows.append(Row("approving decision", named, approval.evidence))
    return rows


def _evidence_of(sheet: Sheet, field: str, numbers: tuple[int, ...]) -> tuple[Evidence, ...]:
    concerned = [sheet.obligations[number - 1] for number in numbers] or sheet.obligations
    read = [evidence for each in concerned if field in each.parameters for evidence in each.parameters[field].evidence]
    return tuple(dict.fromkeys(read)) or sheet.evidence.get(field, ())


def _original(reading: Reading, password: str | None) -> Original:
    from bvbextract.pipeline import page_pictures

    source = reading.sheet.source
    if reading.document.sha256() != source.sha256:
        return Original()
    try:
        data = reading.document.read()
        if not source.pages:
            return Original(lines=tuple(LINE_END.split((decode(data) or "").rstrip())))
        pictures = page_pictures(data, source.pages, password)
    except InputError:  # gone since, or locked and known to the library: the quotations still serve
        return Original()
    return Original(pictures=tuple(zip(source.pages, map(_inlined, pictures), strict=True)))


def _inlined(picture: Image) -> str:
    small, file = picture.convert("RGB"), io.BytesIO()
    small.thumbnail(PICTURE_SIZE)
    small.save(file, "JPEG", quality=72, optimize=True)
    return "data:image/jpeg;base64," + base64.b64encode(file.getvalue()).decode()
