// Beside the board: what the last change did, how the plan fares, and the card that is selected.

import { colorsOf, isOfRound, titleOf } from "./colors.js";
import { button, capitalized, counted, h, menu } from "./dom.js";
import { move, reveal, togglePin } from "./moving.js";
import { state } from "./state.js";

const MOST_SHOWN = 6; // lines of a list, before the rest are folded away
const EFFECTS = { broke: "Breaks", worse: "Worse", mended: "Mends", better: "Better", changed: "Now" };

function list(lines) {
  const rest = lines.slice(MOST_SHOWN);
  const folded = h("details", {}, h("summary", {}, `${rest.length} more`), h("ul.lines", {}, rest));
  return h("div", {}, h("ul.lines", {}, lines.slice(0, MOST_SHOWN)), rest.length > 0 && folded);
}

function line(tone, tag, text, label) {
  const words = label == null ? h("span", {}, text) : button(text, () => reveal(label), { class: "link" });
  return h("li", { class: tone }, tag && h("span.tag", {}, tag), words);
}

function effect({ kind, text, isRule, labels }) {
  const harm = isRule ? "broken" : "warning";
  const tone = kind === "mended" || kind === "better" ? "good" : harm;
  const tag = kind === "broke" && !isRule ? "Misses" : EFFECTS[kind];
  return line(tone, tag, capitalized(text), labels[0]);
}

function moveLine(plan, { round, label, from, to }) {
  const when = plan.rounds.length > 1 ? `Round ${round + 1}: ` : "";
  return line("move", null, `${when}${label}: ${titleOf(from)} → ${titleOf(to)}`, label);
}

function lastChange(plan) {
  const { told, moves, effects, figures } = plan.last;
  const isObvious = moves.length === 1 && told.includes(moves[0].label);
  const isHarmless = moves.length > 0 && !effects.length && !figures.length && plan.judged;
  return h(
    "section.last",
    {},
    h("h2", {}, told),
    !isObvious && moves.length > 0 && [h("h3", {}, counted(moves.length, "move")), list(moves.map((each) => moveLine(plan, each)))],
    list(effects.map(effect)),
    h("ul.lines", {}, figures.map(([name, before, now]) => line("quiet", null, `${name}: ${before} → ${now}`))),
    isHarmless && h("p.quiet", {}, "That breaks nothing, and mends nothing."),
  );
}

function standing(plan) {
  if (!plan.judged) {
    return h("div.note.warning", {}, h("h3", {}, "This plan does not fit the files and rules"), h("p", {}, plan.misfit));
  }
  const { broken, brokenCount, goals, figures } = plan.judged;
  const title = brokenCount ? `${counted(brokenCount, "rule is", "rules are")} broken` : "Every rule is kept";
  const goal = ([text, isMet]) => line(isMet ? "good" : "warning", isMet ? "Met" : "Not met", capitalized(text));
  return h(
    "div",
    { id: "standing" },
    h("h2.verdict", { class: brokenCount ? "broken" : "good" }, title),
    plan.verdict && h("p.quiet", {}, plan.wasStopped && "You stopped the search. ", plan.verdict),
    list(broken.map(({ text, labels }) => line("broken", "Rule", capitalized(text), labels[0]))),
    h("ul.lines", {}, goals.map(goal)),
    h("dl", {}, figures.map(([name, text]) => h("div", {}, h("dt", {}, name), h("dd", {}, text)))),
  );
}

export function findings({ plan }) {
  const changes = [h("h2", {}, `${counted(plan.changes.length, "change")} in all`), list(plan.changes.map((each) => moveLine(plan, each)))];
  return h(
    "div.scrolls",
    {},
    h("div", { id: "last", role: "status" }, plan.last && lastChange(plan)),
    standing(plan),
    h("section", { id: "moves" }, plan.changes.length > 0 && changes),
  );
}

export function selection({ plan, words }) {
  const label = state.selected;
  const place = plan.labels.indexOf(label);
  const colors = colorsOf(plan);
  const usual = `Drag any ${words.vertex} to another ${words.color}. Or use the arrow keys: Space lifts and puts down, and P pins.`;
  const aim = state.target in colors && `To ${titleOf(colors[state.target])}. Escape leaves it where it was.`;
  const keys = h("p.quiet", { id: "keys", "aria-live": "polite" }, aim || usual);
  if (place < 0) return h("div.footer", {}, keys);
  const choices = colors.map((color, column) => [String(column), titleOf(color)]);
  const own = String(colors.indexOf(plan.rounds[state.round][place]));
  const faults = (plan.judged?.marks ?? []).filter(([whose, round]) => whose === label && isOfRound(round));
  return h(
    "div.footer",
    {},
    keys,
    h("h3", {}, label),
    h("ul.lines", {}, faults.slice(0, 2).map(([, , , text]) => line("quiet", null, capitalized(text)))),
    h(
      "div.row",
      {},
      menu({ id: "destination", "aria-label": `Move ${label} to` }, choices, own, (chosen) => move(label, +chosen)),
      plan.rounds.length === 1 && button(plan.pinned.includes(label) ? "Unpin" : "Pin", () => togglePin(label), { id: "pin" }),
    ),
  );
}
