"use strict";
// Only one page of rows is ever in the DOM, which keeps a national timetable quick.
const PAGE = 100;
const AS_BEFORE = 0;
const byId = (id) => document.getElementById(id);
const number = (value) => value.toLocaleString("en");
const folded = (text) => text.normalize("NFD").replace(/[\u0300-\u036f]/g, "").toLowerCase();
const stateOf = (cell) => (cell.fuzzy ? "fuzzy" : cell.text ? "translated" : "missing");

let languages, contexts, rows, shown;
let columns = [];
let start = 0;
const haystacks = new Map();

// Strings become text nodes, so no text of a catalog is ever parsed as HTML.
function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children.filter(Boolean));
  return element;
}

// The text, with the words that findings are about marked where they stand alone.
function marked(text, words = []) {
  const escaped = words.filter(Boolean).sort((a, b) => b.length - a.length).map((word) => word.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&"));
  if (!escaped.length) return [text];
  const edge = (word, at) => (/\d/.test(word.at(at)) ? "\\d" : "\\p{sc=Latin}");
  const pattern = escaped.map((word) => `(?<!${edge(word, 0)})${word}(?!${edge(word, -1)})`).join("|");
  return text.split(new RegExp(`(${pattern})`, "iu")).map((part, index) => (index % 2 ? make("mark", {}, part) : part));
}

function coverageCard(language) {
  const total = language.translated + language.fuzzy + language.missing;
  const bar = make("div", { className: "bar", role: "img", ariaLabel: `${language.percent}% translated` });
  for (const state of ["translated", "fuzzy"]) {
    const part = make("span", { className: state });
    part.style.width = `${total ? (100 * language[state]) / total : 0}%`;
    bar.append(part);
  }
  const counts = [`${number(language.translated)} translated`];
  if (language.fuzzy) counts.push(`${number(language.fuzzy)} to review`);
  if (language.missing) counts.push(`${number(language.missing)} missing`);
  if (language.words) counts.push(`${number(language.words)} ${language.words === 1 ? "word" : "words"} left`);
  const title = make("div", { className: "title" },
    make("span", {}, `${language.name} · ${language.tag}`), make("span", {}, `${language.percent}%`));
  return make("li", {}, title, bar, make("div", { className: "aside" }, counts.join(" · ")));
}

function findingNote(tag, finding) {
  const label = make("strong", {}, `${finding.severity === "error" ? "Error" : "Warning"} (${finding.code}): `);
  // Quoted texts are isolated, or a right-to-left one would reorder the sentence around it.
  const parts = finding.message.split(/("[^"]*")/).map((part, index) => (index % 2 ? make("bdi", {}, part) : part));
  return make(tag, { className: `finding ${finding.severity}` }, finding.place && `${finding.place} `, label, ...parts);
}

function translationCell(cell, language, context) {
  if (!cell) return make("td", { className: "aside" }, context.lang === language.tag ? "Source language" : "Not in this catalog");
  const state = stateOf(cell);
  const changes = cell.diff && make("bdi", { lang: context.lang }, ...cell.diff.map(([tag, text]) => make(tag, {}, text)));
  return make("td", { className: state },
    state === "missing" ? "Missing" : make("div", { className: "text", lang: language.tag, dir: language.dir }, ...marked(cell.text, cell.marked)),
    cell.fuzzy && make("div", { className: "badge" }, "Needs review"),
    changes && make("div", { className: "aside" }, "Source changed: ", changes),
    cell.why && make("div", { className: "aside" }, `Because ${cell.why}`),
    cell.comment && make("div", { className: "aside", dir: "auto" }, cell.comment),
    ...(cell.findings || []).map((finding) => findingNote("div", finding)));
}

function tableRow([key, source, contextIndex, cells]) {
  const context = contexts[contextIndex];
  const about = [`${context.element} · ${context.lang}`, ...context.notes].join("\n");
  return make("tr", {},
    make("th", { scope: "row" }, make("div", { className: "key" }, key), make("div", { className: "aside" }, about)),
    make("td", { className: "source" }, make("div", { className: "text", lang: context.lang, dir: context.dir },
      ...marked(source, columns.flatMap((column) => cells[column]?.marked || [])))),
    ...columns.map((column) => {
      const cell = translationCell(cells[column], languages[column], context);
      cell.dataset.language = languages[column].name;
      return cell;
    }));
}

function draw() {
  const headings = ["Key and context", "Source", ...columns.map((column) => languages[column].name)];
  document.querySelector("thead tr").replaceChildren(...headings.map((text) => make("th", { scope: "col" }, text)));
  document.querySelector("tbody").replaceChildren(...shown.slice(start, start + PAGE).map(tableRow));
  const end = Math.min(start + PAGE, shown.length);
  byId("count").textContent = shown.length ? `${number(start + 1)}–${number(end)} of ${number(shown.length)}` : "0 texts";
  byId("previous").disabled = start === 0;
  byId("next").disabled = end === shown.length;
  byId("nothing").hidden = shown.length > 0;
  byId("scroller").scrollTop = 0;
}

function haystack(row) {
  if (!haystacks.has(row)) {
    const cells = row[3].filter(Boolean).flatMap((cell) => [cell.text, cell.comment]);
    haystacks.set(row, folded([row[0], row[1], ...contexts[row[2]].notes, ...cells].join("\n")));
  }
  return haystacks.get(row);
}

function isInState(cell, state) {
  if (!cell) return false;
  if (state === "findings") return Boolean(cell.findings);
  if (state === "work") return stateOf(cell) !== "translated" || Boolean(cell.findings);
  return stateOf(cell) === state;
}

function filter() {
  const words = folded(byId("search").value).split(/\s+/).filter(Boolean);
  const [language, element, state] = ["language", "element", "state"].map((id) => byId(id).value);
  columns = [...languages.keys()].filter((column) => !language || languages[column].tag === language);
  shown = rows.filter((row) =>
    (!element || contexts[row[2]].element === element) &&
    (!state || columns.some((column) => isInState(row[3][column], state))) &&
    words.every((word) => haystack(row).includes(word)));
  start = 0;
  draw();
}

function turn(pages) {
  const next = start + pages * PAGE;
  if (next < 0 || next >= shown.length) return;
  start = next;
  draw();
}

function unpacked(part) {
  if (typeof part !== "string") return part;
  const packed = atob(part);
  const bytes = new Uint8Array(packed.length).map((_, index) => packed.charCodeAt(index));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}

// A cell that is AS_BEFORE repeats the latest one of its column with the same source.
function restoreRepeats(column, sources) {
  const latest = new Map();
  column.forEach((cell, row) => {
    if (cell === AS_BEFORE) column[row] = latest.get(sources[row]);
    else if (cell) latest.set(sources[row], cell);
  });
}

function listFindings({ findings, findingCount }) {
  const more = findingCount > findings.length ? `, of which the first ${number(findings.length)} are shown; railml-i18n check lists them all` : "";
  byId("general").hidden = !findingCount;
  byId("general").querySelector("summary").textContent = `Findings on the files: ${number(findingCount)}${more}`;
  byId("general").querySelector("ul").append(...findings.map((each) => findingNote("li", each)));
}

function onKey(event) {
  if (event.ctrlKey || event.metaKey || event.altKey || event.target.matches("input, select")) return;
  const action = { "/": () => byId("search").focus(), n: () => turn(1), p: () => turn(-1) }[event.key];
  if (action) {
    event.preventDefault();
    action();
  }
}

async function load() {
  const parts = await Promise.all(JSON.parse(byId("data").textContent).map(unpacked));
  const [summary, allContexts, keys, sources, contextOfRows, ...cells] = parts;
  for (const column of cells) restoreRepeats(column, sources);
  languages = summary.languages;
  contexts = allContexts;
  rows = keys.map((key, row) => [key, sources[row], contextOfRows[row], cells.map((column) => column[row])]);

  byId("coverage").append(...languages.map(coverageCard));
  byId("language").append(...languages.map((language) => make("option", { value: language.tag }, language.name)));
  const elements = [...new Set(contexts.map((context) => context.element))].filter(Boolean).sort();
  byId("element").append(...elements.map((name) => make("option", { value: name }, name)));
  listFindings(summary);
  byId("filters").addEventListener("input", filter);
  byId("previous").addEventListener("click", () => turn(-1));
  byId("next").addEventListener("click", () => turn(1));
  document.addEventListener("keydown", onKey);
  filter();
}

load()
  .catch((error) => {
    byId("count").textContent = "";
    byId("nothing").textContent = `The texts cannot be shown. Open this page in a current browser. (${error.message})`;
    byId("nothing").hidden = false;
  })
  .finally(() => document.querySelector("main").removeAttribute("aria-busy"));
