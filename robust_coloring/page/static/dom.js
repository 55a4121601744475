// Describes elements, and brings the document in line with a description. Elements are kept where they can be, so
// focus, scrolling and half-typed text survive. Text only ever becomes text nodes, so no name can become markup.

/** The tag may have classes, as in "p.quiet". Children that are null or false are left out. */
export function h(tag, attributes, ...children) {
  const [name, ...classes] = tag.split(".");
  const all = [...classes, attributes.class].filter(Boolean).join(" ");
  const shown = children.flat(Infinity).filter((child) => child != null && child !== false);
  return { name, attributes: { ...attributes, class: all || null }, children: shown };
}

function setAttributes(element, before, now) {
  for (const key of Object.keys({ ...before, ...now })) {
    const value = now[key];
    if (key.startsWith("on")) {
      element[key] = value ?? null;
    } else if (key === "value" || key === "checked") {
      // What has been typed stays until the server has answered it.
      const isPending = element === document.activeElement || element.closest("[aria-busy=true]");
      if (!isPending || value !== before[key]) element[key] = value ?? "";
    } else if (value === before[key]) {
      continue;
    } else if (value == null || value === false) {
      element.removeAttribute(key);
    } else {
      element.setAttribute(key, value === true ? "" : value);
    }
  }
}

function patched(node, wanted) {
  if (typeof wanted !== "object") {
    if (node?.nodeType !== Node.TEXT_NODE) return document.createTextNode(wanted);
    if (node.data !== String(wanted)) node.data = wanted;
    return node;
  }
  const before = node?.described;
  if (before === wanted) return node;
  const isSame = before?.name === wanted.name && before.attributes.id === wanted.attributes.id;
  const element = isSame ? node : document.createElement(wanted.name);
  patch(element, wanted.children);
  setAttributes(element, isSame ? before.attributes : {}, wanted.attributes);
  element.described = wanted;
  return element;
}

const keyOf = (described) => described?.attributes?.["data-key"];

export function patch(parent, children) {
  const keys = new Set(children.map(keyOf));
  let next = parent.firstChild;
  const discard = () => {
    const node = next;
    next = node.nextSibling;
    node.remove();
  };
  for (const wanted of children) {
    // Children with keys are matched by them, so one that comes or goes leaves its neighbors alone.
    const key = keyOf(wanted);
    while (keyOf(next?.described) != null && !keys.has(keyOf(next.described))) discard();
    const old = key === keyOf(next?.described) ? next : null;
    const node = patched(old, wanted);
    if (node === old) {
      next = node.nextSibling;
    } else {
      parent.insertBefore(node, next);
      if (old) discard();
    }
  }
  while (next) discard();
}

/** A menu of [value, text] pairs. Arrow keys only browse it, and Enter or leaving it makes the choice. */
export function menu(attributes, choices, value, onChoice) {
  const choose = ({ target }) => {
    const chosen = target.value;
    target.isBrowsed = false;
    target.value = value;
    if (chosen !== value) onChoice(chosen);
  };
  const handlers = {
    onkeydown: (event) => {
      if (event.key === "Enter") choose(event);
      else event.target.isBrowsed = !event.altKey && event.key !== " ";
    },
    onpointerdown: ({ target }) => (target.isBrowsed = false),
    onchange: (event) => event.target.isBrowsed || choose(event),
    onblur: (event) => event.target.isBrowsed && choose(event),
  };
  const options = choices.map(([each, text]) => h("option", { value: each }, text));
  return h("select", { ...attributes, ...handlers, value }, options);
}

export const button = (text, onclick, attributes = {}) => h("button", { type: "button", onclick, ...attributes }, text);
export const counted = (count, one, several = `${one}s`) => `${count.toLocaleString("en")} ${count === 1 ? one : several}`;
export const capitalized = (text) => text.charAt(0).toUpperCase() + text.slice(1);
