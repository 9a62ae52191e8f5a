"""A document that has lines rather than printed pages."""

from dataclasses import dataclass, replace

from bvbextract.words import Page, Word


@dataclass(frozen=True)
class Content:
    pages: tuple[Page, ...] = ()
    lines: tuple[str, ...] = ()  # what the words' line numbers count, and a reviewer is shown
    pictures: tuple[bytes, ...] = ()  # pasted in, and large enough to be a table

    def as_cover(self, pages_before: int, lines_before: int) -> list[Page]:
        """These pages, numbered on from those of the sheet that they came with."""

        def moved(words: tuple[Word, ...]) -> tuple[Word, ...]:
            return tuple(replace(w, page=w.page + pages_before, line=(w.line or 0) + lines_before) for w in words)

        return [
            replace(
                page,
                view=page.view.model_copy(update={"page": page.view.page + pages_before}),
                words=moved(page.words),
                revisions=tuple(replace(revision, words=moved(revision.words)) for revision in page.revisions),
                cover=True,
            )
            for page in self.pages
        ]
