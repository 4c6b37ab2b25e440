// The answer to a question that takes a number. The server reads it, with any unit that is typed.

import { button, el, fill, idOf, words } from "./dom.js";

/** `unknown` is the button for "I don't know". */
export function number(question, give, unknown) {
  const hint = el("p.hint", `Give ${question.takes}.`);
  const problem = el("p.problem", { role: "alert" });
  const [low, high] = ["Your answer", "Up to"].map((name) =>
    el("input", {
      "aria-label": name,
      "aria-describedby": `${idOf(hint)} ${idOf(problem)}`,
      inputmode: question.signed ? "text" : "decimal", // A phone's number pad has no minus.
      autocomplete: "off",
      enterkeyhint: "go",
    }),
  );
  low.value = question.values?.join(" or ") ?? "";
  const upTo = el("span.up-to", { hidden: "" }, "to", high);
  const toggle = button("outline", () => giveRange(upTo.hidden), "Give a range");
  toggle.ariaPressed = false;

  function giveRange(isOn) {
    toggle.ariaPressed = isOn;
    upTo.hidden = !isOn;
    (isOn && low.value ? high : low).focus();
  }

  function refuse(message, field = low) {
    fill(problem, message);
    field.ariaInvalid = true;
    field.focus();
  }

  function onsubmit(event) {
    event.preventDefault();
    const fields = upTo.hidden ? [low] : [low, high];
    low.ariaInvalid = high.ariaInvalid = null;
    const empty = fields.find((each) => !each.value.trim());
    if (empty) refuse("Type a number first.", empty);
    else give([fields.map((each) => each.value.trim()).join(" to ")], refuse);
  }

  const amount = el("div.amount", low, upTo, question.unit && words("span.unit", question.unit));
  return [
    el("form.number", { onsubmit }, amount, el("button.solid", "Continue"), hint, problem),
    el("div.options", unknown, toggle),
  ];
}
