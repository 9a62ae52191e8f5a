"""Lets a request through only with the desk's secret, and from the desk's own pages."""

import secrets
from collections.abc import Iterable
from dataclasses import dataclass, field
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

ADDRESS = "127.0.0.1"
REFUSAL = b"This is not the desk's address. Open the one that bvbextract printed when it started.\n"


@dataclass
class Guard:
    """The secret leads every path. A cookie would not do: browsers send one to every port of a host."""

    app: WSGIApplication
    port: int = 0
    secret: str = field(default_factory=lambda: secrets.token_urlsafe(24))

    @property
    def origin(self) -> str:
        return f"http://{ADDRESS}" + (f":{self.port}" if self.port != 80 else "")

    @property
    def address(self) -> str:
        return f"http://{ADDRESS}:{self.port}/{self.secret}/"

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        given, _, path = environ["PATH_INFO"].removeprefix("/").partition("/")
        if not (
            secrets.compare_digest(given.encode(), self.secret.encode())
            and f"http://{environ.get('HTTP_HOST')}" == self.origin
            and environ.get("HTTP_ORIGIN", self.origin) == self.origin
        ):
            start_response("403 Forbidden", [("Content-Type", "text/plain")])
            return [REFUSAL]
        return self.app(environ | {"SCRIPT_NAME": f"/{self.secret}", "PATH_INFO": f"/{path}"}, start_response)
