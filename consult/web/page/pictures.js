// The author's pictures. One that cannot be loaded leaves no hole.

import { button, el, spoken, words } from "./dom.js";
import { openSheet } from "./sheet.js";

const MOST_IN_A_GALLERY = 4;

/** A picture beside words that say the same, so it needs none of its own. */
export function image(picture, alt = "") {
  const onerror = ({ target }) => (target.closest("figure") ?? target).remove();
  return picture && el("img", { loading: "lazy", src: picture.src, alt, onerror });
}

/** The first few, each of which opens them all at full size. */
export function gallery(pictures, title) {
  const enlarge = () => showPictures(title, pictures);
  const figures = pictures
    .slice(0, MOST_IN_A_GALLERY)
    .map((each) => figure(each, button("zoom", enlarge, image(each), spoken(`Enlarge: ${title}`))));
  const more = pictures.length > figures.length;
  return [
    figures.length && el("div.gallery", figures),
    more && button("link", enlarge, `All ${pictures.length} pictures`),
  ];
}

/** Each picture may have a `label`, which says what it stands for. */
export function showPictures(title, pictures) {
  const figures = pictures.map((each) => figure(each, image(each, each.label ?? title)));
  openSheet(title, el("div.enlarged.stack", figures));
}

function figure({ label, caption, credit }, content) {
  const lines = [label && el("strong", label), caption && el("span", caption), creditOf(credit)];
  return el("figure", content, lines.some(Boolean) && words("figcaption", lines));
}

export function creditOf(credit) {
  return credit && words("small.credit", credit);
}
