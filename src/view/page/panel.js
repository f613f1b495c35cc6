// The controls beside the picture.

import { brief, make, offer, part, penOf } from "./dom.js";
import { edit, gesture, own, removeSelected, select, told, wish } from "./model.js";

const things = part("things", HTMLSelectElement);
const details = part("details", HTMLElement);
const brightness = part("brightness", HTMLInputElement);
const daylight = part("daylight", HTMLInputElement);
const falseColor = part("false-color", HTMLInputElement);
const accelerator = part("accelerator", HTMLSelectElement);
const level = part("level", HTMLSelectElement);
const overlay = part("overlay", HTMLSelectElement);

/**
 * Edits as a control moves, in one step to undo.
 * @param {HTMLInputElement} input
 * @param {() => Edit} editNow
 */
function follow(input, editNow, showsSketches = true) {
  let send = gesture();
  input.oninput = () => input.value && input.validity.valid && send(editNow(), showsSketches);
  input.onchange = () => {
    if (input.value && input.validity.valid) send(editNow());
    send = gesture();
  };
  return input;
}

follow(brightness, () => ({ change: "brightness", stops: brightness.valueAsNumber }), false);
daylight.onchange = () => {
  select(null);
  edit({ change: "daylight", on: daylight.checked });
};
falseColor.onchange = () => edit({ change: "false_color", on: falseColor.checked });
accelerator.onchange = () => edit({ change: "accelerator", name: accelerator.value });
level.onchange = () => edit({ change: "level", name: level.value });
overlay.onchange = () => {
  told.cells = [];
  wish({ overlay: overlay.value });
};
things.onchange = () => {
  const [list, index] = things.value.split(" ");
  select(list ? { list: /** @type {List} */ (list), index: Number(index) } : null);
};

/** @type {WeakMap<Element, string>} */
const contents = new WeakMap();

/**
 * Builds an element's children anew only when `key` changes, so that controls keep their focus.
 * @param {Element} element
 * @param {unknown} key
 * @param {() => Node[]} build
 */
function fill(element, key, build) {
  if (contents.get(element) !== JSON.stringify(key)) element.replaceChildren(...build());
  contents.set(element, JSON.stringify(key));
}

/** @type {["strength" | "direction" | "spread" | "width", string][]} */
const NUMBERS = [["strength", "Strength"], ["direction", "Direction"], ["spread", "Spread"], ["width", "Width"]];

/** @type {(light: Light, index: number) => Node[]} */
function lightControls(light, index) {
  const color = make("input", { type: "color", name: "color" });
  const channels = () => [1, 3, 5].map((at) => parseInt(color.value.slice(at, at + 2), 16));
  follow(color, () => ({ change: "light", index, values: { color: channels() } }));
  const numbers = NUMBERS.filter(([name]) => light[name] !== null).map(([name, label]) => {
    const input = make("input", { type: "number", step: "any", name });
    input.onchange = () => input.value && edit({ change: "light", index, values: { [name]: input.valueAsNumber } });
    return make("label", {}, label, input);
  });
  return [make("label", {}, "Colour", color), ...numbers];
}

/** @type {(picked: Picked, state: State) => Node[]} */
function pickedControls({ traits }, state) {
  const [shared, makeup] = [make("select", { name: "shared" }), make("select", { name: "makeup" })];
  offer(shared, traits.map(({ kind, name }, index) => [`${index}`, index ? `all of ${kind.toLowerCase()} ${name}` : "this shape"]), "0");
  offer(makeup, [["", "choose…"], ...new Set([...state.roles, ...state.materials])], "");
  makeup.onchange = () => makeup.value && edit({ change: "rule", shared: Number(shared.value), makeup: makeup.value });
  shared.onchange = () => (makeup.value = "");
  const rows = traits.map(({ kind, name }) => make("tr", {}, make("th", {}, kind), make("td", {}, name)));
  return [make("table", {}, ...rows), make("label", {}, "Make", shared), make("label", {}, "into", makeup)];
}

/** @type {(shape: Shape, state: State) => Node[]} */
function shapeControls({ entry }, state) {
  const makeup = make("select", { name: "material" });
  offer(makeup, [["", "choose…"], ...state.materials], "");
  makeup.onchange = () => makeup.value && edit({ change: "shape", entry, makeup: makeup.value });
  return [make("label", {}, "Material", makeup)];
}

