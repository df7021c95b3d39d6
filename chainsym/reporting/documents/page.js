// Choosing a statement opens its panel, and lights up what it rests on and what rests on it.
const marks = [...document.querySelectorAll(".mark")];
const statements = new Map(
  marks.map((mark) => [mark.hash.slice(1), { mark, parts: [mark], sources: [], users: [] }]),
);
for (const statement of statements.values()) {
  for (const source of statement.mark.dataset.from.split(" ").map((id) => statements.get(id))) {
    if (!source) continue;
    statement.sources.push(source);
    source.users.push(statement);
  }
}
for (const formula of document.querySelectorAll(".formula")) {
  for (const id of formula.dataset.is.split(" ")) statements.get(id)?.parts.push(formula);
}
let chosen = null;

function reached(start, direction) {
  const found = new Set(start[direction]);
  for (const statement of found) statement[direction].forEach((next) => found.add(next));
  return found;
}

function light(statement, isOn) {
  const groups = {
    chosen: [statement],
    above: reached(statement, "sources"),
    beneath: reached(statement, "users"),
  };
  for (const [name, group] of Object.entries(groups)) {
    for (const member of group) member.parts.forEach((part) => part.classList.toggle(name, isOn));
  }
  statement.mark.setAttribute("aria-expanded", isOn);
  document.getElementById(statement.mark.hash.slice(1)).classList.toggle("open", isOn);
}

function choose(statement) {
  // A panel that closes further up must not move the formula from under the pointer.
  const top = statement?.mark.getBoundingClientRect().top;
  if (chosen) light(chosen, false);
  chosen = statement;
  if (!statement) return;
  light(statement, true);
  scrollBy(0, statement.mark.getBoundingClientRect().top - top);
  statement.mark.focus({ preventScroll: true });
}

function goTo(statement) {
  if (!statement) return;
  choose(statement);
  // The parts of a long document get their true heights only as they come into view.
  let frames = 3;
  (function settle() {
    statement.mark.scrollIntoView({ block: "start" });
    if (frames--) requestAnimationFrame(settle);
  })();
}

document.addEventListener("click", (event) => {
  const link = event.target.closest("a");
  const formula = event.target.closest(".formula");
  if (link?.matches(".mark") || (formula && !link && getSelection().isCollapsed)) {
    event.preventDefault();
    const ids = link ? [link.hash.slice(1)] : formula.dataset.is.split(" ");
    const here = ids.map((id) => statements.get(id));
    choose(here[here.indexOf(chosen) + 1]);
  } else if (link?.hash === location.hash) {
    requestAnimationFrame(follow);
  }
});
document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.key === "Escape") choose(null);
  const step = { j: 1, k: -1 }[event.key];
  if (!step) return;
  const place = marks.indexOf(chosen?.mark ?? document.activeElement);
  goTo(statements.get(marks[place + step]?.hash.slice(1)));
});

function follow() {
  goTo(statements.get(location.hash.slice(1)));
}
addEventListener("hashchange", follow);
document.body.classList.add("scripted");
follow();
