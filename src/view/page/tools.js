// What pressing, dragging and releasing do, by mouse, finger or keys.

import { handles, outlines, touches } from "./marks.js";
import { ask, changed, edit, gesture, own, select, told, wish } from "./model.js";
import { camera, flip, inScene, pan } from "./stage.js";

/**
 * Follows one press. It is told each new pixel, whether that is the last, and whether it was ever
 * more than a click.
 * @typedef {(at: Spot, isLast: boolean, hasMoved: boolean) => void} Drag
 */

/** @type {(a: Spot, b: Spot) => number} */
const apart = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

/** @type {(from: Spot, to: Spot) => number} */
const degrees = (from, to) => Math.round((Math.atan2((to[1] - from[1]) * flip(), to[0] - from[0]) * 1800) / Math.PI) / 10;

/** @type {(from: Spot, to: Spot) => Spot} */
const shift = (from, to) => [(to[0] - from[0]) / camera.scale, ((to[1] - from[1]) / camera.scale) * flip()];

/** @type {(editAt: (at: Spot) => Edit) => Drag} */
function editing(editAt) {
  const send = gesture();
  return (at, isLast, hasMoved) => hasMoved && send(editAt(at), !isLast);
}

/** @type {(kind: LightKind) => (start: Spot) => Drag} */
const adding = (kind) => (start) => {
  const [send, index] = [gesture(), told.state?.lights.length ?? 0];
  /** @type {Drag} */
  const drag = (at, isLast) => {
    const place = inScene(kind === "Point" ? at : start);
    send({ change: "add_light", kind, at: place, direction: degrees(start, at) }, !isLast);
  };
  drag(start, false, false);
  select({ list: "lights", index });
  return drag;
};

/** @type {(finish: (from: Spot, to: Spot) => void) => (start: Spot) => Drag} */
const drawing = (finish) => (start) => (at, isLast, hasMoved) => {
  own.stroke = isLast ? null : [inScene(start), inScene(at)];
  if (isLast && hasMoved) finish(inScene(start), inScene(at));
};

/** @type {(start: Spot, click?: () => void) => Drag} */
function panning(start, click) {
  let last = start;
  return (at, isLast, hasMoved) => {
    if (hasMoved) {
      pan([at[0] - last[0], at[1] - last[1]]);
      last = at;
    } else if (isLast) {
      click?.();
    }
  };
}

/** @type {(start: Spot) => Drag} */
function selecting(start) {
  /** @type {(insideCounts: boolean) => Thing | undefined} */
  const under = (insideCounts) => outlines().findLast(({ outline }) => touches(outline, start, insideCounts))?.thing;
  const thing = under(false);
  const inside = under(true);
  const held = thing ?? (inside?.list === own.selected?.list && inside?.index === own.selected?.index ? inside : undefined);
  if (held) select(held);
  if (held?.list === "geometry") return editing((at) => ({ change: "move", entry: held.index, by: shift(start, at), turn: 0 }));
  return panning(start, () => {
    select(thing ?? inside ?? null);
    if (!thing) ask({ ask: "pick", at: inScene(start), reach: 5 / camera.scale });
  });
}

/** @type {Record<string, {key: string, hint: string, press: (start: Spot) => Drag}>} */
export const TOOLS = {
  Select: { key: "s", hint: "Drag a light to move it, or click a shape. Drag to pan, and scroll to zoom.", press: selecting },
  Lamp: { key: "l", hint: "Click to add a lamp.", press: adding("Point") },
  Spot: { key: "p", hint: "Drag to add a spot light and aim it.", press: adding("Spot") },
  Beam: { key: "b", hint: "Drag to add a beam and aim it.", press: adding("Beam") },
  Window: {
    key: "w",
    hint: "Drag across a wall to cut a window, or along it to choose the width.",
    press: drawing((from, to) => edit({ change: "cut", from, to, glazed: true })),
  },
  Door: {
    key: "d",
    hint: "Drag across a wall to cut a doorway, or along it to choose the width.",
    press: drawing((from, to) => edit({ change: "cut", from, to, glazed: false })),
  },
  Detector: {
    key: "t",
    hint: "Drag a line to measure the light that crosses it.",
    press: drawing((from, to) => {
      select({ list: "detectors", index: told.state?.detectors.length ?? 0 });
      edit({ change: "detector", from, to });
    }),
  },
  Ray: {
    key: "r",
    hint: "Drag one ray, to see the cells that it visits and what it costs.",
    press: (start) => (at, _, hasMoved) => hasMoved && wish({ ray: [inScene(start), inScene(at)] }),
  },
};

/** @param {string} name */
export function useTool(name) {
  [own.tool, told.notice, told.ray] = [name, "", null];
  wish({ ray: null });
  changed();
}

/** @param {Spot} at */
export function handleAt(at) {
  return own.tool === "Ray" ? undefined : handles().findLast((handle) => apart(handle.at, at) < (handle.use === "sun" ? 20 : 11));
}

/** @type {(handle: import("./marks.js").Handle, start: Spot) => Drag} */
function holding({ thing, use, at: held, from }, start) {
  const { list, index } = thing;
  select(thing);
  return editing((at) => {
    if (list === "geometry") {
      const turn = use === "turn" ? degrees(from, at) - degrees(from, held) : 0;
      return { change: "move", entry: index, by: use === "turn" ? [0, 0] : shift(start, at), turn };
    }
    const position = inScene([held[0] + at[0] - start[0], held[1] + at[1] - start[1]]);
    const direction = use === "sun" ? degrees(at, from) : degrees(from, at);
    return { change: "light", index, values: use === "move" ? { position } : { direction } };
  });
}

/** @type {{drag: Drag, start: Spot, hasMoved: boolean} | null} */
let press = null;

export function isPressed() {
  return press !== null;
}

/** @param {Spot} start */
export function down(start, onlyPans = false) {
  const handle = handleAt(start);
  const drag = onlyPans ? panning(start) : handle ? holding(handle, start) : TOOLS[own.tool].press(start);
  press = { drag, start, hasMoved: false };
}

/** @param {Spot} at */
export function move(at, isLast = false) {
  own.pointer = at;
  if (press) {
    press.hasMoved ||= apart(at, press.start) > 3;
    press.drag(at, isLast, press.hasMoved);
  }
  if (isLast) press = null;
  changed();
}
