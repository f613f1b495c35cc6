// Ties the page together: its buttons, pointer and keys, and the line at the bottom.

import { brief, download, make, part } from "./dom.js";
import { drawMarks } from "./marks.js";
import { ask, changed, connect, edit, onChange, own, removeSelected, select, told } from "./model.js";
import { showPanel } from "./panel.js";
import { asPng, camera, fit, inScene, pan, place, receive, resized, stage, zoom } from "./stage.js";
import { TOOLS, down, handleAt, isPressed, move, useTool } from "./tools.js";

/** @param {string} id */
const button = (id) => part(id, HTMLButtonElement);
const stem = () => told.state?.file.name.replace(/\.ron$/i, "") ?? "scene";

/** @type {Record<string, () => void>} */
const ACTIONS = {
  undo: () => ask({ ask: "undo" }),
  redo: () => ask({ ask: "redo" }),
  save: () => ask({ ask: "save" }),
  reload: () => ask({ ask: "reload" }),
  keep: () => download(new Blob([told.state?.file.conflicting ?? ""]), `${stem()}-mine.ron`),
  export: () => asPng((png) => png && download(png, `${stem()}.png`)),
  frame: () => {
    const [a, b] = [inScene([0, 0]), inScene(camera.size)];
    edit({ change: "view", min: [a[0], Math.min(a[1], b[1])], max: [b[0], Math.max(a[1], b[1])] });
    camera.isHome = true;
  },
  in: () => zoom(1.5),
  out: () => zoom(1 / 1.5),
  fit,
};
for (const [id, action] of Object.entries(ACTIONS)) button(id).onclick = action;

const tools = Object.entries(TOOLS).map(([name, { key, hint }]) => {
  const at = name.toLowerCase().indexOf(key);
  return make("button", { name, title: hint, onclick: () => useTool(name) }, name.slice(0, at), make("u", {}, name[at]), name.slice(at + 1));
});
part("tools", HTMLElement).append(...tools);

/** @type {(event: MouseEvent) => Spot} */
function pixelOf({ clientX, clientY }) {
  const { left, top } = stage.getBoundingClientRect();
  return [clientX - left, clientY - top];
}

function probe() {
  if (own.pointer && !isPressed()) ask({ ask: "probe", at: inScene(own.pointer) });
}

stage.onpointerdown = (event) => {
  if (!(event.target instanceof HTMLCanvasElement) || !event.isPrimary || event.button > 1) return;
  stage.setPointerCapture(event.pointerId);
  down(pixelOf(event), event.button === 1);
};
stage.onpointermove = (event) => {
  if (!event.isPrimary) return;
  own.byKeys = false;
  move(pixelOf(event));
  probe();
};
stage.onlostpointercapture = () => own.pointer && move(own.pointer, true);
stage.onpointerup = (event) => event.isPrimary && move(pixelOf(event), true);
stage.addEventListener("wheel", (event) => {
  if (!(event.target instanceof HTMLCanvasElement)) return;
  event.preventDefault();
  const pixels = event.deltaY * (event.deltaMode ? 30 : 1) * (event.ctrlKey ? 5 : 1);
  if (!isPressed()) zoom(Math.exp(-pixels / 400), pixelOf(event));
}, { passive: false });

/** @type {Record<string, Spot | undefined>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

stage.onkeydown = (event) => {
  const arrow = ARROWS[event.key];
  if (event.target !== stage || !(arrow || event.key === " " || event.key === "Enter")) return;
  event.preventDefault();
  const [x, y] = own.pointer ?? [camera.size[0] / 2, camera.size[1] / 2];
  const step = event.shiftKey ? 40 : 5;
  own.byKeys = true;
  if (arrow && event.altKey) pan([-60 * arrow[0], -60 * arrow[1]]);
  else if (arrow) move([Math.min(Math.max(x + step * arrow[0], 0), camera.size[0]), Math.min(Math.max(y + step * arrow[1], 0), camera.size[1])]);
  else if (isPressed()) move([x, y], true);
  else {
    down([x, y]);
    move([x, y]);
  }
  probe();
};

/** @type {Record<string, (() => void) | undefined>} */
const KEYS = {
  "+": ACTIONS.in, "=": ACTIONS.in, "-": ACTIONS.out, 0: fit, delete: removeSelected, backspace: removeSelected,
  escape: () => {
    if (own.pointer) move(own.pointer, true);
    select(null);
    useTool("Select");
  },
  ...Object.fromEntries(Object.entries(TOOLS).map(([name, { key }]) => [key, () => useTool(name)])),
};

