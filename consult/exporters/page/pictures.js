// Links and pictures. Each picture's address is kept once, however often it is shown.

const addresses = new Map(plan.pictures);

// Every second part is an http or https address.
function linked(parts) {
  const link = (href) =>
    Object.assign(element("a", "", href), { href, target: "_blank", rel: "noreferrer" });
  return parts.map((part, n) => (n % 2 ? link(part) : part));
}

function figure({ file, caption, legend }) {
  const image = Object.assign(element("img"), {
    alt: caption ?? "A picture",
    referrerPolicy: "no-referrer",
    src: addresses.get(file),
  });
  return element("figure", "", image, element("figcaption", "", ...linked(legend)));
}

function gallery(pictures) {
  const figures = pictures.filter(({ file }) => addresses.has(file)).map(figure);
  return figures.length ? [element("div", "gallery", ...figures)] : [];
}

// An answer's button with its pictures and help. A click on a picture gives that answer too.
function illustrated(button, { help, pictures = [] } = {}) {
  const words = help ? [element("p", "aside", ...linked(help))] : [];
  const made = element("div", "choice", button, ...gallery(pictures), ...words);
  for (const image of made.querySelectorAll("img")) image.onclick = button.onclick;
  return made;
}
