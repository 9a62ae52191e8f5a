"""A document that has lines rather than printed pages."""

from dataclasses import dataclass, replace

from bvbextract.words import Page, Word
from bvbschemas.sheet import Message


@dataclass(frozen=True)
class Content:
    pages: tuple[Page, ...] = ()
    lines: tuple[str, ...] = ()  # what the words' line numbers count, and a reviewer is shown
    pictures: tuple[bytes, ...] = ()  # pasted in, and large enough to be a table
    message: Message | None = None  # what it was read from, if it is an e-mail's own text

    def with_cover(self, cover: "Content") -> "Content":
        """This document, then the message that it came with, whose pages and lines are numbered on."""
        pages, lines = len(self.pages), len(self.lines)

        def moved(words: tuple[Word, ...]) -> tuple[Word, ...]:
            return tuple(replace(word, page=word.page + pages, line=(word.line or 0) + lines) for word in words)

        covering = (
            replace(
                page,
                view=page.view.model_copy(update={"page": page.view.page + pages}),
                words=moved(page.words),
                revisions=tuple(replace(revision, words=moved(revision.words)) for revision in page.revisions),
                cover=True,
            )
            for page in cover.pages
        )
        return replace(self, pages=(*self.pages, *covering), lines=self.lines + cover.lines)
