"""Runs the desk: pages in the server's threads, the inbox in another, until it is interrupted."""

import logging
import os
import sys
import webbrowser
from contextlib import suppress
from pathlib import Path
from threading import Thread

from waitress.server import create_server

from bvbextract.library.decisions import login
from bvbextract.limits import MOST_BYTES
from bvbextract.request import Request
from bvbextract.review.desk.guard import ADDRESS, Guard
from bvbextract.review.desk.shelf import Shelf
from bvbextract.review.desk.tray import Tray
from bvbextract.review.desk.views import desk_app
from bvbschemas.command import say
from bvbschemas.errors import Exit, InputError

FIRST_SHEETS_SECONDS = 10  # how long an empty library waits for them, so as to open on something


def serve(request: Request, library: Path) -> Exit:
    shelf = Shelf(library, request.by or login())
    tray = Tray(request, library, shelf)
    guard = Guard(desk_app(shelf, tray, request))
    logging.getLogger("waitress").setLevel(logging.ERROR)
    try:
        server = create_server(guard, host=ADDRESS, port=request.port or 0, max_request_body_size=MOST_BYTES + 1)
    except OSError as error:
        cause = f"the desk cannot listen there ({error.strerror})"
        raise InputError(f"--port {request.port}", cause, "Give another, or leave --port out") from None
    guard.port = int(server.effective_port)  # type: ignore[union-attr]
    with suppress(KeyboardInterrupt):
        try:
            Thread(target=tray.watch, daemon=True).start()
            if not shelf.view().overview.contents:
                tray.looked.wait(FIRST_SHEETS_SECONDS)
            say(f"The desk is at {guard.address}")
            say(f"Files in {tray.folder} are filed in {library} as they arrive; Ctrl-C stops.")
            if sys.stderr.isatty() and _has_screen():
                Thread(target=webbrowser.open, args=(guard.address,), daemon=True).start()
            server.run()
        finally:
            tray.stop()
    say("The desk is closed.")
    return Exit.OK


def _has_screen() -> bool:
    """Without one, a text browser would take the terminal over."""
    return sys.platform in ("win32", "darwin") or bool({"DISPLAY", "WAYLAND_DISPLAY"} & os.environ.keys())
