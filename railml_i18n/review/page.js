// The view: filters, pages and ticks. The address contains all three, so that a view can be handed on.
// Only one page of rows is in the DOM unless it is printed, which keeps a national timetable quick.
const PAGE = 100;
const AS_BEFORE = 0;
const FILTERS = ["search", "language", "document", "element", "pattern", "state"];

// A tick is the index of a row and of a language, as "12.0".
const view = { languages: [], columns: [], ticks: new Set(), hasSeveralDocuments: false };
let rows, shown, firstState;
let start = 0;

function drawRows(listed) {
  const headings = ["Context", "Source", ...view.columns.map((column) => view.languages[column].name)];
  document.querySelector("thead tr").replaceChildren(...headings.map((text) => make("th", { scope: "col" }, text)));
  const body = make("tbody", {});
  for (const row of listed) body.append(tableRow(row, view));
  document.querySelector("tbody").replaceWith(body);
}

function draw() {
  const end = Math.min(start + PAGE, shown.length);
  drawRows(shown.slice(start, end));
  for (const count of document.querySelectorAll(".count")) {
    count.textContent = shown.length ? `${number(start + 1)}–${number(end)} of ${number(shown.length)}` : "0 texts";
  }
  for (const button of document.querySelectorAll(".previous")) button.disabled = start === 0;
  for (const button of document.querySelectorAll(".next")) button.disabled = end === shown.length;
  byId("bottom").hidden = shown.length <= PAGE;
  byId("nothing").hidden = shown.length > 0;
  byId("scroller").scrollTop = 0;
}

function isInState(cell, state) {
  if (!cell) return !state;
  if (state === "changed") return Boolean(cell.changes);
  if (state === "findings") return Boolean(cell.findings);
  if (state === "error" || state === "warning") return (cell.findings || []).some((finding) => finding.severity === state);
  if (state === "work") return !["translated", "gone"].includes(stateOf(cell)) || Boolean(cell.findings);
  return !state || stateOf(cell) === state;
}

function filter() {
  const [search, language, title, kind, pattern, state] = FILTERS.map((id) => byId(id).value);
  view.columns = [...view.languages.keys()].filter((column) => !language || view.languages[column].tag === language);
  const isSearching = Boolean(search.trim());
  const hits = isSearching ? rows.filter(searchFor(search)) : rows;
  const fits = (row, column) =>
    (state === "ticked" ? view.ticks.has(`${row.index}.${column}`) : isInState(row.cells[column], state)) &&
    (!pattern || row.cells[column]?.pattern === pattern);
  // A text that is gone is shown only among the changes, or to someone who looks for it.
  shown = hits.filter((row) =>
    (!row.isGone || state === "changed" || isSearching) &&
    (!title || row.context.titles.includes(title)) &&
    (!kind || row.context.kind === kind) &&
    view.columns.some((column) => fits(row, column)));
  const hidden = isSearching ? hits.length - shown.length : 0;
  byId("hidden").hidden = !hidden;
  byId("hidden").firstChild.textContent = `The filters hide ${counted(hidden, "text")} that the search has found. `;
  byId("filter-in-print").textContent = `${counted(shown.length, "text")}. Filter: ${describeFilters() || "none"}.`;
}

function describeFilters() {
  const inWords = (field) => (field.id === "search" ? `"${field.value}"` : field.selectedOptions[0].text);
  return FILTERS.map(byId).filter((field) => field.value).map((field) => `${field.dataset.name} ${inWords(field)}`).join(", ");
}

function showFiltered() {
  filter();
  start = 0;
  draw();
  writeAddress();
}

function writeAddress() {
  const values = FILTERS.map((id) => [id, byId(id).value]).filter(([id, value]) => value || (id === "state" && firstState));
  if (start) values.push(["page", start / PAGE + 1]);
  if (view.ticks.size) values.push(["ticks", [...view.ticks].map(checkedTick).join("_")]);
  history.replaceState(null, "", `#${new URLSearchParams(values)}`);
}

// Ticks are only ever added here, so that following a link loses none.
function readAddress() {
  const values = new URLSearchParams(location.hash.slice(1));
  for (const id of FILTERS) {
    byId(id).value = values.get(id) ?? (id === "state" ? firstState : "");
    if (byId(id).selectedIndex < 0) byId(id).value = "";
  }
  for (const checked of values.get("ticks")?.split("_") || []) {
    const tick = checked.split(".", 2).join(".");
    if (commandFor(tick) && checkedTick(tick) === checked) view.ticks.add(tick);
  }
  filter();
  const page = Math.min(Math.max(Math.trunc(values.get("page")) || 1, 1), Math.ceil(shown.length / PAGE) || 1);
  start = (page - 1) * PAGE;
  draw();
  drawCommands();
}

function goToFirstRow() {
  byId("scroller").focus({ preventScroll: true });
  byId("top").scrollIntoView();
}

function followLink(event) {
  const target = event.target.closest("a")?.getAttribute("href");
  if (!target) return;
  event.preventDefault();
  if (target === "#general") {
    byId("general").open = true;
    byId("general").scrollIntoView();
    return;
  }
  history.pushState(null, "", target);
  readAddress();
  writeAddress();
  goToFirstRow();
}

function turn(pages) {
  const next = start + pages * PAGE;
  if (next < 0 || next >= shown.length) return;
  start = next;
  draw();
  writeAddress();
}

// Between single quotes, a POSIX shell takes every character as it is.
const shellQuoted = (text) => `'${text.replaceAll("'", "'\\''")}'`;

