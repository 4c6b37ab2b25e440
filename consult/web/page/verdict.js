// The cards at the end: the verdict with its advice, what can be done next, and the reasons.

import { add, drop, restart } from "./consultation.js";
import { button, counted, el, fill, words } from "./dom.js";
import { ask, compare, explained, moreAbout, pickClass, showClass } from "./inquiries.js";
import { gallery } from "./pictures.js";
import { advice, folded } from "./prose.js";
import { classRows, questionRows } from "./rows.js";
import { openSheet } from "./sheet.js";

const BAD_FIT =
  "Even this explains the answers badly. It may be something that is not listed here.";
const STATUSES = {
  concluded: "Verdict",
  guessed: "Best guess",
  fixed: "Fixed",
  no_match: "No match",
  undecided: "Undecided",
};

export function verdictCards({ verdict, offers }) {
  const { status, chance, assumed, also_proven, rivals } = verdict;
  const also = status === "undecided" ? "Proven so far" : "Also proven";
  const caveat = chance ? `${chance} likely` : assumed && "by elimination";
  const again = button("link", restart, "Start again");
  return [
    el(
      `section.card.verdict.stack.${status}`,
      el("p.eyebrow", STATUSES[status], caveat && ` · ${caveat}`),
      el("h2", { dir: "auto", tabindex: -1 }, headline(verdict)),
      verdict.fits_badly && el("p.notice", BAD_FIT),
      findings(verdict),
      verdict.repair && part("What worked", advice(verdict.repair)),
      also_proven.map((each) => part(`${also}: ${each.label}`, about(each))),
      rivals.length > 0 && part("It may instead be", classRows(rivals, showClass)),
      el("div.options", nextSteps(offers)),
      el(
        "div.tools",
        button("link", () => print(), "Print"),
        sharing(),
        again,
      ),
    ),
    reasons(verdict),
  ];
}

function headline({ status, classes, total }) {
  if (status === "undecided") return "The answers leave it open";
  if (total === 1) return classes[0].label;
  if (status === "fixed") return "It works again";
  return total
    ? `${counted(total, "possibility", "possibilities")} fit`
    : "Nothing fits these answers";
}

function findings({ status, classes, total, advised }) {
  if (total === 1 && status !== "undecided") return about(classes[0]);
  const all = () => pickClass("All possibilities");
  const rest = total > classes.length && button("link", all, `See all ${total}`);
  if (advised) return [classes.map((each) => part(each.label, about(each))), rest];
  const title = status === "fixed" ? "The cause may have been" : "Still possible";
  return total > 0 && part(title, classRows(classes, showClass), rest);
}

function about(subject) {
  return [advice(subject.advice), gallery(subject.pictures, subject.label), moreAbout(subject)];
}

function part(title, ...contents) {
  return el("div.part.stack", words("h3", title), contents);
}

function nextSteps({ recheck, answer, go_on, verify, confirm, unskip = [], reject = [] }) {
  const step = (text, action) => button("outline", action, text);
  const rejection = ({ id, label }) =>
    step(reject.length > 1 ? `It is not ${label}` : "It is not this", () => add("reject", id));
  return [
    recheck && step("Recheck the answers in doubt", () => lookAgain(recheck)),
    answer && step("Go on with the questions", () => drop((each) => each.event === "guess")),
    go_on && step("Ask more, to be sure", () => add("go_on")),
    verify && step("Check what was assumed", () => add("verify")),
    confirm && step("Confirm with more questions", () => add("confirm")),
    unskip.map(({ id, label }) => step(`Ask about “${label}”`, () => add("unskip", id))),
    reject.map(rejection),
  ];
}

function lookAgain(questions) {
  if (questions.length === 1) ask(questions[0].id);
  else openSheet("The answers in doubt", questionRows(questions, ask));
}

function reasons({ reasons, eliminations, classes, rivals }) {
  const [one, other] = [...classes, ...rivals];
  const against = eliminations.map(([, ...lines]) => lines); // Without their heading.
  return el(
    "section.card.reasons.stack",
    el("h2.title", "Reasons"),
    explained(reasons.length ? reasons : eliminations),
    reasons.length && against.length && folded("What each answer went against", explained(against)),
    el(
      "div.tools",
      button("link", () => pickClass("Why not…"), "Why not something else?"),
      other && button("link", () => compare(one.id, other.id), "Compare"),
    ),
  );
}

/** Without https there is no clipboard, so the link is shown, ready to be copied. */
function sharing() {
  const label = el("span", { "aria-live": "polite" }, "Copy link");
  async function copy() {
    try {
      await navigator.clipboard.writeText(location.href);
      fill(label, "Link copied");
    } catch {
      const field = el("input", { readonly: "", value: location.href, "aria-label": "The link" });
      openSheet("Copy this link", field);
      field.focus();
      field.select();
    }
  }
  return button("link", copy, label);
}
