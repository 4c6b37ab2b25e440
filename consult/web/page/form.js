// What it takes to answer one question, whether it is the next one or one that was picked.

import { choices } from "./choices.js";
import { add } from "./consultation.js";
import { button, el, words } from "./dom.js";
import { number } from "./number.js";
import { gallery } from "./pictures.js";
import { advice, linked, paragraph } from "./prose.js";

/** A repair's heading is what to do, unless that has steps or commands. */
export function headingOf({ ask, action }) {
  if (!action) return ask;
  return isOneParagraph(action) ? linked(action[0].parts) : "Try this";
}

export function setupOf({ setup }) {
  return setup && el("p.setup", el("strong", "First: "), words("span", setup));
}

export function form(question) {
  const { id, ask, action, kind } = question;
  const give = (values, onRefusal) => add(question.event, id, values, onRefusal);
  const unknown = button("outline", () => give([]), action ? "I can’t do that" : "I don’t know");
  return [
    action && !isOneParagraph(action) && advice(action),
    paragraph("p.help", question.help),
    gallery(question.pictures, ask),
    action && el("p.prompt", "Did that fix it?"),
    (kind === "number" ? number : choices)(question, give, unknown),
  ];
}

function isOneParagraph(blocks) {
  return blocks.length === 1 && blocks[0].kind === "text";
}
