// The header: for each language whether it is ready, and what stands in the way.

// A link to the texts of one language that are in this state.
const linkTo = (language, state, text) => make("a", { href: `#language=${language.tag}&state=${state}`, className: state }, text);
const linkToFindings = (text) => make("a", { href: "#general", className: "error" }, text);
const joined = (parts) => parts.filter(Boolean).flatMap((part, index) => [index && " · ", part]);

function obstaclesOf(language) {
  const { error, held, fuzzy, missing, unextracted, inDocuments, inCatalogs } = language.counts;
  return [
    error && linkTo(language, "error", counted(error, "error")),
    held && linkTo(language, "held", `${number(held)} held back`),
    fuzzy && linkTo(language, "fuzzy", `${number(fuzzy)} to review`),
    missing && linkTo(language, "missing", `${number(missing)} not translated`),
    unextracted && linkTo(language, "unextracted", `${counted(unextracted, "new text")} not yet handed to the translators`),
    inDocuments && linkToFindings(`${counted(inDocuments, "fault")} in the railway data`),
    inCatalogs && linkToFindings(`${counted(inCatalogs, "fault")} in the translators' files`),
  ].filter(Boolean);
}

// A translation with an error does not count as ready, whether or not merge is told to hold it back.
function coverageCard(language) {
  const { translated = 0, faulty = 0, held = 0, fuzzy = 0, missing = 0, unextracted = 0, words, warning, changes } = language.counts;
  const total = translated + faulty + held + fuzzy + missing + unextracted;
  const percent = total ? Math.floor((1000 * translated) / total) / 10 : 100;
  const bar = make("div", { className: "bar", role: "img", ariaLabel: `${percent}% ready` });
  for (const [state, count] of Object.entries({ translated, faulty: faulty + held, fuzzy })) {
    const part = make("span", { className: state });
    part.style.width = count ? `max(${(100 * count) / total}%, 4px)` : "0";
    bar.append(part);
  }
  const obstacles = obstaclesOf(language);
  const verdict = obstacles.length ? "Not ready" : total ? "Ready" : "No texts";
  const details = [
    `${number(translated)} of ${counted(total, "text")} ready`,
    warning && linkTo(language, "warning", counted(warning, "warning")),
    changes && linkTo(language, "changed", counted(changes, "change")),
    words && `${counted(words, "word")} left`,
  ];
  return make("li", {},
    make("div", { className: "title" }, make("span", {}, `${language.name} · ${language.tag}`), total && make("span", {}, `${percent}%`)),
    bar,
    make("div", { className: "verdict" },
      make("strong", { className: verdict === "Ready" ? "ready" : "error" }, verdict), obstacles.length && ": ", ...joined(obstacles)),
    make("div", { className: "aside" }, ...joined(details)));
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

function drawHeader(summary) {
  const changes = summary.languages.reduce((sum, language) => sum + (language.counts.changes || 0), 0);
  byId("documents").textContent = summary.areTitlesInHeading ? "" : ` Documents: ${summary.titles.join(", ")}.`;
  byId("since").textContent = `${counted(changes, "change")} since ${summary.since} in what passengers will see.`;
  byId("since").hidden = summary.since === null;
  byId("coverage").append(...summary.languages.map(coverageCard));
  listFindings(summary);
}
