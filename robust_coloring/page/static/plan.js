// The second step: the run, and then the plan with the tools to change it.

import { board } from "./board.js";
import { button, counted, h, menu } from "./dom.js";
import { findings, keys, selection } from "./findings.js";
import { reveal } from "./moving.js";
import { act, solve, state, update } from "./state.js";

function progress({ isRepair, seconds, limit, found, foundAt }) {
  const standing = found
    ? `${counted(found, "plan")} found so far. The best came after ${foundAt.toFixed(0)} s.`
    : "Looking for a plan that keeps every rule.";
  return h(
    "main",
    { id: "run" },
    h(
      "section.card",
      {},
      h("h1", {}, isRepair ? "Repairing around your changes" : "Making the plan"),
      h("progress", limit ? { max: limit, value: seconds, "aria-label": "Time used" } : { "aria-label": "Working" }),
      h("p", { id: "standing" }, standing),
      h("p.quiet", {}, `${seconds.toFixed(0)} s${limit ? ` of ${limit}` : ""}`),
      button(found ? "Stop, and take the best so far" : "Stop", () => act("stop"), { id: "stop" }),
    ),
  );
}

const failure = (view) => h("p.note.broken", { id: "failure", role: "alert" }, view.failure);

function searchBox(view) {
  const oninput = ({ target }) => {
    update({ search: target.value });
    document.querySelector(".item.found")?.scrollIntoView({ block: "nearest" });
  };
  const onkeydown = (event) => {
    const first = document.querySelector(".item.found");
    if (event.key !== "Enter" || !first) return;
    event.preventDefault();
    reveal(first.dataset.label);
  };
  const placeholder = `Find among ${counted(view.plan.labels.length, view.words.vertex, view.words.vertices)}`;
  const about = { id: "search", type: "search", placeholder, "aria-label": placeholder, autocomplete: "off" };
  return h("input", { ...about, value: state.search, oninput, onkeydown });
}

function tools(view) {
  const { rounds, undo } = view.plan;
  const choices = rounds.map((_, round) => [String(round), `Round ${round + 1}`]);
  const round = menu({ "aria-label": "Round" }, choices, String(state.round), (chosen) => update({ round: +chosen }));
  const disabled = !view.inputs.isReady;
  const repair = { id: "repair", disabled, title: "Keeps what you moved or pinned, and moves few others" };
  return h(
    "div.row.tools",
    {},
    searchBox(view),
    h("span", {}, rounds.length > 1 && round),
    h("span.spacer", {}),
    button("Undo", () => act("undo"), { id: "undo", disabled: !undo, title: undo }),
    rounds.length === 1 && button("Repair around my changes", () => solve("repair"), repair),
    button("New plan", () => solve("solve"), { disabled, title: "Keeps only what you pinned. It can be undone" }),
    h("a.button.primary", { href: view.plan.judged ? "#keep" : null }, "Keep it"),
  );
}

export function planStep(view) {
  if (view.run) return progress(view.run);
  if (!view.plan) {
    const back = h("a.button.primary", { href: "#files" }, "Change the rules");
    return h("main", { id: "run" }, h("section.card", {}, h("h1", {}, "There is no plan"), failure(view), back));
  }
  state.round = Math.min(state.round, view.plan.rounds.length - 1);
  return h(
    "main.split",
    { id: "changes" },
    h("div.desk", {}, tools(view), h("div", {}, view.failure && failure(view)), board(view), keys(view)),
    h("aside", { "aria-label": "How the plan fares" }, findings(view), selection(view)),
  );
}
