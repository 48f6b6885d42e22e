"use strict";
// Finding a text as a person would type it. linguistics/search.py does the same for `show`.
const SPELLED_OUT = { ä: "ae", ö: "oe", ü: "ue", ø: "oe", å: "aa" };
const PLAIN = {
  ß: "ss", ς: "σ", ł: "l", ø: "o", đ: "d", ð: "d", ı: "i", ħ: "h", æ: "ae", œ: "oe", þ: "th", ى: "ي", ة: "ه", ـ: "",
  "’": "'", "‘": "'", "‚": "'", "ʼ": "'", "`": "'", "´": "'", "“": '"', "”": '"', "„": '"', "«": '"', "»": '"',
  "–": "-", "—": "-", "‑": "-",
};
const MARKS = /[\u00ad\u0300-\u036f\u0591-\u05c7\u064b-\u065f\u0670\u200b-\u200f]/g;
const replacer = (table) => {
  const pattern = new RegExp(`[${Object.keys(table).join("")}]`, "g");
  return (text) => text.replace(pattern, (character) => table[character]);
};
const [spelledOut, plain] = [SPELLED_OUT, PLAIN].map(replacer);

// A text without case, accents and vowel marks. One with an umlaut also comes with ae, oe or ue.
function spellingsOf(text) {
  const lower = text.normalize("NFC").toLowerCase();
  return [...new Set([lower, spelledOut(lower)])].map((spelling) => plain(spelling).normalize("NFKD").replace(MARKS, ""));
}

const haystacks = new Map();

function haystackOf(row) {
  if (!haystacks.has(row)) {
    const earlier = (change) => [change.parts, change.source].map((parts) => parts && without("ins", parts).map(([, text]) => text).join(""));
    const texts = row.cells.filter(Boolean).flatMap((cell) => [cell.text, cell.own, cell.comment, ...(cell.changes || []).flatMap(earlier)]);
    const trains = row.trains && `train ${row.trains}`;
    haystacks.set(row, spellingsOf([row.key, row.source, row.context.words, row.context.notes, trains, ...texts].join("\n")).join("\n"));
  }
  return haystacks.get(row);
}

// Returns a test for rows that have every word that was typed.
function searchFor(typed) {
  const words = typed.split(/\s+/).filter(Boolean).map(spellingsOf);
  return (row) => words.every((spellings) => spellings.some((spelling) => haystackOf(row).includes(spelling)));
}
