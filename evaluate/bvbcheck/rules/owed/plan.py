"""Everything that a check is about, settled before any event is measured."""

import datetime as dt
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from bvbcheck.facts import Facts
from bvbcheck.options import Options
from bvbcheck.rules.owed.calendar import Calendar, days_of_month
from bvbcheck.rules.owed.duties import Duty, duties_of
from bvbcheck.rules.owed.library import Library, chosen_entries
from bvbcheck.rules.owed.scope import Scope
from bvbcheck.rules.owed.selection import chosen_accounts
from bvbcheck.store import Log
from bvbschemas.text import fold


@dataclass(frozen=True)
class Plan:
    library: Library
    log: Log
    facts: Facts
    options: Options
    days: Sequence[dt.date]
    present: int  # nothing after this instant is judged
    scope: Scope
    is_live: bool = False  # the log is still growing

    @cached_property
    def calendar(self) -> Calendar:
        return Calendar(self.facts.calendar, self.options.session)

    @cached_property
    def symbols(self) -> list[str]:
        return sorted(set(self.options.symbol or self.scope.covering))

    @cached_property
    def obligated(self) -> list[str]:
        """The symbols with a sheet in force on the last day, be it a trading day or not."""
        clauses = ((symbol, self.scope.governing(symbol, self.days[-1])) for symbol in self.symbols)
        return [symbol for symbol, clause in clauses if clause and clause.standing.chain]

    @cached_property
    def accounts(self) -> list[str]:
        logged, asked = self.log.accounts, self.options.account
        if self.is_live and asked:  # the firm's first order may be yet to come
            return sorted(account for account in logged if fold(account) in map(fold, asked))
        return chosen_accounts(logged, asked)

    @cached_property
    def account_numbers(self) -> list[int] | None:
        """None where every order counts."""
        numbers = [self.log.accounts.index(name) for name in self.accounts]
        return numbers if self.options.account and self.log.accounts else None

    @cached_property
    def duties(self) -> list[Duty]:
        return self.duties_on(self.days, self.symbols, self.present)

    @cached_property
    def days_before(self) -> list[dt.date]:
        """Of the first month."""
        return [day for day in days_of_month(self.days[0]) if day < self.days[0]]

    @cached_property
    def days_after(self) -> list[dt.date]:
        """Of the last month."""
        return [day for day in days_of_month(self.days[-1]) if day > self.days[-1]]

    @cached_property
    def unjudged(self) -> list[Duty]:
        """Those outside the period that a monthly presence in it is measured over."""
        monthly = [
            symbol
            for symbol in self.symbols
            if any(e.obligation.min_monthly_presence.state != "not_stated" for e in self.scope.covering.get(symbol, ()))
        ]
        return self.duties_on(self.days_before + self.days_after, monthly, self.present)

    def duties_on(self, days: Sequence[dt.date], symbols: Iterable[str], as_of: int | None) -> list[Duty]:
        return list(duties_of(symbols, days, self.scope, self.calendar, self.facts, as_of))


def plan_of(library: Library, log: Log, facts: Facts, options: Options, days: Sequence[dt.date], present: int) -> Plan:
    entries = chosen_entries(library.sheets, options.participant)
    scope = Scope(entries, facts.instruments, options.symbol, log.symbols)
    return Plan(library, log, facts, options, days, present, scope)
