"""The generator, checked without the extractor."""

import json
import re
import tomllib
from decimal import Decimal
from importlib.resources import files
from itertools import takewhile
from random import Random

import pdfplumber
import pypdfium2
import pytest
from PIL import Image

from bvbcorpus.figures import KINDS, Figures, Quota, expected, invent
from bvbcorpus.phrases import Voice
from bvbcorpus.specimens import CLASSES, clean_pdf, write_specimen
from bvbcorpus.wording import compose
from bvbschemas.text import fold

SHARE = Figures(
    role="market_maker",
    instrument_type="share",
    issuer="Polimer Nord",
    quotas=(Quota(symbols=("PLN",), min_volume=7500, max_spread=Decimal("1.50"), min_presence=Decimal(80)),),
    terms={"min_term": 90},
    not_applicable=("max_requote_time",),
)


def pages_of(pdf):
    with pypdfium2.PdfDocument(pdf) as document:
        return [page.get_textpage().get_text_range() for page in document]


def test_expected_values_are_the_figures():
    assert expected(SHARE) == {
        "status": "ok",
        "role": "market_maker",
        "instrument_type": "share",
        "effective_from": None,
        "participant": None,
        "issuer": "Polimer Nord",
        "obligations": [
            {
                "symbols": ["PLN"],
                "product": None,
                "maturity": None,
                "min_volume": "7500",
                "max_spread": "1.5 percent_of_bid",
                "min_presence": "80",
                "min_term": "90 days",
                "max_requote_time": "not_applicable",
            }
        ],
    }


def test_given_figures_are_typeset_with_no_installed_font():
    pdf = clean_pdf(SHARE, "en")
    (text,) = pages_of(pdf)
    assert b"FontFile" not in pdf
    assert all(re.search(wanted, text) for wanted in ("SPECIMEN", "PLN", "7,?500", r"1\.50? ?%", r"80(\.00)? ?%"))


@pytest.mark.parametrize("language", ["ro", "en"])
@pytest.mark.parametrize("layout", KINDS)
def test_every_wording_names_the_firms_and_symbols_that_are_expected(layout, language):
    for seed in range(150):
        figures = invent(Random(seed), layout)
        document = compose(figures, layout, Voice(Random(seed), language, "cedilla"))
        rows = document.table.body if document.table else ()
        text = fold(" ".join([document.title, *document.paragraphs, *map(" ".join, rows)]))
        names = [figures.participant, figures.issuer, *(symbol for q in figures.quotas for symbol in q.symbols)]
        assert all(fold(name) in text for name in names if name), seed
        assert "SPECIMEN" in document.letterhead
        assert not re.search(r"(?<!_)\{|\bnone\b", text), seed


def test_the_languages_have_the_same_phrases():
    def keys(language):
        phrases = tomllib.loads((files("bvbcorpus.phrases") / f"{language}.toml").read_text(encoding="utf-8"))
        return {key: set(value) if isinstance(value, dict) else None for key, value in phrases.items()}

    assert keys("ro") == keys("en")


def test_a_few_sheets_are_flawed_in_each_way():
    answers = [
        (figures, expected(figures)) for seed in range(100) for figures in [invent(Random(seed), k) for k in KINDS]
    ]
    flawed = [(figures, answer) for figures, answer in answers if answer["status"] == "needs_review"]
    assert 0.05 < len(flawed) / len(answers) < 0.2
    assert any("conflicts" in answer for _, answer in flawed)
    assert any(figures.unknown_row for figures, _ in flawed)
    assert any(answer["obligations"][0]["min_presence"] == "not_stated" for _, answer in flawed)


@pytest.mark.parametrize("damage", CLASSES)
def test_a_seed_always_gives_the_same_specimen(damage, tmp_path):
    sheet = write_specimen(tmp_path, 5, damage)
    first = sheet.read_bytes()
    assert write_specimen(tmp_path, 5, damage).read_bytes() == first
    assert json.loads(sheet.with_suffix(".expected.json").read_text(encoding="utf-8"))["obligations"]


def test_a_page_break_falls_inside_a_row(tmp_path):
    first, second = pages_of(write_specimen(tmp_path, 3, "page-split"))
    assert "perioada de timp minima pentru mentinerea" in fold(first)
    assert "unei sedinte" in " ".join(fold(second).split())


def test_turned_pages_keep_every_glyph_on_the_paper(tmp_path):
    rotations = set()
    for seed in range(20):
        with pdfplumber.open(write_specimen(tmp_path, seed, "sideways-text")) as pdf:
            page = pdf.pages[0]
            rotations.add(page.rotation)
            assert all(0 < c["x0"] < page.width and 0 < c["top"] < page.height for c in page.chars), seed
    assert rotations == {0, 90, 180, 270}


def test_double_struck_glyphs_are_there_twice(tmp_path):
    with pdfplumber.open(write_specimen(tmp_path, 5, "double-struck")) as pdf:
        assert "SSPPEECCIIMMEENN" in pdf.pages[0].extract_text()


@pytest.mark.parametrize("damage", ["scan-office", "scan-300", "scan-no-unicode-map", "poor-fax"])
def test_scans_give_nothing_away_as_text(damage, tmp_path):
    assert "SPECIMEN" not in "".join(pages_of(write_specimen(tmp_path, 1, damage)))


def test_hidden_text_has_the_wrong_digits(tmp_path):
    true, hidden = (pages_of(write_specimen(tmp_path, 1, name))[0] for name in ("native", "scan-wrong-hidden-text"))
    assert "SPECIMEN" in hidden
    assert set(re.findall(r"\d{3,}", true)) - set(re.findall(r"\d{3,}", hidden))


def test_images_come_in_each_format_and_on_several_pages(tmp_path):
    unseen = {("PNG", 1), ("JPEG", 1), ("TIFF", 2)}
    for seed in takewhile(lambda _: unseen, range(40)):
        with Image.open(write_specimen(tmp_path, seed, "scan-image")) as picture:
            unseen.discard((picture.format, getattr(picture, "n_frames", 1)))
    assert not unseen