/** @type {(reading: Reading) => Node[]} */
function profile({ power, error, profile }) {
  const chart = make("canvas", { className: "profile", width: 464, height: 220, role: "img", ariaLabel: "Irradiance along the detector" });
  const [pen, most] = [penOf(chart), profile.reduce((most, value) => Math.max(most, Math.abs(value)), 0)];
  const [step, zero] = [chart.width / profile.length, chart.height * (profile.some((value) => value < 0) ? 0.5 : 1)];
  pen.fillStyle = "#8ff0b4";
  profile.forEach((value, bin) => pen.fillRect(bin * step, zero, Math.max(step - 1, 1), (-0.94 * zero * value) / most));
  const uncertainty = error === null ? "" : ` ± ${Number(error.toPrecision(1))}`;
  return [chart, make("p", {}, `Irradiance from its start to its end, up to ${brief(most)}. The power is ${brief(power)}${uncertainty}.`)];
}

/** @param {State} state */
function showSelection(state) {
  /** @type {(list: List, names: string[]) => [string, string][]} */
  const numbered = (list, names) => names.map((name, index) => [`${list} ${index}`, `${name} ${index + 1}`]);
  const { list, index } = own.selected ?? { list: "", index: 0 };
  offer(things, [
    ["", told.picked ? "A shape of the drawing" : "Nothing"],
    ...numbered("lights", state.lights.map(({ kind }) => (kind === "Point" ? "Lamp" : kind))),
    ...told.shapes.map(({ entry }) => /** @type {[string, string]} */ ([`geometry ${entry}`, `Shape ${entry + 1}`])),
    ...numbered("openings", state.openings.map(() => "Opening")),
    ...numbered("detectors", state.detectors.map(() => "Detector")),
  ], list && `${list} ${index}`);
  const light = list === "lights" ? state.lights.at(index) : undefined;
  const shape = list === "geometry" ? told.shapes.find(({ entry }) => entry === index) : undefined;
  const reading = list === "detectors" ? told.readings.at(index) : undefined;
  fill(details, [things.value, light?.kind, reading, told.picked?.traits, state.materials], () => [
    ...(told.picked ? pickedControls(told.picked, state) : []),
    ...(light ? lightControls(light, index) : shape ? shapeControls(shape, state) : reading ? profile(reading) : []),
    ...(things.value ? [make("button", { onclick: removeSelected }, "Delete")] : []),
  ]);
  /** @type {Record<string, unknown>} */
  const values = { ...light, material: shape && (shape.material ?? "") };
  for (const control of details.querySelectorAll(/** @type {"input" | "select"} */ ("input, select"))) {
    const value = values[control.name];
    if (value === undefined || control === document.activeElement) continue;
    control.value = typeof value === "number" ? String(Number(value.toPrecision(6))) : String(value);
  }
}

/** @param {State} state */
function showStudy(state) {
  offer(accelerator, state.accelerators, state.accelerator);
  offer(level, state.levels, state.level);
  fill(part("preprocessors", HTMLElement), state.preprocessors, () =>
    state.preprocessors.map(({ name, on }) =>
      make("label", {}, make("input", { type: "checkbox", checked: on, onchange: () => edit({ change: "preprocessor", name, on: !on }) }), `Then ${name}`),
    ),
  );
  const walks = (own.wish.ray && told.ray?.walks) || [];
  fill(part("walks", HTMLElement), [walks.map(({ counts }) => counts), state.accelerator], () =>
    walks.map(({ name, counts }) => {
      const total = counts.reduce((sum, [, count]) => sum + count, 0);
      const kinds = counts.map(([kind, count]) => `${count}\u00a0${kind}`).join(", ");
      return make("tr", { className: name === state.accelerator ? "chosen" : "" }, make("th", {}, name), make("th", {}, `${total}`), make("td", {}, kinds));
    }),
  );
}

export function showPanel() {
  const { state } = told;
  if (!state) return;
  // Until the program has answered, the controls know better.
  if (own.shown && own.shown.serial >= own.awaited) {
    brightness.valueAsNumber = state.brightness;
    daylight.checked = state.lights.some(({ kind }) => kind === "Sun" || kind === "Sky");
    falseColor.checked = state.false_color;
    showStudy(state);
  }
  showSelection(state);
  const warnings = [...state.warnings, ...told.trouble.advice];
  part("advice", HTMLElement).hidden = !warnings.length;
  fill(part("warnings", HTMLElement), warnings, () => warnings.map((warning) => make("li", {}, warning)));
}
