"""A parameter sheet as data: its obligations, the evidence for each, and what is in doubt."""

import datetime as dt
import hashlib
from decimal import Decimal, InvalidOperation
from typing import Annotated, Any, Literal, Self

from pydantic import Field, PositiveInt, StringConstraints, model_validator

from bvbschemas.base import Model, optional
from bvbschemas.evidence import Evidence, Method, Passage
from bvbschemas.obligation import Obligation
from bvbschemas.parameters import PARAMETERS

Role = Literal["market_maker", "issuer_market_maker", "liquidity_provider"]
InstrumentType = Literal["share", "fund_unit", "structured_product", "future", "bond"]
Kind = Literal["parameters", "amendment", "withdrawal"]
Code = Literal["conflict", "ocr_unsure", "missing", "not_understood", "ambiguous", "implausible"]
ConditionKind = Literal["account", "hidden_orders", "underlying_halts", "maturity_roll"]
Sha256 = Annotated[str, StringConstraints(pattern="^[0-9a-f]{6,64}$")]  # or its start


class Finding(Model):
    """A doubt that an operator must settle."""

    code: Code
    field: str
    candidates: tuple[str, ...] = ()
    message: str
    obligations: tuple[PositiveInt, ...] = optional(())  # counted from 1; empty means all
    follows: str | None = optional()  # the unknown passage that raised it; settling that settles this
    evidence: tuple[Evidence, ...] = optional(())

    def concerns(self, obligation: int) -> bool:
        return not self.obligations or obligation in self.obligations

    @model_validator(mode="after")
    def _candidates_are_possible(self) -> Self:
        for candidate in self.candidates:
            if self.field in ("effective_from", "effective_until"):
                dt.date.fromisoformat(candidate)
            elif self.field in PARAMETERS:
                try:
                    objection = PARAMETERS[self.field].objection(Decimal(candidate))
                except InvalidOperation:
                    objection = "must be a number"
                if objection:
                    raise ValueError(f"a candidate for {self.field} {objection}, not {candidate!r}")
        return self


class Condition(Model):
    """A note that was understood and sets no figure."""

    kind: ConditionKind
    value: str | None = optional()
    evidence: tuple[Evidence, ...] = optional(())


class Approval(Model):
    decision: str | None = None
    date: dt.date | None = None
    evidence: tuple[Evidence, ...] = optional(())


class Decision(Model):
    """An operator's ruling, kept with what it replaced."""

    field: str
    value: str
    obligations: tuple[PositiveInt, ...] = optional(())
    was: tuple[str, ...]
    settled: tuple[Finding, ...] = optional(())
    by: str
    at: dt.datetime
    reason: Annotated[str, StringConstraints(strip_whitespace=True, min_length=1)]


class PageView(Model):
    """How a page was turned (degrees, anticlockwise) to stand upright, and its size then, in points."""

    page: PositiveInt
    width: float
    height: float
    turned: float = 0
    method: Method = "text"


class Message(Model):
    """An e-mail's own text, kept so that a document can be read again with every message that it came in."""

    name: str
    subject: str
    body: str
    is_html: bool = optional(False)

    @property
    def digest(self) -> str:
        """The same under any name."""
        return hashlib.sha256(ascii((self.subject, self.body)).encode()).hexdigest()


class Source(Model):
    name: str
    sha256: str
    member: str | None = optional()  # the path inside an e-mail or a zip, which `name` then is
    container_sha256: str | None = optional()  # of that e-mail or zip; `sha256` is the member's own
    pages: tuple[PageView, ...] = optional(())
    messages: tuple[Message, ...] = optional(())  # only if they add a term or a doubt to the document

    @property
    def message_digests(self) -> frozenset[str]:
        return frozenset(each.digest for each in self.messages)

    @property
    def file_sha256(self) -> str:
        return self.container_sha256 or self.sha256

    def is_named_by(self, start: str) -> bool:
        """Whether its SHA-256 starts so, or that of the e-mail or zip that it came in."""
        return self.sha256.startswith(start.lower()) or self.file_sha256.startswith(start.lower())


class Sheet(Model):
    schema_version: Literal[1, 2] = 1
    status: Literal["ok", "needs_review"]
    source: Source
    kind: Kind = optional("parameters")
    role: Role | None = None
    instrument_type: InstrumentType | None = None
    participant: str | None = None
    issuer: str | None = None
    effective_from: dt.date | None = None
    effective_until: dt.date | None = optional()
    replaces: tuple[Sha256, ...] = optional(())  # the sources whose sheets it retires
    obligations: tuple[Obligation, ...] = Field(min_length=1)
    findings: tuple[Finding, ...] = ()
    conditions: tuple[Condition, ...] = ()
    approval: Approval | None = None
    evidence: dict[str, tuple[Evidence, ...]] = Field(default_factory=dict)  # for the fields that are no parameter
    notices: tuple[str, ...] = ()
    decisions: tuple[Decision, ...] = ()
    passages: tuple[Passage, ...] = optional(())  # release 1.0 kept no such account

    @classmethod
    def of(cls, **fields: Any) -> Self:
        """A sheet with the status and the lowest version that its fields call for."""
        status = "needs_review" if fields.get("findings") else "ok"
        sheet = cls(**fields | {"status": status, "schema_version": 2})
        return sheet if sheet.has_later_terms else sheet.model_copy(update={"schema_version": 1})

    def changed(self, **fields: Any) -> Self:
        return self.of(**dict(self) | fields)

    @property
    def has_later_terms(self) -> bool:
        later = self.kind != "parameters" or self.effective_until
        return bool(later or any(obligation.has_later_terms for obligation in self.obligations))

    @property
    def gist(self) -> object:
        """Its terms and doubts, in a form that compares wherever they were read."""
        return _without_evidence(self.model_dump(exclude={"source", "passages", "notices", "decisions"}))

    def firm(self, obligation: Obligation) -> str | None:
        return obligation.participant or self.participant

    def holes(self, obligation: Obligation) -> list[str]:
        """The figures that must be given. An amendment leaves out what it does not change."""
        if self.kind == "amendment":
            return [name for name in obligation.holes if obligation.parameters[name].state == "unreadable"]
        return obligation.holes if self.kind == "parameters" else []

    def lacks_figure(self, finding: Finding) -> bool:
        """Whether only a value can settle a finding."""
        concerned = (each for number, each in enumerate(self.obligations, 1) if finding.concerns(number))
        return any(finding.field in self.holes(each) for each in concerned)

    @model_validator(mode="after")
    def _terms_fit(self) -> Self:
        if self.schema_version == 1 and self.has_later_terms:
            raise ValueError("it uses a term that needs schema_version 2")
        if (self.effective_from or dt.date.min) > (self.effective_until or dt.date.max):
            raise ValueError("its last day is before its first")
        return self

    @model_validator(mode="after")
    def _status_tells_the_truth(self) -> Self:
        if (self.status == "ok") == bool(self.findings):
            raise ValueError("status is ok exactly when there are no findings")
        for finding in self.findings:
            if max(finding.obligations, default=0) > len(self.obligations):
                raise ValueError(f"the finding on {finding.field} names an obligation that is not there")
        for obligation in self.obligations if self.status == "ok" else ():
            for name in self.holes(obligation):
                raise ValueError(f"status cannot be ok while {name} is {obligation.parameters[name].state}")
        return self


def _without_evidence(data: object) -> object:
    if isinstance(data, dict):
        return {key: _without_evidence(value) for key, value in data.items() if key != "evidence"}
    return list(map(_without_evidence, data)) if isinstance(data, tuple) else data
