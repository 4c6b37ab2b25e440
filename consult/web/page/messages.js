// What went wrong, with one thing to do about it. It is shown on whatever is on top.

import { button, el, fill } from "./dom.js";

const places = () => [...document.querySelectorAll(".messages")];

export function showMessage(text, remedy, action) {
  const offer = button("solid", action, remedy);
  fill(places().at(-1), el("div.message", el("p", text), offer));
  offer.focus();
}

export function clearMessages() {
  for (const place of places()) fill(place);
}
