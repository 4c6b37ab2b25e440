// The consultation: the question or the verdict, and the answers so far.
// An author's text goes in only as text nodes, never as markup.

const MOST_NAMED = 6;
const KICKERS = {
  concluded: "Verdict",
  fixed: "Fixed",
  guessed: "Not a settled verdict",
  no_match: "No verdict",
  undecided: "No verdict",
  cut: "No verdict yet",
};
const DEAD_END = { status: "no_match", headline: "Nothing fits", classes: [], redFlags: [] };

const byId = (id) => document.getElementById(id);
const paragraph = (className, text) => (text ? [element("p", className, text)] : []);

function button(text, action) {
  return Object.assign(element("button", "", text), { onclick: action });
}

function advised(blocks) {
  const made = blocks.map(({ kind, depth, marker, parts }) => {
    const lead = marker ? [element("span", "marker", `${marker} `)] : [];
    const block = element(kind === "command" ? "pre" : "p", kind, ...lead, ...linked(parts));
    block.style.setProperty("--depth", depth);
    return block;
  });
  return made.length ? [element("div", "advice", ...made)] : [];
}

function listed(names) {
  const rest = names.length - MOST_NAMED;
  return names.slice(0, MOST_NAMED).join("; ") + (rest > 0 ? `; and ${rest} more` : "");
}

function asking(node, path) {
  const { ask, action, help, setup, pictures, details } = plan.questions[node.question];
  const prepared = path.some((step) => plan.questions[step.question].setup === setup);
  const choices = element("div", "choices");
  for (const choice of node.buttons) {
    const made = button(choice.text, () => goTo([...path, stepFrom(node, choice)]));
    const about = details.find(({ answer }) => answer === choice.answers[0]);
    choices.append(details.length ? illustrated(made, about) : made);
  }
  const kicker = isRepair(node) ? "Try this" : `Question ${path.length + 1}`;
  return [
    element("p", "kicker", `${kicker} \u00b7 cost ${amount(node.cost)}`),
    element("h2", "", action ?? ask),
    ...paragraph("advice", setup && !prepared && `First: ${setup}`),
    ...(help ? [element("p", "aside", ...linked(help))] : []),
    ...gallery(pictures),
    ...(isRepair(node) ? [element("h3", "", "Did that fix it?")] : []),
    choices,
  ];
}

function about(index) {
  const { advice, link, pictures } = plan.classes[index];
  const more = link ? [element("p", "", ...linked(["More: ", link]))] : [];
  return [...advised(advice), ...more, ...gallery(pictures)];
}

// Advice is for a cause that is known.
function fixed({ classes }, path) {
  const causes = classes.map((index) => element("li", "", plan.classes[index].label));
  const known = classes.length === 1;
  return [
    element("p", "kicker", KICKERS.fixed),
    element("h2", "", plan.questions[path.at(-1).question].action),
    element("h3", "", known ? "The cause" : "The cause may have been, likeliest first"),
    element("ul", "causes", ...causes),
    ...(known ? about(classes[0]) : []),
  ];
}

function tried(path) {
  const items = path.filter(failed).map((step) => element("li", "", plan.questions[step.question].action));
  const heading = element("h3", "", "Tried, without success");
  return items.length ? [heading, element("ul", "tried", ...items)] : [];
}

function ending(node, path) {
  return node.status === "fixed" ? fixed(node, path) : [...verdict(node, path), ...tried(path)];
}

function verdict(node, path) {
  const headline = node.status === "no_match" && path.some(failed) ? plan.notFixed : node.headline;
  const parts = [element("p", "kicker", KICKERS[node.status]), element("h2", "", headline)];
  if (node.status === "cut") {
    parts.push(...paragraph("", "This page holds only the top of the plan."));
    if (!node.classes.length) return parts;
  }
  if (!node.classes.length) {
    return [...parts, ...paragraph("", "Check your answers: click one to change it.")];
  }
  if (node.classes.length > 1) {
    parts.push(...paragraph("", "These all fit, or no question tells them apart."));
  }
  for (const index of node.classes) {
    if (node.classes.length > 1) parts.push(element("h3", "", plan.classes[index].label));
    parts.push(...about(index), ...reasons(index, node.status !== "concluded", path));
  }
  return parts;
}

