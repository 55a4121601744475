// The first step: dropping files, and saying what is wanted.

import { button, capitalized, h } from "./dom.js";
import { form } from "./form.js";
import { act, drop, refresh, solve, state } from "./state.js";
import { tableCard, unusedCard, unusedWarning } from "./tables.js";

function chooser(text) {
  const onchange = ({ target }) => drop([...target.files]).then(() => (target.value = ""));
  return h("label.button", {}, text, h("input.unseen", { type: "file", multiple: true, onchange }));
}

function choose(view, command) {
  const wouldLose = command !== view.command && (view.plan || Object.keys(view.inputs.settings).length > 1);
  if (!wouldLose || confirm("This forgets the settings and the plan. Go on?")) act("choose", { command });
}

function applications(view, withAbout) {
  const choice = ([command, title, about]) => {
    const text = [h("strong", {}, title), withAbout && h("span", {}, `${capitalized(about)}.`)];
    return button(text, () => choose(view, command), { "aria-pressed": String(command === view.command) });
  };
  return h("div.choices", { role: "group", "aria-label": "What to plan" }, view.boards.map(choice));
}

function welcome(view) {
  const [, main] = view.inputs.uses[0];
  return h(
    "main",
    { id: "welcome" },
    h("h1", {}, "What would you like to plan?"),
    applications(view, true),
    h(
      "div.dropzone",
      {},
      h("h2", {}, `Drop the ${main.toLowerCase()} here`),
      h("p.quiet", {}, `Excel or CSV files, up to ${view.limit.bytes >> 20} MB. To resume, drop what you kept last time.`),
      h("div.row", {}, chooser("Choose files"), button("Take an example", () => act("example"), { id: "example" })),
    ),
  );
}

function goOn(view) {
  const { isReady, problem, tables } = view.inputs;
  const isOfTable = tables.some((table) => table.problem);
  const make = { id: "solve", class: view.plan ? null : "primary", "aria-disabled": String(!isReady) };
  // It can always be clicked, since the click may be what sends the last setting.
  const start = () => refresh().then(() => state.view.inputs.isReady && solve("solve"));
  return h(
    "div.footer",
    {},
    h("div", { role: "status" }, problem && h("p.note.warning", {}, isOfTable ? "A file needs a look first." : problem)),
    h("div", {}, !problem && unusedWarning(view)),
    view.plan && h("a.button.primary", { href: "#plan" }, "Back to the plan"),
    button(view.plan ? "Make a new plan" : "Make the plan", start, make),
  );
}

export function filesStep(view) {
  const { files, settings, tables, unused, waiting } = view.inputs;
  if (!files.length && !waiting.length && !Object.keys(settings).length) return welcome(view);
  const clear = () => confirm("This forgets the files, the settings and the plan. Go on?") && act("clear");
  return h(
    "main.split",
    { id: "inputs" },
    h(
      "div.tables",
      {},
      h("div.row", {}, applications(view, false), h("span.spacer", {}), chooser("Add files"), button("Start afresh", clear)),
      h("div", {}, waiting.length > 0 && h("p.note", {}, `${waiting.join(", ")} will be opened once the rest is here.`)),
      tables.map((table) => tableCard(view, table)),
      unused.map((file) => unusedCard(view, file)),
    ),
    h("aside", { "aria-label": "Settings" }, h("div.scrolls", {}, h("h2", {}, "What you want"), form(view)), goOn(view)),
  );
}
