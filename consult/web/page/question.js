// The card with the next question.

import { add } from "./consultation.js";
import { button, el, words } from "./dom.js";
import { form, headingOf, setupOf } from "./form.js";
import { pickQuestion, why } from "./inquiries.js";
import { advice, paragraph } from "./prose.js";

export function questionCard({ question, offers, answers, leaders, red_flags }) {
  const { action, group } = question;
  const place = action ? "Something to try" : `Question ${answers.length + 1}`;
  return [
    red_flags.map(redFlag),
    offers.skip?.map(skipOffer),
    offers.guess?.map((each) => guessOffer(each, leaders)),
    el(
      "section.card.question.stack",
      el("p.eyebrow", place, group && [" · ", words("span", group.label)]),
      setupOf(question),
      el("h2", { dir: "auto", tabindex: -1 }, headingOf(question)),
      form(question),
      el(
        "div.tools",
        button("link", why, "Why this?"),
        button("link", pickQuestion, "Pick another question"),
        group && button("link", () => add("skip", group.id), `Skip “${group.label}”`),
        group && paragraph("p.hint", group.help),
      ),
    ),
  ];
}

function redFlag(subject) {
  return el("div.notice", el("div", words("strong", subject.label), advice(subject.advice)));
}

function skipOffer({ id, label }) {
  return notice(`Can’t tell about “${label}”?`, "Skip those questions", () => add("skip", id));
}

function guessOffer({ id, label }, leaders) {
  const chance = leaders.find((each) => each.id === id)?.chance;
  const text = `${label} is far ahead (${chance}), but to be sure takes many more questions.`;
  return notice(text, "Stop at this guess", () => add("guess"));
}

function notice(text, remedy, action) {
  return el("div.notice", el("p", text), button("outline", action, remedy));
}
