"""Small sheets as files, for the tests of the bvbextract command."""

import json

from builders import sheet

TEXT = """Parametri pentru activitatea de Market Maker la actiunile emise de Exemplu SA
(simbol: {symbol}), incepand cu {start}

1. Volum minim al ofertei ferme | {volume} actiuni
2. Spread maxim intre preturile afisate | {spread}
3. Perioada minima de mentinere a ofertei in decursul unei sedinte de tranzactionare | 90%
"""
NOTE = "\nNota: Volumul minim se aplica fiecarui ordin in parte, adica {} actiuni la cumparare si la vanzare.\n"
TITLE = {"outcome": "used", "text": "Parametri", "places": [{"line": 1}]}
CONFLICT = {"code": "conflict", "field": "min_volume", "candidates": ["100", "1000"], "message": "two figures"}


def text_sheet(symbol="ABC", start="05.01.2026", volume="500", spread="1%", note=None):
    return TEXT.format(symbol=symbol, start=start, volume=volume, spread=spread) + (NOTE.format(note) if note else "")


def write_text(path, **fields):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text_sheet(**fields), encoding="utf-8")
    return path


def write_json(path, **fields):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(sheet(**{"passages": [TITLE]} | fields).model_dump_json() + "\n", encoding="utf-8")
    return path


def with_notes(*sentences, raises=(), **fields):
    """The fields of a sheet with sentences that were not understood. The first may put other fields in doubt."""
    notes = [(f"note_{number}", text, {"line": number + 7}) for number, text in enumerate(sentences, 1)]
    passages = [{"outcome": "unknown", "field": field, "text": text, "places": [at]} for field, text, at in notes]
    findings = [
        {
            "code": "not_understood",
            "field": field,
            "message": f"Not understood: “{text}”",
            "evidence": [at | {"text": text}],
        }
        for field, text, at in notes
    ]
    findings += [
        {"code": "not_understood", "field": name, "message": "its footnote", "follows": "note_1"} for name in raises
    ]
    return {"passages": [TITLE, *passages], "findings": findings} | fields


def sheets_of(output):
    return [json.loads(line) for line in output.splitlines()]


def stored(folder):
    return [json.loads(path.read_text(encoding="utf-8")) for path in sorted(folder.glob("*.json"))]


def value(sheet, name="min_volume"):
    return sheet["obligations"][0][name]["value"]
