// A class or a question as one row of a list, which is a button.

import { button, el, words } from "./dom.js";
import { image } from "./pictures.js";

export function classRow(card, action) {
  const isOut = card.chance === null;
  const bar = el("span.bar");
  bar.style.setProperty("--share", card.chance === "proven" ? 1 : card.probability);
  return button(
    isOut ? "row.out" : "row",
    () => action(card),
    image(card.pictures[0]),
    el("span.words", words("span.label", card.label), !isOut && bar),
    el("span.chance", card.chance ?? "ruled out"),
  );
}

export function classRows(cards, action) {
  return el(
    "ul.rows",
    cards.map((card) => el("li", classRow(card, action))),
  );
}

export function questionRow({ id, ask, said, set_aside }, action) {
  return button(
    set_aside ? "row.out" : "row",
    () => action(id),
    el(
      "span.words",
      words(said ? "span.hint" : "span.label", ask),
      said && words("strong", said),
      set_aside && el("span.hint", "Set aside: it does not apply now."),
    ),
    el("span.action", said ? "Change" : "Answer"),
  );
}

export function questionRows(questions, action) {
  return el(
    "ul.rows",
    questions.map((each) => el("li", questionRow(each, action))),
  );
}
