// What the clicked answers say of each class. A path is a list of {question, answers, text}.
// Answers are numbers, and n/a follows a question's last answer.
"use strict";

const plan = JSON.parse(document.getElementById("plan").textContent);

const everyAnswer = plan.questions.map((q) => [...Array(q.size + (q.dependent ? 1 : 0)).keys()]);
const cellSets = plan.cells.map((cell) => new Set(cell.answers));
const left = (known, question) => known.get(question) ?? everyAnswer[question];
const leftFor = (known, cell) => left(known, plan.cells[cell].question);
const holds = (known, cell) => leftFor(known, cell).every((a) => cellSets[cell].has(a));
const fails = (known, cell) => !leftFor(known, cell).some((a) => cellSets[cell].has(a));
const isLive = (known, cells) => !cells.some((cell) => fails(known, cell));
const isSure = (step) => plan.questions[step.question].sure;
const isRepair = (step) => plan.questions[step.question].action !== null;
const failed = (step) => isRepair(step) && step.answers[0] === 1;
const kindOf = (node) => node.status ?? (isRepair(node) ? "repair" : "question");

// The answers that each question may still have, given the path and each only_if.
function knownFrom(path) {
  return narrowed(new Map(path.map((step) => [step.question, step.answers])));
}

function narrowed(known) {
  for (const { question, rows } of plan.onlyIfs) {
    const notApplicable = plan.questions[question].size;
    const answers = left(known, question);
    if (!rows.some((cells) => isLive(known, cells))) {
      known.set(question, answers.filter((a) => a === notApplicable));
    } else if (rows.some((cells) => cells.every((cell) => holds(known, cell)))) {
      known.set(question, answers.filter((a) => a !== notApplicable));
    }
  }
  return known;
}

// Whether one of the rows holds whatever the open answers are. False if that is too hard to show.
function covered(known, rows) {
  const stack = [known];
  for (let work = 200000; stack.length; work -= 100 + rows.length + known.size) {
    const part = stack.pop();
    if ([...part.values()].some((answers) => !answers.length)) continue;
    const live = rows.filter((cells) => isLive(part, cells));
    if (work < 0 || !live.length) return false;
    const open = live.map((cells) => cells.find((cell) => !holds(part, cell)));
    if (open.includes(undefined)) continue;
    for (const inside of [true, false]) {
      const answers = leftFor(part, open[0]).filter((a) => cellSets[open[0]].has(a) === inside);
      stack.push(narrowed(new Map(part).set(plan.cells[open[0]].question, answers)));
    }
  }
  return true;
}

// A class's rows beside the answers, the best fit first.
function rowsAgainst(known, index) {
  const rows = plan.classes[index].rows.map(({ note, cells }) => ({
    note,
    cells,
    met: cells.filter((cell) => holds(known, cell)),
    against: cells.filter((cell) => fails(known, cell)),
    open: cells.filter((cell) => !holds(known, cell) && !fails(known, cell)),
  }));
  return rows.sort((a, b) => a.against.length - b.against.length || a.open.length - b.open.length);
}

// The steps that speak for a class and those that speak against it, each the strongest first.
function weighed(index, path) {
  const steps = path
    .map((step) => ({ ...step, ...plan.classes[index].signs[[step.question, ...step.answers]] }))
    .filter((step) => step.words)
    .sort((a, b) => b.ratio - a.ratio);
  return [steps.filter((step) => step.ratio > 1), steps.filter((step) => step.ratio < 1).reverse()];
}

// For each step of the path, the classes that it rules out.
function ruledOut(path) {
  const stepOf = new Map(path.map((step, number) => [step.question, number]));
  const known = knownFrom(path.filter(isSure));
  // A question that was never asked is n/a from the last answer that its only_if rests on.
  for (const { question, rows } of plan.onlyIfs) {
    const steps = rows.flat().map((cell) => stepOf.get(plan.cells[cell].question) ?? 0);
    if (!stepOf.has(question)) stepOf.set(question, steps.reduce((a, b) => Math.max(a, b), 0));
  }
  const failsAt = (cell) => (fails(known, cell) ? stepOf.get(plan.cells[cell].question) : Infinity);
  const found = path.map(() => []);
  plan.classes.forEach(({ label, rows, fallbacks }, index) => {
    const ways = [...rows.map((row) => row.cells), ...fallbacks];
    const refutes = (step) => failed(step) && plan.questions[step.question].surelyFixes.includes(index);
    const refuted = path.some(refutes) ? path.findIndex(refutes) : Infinity;
    const ends = ways.map((cells) => Math.min(refuted, ...cells.map(failsAt)));
    found[ends.reduce((a, b) => Math.max(a, b), -1)]?.push(label);
  });
  return found;
}
