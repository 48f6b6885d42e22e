"use strict";
// Only one page of rows is ever in the DOM, which keeps a national timetable quick.
const PAGE = 100;
const AS_BEFORE = 0;
const byId = (id) => document.getElementById(id);
const number = (value) => value.toLocaleString("en");
const folded = (text) => text.normalize("NFD").replace(/[\u0300-\u036f]/g, "").toLowerCase();
const counted = (count, noun) => `${number(count)} ${noun}${count === 1 ? "" : "s"}`;
const stateOf = (cell) => (cell.gone ? "gone" : cell.fuzzy ? "fuzzy" : cell.text ? "translated" : "missing");
const FILTERS = ["search", "language", "document", "element", "pattern", "state"];
const CHANGES = { new: "New", changed: "Changed", unapproved: "No longer approved", gone: "Gone from the export" };

// A row has a key, a source, a context, the title of its document, and a cell for each language.
let languages, rows, shown, hasSeveralDocuments;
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

// A link that sets the filters to one language and state.
function linkTo(language, state, text) {
  const link = make("a", { href: "#filters", className: state }, text);
  link.addEventListener("click", (event) => {
    event.preventDefault();
    for (const id of FILTERS) byId(id).value = { language: language.tag, state }[id] || "";
    filter();
    byId("scroller").focus();
  });
  return link;
}

// A translation with an error does not count as ready, because a checked merge holds it back.
function coverageCard(language) {
  const { translated = 0, faulty = 0, fuzzy = 0, missing = 0, words = 0, error = 0, warning = 0, changes = 0 } = language.counts;
  const total = translated + faulty + fuzzy + missing;
  const percent = total ? Math.floor((1000 * translated) / total) / 10 : 100;
  const bar = make("div", { className: "bar", role: "img", ariaLabel: `${percent}% ready` });
  for (const [state, count] of Object.entries({ translated, faulty, fuzzy })) {
    const part = make("span", { className: state });
    part.style.width = count ? `max(${(100 * count) / total}%, 4px)` : "0";
    bar.append(part);
  }
  const parts = [
    `${number(translated)} ready`,
    error && linkTo(language, "error", counted(error, "error")),
    warning && linkTo(language, "warning", counted(warning, "warning")),
    changes && linkTo(language, "changed", counted(changes, "change")),
    fuzzy && linkTo(language, "fuzzy", `${number(fuzzy)} to review`),
    missing && linkTo(language, "missing", `${number(missing)} missing`),
    words && `${counted(words, "word")} left`,
  ].filter(Boolean);
  const title = make("div", { className: "title" },
    make("span", {}, `${language.name} · ${language.tag}`), make("span", { className: error ? "error" : "" }, `${percent}%`));
  return make("li", {}, title, bar, make("div", { className: "aside" }, ...parts.flatMap((part, index) => [index && " · ", part])));
}

function findingNote(tag, finding) {
  const label = make("strong", {}, `${finding.severity === "error" ? "Error" : "Warning"} (${finding.code}): `);
  // Quoted texts are isolated, or a right-to-left one would reorder the sentence around it.
  const parts = finding.message.split(/("[^"]*")/).map((part, index) => (index % 2 ? make("bdi", {}, part) : part));
  return make(tag, { className: `finding ${finding.severity}` }, finding.place && `${finding.place} `, label, ...parts);
}

const wordDiff = (parts, language) => make("bdi", { lang: language }, ...parts.map(([tag, text]) => make(tag, {}, text)));

function changeNote(change, language) {
  const label = CHANGES[change.kind] + (change.count > 1 ? `, in ${number(change.count)} places` : "");
  const hasParts = change.parts.length > 0;
  return make("div", { className: "change" }, make("strong", {}, hasParts ? `${label}: ` : label), hasParts && wordDiff(change.parts, language.tag));
}

function translationCell(cell, language, context) {
  if (!cell) return make("td", { className: "aside" }, context.lang === language.tag ? "Source language" : "Not in this catalog");
  const state = stateOf(cell);
  return make("td", { className: state },
    state === "missing" && "Missing",
    cell.text && make("div", { className: "text", lang: language.tag, dir: language.dir }, ...marked(cell.text, cell.marked)),
    cell.fuzzy && make("div", { className: "badge" }, "Needs review"),
    cell.diff && make("div", { className: "aside" }, "Made for another source: ", wordDiff(cell.diff, context.lang)),
    cell.pattern && make("div", { className: "aside" }, "Drafted like ", make("bdi", { lang: context.lang }, `"${cell.pattern}"`)),
    cell.why && make("div", { className: "aside" }, `Because ${cell.why}`),
    cell.comment && make("div", { className: "aside", dir: "auto" }, cell.comment),
    ...(cell.changes || []).map((change) => changeNote(change, language)),
    ...(cell.findings || []).map((finding) => findingNote("div", finding)));
}

function tableRow({ key, source, context, title, cells }) {
  const details = make("details", {},
    make("summary", {}, context.words || key),
    make("div", { className: "key" }, key),
    make("div", { className: "aside" }, [hasSeveralDocuments && title, context.notes].filter(Boolean).join("\n")));
  return make("tr", {},
    make("th", { scope: "row" }, details),
    make("td", { className: "source" }, make("div", { className: "text", lang: context.lang, dir: context.dir },
      ...marked(source, columns.flatMap((column) => cells[column]?.marked || [])))),
    ...columns.map((column) => {
      const cell = translationCell(cells[column], languages[column], context);
      cell.dataset.language = languages[column].name;
      return cell;
    }));
}

function draw() {
  const headings = ["Context", "Source", ...columns.map((column) => languages[column].name)];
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
    const texts = row.cells.filter(Boolean).flatMap((cell) => [cell.text, cell.comment]);
    haystacks.set(row, folded([row.key, row.source, row.context.words, row.context.notes, ...texts].join("\n")));
  }
  return haystacks.get(row);
}

