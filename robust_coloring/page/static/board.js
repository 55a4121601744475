// The plan as cards in columns.

import { colorsOf, isOfRound, titleOf } from "./colors.js";
import { capitalized, h } from "./dom.js";
import { onCardKey, onCardPress } from "./moving.js";
import { state, update } from "./state.js";

const MOST_AT_EASE = 100; // cards; more are set closer together

const drawn = new Map(); // each label's last card, which need not be drawn again while it looks the same

const plain = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();

/** What is to be shown on each card, by its label. */
function marksOf(plan) {
  const marks = new Map(plan.labels.map((label) => [label, { classes: new Set(), words: [] }]));
  const mark = (label, name, words) => {
    marks.get(label)?.classes.add(name);
    if (words) marks.get(label)?.words.push(words);
  };
  for (const [label, round, isRule, text] of plan.judged?.marks ?? []) {
    if (isOfRound(round)) mark(label, isRule ? "breaks" : "misses", text);
  }
  for (const move of plan.changes) if (isOfRound(move.round)) mark(move.label, "moved", `was in ${titleOf(move.from)}`);
  for (const move of plan.last?.moves ?? []) if (isOfRound(move.round)) mark(move.label, "fresh");
  for (const label of plan.pinned) mark(label, "pinned", "pinned");
  const wanted = plain(state.search.trim());
  for (const label of wanted ? plan.labels : []) mark(label, plain(label).includes(wanted) ? "found" : "faded");
  if (state.selected != null) mark(state.selected, state.target == null ? "selected" : "lifted");
  return marks;
}

export function board(view) {
  const { plan, words } = view;
  const marks = marksOf(plan);
  const notes = new Map(plan.judged?.labelNotes);
  const colorNotes = new Map(Object.entries(plan.judged?.colorNotes[state.round] ?? {}));
  const members = new Map(colorsOf(plan).map((color) => [color, []]));
  plan.rounds[state.round].forEach((color, place) => members.get(color).push(plan.labels[place]));
  const inTabOrder = marks.has(state.selected) ? state.selected : [...members.values()].flat()[0];

  const card = (label) => {
    const { classes, words } = marks.get(label);
    const look = JSON.stringify([...classes, words, label === inTabOrder, notes.get(label)]);
    if (drawn.get(label)?.look === look) return drawn.get(label).card;
    const attributes = {
      type: "button",
      class: [...classes].join(" "),
      title: words.join("\n") || null,
      tabindex: label === inTabOrder ? "0" : "-1",
      "data-label": label,
      "aria-describedby": "keys",
      onfocus: () => state.selected === label || update({ selected: label, target: null }),
    };
    const item = h("button.item", attributes, h("span", {}, label), notes.has(label) && h("small", {}, notes.get(label)));
    drawn.set(label, { look, card: h("li", { "data-key": label }, item) });
    return drawn.get(label).card;
  };
  const column = ([color, labels], place) =>
    h(
      "section.column",
      { class: place === state.target ? "target" : null, "data-place": String(place), "aria-label": titleOf(color) },
      h("h2", {}, h("span", {}, titleOf(color)), h("span.count", {}, labels.length)),
      h("div.notes", {}, colorNotes.get(color)?.map((text) => h("p", { title: text }, text))),
      h("ul", {}, labels.map(card)),
    );
  const look = [plan.labels.length > MOST_AT_EASE && "dense", !plan.judged && "unfit"].filter(Boolean).join(" ");
  const attributes = { id: "board", class: look, role: "application", "aria-label": capitalized(words.colors) };
  return h("div", { ...attributes, onkeydown: onCardKey, onpointerdown: onCardPress }, [...members].map(column));
}
