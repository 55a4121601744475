// The server holds the work, and answers every request with all that there is to show. Nothing is stored here.

const POLL = 200; // milliseconds
const PATIENCE = 400; // milliseconds before a wait is shown
const GONE = "The program does not answer. If it has ended, start it again and drop your saved files.";

export const state = {
  view: null,
  error: null, // of a request, where the server's own notices are in the view
  isClosed: false, // whether the notices have been closed since the last action
  waiting: 0, // requests
  round: 0,
  search: "",
  selected: null, // the label of a card
  target: null, // the column to which that card is being moved
};

const otherTabs = new BroadcastChannel(location.pathname);
let draw = () => {};
let line = Promise.resolve();
let timer = null;

export const onChange = (listener) => (draw = listener);

function markWaiting() {
  const page = document.getElementById("page");
  page.ariaBusy = String(state.waiting > 0 || Boolean(state.view?.run));
  page.dataset.waiting = state.waiting;
}

export function update(changes = {}) {
  Object.assign(state, changes);
  markWaiting();
  draw();
}

export async function fetched(path, options) {
  const response = await fetch(path, options).catch(() => Promise.reject(new Error(GONE)));
  if (response.ok) return response;
  const refusal = await response.json().catch(() => ({ error: GONE }));
  throw new Error(refusal.error);
}

/** Most answers come so soon that a picture of the wait would only delay them. */
export function begin() {
  Object.assign(state, { waiting: state.waiting + 1, error: null, isClosed: false });
  markWaiting();
  setTimeout(() => state.waiting && draw(), PATIENCE);
}

/** Requests go one at a time, so that they take effect in the order of the clicks. */
function request(path, options) {
  if (options) begin();
  line = line.then(async () => {
    try {
      state.view = await (await fetched(path, options)).json();
    } catch (error) {
      state.error = error.message;
    }
    if (options) otherTabs.postMessage("changed");
    clearTimeout(timer);
    if (state.view?.run && state.error !== GONE) timer = setTimeout(refresh, POLL);
    update({ waiting: options ? state.waiting - 1 : state.waiting });
  });
  return line;
}

export const refresh = () => request("state");
otherTabs.onmessage = refresh;

export function act(name, keywords = {}) {
  const headers = { "Content-Type": "application/json" };
  return request(name, { method: "POST", headers, body: JSON.stringify(keywords) });
}

export async function drop(files) {
  const { bytes, refusal } = state.view.limit;
  if (!files.length) return;
  if (files.reduce((sum, file) => sum + file.size, 0) > bytes) return update({ error: refusal });
  const body = new FormData();
  try {
    for (const file of files) body.append("files", new Blob([await file.arrayBuffer()]), file.name);
  } catch {
    return update({ error: "That cannot be read. Drop files, and not a folder." });
  }
  const before = JSON.stringify(state.view.plan?.rounds);
  await request("drop", { method: "POST", body });
  const { plan } = state.view;
  location.hash = plan?.judged && JSON.stringify(plan.rounds) !== before ? "plan" : "files";
}

export async function solve(name) {
  await act(name);
  location.hash = "plan";
}
