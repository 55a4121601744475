// A control for each option that the application declares.

import { capitalized, h, menu } from "./dom.js";
import { act } from "./state.js";

const set = (field, values) => act("set", { name: field.name, values: values.length ? values : null });

function control(view, field, values, place) {
  const value = values[place] ?? "";
  const change = (text) => set(field, [...values.slice(0, place), text, ...values.slice(place + 1)].filter(Boolean));
  const id = `${field.name}-${place}`;
  const named = { id, "aria-label": field.label, "aria-describedby": `${field.name}-about` };
  if (field.choices.length) {
    return menu(named, [["", "automatic"], ...field.choices.map((each) => [each, each])], value, change);
  }
  const isFile = field.takesFile && (!field.takesText || view.inputs.files.includes(value));
  if (isFile) {
    const files = [...new Set([...view.inputs.files, value])].filter(Boolean);
    return menu(named, [["", field.takesText ? "no file" : "none"], ...files.map((each) => [each, each])], value, change);
  }
  const onchange = ({ target }) => change(target.value.trim());
  return h("input", { ...named, type: "text", value, list: field.takesFile ? "dropped" : null, autocomplete: "off", onchange });
}

export function field(view, declared) {
  const values = view.inputs.settings[declared.name];
  const about = h("small", { id: `${declared.name}-about` }, capitalized(declared.about), " ", h("code", {}, declared.flag));
  const label = h("label", { for: `${declared.name}-0` }, declared.label);
  if (!declared.takes && !declared.choices.length) {
    const onchange = ({ target }) => act("set", { name: declared.name, values: target.checked ? [] : null });
    const box = h("input", { id: `${declared.name}-0`, type: "checkbox", checked: Boolean(values), onchange });
    return h("div.field", {}, label, h("div", {}, box), about);
  }
  const given = values ?? [];
  const count = declared.isRepeatable && !declared.namesColumn ? given.length + 1 : Math.max(given.length, 1);
  const controls = Array.from({ length: count }, (_, place) => control(view, declared, given, place));
  return h("div.field", {}, label, h("div", {}, controls), about);
}

export function form(view) {
  const [first, ...others] = view.inputs.form;
  const isSet = (declared) => declared.name in view.inputs.settings;
  const hasColumns = first.fields.some((declared) => declared.namesColumn);
  // An option that takes a column is first chosen over that column.
  const shown = (declared) => h("div", {}, (!declared.namesColumn || isSet(declared)) && field(view, declared));
  const section = ({ title, fields }) => {
    const inUse = fields.filter(isSet).length;
    const summary = h("summary", {}, title, inUse > 0 && h("span.tag", {}, `${inUse} set`));
    return h("details", {}, summary, fields.map((declared) => field(view, declared)));
  };
  return h(
    "div",
    {},
    h("div.brief", {}, first.fields.map(shown)),
    hasColumns && h("p.quiet", {}, "To add a rule or a goal, use the menu over the column that it goes by."),
    h("h2", {}, "More settings"),
    others.map(section),
    h("datalist", { id: "dropped" }, view.inputs.files.map((file) => h("option", { value: file }))),
  );
}