// A command names the translation that she has seen, so it cannot reject one that has replaced it since. Where other
// texts have that wording too, it also has the key. A mail may alter line breaks, so a text with those has only the key.
function commandFor(tick) {
  const [row, column] = tick.split(".").map(Number);
  const wording = rows[row]?.cells[column]?.own || rows[row]?.cells[column]?.text;
  if (!wording) return "";
  const { sharedKey } = rows[row];
  const translation = sharedKey && !/[\p{C}\p{Zl}\p{Zp}]/u.test(wording) ? ` --translation=${shellQuoted(wording)}` : "";
  return `railml-i18n reject -l ${view.languages[column].tag}${translation} -- ${shellQuoted(sharedKey || wording)}`;
}

// In the address a tick has a checksum of its command, because a newer page may have another text in that row.
function checkedTick(tick) {
  const checksum = [...commandFor(tick)].reduce((sum, letter) => (Math.imul(sum, 31) + letter.codePointAt(0)) >>> 0, 0);
  return `${tick}.${checksum.toString(36)}`;
}

function drawCommands() {
  const commands = [...new Set([...view.ticks].map(commandFor))];
  byId("ticks").hidden = !commands.length;
  byId("ticked").textContent = `${counted(commands.length, "translation")} to reject. Send these commands to whoever runs the merge.`;
  byId("commands").value = commands.map((command) => `${command}\n`).join("");
  byId("copy").textContent = "Copy";
}

function onTick({ target }) {
  view.ticks[target.checked ? "add" : "delete"](target.value);
  drawCommands();
  writeAddress();
}

// Unlike the clipboard's own interface, this also works on a page that was opened from a mail.
function copyCommands() {
  byId("commands").select();
  if (document.execCommand("copy")) byId("copy").textContent = "Copied";
}

function clearTicks() {
  view.ticks.clear();
  drawCommands();
  showFiltered();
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

async function rowsOf(packedTable) {
  const [{ tags, sharedKeys }, contexts, keys, sources, contextOfRows, trains, ...ownColumns] = await Promise.all(packedTable.map(unpacked));
  for (const column of ownColumns) restoreRepeats(column, sources);
  const allColumns = view.languages.map((language) => ownColumns[tags.indexOf(language.tag)] || []);
  return keys.map((key, row) => {
    const cells = allColumns.map((column) => column[row]);
    const isGone = cells.every((cell) => !cell || cell.gone);
    return { key, source: sources[row], context: contexts[contextOfRows[row]], trains: trains[row], sharedKey: sharedKeys[row], cells, isGone };
  });
}

// Fills a filter with pairs of a value and its label, and hides it if there is nothing to choose.
function offer(id, choices, least) {
  for (const [value, label] of choices) byId(id).append(make("option", { value }, label));
  byId(id).parentElement.hidden = choices.length < least;
}

function offerFilters({ titles, since }) {
  const distinct = (valueOf) => [...new Set(rows.map(valueOf))].filter(Boolean).map((value) => [value, value]);
  const patterns = new Map();
  for (const row of rows) {
    for (const pattern of new Set(row.cells.map((cell) => cell?.pattern))) {
      if (pattern) patterns.set(pattern, (patterns.get(pattern) || 0) + 1);
    }
  }
  offer("language", view.languages.map((language) => [language.tag, language.name]), 1);
  offer("document", titles.map((title) => [title, title]), 2);
  offer("element", distinct((row) => row.context.kind).sort(), 1);
  offer("pattern", [...patterns].sort((a, b) => b[1] - a[1]).map(([text, count]) => [text, `${text} (${number(count)})`]), 1);
  if (since === null) byId("state").querySelector("[value=changed]").remove();
}

function onKey(event) {
  if (event.ctrlKey || event.metaKey || event.altKey || event.target.matches("input[type=search], select, textarea")) return;
  const action = { "/": () => byId("search").focus(), n: () => turn(1), p: () => turn(-1) }[event.key];
  if (action) {
    event.preventDefault();
    action();
  }
}

function listen() {
  const on = (selector, type, action) => document.querySelectorAll(selector).forEach((element) => element.addEventListener(type, action));
  on("#filters", "input", showFiltered);
  on("#coverage", "click", followLink);
  on("#scroller", "change", onTick);
  on("#copy", "click", copyCommands);
  on("#clear", "click", clearTicks);
  on(".previous", "click", () => turn(-1));
  on(".next", "click", () => turn(1));
  on("#bottom button", "click", goToFirstRow);
  on("#hidden button", "click", () => {
    for (const id of FILTERS.slice(1)) byId(id).value = "";
    showFiltered();
  });
  document.addEventListener("keydown", onKey);
  addEventListener("hashchange", readAddress);
  addEventListener("beforeprint", () => drawRows(shown));
  addEventListener("afterprint", draw);
}

async function load() {
  const [packedSummary, ...tables] = JSON.parse(byId("data").textContent);
  const summary = await unpacked(packedSummary);
  view.languages = summary.languages;
  view.hasSeveralDocuments = summary.titles.length > 1;
  rows = (await Promise.all(tables.map(rowsOf))).flat();
  rows.forEach((row, index) => (row.index = index));
  firstState = summary.since === null ? "" : "changed";
  drawHeader(summary);
  offerFilters(summary);
  listen();
  readAddress();
}

load()
  .catch((error) => {
    byId("count").textContent = "";
    byId("nothing").textContent = `The texts cannot be shown. Open this page in a current browser. (${error.message})`;
    byId("nothing").hidden = false;
  })
  .finally(() => document.querySelector("main").removeAttribute("aria-busy"));
