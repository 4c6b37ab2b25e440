// A panel over the page. Sheets stack, and Escape or a click outside closes the top one.

import { button, el, idOf, spoken } from "./dom.js";

export function openSheet(title, ...contents) {
  const heading = el("h2", { dir: "auto", tabindex: -1, autofocus: "" }, title);
  const sheet = el(
    "dialog.sheet",
    { "aria-labelledby": idOf(heading), onclose: () => sheet.remove() },
    el(
      "div.sheet-head",
      heading,
      button("close", () => sheet.close(), spoken("Close")),
    ),
    el(
      "div.sheet-body.stack",
      { tabindex: 0, role: "group", "aria-labelledby": heading.id },
      contents,
    ),
    el("div.messages", { role: "alert" }),
  );
  // A selection that is dragged out of the sheet also ends in a click on the backdrop.
  let pressed;
  sheet.addEventListener("pointerdown", (event) => (pressed = event.target));
  sheet.addEventListener("click", (event) => {
    if (event.target === sheet && pressed === sheet && event.detail < 2) sheet.close();
  });
  document.body.append(sheet);
  sheet.showModal();
}

export function closeSheets() {
  for (const sheet of document.querySelectorAll("dialog")) sheet.remove();
}
