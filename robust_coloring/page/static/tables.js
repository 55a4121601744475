// Each file, with a menu over each column, and with what its reader guessed or asks.

import { button, capitalized, counted, h, menu } from "./dom.js";
import { field } from "./form.js";
import { act } from "./state.js";

const NONE = { name: "", rest: "" };

function heading(view, file, option, ...more) {
  const use = (chosen) => act("use", { file, old: option, new: chosen });
  const uses = option ? view.inputs.uses : [["", "What is this file?"], ...view.inputs.uses];
  const remove = button("Remove", () => use(""), { class: "plain", "aria-label": `Remove ${file}` });
  const choice = menu({ "aria-label": `What ${file} is` }, uses, option, use);
  return h("div.row", {}, h("h2", {}, file), choice, more, h("span.spacer", {}), remove);
}

function meaningMenus(table, column, place) {
  const { option, file, cells } = table;
  const name = column.heading || `column ${place + 1}`;
  const mean = (old, chosen) => act("mean", { option, file, column: place, old, new: chosen });
  const one = (meaning, nothing) => {
    const entry = cells.menu.find((each) => each.name === meaning.name);
    const choices = [["", nothing], ...cells.menu.map((each) => [each.name, each.label])];
    const label = entry || !column.meanings.length ? `What ${name} means` : `What else ${name} means`;
    const attributes = { class: entry ? "chosen" : "spare", title: entry?.about, "aria-label": label };
    const onchange = ({ target }) => mean(meaning, { name: meaning.name, rest: target.value.trim() });
    const rest = { type: "text", value: meaning.rest, placeholder: entry?.rest, autocomplete: "off", onchange };
    return h(
      "div",
      {},
      menu(attributes, choices, meaning.name, (chosen) => mean(meaning, { name: chosen, rest: "" })),
      Boolean(entry?.rest || meaning.rest) && h("input", { ...rest, "aria-label": `${entry.label}, after ${name}` }),
    );
  };
  const entryOf = ({ name }) => cells.menu.find((each) => each.name === name);
  const roles = column.meanings.filter((each) => !entryOf(each).about);
  // A reader may also make something of a column by itself, as it names a period by its date.
  const derived = roles.slice(0, -1);
  const mayHaveMore = cells.menu.some((each) => each.about) && !roles.length;
  return h(
    "td",
    { class: column.isGuessed ? "guessed" : null },
    column.meanings.filter((each) => !derived.includes(each)).map((meaning) => one(meaning, "Not used")),
    derived.map((each) => h("small", {}, `Also goes into the ${entryOf(each).label.toLowerCase()}`)),
    (mayHaveMore || !column.meanings.length) && one(NONE, column.meanings.length ? "And also…" : "Not used"),
    column.isGuessed && h("span.tag", {}, "a guess"),
  );
}

function grid(table) {
  const { columns, rows } = table.cells;
  const style = (place) => ({ class: columns[place].meanings.length ? null : "quiet" });
  const head = h(
    "thead",
    {},
    h("tr", {}, columns.map((column, place) => meaningMenus(table, column, place))),
    h("tr", {}, columns.map((column, place) => h("th", { scope: "col", ...style(place) }, column.heading))),
  );
  const body = rows.slice(0, 5).map((row) => h("tr", {}, row.map((cell, place) => h("td", style(place), cell))));
  return h("div.wide", {}, h("table", {}, head, h("tbody", {}, body)));
}

function unknownNames(view, table) {
  const { option, file, unknownCount } = table;
  const row = ({ line, text, candidates }) => {
    const correct = (name) => act("correct", { option, file, line, text, name });
    const onchange = ({ target }) => {
      if (target.value) correct(target.value);
      target.value = "";
    };
    const other = { type: "text", list: `labels-${option}`, placeholder: "Another…", autocomplete: "off", onchange };
    return h(
      "li.row",
      {},
      h("span", {}, h("strong", {}, text), line != null && h("span.quiet", {}, ` in row ${line}`), " is"),
      candidates.map((name) => button(name, () => correct(name))),
      h("input", { ...other, "aria-label": `Who ${text} is` }),
      !table.problem && option === "input" && button("Nobody", () => correct(""), { class: "plain" }),
    );
  };
  return h(
    "div.note.warning.unknown",
    {},
    h("h3", {}, `${counted(unknownCount, "name is", "names are")} not on the list`),
    h("ul", {}, table.unknownNames.map(row)),
    h("datalist", { id: `labels-${option}` }, view.inputs.labels.map((label) => h("option", { value: label }))),
  );
}

function remarks(view, table) {
  const answer = (text, words) => button(capitalized(text), () => act("answer", { words }));
  const guess = ({ text, words }) =>
    h("div.note.warning.guess", {}, h("p", {}, text), words.length > 0 && answer("that is right", words));
  const tone = table.choices.length ? "warning" : "broken";
  const choices = h("div.row", {}, table.choices.map(({ text, words }) => answer(text, words)));
  const isOpen = table.choices.length > 0 || table.unknownCount > 0;
  const advice = h("p.quiet", {}, "Mend the file and drop it again, or use the menus to say what it is and how to read it.");
  return h(
    "div",
    {},
    table.isMissing && h("p.note.warning", {}, "This file is not here yet. Drop it, or remove it from the settings."),
    table.problem && h("div.note.problem", { class: tone, role: "alert" }, h("p", {}, table.problem), isOpen ? choices : advice),
    table.guesses.map(guess),
    table.unknownCount > 0 && unknownNames(view, table),
    table.warnings.map((text) => h("p.note", {}, text)),
  );
}

export function tableCard(view, table) {
  const { cells } = table;
  const isCut = cells && cells.columnCount > cells.columns.length;
  const size = cells && counted(cells.rowCount, "row") + (isCut ? `; the first ${cells.columns.length} columns` : "");
  const fields = h("div.fields", {}, table.fields.map((declared) => field(view, declared)));
  const read = table.read.map((text) => h("p.quiet.read", {}, `Read as ${text}.`));
  return h(
    "section.card",
    {},
    heading(view, table.file, table.option, h("span.quiet", {}, size)),
    remarks(view, table),
    h("div", {}, cells ? grid(table) : read),
    h("details", {}, h("summary", {}, "How it is read"), h("div", {}, cells && read), fields),
  );
}

/** A file that was dropped and has no use may be a newer one, or hold rules that the planner counts on. */
export function unusedWarning({ inputs: { unused } }) {
  const text = `No account is taken of ${unused.join(", ")}. `;
  const link = h("a", { href: "#files", onclick: () => document.querySelector(".unused")?.scrollIntoView() }, "Give each file a use, or remove it.");
  return unused.length > 0 && h("p.note.warning.left-out", {}, text, link);
}

export const unusedCard = (view, file) =>
  h("section.card.unused", {}, heading(view, file, "", h("span.tag.warning", {}, "not used yet")));
