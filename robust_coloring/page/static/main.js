// The frame: the steps, the notices, and files that are dropped anywhere.

import { button, h, patch } from "./dom.js";
import { filesStep } from "./files.js";
import { keepStep } from "./keep.js";
import { onShortcut } from "./moving.js";
import { planStep } from "./plan.js";
import { drop, onChange, refresh, state, update } from "./state.js";

const STEPS = [
  { id: "files", title: "Files and rules", show: filesStep, isOpen: () => true },
  { id: "plan", title: "The plan", show: planStep, isOpen: (view) => view.plan || view.run || view.failure },
  { id: "keep", title: "Keep it", show: keepStep, isOpen: (view) => view.plan?.judged },
];

function header(view, current) {
  const link = (step, number) => {
    const attributes = { href: step.isOpen(view) ? `#${step.id}` : null, "aria-current": step === current && "step" };
    return h("a", attributes, h("span.number", {}, number + 1), step.title);
  };
  return h(
    "header",
    {},
    h("span.brand", {}, h("img", { src: "static/icon.svg", alt: "" }), "robust-coloring"),
    h("nav", { "aria-label": "Steps" }, STEPS.map(link)),
    h("span.quiet", {}, state.waiting ? "Working…" : "Nothing leaves this computer"),
  );
}

function notices() {
  const texts = [state.error, ...(state.isClosed ? [] : (state.view?.notices ?? []))].filter(Boolean);
  const dismiss = () => update({ error: null, isClosed: true });
  const shown = h("div.note.warning", {}, h("div", {}, texts.map((text) => h("p", {}, text))), button("Close", dismiss));
  return h("div", { id: "notices", role: "alert" }, texts.length > 0 && shown);
}

onChange(() => {
  const { view } = state;
  const page = document.getElementById("page");
  if (!view) return patch(page, [notices()]);
  const step = STEPS.find((each) => `#${each.id}` === location.hash && each.isOpen(view)) ?? STEPS[0];
  const before = page.querySelector("main");
  patch(page, [header(view, step), notices(), step.show(view)]);
  const main = page.querySelector("main");
  if (before && main !== before) {
    // Otherwise the keyboard would start from the top again at each step.
    main.tabIndex = -1;
    main.focus();
  }
});

addEventListener("hashchange", () => update());
addEventListener("keydown", onShortcut);
addEventListener("focus", () => state.view && refresh()); // another browser may have changed the work
addEventListener("dragover", (event) => {
  event.preventDefault();
  document.body.classList.add("receiving");
});
addEventListener("dragleave", () => document.body.classList.remove("receiving"));
addEventListener("drop", (event) => {
  event.preventDefault();
  document.body.classList.remove("receiving");
  drop([...event.dataTransfer.files]);
});
refresh();