// Signs are shown unless a rule has settled the matter.
function reasons(index, guessed, path) {
  const { otherwise, fallbacks } = plan.classes[index];
  const known = knownFrom(path);
  const byRule = !fallbacks.length || rowsAgainst(known, index).some((row) => !row.against.length);
  if (byRule) return [...byRules(index, guessed, path), ...(guessed ? bySigns(index, path) : [])];
  const words = guessed
    ? otherwise && "Probably no other class fits."
    : "Your answers rule out all the rest.";
  return [...paragraph("", words), ...bySigns(index, path)];
}

function bySigns(index, path) {
  const [speakFor, speakAgainst] = weighed(index, path).map((steps) =>
    steps.map(({ question, text, words }) => [question, text, words]),
  );
  return [...facts("for", "For it", speakFor), ...facts("against", "Against it", speakAgainst)];
}

function byRules(index, guessed, path) {
  // A settled verdict rests only on the answers that cannot be wrong.
  const steps = guessed ? path : path.filter(isSure);
  const known = knownFrom(steps);
  const rows = rowsAgainst(known, index);
  const [best] = rows;
  if (!best) return [];
  const given = (cells) => answered(cells, steps, known);
  if (guessed) {
    return [
      ...facts("met", "Answers that agree", given(best.met)),
      ...facts("against", "Answers that disagree", given(best.against)),
      ...facts("unchecked", "Not checked", needed(best.open)),
    ];
  }
  const live = rows.filter((row) => !row.against.length);
  if (best.open.length && (plan.byProof || covered(known, live.map((row) => row.cells)))) {
    const cells = live.flatMap((row) => row.cells);
    const heading = "One of its rules holds, whatever else is true, because";
    return facts("met", heading, given(cells));
  }
  const others = live.length > 1 ? ` (or what another of its ${live.length} rules needs)` : "";
  const elimination = "This is by elimination: the case is taken to be one of the classes.";
  return [
    ...facts("met", "Because", given(best.met)),
    ...paragraph("aside", best.note),
    ...facts("assumed", `Assumed, not checked${others}`, needed(best.open)),
    ...paragraph("aside", best.open.length && elimination),
  ];
}

// What is known of the cells' questions, as pairs of a question and words.
function answered(cells, steps, known) {
  const texts = new Map(steps.map((step) => [step.question, step.text]));
  const isVoid = (q) => left(known, q).every((answer) => answer === plan.questions[q].size);
  return [...new Set(cells.map((cell) => plan.cells[cell].question))]
    .filter((question) => texts.has(question) || isVoid(question))
    .map((question) => [question, texts.get(question) ?? "does not apply"]);
}

function needed(cells) {
  return cells.map((cell) => [plan.cells[cell].question, plan.cells[cell].text]);
}

function facts(className, heading, pairs) {
  const items = pairs.map(([question, text, words]) => {
    const aside = words ? [" ", element("span", "aside", words)] : [];
    return element("li", "", `${plan.questions[question].ask} `, element("b", "", text), ...aside);
  });
  return items.length ? [element("h3", "", heading), element("ul", className, ...items)] : [];
}

function redFlag(index) {
  const heading = element("h3", "", `Proven: ${plan.classes[index].label}`);
  return element("div", "red-flag", heading, ...about(index));
}

function trail(path) {
  return ruledOut(path).map((out, number) => {
    const step = path[number];
    const change = button(step.text, () => goTo(path.slice(0, number)));
    change.title = "Change this answer";
    const effect = paragraph("aside", out.length && `Rules out: ${listed(out)}`);
    return element("li", "", `${plan.questions[step.question].ask} `, change, ...effect);
  });
}

function show(path) {
  const way = twigsOn(path);
  const node = way.length > path.length ? way.at(-1).node : DEAD_END;
  byId("now").className = kindOf(node);
  const parts = (node.status ? ending : asking)(node, path);
  byId("now").replaceChildren(...node.redFlags.map(redFlag), ...parts);
  byId("trail").replaceChildren(...trail(path));
  byId("cost").textContent = `Cost so far: ${amount(path.reduce((sum, s) => sum + s.cost, 0))}`;
  byId("back").onclick = () => goTo(path.slice(0, -1));
  byId("back").disabled = byId("restart").disabled = !path.length;
  drawTree(byId("tree"), way, (chosen) => goTo(chosen, true));
}

function goTo(path, preventScroll = false) {
  show(path);
  byId("now").focus({ preventScroll });
}

byId("restart").onclick = () => goTo([]);
growTop();
show([]);
