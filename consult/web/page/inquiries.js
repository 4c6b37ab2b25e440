// All that a person can open beside the consultation, each in a sheet.

import { add, drop, inquire, shown } from "./consultation.js";
import { button, el, spoken, words } from "./dom.js";
import { form, headingOf, setupOf } from "./form.js";
import { gallery } from "./pictures.js";
import { advice, explanation, folded, link } from "./prose.js";
import { classRow, questionRow } from "./rows.js";
import { searchable } from "./search.js";
import { openSheet } from "./sheet.js";

/** Puts any question, to answer it or to change its answer. */
export function ask(id) {
  inquire("question", { question: id }, (question) => {
    const forget = button("link", () => add("forget", id), "Take this answer back");
    openSheet(
      headingOf(question),
      question.said
        ? el("p.hint", "You said: ", words("strong", question.said))
        : setupOf(question),
      form(question),
      question.said && el("div.tools", forget),
    );
  });
}

export function why() {
  inquire("explanation", { about: "why" }, ({ page }) => {
    openSheet("Why this?", explained(page.paragraphs));
  });
}

/** A class, and why it is or is not the one. */
export function showClass({ id }) {
  inquire("explanation", { about: "why_not", classes: [id] }, ({ page }) => {
    const [subject] = page.classes;
    const about = [advice(subject.advice), moreAbout(subject)];
    const compareIt = () =>
      pickClass(`Compare ${subject.label} with…`, (b) => compare(id, b.id), id);
    openSheet(
      subject.label,
      gallery(subject.pictures, subject.label),
      explained(page.paragraphs),
      about.some(Boolean) && folded("If it is this", el("div.stack", about)),
      el("div.options", button("outline", compareIt, "Compare with…"), rejection(subject)),
    );
  });
}

export function compare(...classes) {
  inquire("explanation", { about: "differences", classes }, ({ page }) => {
    const sides = page.classes.map(({ label, pictures }, index) =>
      el(
        "div",
        el("h3", el("span.lead", `${"AB"[index]}:`), " ", words("span", label)),
        gallery(pictures.slice(0, 1), label),
      ),
    );
    openSheet("What tells them apart", el("div.sides", sides), explained(page.paragraphs));
  });
}

export function pickClass(title, action = showClass, without = null) {
  const draw = (card) => classRow(card, action);
  pick(title, { label: "Search by name", query: { among: "classes", without }, draw });
}

export function pickQuestion() {
  const draw = (question) => questionRow(question, ask);
  const query = { among: "questions" };
  pick("Pick a question", { label: "Search all questions", query, draw, hidesSome: true });
}

/** The lines of an explanation. Beside each that is about a question, a button puts it. */
export function explained(paragraphs) {
  const answered = new Set(shown.reply.page.answers.map((each) => each.id));
  return explanation(paragraphs, (id, text) =>
    button("link", () => ask(id), answered.has(id) ? "Change" : "Answer", spoken(`: ${text}`)),
  );
}

export function moreAbout({ link: address }) {
  return address && el("p.more", "More at ", link(address, address.split("/")[2]));
}

export function unreject(id) {
  drop((each) => each.event === "reject" && each.class === id);
}

function rejection({ id, chance }) {
  if (shown.reply.page.rejected.some((each) => each.id === id)) {
    return button("outline", () => unreject(id), "Bring it back");
  }
  return chance && button("outline", () => add("reject", id), "It is not this");
}

function pick(title, search) {
  inquire("search", search.query, (first) => {
    openSheet(title, searchable({ ...search, first, list: el("ul.rows") }));
  });
}
