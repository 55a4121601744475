// The last step: the files to take away.

import { counted, h } from "./dom.js";
import { begin, fetched, state, update } from "./state.js";
import { unusedWarning } from "./tables.js";

/** It is fetched first, so that a failure is told on the page. */
async function save(event, name) {
  const { href } = event.currentTarget;
  event.preventDefault();
  begin();
  try {
    const address = URL.createObjectURL(await (await fetched(href)).blob());
    Object.assign(document.createElement("a"), { href: address, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(address), 60_000);
  } catch (error) {
    state.error = error.message;
  }
  update({ waiting: state.waiting - 1 });
}

const link = (tag, name, text) =>
  h(tag, { href: `kept/${encodeURIComponent(name)}`, download: name, onclick: (event) => save(event, name) }, text);

export function keepStep(view) {
  const { command, plan } = view;
  const { kept, words, isSolvedAgain, brokenCount } = plan.judged;
  const [[everything], ...parts] = kept;
  const settings = parts.find(([name]) => name.endsWith("-settings.txt"))[0];
  const effect = isSolvedAgain
    ? "This makes the same plan again."
    : "A search would not end at this very plan, so this reads it from the workbook and judges it. Without --check, it searches afresh.";
  return h(
    "main",
    { id: "kept" },
    h("h1", {}, "Keep your work"),
    h("p.quiet", {}, "The page stores nothing. To carry on another day, drop the saved file on it."),
    brokenCount > 0 && h("p.note.broken", {}, `This plan breaks ${counted(brokenCount, "rule")}.`),
    unusedWarning(view),
    h("p", {}, link("a.button.primary", everything, "Save everything in one file")),
    h(
      "section.card",
      {},
      h("h2", {}, "Or one at a time"),
      h("ul", {}, parts.map(([name, about]) => h("li", {}, h("span", {}, about), link("a", name, name)))),
    ),
    h(
      "details.card",
      {},
      h("summary", {}, "From the command line"),
      h("p", {}, `Run it in a folder with these files. ${effect}`),
      h("pre", {}, `robust-coloring ${command} @${settings}`),
      h("pre.quiet", {}, words.join("\n")),
    ),
  );
}
