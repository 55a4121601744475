// Moving a card: by dragging it, or by lifting it with the keyboard and putting it down.

import { colorsOf } from "./colors.js";
import { act, state, update } from "./state.js";

const SLACK = 5; // pixels that the pointer may stray in a click
const EDGE = 48; // pixels from the board's edge at which a drag scrolls it
const STEPS = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -1, ArrowDown: 1 };

const columns = () => [...document.querySelectorAll(".column")];
const cardsIn = (parent) => [...parent.querySelectorAll(".item")];
const placeOf = (element) => Number(element.closest(".column").dataset.place);

export function reveal(label) {
  const card = cardsIn(document).find((each) => each.dataset.label === label);
  update({ selected: label, target: null });
  card?.focus();
}

export async function move(label, place) {
  const color = colorsOf(state.view.plan)[place];
  state.target = null;
  await act("move", { round: state.round, label, color });
  reveal(label);
}

export const togglePin = (label) => act("pin", { label, is_pinned: !state.view.plan.pinned.includes(label) });

function columnAfter(place, key) {
  const all = columns();
  const across = all.filter((column) => column.offsetTop === all[0].offsetTop).length;
  if (key === "Home") return 0;
  if (key === "End") return all.length - 1;
  const next = place + STEPS[key] * (key === "ArrowUp" || key === "ArrowDown" ? across : 1);
  return next in all ? next : place;
}

function cardAfter(card, key) {
  if (key === "ArrowUp" || key === "ArrowDown") {
    const all = cardsIn(document);
    return all[all.indexOf(card) + STEPS[key]];
  }
  const filled = columns().filter((column) => cardsIn(column).length);
  const own = card.closest(".column");
  const beside = cardsIn(filled[filled.indexOf(own) + STEPS[key]] ?? own);
  return beside[Math.min(cardsIn(own).indexOf(card), beside.length - 1)];
}

export function onCardKey(event) {
  const { key, target: card } = event;
  const { label } = card.dataset;
  const isLifted = state.target != null;
  if (label == null || event.ctrlKey || event.metaKey || event.altKey) return;
  if (isLifted && (key in STEPS || key === "Home" || key === "End")) {
    update({ target: columnAfter(state.target, key) });
    columns()[state.target].firstChild.scrollIntoView({ block: "nearest" });
  } else if (key in STEPS) {
    cardAfter(card, key)?.focus();
  } else if (key === " " || key === "Enter") {
    if (isLifted) move(label, state.target);
    else update({ selected: label, target: placeOf(card) });
  } else if (key.toLowerCase() === "p") {
    togglePin(label);
  } else {
    if (key === "Escape" || key === "Tab") update({ target: null });
    return;
  }
  event.preventDefault();
}

export async function onShortcut(event) {
  const isUndo = (event.ctrlKey || event.metaKey) && !event.shiftKey && event.key === "z";
  if (!isUndo || !document.getElementById("board") || event.target.matches("input")) return;
  const { label } = event.target.dataset;
  event.preventDefault();
  await act("undo");
  if (label != null) reveal(label);
}

export function onCardPress(pressed) {
  const card = pressed.target.closest(".item");
  // A finger scrolls the board, and moves a card with the menu at the side.
  if (!card || pressed.button !== 0 || pressed.pointerType === "touch") return;
  const { label } = card.dataset;
  const board = pressed.currentTarget;
  const drag = new AbortController();
  const listen = (type, listener) => addEventListener(type, listener, { signal: drag.signal });
  let pointer = pressed;
  let ghost = null;

  function aim() {
    const column = document.elementFromPoint(pointer.clientX, pointer.clientY)?.closest(".column");
    const target = column ? placeOf(column) : -1;
    ghost.style.translate = `${pointer.clientX - 24}px ${pointer.clientY - 14}px`;
    if (target !== state.target) update({ selected: label, target });
  }

  function scroll() {
    if (drag.signal.aborted) return;
    const { top, bottom } = board.getBoundingClientRect();
    board.scrollTop += (Math.max(0, pointer.clientY - bottom + EDGE) - Math.max(0, top + EDGE - pointer.clientY)) / 3;
    aim();
    requestAnimationFrame(scroll);
  }

  function end(isDropped) {
    drag.abort();
    ghost?.remove();
    if (ghost && isDropped && state.target >= 0) move(label, state.target);
    else reveal(label);
  }

  listen("pointermove", (event) => {
    pointer = event;
    if (ghost) return aim();
    if (Math.hypot(event.clientX - pressed.clientX, event.clientY - pressed.clientY) < SLACK) return;
    ghost = Object.assign(document.createElement("div"), { className: "ghost", textContent: label });
    document.body.append(ghost);
    scroll();
  });
  listen("pointerup", () => end(true));
  listen("pointercancel", () => end(false));
  listen("keydown", (event) => event.key === "Escape" && end(false));
}
