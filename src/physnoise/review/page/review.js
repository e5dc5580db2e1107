// The review's state, and what keys, buttons and the pointer do to it.

import { REACH, applied, firstFrom, nearest } from "./beats.js";
import { MARGIN, drawDetail, drawOverview } from "./draw.js";

const CLICK_PIXELS = 9;
const element = (id) => document.getElementById(id);
let listing = [];
let state = null;

async function ask(address, body) {
  const post = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) };
  const response = await fetch(address, body && post).catch(() => {
    throw new Error("physnoise review is no longer running. Unsaved edits are only on this page.");
  });
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

function say(text, isError = false) {
  element("status").textContent = text;
  element("status").className = isError ? "error" : "";
}

const guarded = (action) => async (event) => {
  try {
    await action(event);
  } catch (error) {
    say(error.message, true);
  }
};

const unsaved = () => state !== null && JSON.stringify(state.edits) !== JSON.stringify(state.saved);

function button(text, action) {
  const made = Object.assign(document.createElement("button"), { textContent: text });
  made.onclick = guarded(action);
  return made;
}

function item(...children) {
  const made = document.createElement("li");
  made.append(...children);
  return made;
}

function showListing() {
  const severalStudies = new Set(listing.map((row) => row.study)).size > 1;
  const rows = listing.map((row, k) => {
    const opener = button(row.name, () => open(k));
    const remarks = [severalStudies && row.study, row.remark, row.reviewed && "✓ reviewed"];
    opener.append(Object.assign(document.createElement("small"), { textContent: remarks.filter(Boolean).join(" · ") }));
    opener.setAttribute("aria-current", k === state?.k);
    return item(opener);
  });
  element("recordings").replaceChildren(...rows);
}

async function open(k) {
  if (unsaved() && !confirm("Leave this recording without saving its edits?")) return;
  say(`Reading ${listing[k].name}…`);
  const recording = await ask(`recording/${k}`);
  const { edits, version, start } = recording;
  const view = [start, start + (recording.channel ? 12 : 60)];
  state = { k, recording, edits, saved: edits, version, history: [], view, wave: { x: [], y: [] } };
  history.replaceState(null, "", `#${encodeURIComponent(`${listing[k].study}/${listing[k].name}`)}`);
  element("name").textContent = listing[k].name;
  element("notes").textContent = recording.notes.join("; ");
  showListing();
  refresh();
  await (state.beats.doubts.length ? jump(1) : look(view));
  if (!state.beats.doubts.length) say(recording.times.length ? "No beat is in doubt." : "No beats were found.");
}

function refresh() {
  state.beats = applied(state.recording, state.edits);
  element("undo").disabled = !state.history.length;
  element("save").disabled = !state.recording.times.length;
  element("count").textContent = `Edits: ${state.edits.length}${unsaved() ? ", not saved" : ""}`;
  const rows = state.edits.map((edit) => {
    const text = `${edit.action} ${edit.time.toFixed(3)}${edit.until ? ` to ${edit.until.toFixed(3)}` : ""} s`;
    return item(text, button("show", () => centre(edit.time)), button("take back", () => takeBack(edit)));
  });
  element("edits").replaceChildren(...rows);
  draw();
}

let frame = 0;
function draw() {
  cancelAnimationFrame(frame);
  frame = requestAnimationFrame(() => {
    drawDetail(state);
    drawOverview(state);
  });
}

// While one stretch of the waveform is on its way, only the newest view waits for its turn.
let fetching = false;
async function look([from, to]) {
  const { start, stop, channel } = state.recording;
  const width = Math.min(Math.max(to - from, 0.5), stop - start + 1);
  const left = Math.max(Math.min(from, stop + 0.5 - width), start - 0.5);
  state.view = [left, left + width];
  draw();
  if (!channel || fetching) return;
  fetching = true;
  try {
    while (state.recording.channel && state.waveView !== state.view) {
      const [own, view] = [state, state.view];
      own.wave = await ask(`waveform/${own.k}?start=${view[0]}&stop=${view[1]}`);
      own.waveView = view;
      draw();
    }
  } finally {
    fetching = false;
  }
}

const width = () => state.view[1] - state.view[0];
const middle = () => state.view[0] + width() / 2;
const centre = (time) => look([time - width() / 2, time + width() / 2]);
const zoom = (factor, at = middle()) => look(state.view.map((edge) => at + (edge - at) * factor));

function jump(direction) {
  const { doubts } = state.beats;
  if (!doubts.length) return say("No beat is in doubt.");
  const inView = state.marked && state.marked.time >= state.view[0] && state.marked.time <= state.view[1];
  const from = inView ? state.marked.time + direction * 1e-6 : state.view[direction > 0 ? 0 : 1];
  const next = firstFrom(doubts, from, (doubt) => doubt.time) - (direction < 0);
  const k = (next + doubts.length) % doubts.length;
  state.marked = doubts[k];
  say(`Doubt ${k + 1} of ${doubts.length}, at ${doubts[k].time.toFixed(2)} s: ${doubts[k].why}.`);
  return centre(doubts[k].time);
}

function change(edits, message) {
  state.history.push(state.edits);
  state.edits = edits.toSorted((a, b) => a.time - b.time);
  refresh();
  say(message);
}

