// The plan drawn as a tree. A plan shares its nodes, so the tree is grown only as far as it is
// shown. Nothing here recurses, since a plan may be thousands of questions deep.

const BOX = { width: 184, height: 66, column: 220, row: 74, margin: 4 };
const FIRST_LEAVES = 8;
const WHOLE_TREE_LEAVES = 40;

const root = { node: plan.nodes[0], chance: 1, depth: 0, children: [] };

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

function percent(chance) {
  if (chance <= 0.005) return "<1%";
  return chance >= 0.995 && chance < 1 - 1e-9 ? ">99%" : `${Math.round(100 * chance)}%`;
}

const amount = (number) => String(Number(number.toPrecision(6)));

function grow(twig) {
  if (!twig.children.length) {
    twig.children = (twig.node.arrows ?? []).map((arrow) => ({
      node: plan.nodes[arrow.to],
      arrow,
      parent: twig,
      chance: twig.chance * arrow.chance,
      depth: twig.depth + 1,
      children: [],
    }));
  }
  return twig.children;
}

// A small tree is shown whole, and a large one from its top.
function growTop() {
  const sizes = [];
  for (let n = plan.nodes.length - 1; n >= 0; n--) {
    sizes[n] = plan.nodes[n].arrows?.reduce((sum, arrow) => sum + sizes[arrow.to], 0) ?? 1;
  }
  const most = sizes[0] <= WHOLE_TREE_LEAVES ? Infinity : FIRST_LEAVES;
  const queue = [root];
  for (let next = 0; next < queue.length && queue.length - next < most; next++) {
    queue.push(...grow(queue[next]));
  }
}

// Each twig stands level with its first child, so the start is always at the top left.
function laidOut() {
  const twigs = [];
  let row = 0;
  for (const stack = [root]; stack.length; ) {
    const twig = stack.pop();
    twig.x = BOX.margin + twig.depth * BOX.column;
    twig.y = BOX.margin + row * BOX.row;
    if (!twig.children.length) row++;
    twigs.push(twig);
    stack.push(...[...twig.children].reverse());
  }
  return twigs;
}

function pathTo(twig) {
  const path = [];
  for (; twig.parent; twig = twig.parent) path.push(stepFrom(twig.parent.node, twig.arrow));
  return path.reverse();
}

function stepFrom(node, { answers, text }) {
  return { question: node.question, cost: node.cost, answers, text };
}

// The twigs along a path. The last is missing if its answer fits no class.
function twigsOn(path) {
  const twigs = [root];
  for (const step of path) {
    const next = grow(twigs.at(-1)).find(({ arrow }) => arrow.answers.includes(step.answers[0]));
    if (next) twigs.push(next);
  }
  grow(twigs.at(-1));
  return twigs;
}

function shape(tag, attributes) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  return made;
}

function link(twig, taken) {
  const [from, to] = [twig.parent.y + BOX.height / 2, twig.y + BOX.height / 2];
  const start = twig.parent.x + BOX.width;
  const middle = (start + twig.x) / 2;
  const bend = `H${middle - 8} q8 0 8 8 V${to - 8} q0 8 8 8`;
  return shape("path", {
    d: `M${start} ${from} ${to > from ? bend : ""} H${twig.x}`,
    class: taken ? "taken" : "",
    "stroke-width": 1.5 + 4 * twig.chance,
  });
}

function box(twig, goTo) {
  const { node, arrow, chance } = twig;
  const words = node.headline ?? plan.questions[node.question].ask;
  const figures = [percent(chance)];
  if (node.arrows) figures.push(`cost ${amount(node.cost)}`);
  if (node.arrows && !twig.children.length) figures.push("more \u203a");
  const made = element(
    "button",
    `box ${kindOf(node)}`,
    element("b", "", arrow?.text ?? "Start"),
    element("span", "", words),
    element("small", "", figures.join(" \u00b7 ")),
  );
  made.title = arrow ? `${arrow.text}\n${words}` : words;
  const place = { left: twig.x, top: twig.y, width: BOX.width, height: BOX.height };
  for (const [name, pixels] of Object.entries(place)) made.style[name] = `${pixels}px`;
  made.onclick = () => goTo(pathTo(twig));
  return made;
}

function drawTree(frame, way, goTo) {
  const taken = new Set(way);
  const twigs = laidOut();
  const extent = (axis) => twigs.reduce((most, twig) => Math.max(most, twig[axis]), 0) + BOX.margin;
  const links = shape("svg", { width: extent("x") + BOX.width, height: extent("y") + BOX.height });
  const boxes = document.createDocumentFragment();
  for (const twig of twigs) {
    if (twig.parent && !taken.has(twig)) links.append(link(twig, false));
    const made = boxes.appendChild(box(twig, goTo));
    made.classList.toggle("taken", taken.has(twig));
    if (twig === way.at(-1)) made.setAttribute("aria-current", "step");
  }
  for (const twig of way.slice(1)) links.append(link(twig, true));
  frame.replaceChildren(links, boxes);
  const { x, y } = way.at(-1);
  frame.scrollTo(x + BOX.column - frame.clientWidth * 0.7, y + BOX.row - frame.clientHeight / 2);
}