document.onkeydown = (event) => {
  const [key, { target }] = [event.key.toLowerCase(), event];
  const isTyping = target instanceof HTMLSelectElement || (target instanceof HTMLInputElement && target.type === "number");
  /** @type {typeof KEYS} */
  const withControl = { z: event.shiftKey ? ACTIONS.redo : ACTIONS.undo, y: ACTIONS.redo, s: ACTIONS.save };
  const action = event.ctrlKey || event.metaKey ? withControl[key] : isTyping || event.altKey ? undefined : KEYS[key];
  if (action) event.preventDefault();
  action?.();
};

addEventListener("beforeunload", (event) => told.state?.file.edited && !own.isClosed && event.preventDefault());

function showStatus() {
  const file = told.state?.file;
  const hint = part("hint", HTMLElement);
  const isDark = told.state?.lights.length === 0 && own.tool === "Select";
  const text = told.notice || (isDark ? "Add a lamp, or turn the daylight on." : TOOLS[own.tool].hint);
  if (hint.textContent !== text) hint.textContent = text;
  hint.className = told.notice ? "notice" : "";
  const isClean = own.shown !== null && own.shown.clean && own.shown.serial >= own.awaited;
  document.body.dataset.picture = isClean ? "clean" : "coming";
  part("progress", HTMLElement).textContent = told.busy ?? (isClean ? "clean" : told.trouble.error || own.isClosed ? "" : "refining");
  if (own.pointer) {
    const decimals = Math.min(Math.max(Math.ceil(Math.log10(camera.scale)), 0), 20);
    const fluence = told.fluence === null || isPressed() ? "" : `, fluence ${brief(told.fluence)}`;
    part("readout", HTMLElement).textContent = `(${inScene(own.pointer).map((value) => value.toFixed(decimals)).join(", ")})${fluence}`;
    stage.style.cursor = handleAt(own.pointer) ? "grab" : own.tool === "Select" ? "default" : "crosshair";
  }
  for (const tool of tools) tool.ariaPressed = String(tool.name === own.tool);

  const closed = own.isClosed && "The program has stopped, or another tab has taken over. Reload the page to try again.";
  const conflict = file?.conflicting && `${file.name} was changed outside, so your edits cannot be saved over it.`;
  const error = closed || conflict || file?.error || told.trouble.error;
  part("trouble", HTMLElement).hidden = !error;
  if (part("error", HTMLElement).textContent !== error) part("error", HTMLElement).textContent = error ?? "";
  [button("keep").hidden, button("reload").hidden] = [!conflict, own.isClosed || !(conflict || file?.error)];
  if (!file) return;
  document.title = `${file.edited ? "• " : ""}${file.name} – flatlight`;
  [button("undo").disabled, button("redo").disabled] = file.steps.map((isPossible) => !isPossible);
  Object.assign(button("save"), { disabled: file.saved, title: `To ${file.name} (Ctrl-S)` });
  button("frame").hidden = camera.isHome;
}

for (const painter of [place, drawMarks, showPanel, showStatus]) onChange(painter);
new ResizeObserver(resized).observe(stage);
connect(
  (topic) => {
    if (topic === "picked" && told.picked) own.selected = null;
    if (topic === "answered" && own.shown) own.shown.serial = Math.max(own.shown.serial, told.answered);
    if (topic === "ray") part("study", HTMLDetailsElement).open = true;
  },
  (header, pixels) => {
    told.trouble.error = null;
    receive(header, pixels);
    probe();
  },
);
// A scene with no view of its own follows its lights, but not under the user's hand.
let fitted = "";
onChange(() => {
  const home = JSON.stringify(told.state?.home ?? "");
  if (told.state && camera.isHome && !isPressed() && home !== fitted) {
    fitted = home;
    fit();
  }
});
changed();
