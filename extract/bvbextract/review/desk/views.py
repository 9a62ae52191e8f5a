"""The desk's pages, and the requests that change something: a decision, a dropped file and one set aside."""

import datetime as dt
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from threading import Lock
from typing import Any

from flask import Flask, abort, redirect, request, url_for
from flask.typing import ResponseReturnValue
from werkzeug import Response
from werkzeug.exceptions import HTTPException

from bvbextract.library import memory
from bvbextract.library.changes import subject, terms
from bvbextract.library.edits import FIELDS
from bvbextract.limits import MOST_BYTES
from bvbextract.request import Request
from bvbextract.review import messages
from bvbextract.review.card import Card, Original, original, templates
from bvbextract.review.desk.forms import OTHER_DUTY, Mistake, reason_in, settings_in
from bvbextract.review.desk.shelf import Shelf, StalePage, View
from bvbextract.review.desk.tray import Tray
from bvbextract.review.doubts import doubts
from bvbextract.review.history import spells
from bvbschemas.command import bug_report, say
from bvbschemas.errors import InputError
from bvbschemas.sheet import Source

MOST_LISTED = 200  # sheets in the queue, or subjects in force; a search finds the rest
HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; connect-src 'self'; "
        "form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
    ),
    "Referrer-Policy": "same-origin",  # with no-referrer, a browser gives a form's Origin as null
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


def desk_app(shelf: Shelf, tray: Tray, asked: Request) -> Flask:
    app = Flask(__name__, static_folder=Path(__file__).parents[1] / "static")
    app.config["MAX_CONTENT_LENGTH"] = MOST_BYTES
    desk = _Desk(shelf, tray, asked)
    app.get("/")(desk.home)
    app.get("/queue")(desk.queue)
    app.get("/sheets/<sha256>")(desk.sheet)
    app.post("/sheets/<sha256>")(desk.decide)
    app.get("/sheets/<sha256>/page-<int:number>.jpg")(desk.picture)
    app.post("/files")(desk.drop)
    app.get("/files/<key>")(desk.arrival)
    app.post("/refused/<key>")(desk.set_aside)
    app.get("/in-force")(desk.in_force)
    app.get("/history")(desk.history)
    app.get("/remembered")(desk.remembered)
    app.register_error_handler(Exception, desk.problem)
    app.after_request(_with_headers)
    return app