function isInState(cell, state) {
  if (!cell) return !state;
  if (state === "changed") return Boolean(cell.changes);
  if (state === "findings") return Boolean(cell.findings);
  if (state === "error" || state === "warning") return (cell.findings || []).some((finding) => finding.severity === state);
  if (state === "work") return stateOf(cell) !== "translated" || Boolean(cell.findings);
  return !state || stateOf(cell) === state;
}

function filter() {
  const [search, language, title, kind, pattern, state] = FILTERS.map((id) => byId(id).value);
  const words = folded(search).split(/\s+/).filter(Boolean);
  columns = [...languages.keys()].filter((column) => !language || languages[column].tag === language);
  // A text that is gone is shown only among the changes.
  shown = rows.filter((row) =>
    (!row.isGone || state === "changed") &&
    (!title || row.title === title) &&
    (!kind || row.context.kind === kind) &&
    columns.some((column) => isInState(row.cells[column], state) && (!pattern || row.cells[column]?.pattern === pattern)) &&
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

async function rowsOf(packedDocument) {
  const [{ title, tags }, contexts, keys, sources, contextOfRows, ...ownColumns] = await Promise.all(packedDocument.map(unpacked));
  for (const column of ownColumns) restoreRepeats(column, sources);
  const allColumns = languages.map((language) => ownColumns[tags.indexOf(language.tag)] || []);
  return keys.map((key, row) => {
    const cells = allColumns.map((column) => column[row]);
    return { key, source: sources[row], context: contexts[contextOfRows[row]], title, cells, isGone: cells.some((cell) => cell?.gone) };
  });
}

function listFindings({ findings, findingCount, errorCount }) {
  const general = byId("general");
  const counts = `${counted(errorCount, "error")}, ${counted(findingCount - errorCount, "warning")}`;
  const more = findingCount > findings.length ? `. Only ${number(findings.length - errorCount)} warnings are shown; railml-i18n check lists them all` : "";
  general.hidden = !findingCount;
  general.querySelector("summary").textContent = `Findings on the files: ${counts}${more}`;
  general.querySelector("summary").className = errorCount ? "error" : "";
  for (const finding of findings) general.querySelector("ul").append(findingNote("li", finding));
}

// Fills a filter with pairs of a value and its label, and hides it if there is nothing to choose.
function offer(id, choices, least) {
  for (const [value, label] of choices) byId(id).append(make("option", { value }, label));
  byId(id).parentElement.hidden = choices.length < least;
}

function offerFilters() {
  const distinct = (valueOf) => [...new Set(rows.map(valueOf))].filter(Boolean).map((value) => [value, value]);
  const patterns = new Map();
  for (const row of rows) {
    for (const pattern of new Set(row.cells.map((cell) => cell?.pattern))) {
      if (pattern) patterns.set(pattern, (patterns.get(pattern) || 0) + 1);
    }
  }
  offer("language", languages.map((language) => [language.tag, language.name]), 1);
  offer("document", distinct((row) => row.title), 2);
  offer("element", distinct((row) => row.context.kind).sort(), 1);
  offer("pattern", [...patterns].sort((a, b) => b[1] - a[1]).map(([text, count]) => [text, `${text} (${number(count)})`]), 1);
}

function openOnChanges(since) {
  if (since === null) {
    byId("state").querySelector("[value=changed]").remove();
    return;
  }
  const count = languages.reduce((sum, language) => sum + (language.counts.changes || 0), 0);
  byId("since").textContent = `${counted(count, "change")} since ${since} in what passengers will see.`;
  byId("since").hidden = false;
  byId("state").value = "changed";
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
  const [packedSummary, ...documents] = JSON.parse(byId("data").textContent);
  const summary = await unpacked(packedSummary);
  languages = summary.languages;
  hasSeveralDocuments = documents.length > 1;
  rows = (await Promise.all(documents.map(rowsOf))).flat();

  byId("coverage").append(...languages.map(coverageCard));
  offerFilters();
  openOnChanges(summary.since);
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
