"""What was filled in on a page, as the settings of a --set."""

from collections.abc import Mapping

from bvbextract.review.doubts import Doubt
from bvbschemas.wording import ACCEPT, is_passage

OTHER_DUTY = "duty"  # the choice that says a sentence sets a term, which is then typed


class Mistake(Exception):
    """Something to put right in one of a form's inputs."""

    def __init__(self, where: str, message: str) -> None:
        super().__init__(message)
        self.where, self.message = where, message


def settings_in(form: Mapping[str, str], sha256: str, doubts: list[Doubt]) -> tuple[str, list[str]]:
    """The hash of the sheet to decide on, and the settings. A form answers a doubt, or changes a field."""
    if "doubt" not in form:
        return sha256, [_change(form)]
    doubt = {str(number): each for number, each in enumerate(doubts)}.get(form["doubt"])
    if doubt and is_passage(doubt.field) and form.get("choice") == OTHER_DUTY:
        return sha256, [f"{doubt.field}={ACCEPT}", _change(form)]
    choice = {str(number): each for number, each in enumerate(doubt.choices if doubt else [])}.get(
        form.get("choice", "")
    )
    if not choice:
        raise Mistake("choice", "Choose one of these.")
    value = choice.value or _typed(form)
    return choice.sha256, [f"{target}={value}" for target in choice.targets]


def reason_in(form: Mapping[str, str]) -> str:
    if not (reason := form.get("reason", "").strip()):
        raise Mistake("reason", "Say why. The reason is kept with the decision.")
    return reason


def _change(form: Mapping[str, str]) -> str:
    if not form.get("field"):
        raise Mistake("value", "Choose what to change.")
    return f"{form['number'] + ':' if form.get('number') else ''}{form['field']}={_typed(form)}"


def _typed(form: Mapping[str, str]) -> str:
    if not (value := " ".join(form.get("value", "").split())):
        raise Mistake("value", "Type the value.")
    return value