@dataclass
class _Desk:
    shelf: Shelf
    tray: Tray
    asked: Request

    def __post_init__(self) -> None:
        self._templates = templates()
        self._templates.globals |= {"url_for": url_for, "request": request, "subject": subject, "terms": terms}
        self._templates.globals |= {"fields": FIELDS, "other_duty": OTHER_DUTY, "most_listed": MOST_LISTED}
        self._templates.globals |= {"most_bytes": MOST_BYTES, "tray": self.tray, "operator": self.shelf.operator}
        self._rendering = Lock()  # PDFium is not safe in two threads
        self._rendered = lru_cache(maxsize=8)(original)

    def home(self) -> ResponseReturnValue:
        view = self.shelf.view()
        if view.queue:
            return self._sheet(view, next(iter(view.queue)))
        return self._render("clear", view)

    def queue(self) -> ResponseReturnValue:
        """What an open page asks for every few seconds."""
        view, current = self.shelf.view(), request.args.get("current", "")
        return {
            "html": self._render("queue", view, current=current),
            "waiting": len(view.queue),
            "state": self._state(view),
            "version": view.version(current) if current in view.overview.contents else "",
        }

    def sheet(self, sha256: str) -> ResponseReturnValue:
        return self._sheet(self.shelf.view(), sha256)

    def decide(self, sha256: str) -> ResponseReturnValue:
        view, form = self.shelf.view(), request.form
        try:
            if sha256 not in view.overview.contents or view.version(sha256) != form.get("version"):
                raise StalePage
            target, settings = settings_in(form, sha256, doubts(view.reading(sha256), remembers=True))
            change = self.shelf.decide((sha256, form["version"]), target, settings, reason_in(form))
        except StalePage:
            return self._sheet(self.shelf.view(), sha256, stale=True), 409
        except Mistake as mistake:
            return self._sheet(view, sha256, mistake=mistake), 422
        except InputError as error:
            text = f"{error.cause[:1].upper()}{error.cause[1:]}. {error.remedy}."
            refusal = Mistake("value", text) if error.place.startswith("--set") else Mistake("reason", str(error))
            return self._sheet(view, sha256, mistake=refusal), 422
        saved = {"saved": target, "settings": len(settings), "others": len(change.others) or None}
        return redirect(self._next(view, sha256, saved), 303)

    def picture(self, sha256: str, number: int) -> ResponseReturnValue:
        filed = self.shelf.view().overview.contents.get(sha256)
        pictures = self._original(filed.outline.source).pictures if filed else ()
        return Response(pictures[number - 1], mimetype="image/jpeg") if 0 < number <= len(pictures) else abort(404)

    def drop(self) -> ResponseReturnValue:
        """The body is the file itself."""
        arrival = self.tray.drop(request.args.get("name", ""), request.get_data())
        return {"follow": url_for("arrival", key=arrival.key)}, 201

    def arrival(self, key: str) -> ResponseReturnValue:
        found = next((each for each in self.tray.arrivals if each.key == key), None) or abort(404)
        view = self.shelf.view()
        if filed := [each for each in found.sheets if each in view.overview.contents and not found.refusal]:
            return redirect(url_for("sheet", sha256=max(filed, key=view.queue.__contains__)))
        return self._render("arrival", view, arrival=found)

    def set_aside(self, key: str) -> ResponseReturnValue:
        if moved := self.tray.set_aside(key):
            say(f"set aside: {moved}")
        return redirect(url_for("home"), 303)

    def in_force(self) -> ResponseReturnValue:
        view, search, today = self.shelf.view(), request.args.get("search", "").strip(), dt.date.today()
        found = view.overview.matching(search) if search else view.overview.histories
        rows = [(history, history.on(today), spells(history, today)) for history in found[:MOST_LISTED]]
        return self._render("in_force", view, rows=rows, found=len(found), search=search, today=today)

    def history(self) -> ResponseReturnValue:
        view, name = self.shelf.view(), request.args.get("of", "")
        found = [(each, spells(each, dt.date.today())) for each in view.overview.histories if each.subject == name]
        return self._render("history", view, name=name, found=found) if found else abort(404)

    def remembered(self) -> ResponseReturnValue:
        view = self.shelf.view()
        return self._render("remembered", view, sentences=memory.uses(view.overview.contents.values()))

    def problem(self, error: Exception) -> ResponseReturnValue:
        if isinstance(error, HTTPException):
            status, text = error.code or 400, "There is no such page." if error.code == 404 else error.description
        elif isinstance(error, InputError):
            status, text = 409, str(error)
        else:
            status, text = 500, f"This is {bug_report(error)}"
            say(f"bvbextract: {text}")
        return self._templates.get_template("desk/problem.html").render(text=text), status

    def _sheet(self, view: View, sha256: str, *, stale: bool = False, mistake: Mistake | None = None) -> str:
        reading = view.reading(sha256) if sha256 in view.overview.contents else abort(404)
        pictures, lines = self._original(reading.sheet.source)
        addresses = [url_for("picture", sha256=sha256, number=number) for number, _ in enumerate(pictures, 1)]
        card = Card(reading, doubts(reading, remembers=True), addresses, lines)
        return self._render("sheet", view, card=card, current=sha256, stale=stale, mistake=mistake)

    def _next(self, before: View, sha256: str, saved: dict[str, Any]) -> str:
        """Stay on a sheet until its last doubt is settled, then go to the one that waits after it."""
        queue, order = self.shelf.view().queue, list(before.queue)
        if "back" in request.form:
            return url_for("remembered", **saved)
        if sha256 in queue or "doubt" not in request.form:
            return url_for("sheet", sha256=sha256, **saved)
        later = order[order.index(sha256) :] if sha256 in order else []
        following = next((each for each in later if each in queue), None)
        return url_for("sheet" if following else "home", sha256=following, **saved)

    def _original(self, source: Source) -> Original:
        if data := self.tray.source(source):
            with self._rendering:
                return self._rendered(data, source, self.asked.password)
        return Original()

    def _state(self, view: View) -> str:
        """Changes whenever a page that lists things is out of date."""
        return f"{view.number}-{hash((self.tray.trouble, *self.tray.pending))}"

    def _render(self, page: str, view: View, current: str = "", **values: object) -> str:
        old_rule = messages.old_rule(view.overview, self.asked) if view.overview.under_old_rule else ""
        template = self._templates.get_template(f"desk/{page}.html")
        return template.render(view=view, current=current, state=self._state(view), old_rule=old_rule, **values)


def _with_headers(response: Response) -> Response:
    response.headers.update(HEADERS)
    return response