function takeBack(edit) {
  change(state.edits.filter((other) => other !== edit), `Took back: ${edit.action} at ${edit.time.toFixed(2)} s.`);
}

function decide(action, time) {
  const others = state.edits.filter((edit) => edit.until || Math.abs(edit.time - time) > REACH / 2);
  const done = action === "keep" ? "Kept" : "Deleted";
  change([...others, { action, time, until: null }], `${done} the beat at ${time.toFixed(2)} s.`);
}

async function add(near) {
  const own = state;
  const time = await ask(`snap/${own.k}?time=${near.toFixed(4)}`);
  if (own !== state || !state.recording.times.length) return;
  if (nearest(state.beats.times, time) !== undefined) return say("There is a beat there already.", true);
  change([...state.edits, { action: "add", time, until: null }], `Added a beat at ${time.toFixed(2)} s.`);
}

function click(time, reach, keeps) {
  const hit = (edit) => (edit.until ? time >= edit.time && time <= edit.until : Math.abs(edit.time - time) <= reach);
  const earlier = state.edits.find(hit);
  if (earlier) return takeBack(earlier);
  if (reach > 0.4) return look([time - width() / 10, time + width() / 10]); // too far out to aim
  const beat = nearest(state.recording.times, time, reach);
  if (beat !== undefined) return decide(keeps ? "keep" : "delete", beat);
  return keeps ? say("Click on a beat to keep it.") : add(time);
}

function decideMarked(action) {
  const beat = state.marked && nearest(state.recording.times, state.marked.time);
  return beat === undefined ? say("No beat is marked.") : decide(action, beat);
}

function undo() {
  if (!state.history.length) return;
  state.edits = state.history.pop();
  refresh();
  say("Undone.");
}

async function save() {
  const [own, edits] = [state, state.edits];
  own.version = await ask(`edits/${own.k}`, { edits, version: own.version });
  own.saved = edits;
  listing[own.k].reviewed = true;
  showListing();
  refresh();
  say(`Saved to ${own.recording.file}. The next run applies it.`);
}

function timeAt(event, [from, to]) {
  const box = event.currentTarget.getBoundingClientRect();
  const perPixel = (to - from) / (box.width - MARGIN.l - MARGIN.r);
  return { time: from + (event.clientX - box.left - MARGIN.l) * perPixel, perPixel };
}

let pressed = null;
const detail = element("detail");
detail.onpointerdown = (event) => {
  if (!state || event.button) return;
  detail.setPointerCapture(event.pointerId);
  const excludes = (element("drag").value === "exclude") !== event.shiftKey;
  pressed = { x: event.clientX, view: state.view, excludes, moved: false, ...timeAt(event, state.view) };
};
detail.onpointermove = guarded((event) => {
  if (!pressed || !(pressed.moved ||= Math.abs(event.clientX - pressed.x) > 4)) return;
  const { time } = timeAt(event, pressed.view);
  if (!pressed.excludes) return look(pressed.view.map((edge) => edge + pressed.time - time));
  state.dragged = [Math.min(time, pressed.time), Math.max(time, pressed.time)];
  draw();
});
detail.onpointerup = guarded((event) => {
  const [was, span] = [pressed, state?.dragged];
  pressed = null;
  if (span) {
    state.dragged = null;
    const [time, until] = span.map((edge) => Number(edge.toFixed(3)));
    const message = `Excluded ${time.toFixed(1)} to ${until.toFixed(1)} s.`;
    return until > time ? change([...state.edits, { action: "exclude", time, until }], message) : draw();
  }
  if (!was || was.moved || was.time < state.view[0]) return;
  return click(was.time, CLICK_PIXELS * was.perPixel, (element("click").value === "keep") !== event.shiftKey);
});
detail.onpointercancel = () => {
  pressed = state.dragged = null;
};
detail.onwheel = guarded((event) => {
  event.preventDefault();
  return zoom(1.25 ** Math.sign(event.deltaY), timeAt(event, state.view).time);
});
element("overview").onclick = guarded((event) =>
  centre(timeAt(event, [state.recording.start, state.recording.stop]).time),
);

const KEYS = {
  n: () => jump(1),
  p: () => jump(-1),
  d: () => decideMarked("delete"),
  k: () => decideMarked("keep"),
  a: () => state.marked && add(state.marked.time),
  z: undo,
  s: save,
  "+": () => zoom(0.5),
  "=": () => zoom(0.5),
  "-": () => zoom(2),
  arrowleft: () => centre(middle() - width() / 2),
  arrowright: () => centre(middle() + width() / 2),
};
for (const [id, key] of Object.entries({ next: "n", previous: "p", undo: "z", save: "s" })) {
  element(id).onclick = guarded(KEYS[key]);
}
document.onkeydown = guarded((event) => {
  const key = event.key.toLowerCase();
  const isShortcut = event.altKey || ((event.ctrlKey || event.metaKey) && !["z", "s"].includes(key));
  if (!state || !Object.hasOwn(KEYS, key) || isShortcut) return;
  event.preventDefault();
  return KEYS[key]();
});
window.onbeforeunload = (event) => {
  if (unsaved()) event.preventDefault();
};

guarded(async () => {
  listing = await ask("recordings");
  showListing();
  const named = decodeURIComponent(location.hash.slice(1));
  await open(Math.max(listing.findIndex((row) => `${row.study}/${row.name}` === named), 0));
})();
