// Beside the board: what the last change did, how the plan fares, and the card that is selected.

import { colorsOf, isOfRound, titleOf } from "./colors.js";
import { button, capitalized, counted, h, menu } from "./dom.js";
import { move, reveal, togglePin } from "./moving.js";
import { state } from "./state.js";
import { unusedWarning } from "./tables.js";

const MOST_SHOWN = 6; // lines of a list, before the rest are folded away
const OUTDATED = "The files or rules have changed since this plan was made. It is judged by the new ones.";
const EFFECTS = { broke: "Breaks", worse: "Worse", mended: "Mended", better: "Better", changed: "Now" };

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
  const tag = kind === "broke" && !isRule ? EFFECTS.worse : EFFECTS[kind];
  return line(`${tone} ${kind}`, tag, capitalized(text), labels[0]);
}

/** Whether the last change has said this already. */
const isJustTold = (plan, text) => plan.last?.effects.some((each) => each.text.endsWith(text));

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

function standing({ plan, inputs }) {
  if (!plan.judged) {
    const advice = inputs.isReady ? "Repair it, or make a new plan." : h("a", { href: "#files" }, "Go to the files and rules.");
    return h("div.note.warning", { id: "misfit" }, h("p", {}, capitalized(plan.misfit).replace(/\.?$/, ".")), h("p", {}, advice));
  }
  const { goals, figures } = plan.judged;
  const broken = plan.judged.broken.filter(({ text }) => !isJustTold(plan, text));
  const goal = ([text, isMet]) => line(isMet ? "good" : "warning", isMet ? "Met" : "Not met", capitalized(text));
  return h(
    "div",
    { id: "standing" },
    h("h2", {}, "The whole plan"),
    plan.isOutdated && h("p.note", { id: "outdated" }, OUTDATED),
    plan.verdict && h("p.quiet", {}, plan.wasStopped && "You stopped the search. ", plan.verdict),
    list(broken.map(({ text, labels }) => line("broken", "Rule", capitalized(text), labels[0]))),
    h("ul.lines", {}, goals.map(goal)),
    h("dl", {}, figures.map(([name, text]) => h("div", {}, h("dt", {}, name), h("dd", {}, text)))),
  );
}

function verdict(judged) {
  if (!judged) return h("h2.warning", { id: "verdict" }, "This plan no longer fits the files and rules");
  const { brokenCount } = judged;
  const title = brokenCount ? `${counted(brokenCount, "rule is", "rules are")} broken` : "Every rule is kept";
  return h("h2", { id: "verdict", class: brokenCount ? "broken" : "good" }, title);
}

export function findings(view) {
  const { plan } = view;
  const changes = [h("h2", {}, `${counted(plan.changes.length, "change")} in all`), list(plan.changes.map((each) => moveLine(plan, each)))];
  const details = h(
    "div.scrolls",
    {},
    h("div", {}, unusedWarning(view)),
    h("div", { id: "last", role: "status" }, plan.last && lastChange(plan)),
    standing(view),
    h("section", { id: "moves" }, plan.changes.length > 0 && changes),
  );
  return [verdict(plan.judged), details];
}

export function keys({ plan, words }) {
  const colors = colorsOf(plan);
  const usual = `Drag any ${words.vertex} to another ${words.color}. Or use the arrow keys: Space lifts and puts down, and P pins.`;
  const aim = state.target in colors && `To ${titleOf(colors[state.target])}. Escape leaves it where it was.`;
  return h("p.quiet", { id: "keys", "aria-live": "polite" }, aim || usual);
}

export function selection({ plan }) {
  const label = state.selected;
  const place = plan.labels.indexOf(label);
  if (place < 0) return null;
  const colors = colorsOf(plan);
  const choices = colors.map((color, column) => [String(column), titleOf(color)]);
  const own = String(colors.indexOf(plan.rounds[state.round][place]));
  const faults = (plan.judged?.marks ?? []).filter(([whose, round]) => whose === label && isOfRound(round));
  const texts = faults.map(([, , , text]) => text).filter((text) => !isJustTold(plan, text));
  return h(
    "div.footer",
    {},
    h("h3", {}, label),
    h("ul.lines", {}, texts.map((text) => line("quiet", null, capitalized(text)))),
    h(
      "div.row",
      {},
      menu({ id: "destination", "aria-label": `Move ${label} to` }, choices, own, (chosen) => move(label, +chosen)),
      plan.rounds.length === 1 && button(plan.pinned.includes(label) ? "Unpin" : "Pin", () => togglePin(label), { id: "pin" }),
    ),
  );
}
