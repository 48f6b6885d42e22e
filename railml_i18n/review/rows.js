// Drawing the rows. A row has a key, a source, a context, and a cell for each language.
const CHANGES = {
  new: "New", changed: "Changed", unapproved: "Withdrawn", untranslated: "New, and not translated", gone: "Gone from the document",
};
const byId = (id) => document.getElementById(id);
const number = (value) => value.toLocaleString("en");
const counted = (count, noun) => `${number(count)} ${noun}${count === 1 ? "" : "s"}`;
const stateOf = (cell) => ["gone", "unextracted", "held", "fuzzy"].find((state) => cell[state]) || (cell.text ? "translated" : "missing");
const without = (tag, parts) => parts.filter(([own]) => own !== tag);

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

function findingNote(tag, finding) {
  const label = make("strong", {}, `${finding.severity === "error" ? "Error" : "Warning"} (${finding.code}): `);
  // Quoted texts are isolated, or a right-to-left one would reorder the sentence around it.
  const parts = finding.message.split(/("[^"]*")/).map((part, index) => (index % 2 ? make("bdi", {}, part) : part));
  return make(tag, { className: `finding ${finding.severity}` }, finding.place && `${finding.place} `, label, ...parts);
}

// The old and the new text each have a line, so that either can be read and copied whole.
function wasAndNow(parts, { lang, dir }, [was, now] = ["Was", "Now"]) {
  const line = (label, own) => own.length > 0 && make("div", { className: "line" },
    make("span", { className: "label" }, `${label}: `), make("span", { lang, dir }, ...own.map(([tag, text]) => make(tag, {}, text))));
  return [line(was, without("ins", parts)), line(now, without("del", parts))];
}

function changeNote(change, language, context) {
  const label = CHANGES[change.kind] + (change.count > 1 ? `, in ${number(change.count)} places` : "");
  return make("div", { className: "change" }, make("strong", {}, label),
    ...(change.source ? wasAndNow(without("ins", change.source), context, ["Seems to replace"]).slice(0, 1) : []),
    ...wasAndNow(change.parts || [], { lang: language.tag, dir: language.dir }));
}

// The program's own comments are a label and a translation, which runs as its language does.
function commentNote(comment, language) {
  return make("div", { className: "aside" }, ...comment.split("\n").map((line) => {
    const [, label, text] = line.match(/^((?:Replaced|Rejected|Before the import): )(.*)$/s) || [];
    return label ? make("div", {}, label, make("bdi", { lang: language.tag, dir: language.dir }, text)) : make("div", { dir: "auto" }, line);
  }));
}

function tickBox(tick, isTicked) {
  return make("label", { className: "tick" }, make("input", { type: "checkbox", value: tick, checked: isTicked }), "Reject");
}

function translationCell(cell, language, context, box) {
  if (!cell) return make("td", { className: "aside" }, context.lang === language.tag ? "Source language" : "Not in this catalog");
  const state = stateOf(cell);
  const inLanguage = (tag, className, ...children) => make(tag, { className, lang: language.tag, dir: language.dir }, ...children);
  return make("td", { className: state },
    state === "missing" && "Missing",
    state === "unextracted" && "Missing: not yet handed to the translators",
    cell.text && inLanguage("div", "text", ...marked(cell.text, cell.marked)),
    cell.held && make("div", { className: "badge" }, "Held back from the displays", !cell.findings && `, because ${cell.held}`),
    cell.fuzzy && make("div", { className: "badge" }, "Needs review"),
    cell.own && make("div", { className: "own" }, "The displays show the document's own text:", inLanguage("div", "text", cell.own)),
    cell.diff && make("div", { className: "aside" }, ...wasAndNow(cell.diff, context, ["Made for", "Source now"])),
    cell.pattern && make("div", { className: "aside" }, "Drafted like ", make("bdi", { lang: context.lang }, `"${cell.pattern}"`)),
    cell.why && make("div", { className: "aside" }, `Because ${cell.why}`),
    cell.comment && commentNote(cell.comment, language),
    ...(cell.changes || []).map((change) => changeNote(change, language, context)),
    ...(cell.findings || []).map((finding) => findingNote("div", finding)),
    (cell.text || cell.own) && box);
}

function tableRow({ key, source, context, trains, cells, index }, { languages, columns, ticks, hasSeveralDocuments }) {
  const lines = [hasSeveralDocuments && context.titles.join(", "), context.notes, trains && `Trains: ${trains}`];
  const details = make("details", {},
    make("summary", {}, context.words || key),
    make("div", { className: "key" }, key),
    make("div", { className: "aside" }, lines.filter(Boolean).join("\n")));
  return make("tr", {},
    make("th", { scope: "row" }, details),
    make("td", { className: "source" }, make("div", { className: "text", lang: context.lang, dir: context.dir },
      ...marked(source, columns.flatMap((column) => cells[column]?.marked || [])))),
    ...columns.map((column) => {
      const tick = `${index}.${column}`;
      const cell = translationCell(cells[column], languages[column], context, tickBox(tick, ticks.has(tick)));
      cell.dataset.language = languages[column].name;
      return cell;
    }));
}
