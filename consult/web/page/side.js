// What stays in view beside the question: the candidates, and the answers so far.

import { add } from "./consultation.js";
import { button, counted, el, words } from "./dom.js";
import { ask, compare, pickClass, showClass, unreject } from "./inquiries.js";
import { image } from "./pictures.js";
import { classRows, questionRow } from "./rows.js";

const PICTURES_AT_A_GLANCE = 3;

const showAll = () => pickClass("All possibilities");

export function candidatesCard(reply) {
  const { leaders, answers } = reply.page;
  const [one, other] = leaders;
  return el(
    "section.card.candidates",
    el("h2.title", "Likeliest", el("span.hint", howMany(reply))),
    classRows(leaders, showClass),
    el(
      "div.tools",
      button("link", showAll, "See all"),
      other && button("link", () => compare(one.id, other.id), "Compare"),
      answers.length > 0 && button("link", () => add("guess"), "Guess now"),
    ),
  );
}

/** On a phone the candidates are below the question, so one line above it keeps them in view. */
export function glance(reply) {
  const { leaders, answers } = reply.page;
  const [leader] = leaders;
  const pictures = leaders.slice(0, PICTURES_AT_A_GLANCE).map((each) => image(each.pictures[0]));
  const isAhead = leader && answers.length > 0 && leader.probability !== leaders[1]?.probability;
  return button(
    "glance",
    showAll,
    pictures.some(Boolean) && el("span.faces", pictures),
    el(
      "span.words",
      el("strong", howMany(reply)),
      isAhead && words("span.label", `${leader.chance} · ${leader.label}`),
    ),
    el("span.action", "See all"),
  );
}

export function answersCard({ answers, skipped, rejected }) {
  const rows = [
    ...answers.map((each) => questionRow(each, ask)),
    ...skipped.map(({ id, label }) => undoRow("Skipped", label, () => add("unskip", id))),
    ...rejected.map(({ id, label }) => undoRow("It is not", label, () => unreject(id))),
  ];
  const list = el(
    "ol.rows",
    rows.map((row) => el("li", row)),
  );
  return rows.length > 0 && el("section.card.answers", el("h2.title", "Your answers"), list);
}

function undoRow(what, label, undo) {
  const text = el("span.words", el("span.hint", what), words("strong", label));
  return button("row", undo, text, el("span.action", "Undo"));
}

function howMany({ candidates: { length }, page: { classes } }) {
  if (length === classes) return counted(length, "possibility", "possibilities");
  return `${length.toLocaleString("en")} of ${classes.toLocaleString("en")} left`;
}
