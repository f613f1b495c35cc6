// The handles and lines that lie over the picture.

import { part, penOf } from "./dom.js";
import { own, told } from "./model.js";
import { camera, flip, onStage } from "./stage.js";

/**
 * @typedef {object} Handle
 * @property {Thing} thing
 * @property {"move" | "aim" | "sun" | "turn"} use
 * @property {Spot} at In pixels, as is `from`.
 * @property {Spot} from What it swings about.
 * @property {string} color
 */

const canvas = part("marks", HTMLCanvasElement);
const pen = penOf(canvas);
const [ACCENT, COOL, MINT] = ["#ffc861", "#7ad7ff", "#8ff0b4"];
const ARM = 46;

/** @type {(thing: Thing) => boolean} */
const isSelected = ({ list, index }) => own.selected?.list === list && own.selected.index === index;

/** @type {(from: Spot, degrees: number, length: number) => Spot} */
const toward = ([x, y], degrees, length) => [
  x + length * Math.cos((degrees * Math.PI) / 180),
  y + length * Math.sin((degrees * Math.PI) / 180) * flip(),
];

/** The topmost comes last. */
export function handles() {
  /** @type {Handle[]} */
  const all = [];
  for (const [index, { position, direction, color }] of told.state?.lights.entries() ?? []) {
    /** @type {Thing} */
    const thing = { list: "lights", index };
    if (position) {
      const from = onStage(position);
      if (direction !== null) all.push({ thing, use: "aim", at: toward(from, direction, ARM), from, color });
      all.push({ thing, use: "move", at: from, from, color });
    } else if (direction !== null) {
      // The sun stays near the stage's edge, on the side that it shines from.
      const [x, y] = toward([0, 0], direction, 1);
      /** @type {Spot} */
      const from = [camera.size[0] / 2, camera.size[1] / 2];
      const reach = Math.min((from[0] - 26) / Math.abs(x), (from[1] - 26) / Math.abs(y));
      all.push({ thing, use: "sun", at: toward(from, direction, -reach), from, color });
    }
  }
  for (const { entry, middle } of told.shapes.filter(({ entry }) => isSelected({ list: "geometry", index: entry }))) {
    const from = onStage(middle);
    /** @type {Thing} */
    const thing = { list: "geometry", index: entry };
    all.push({ thing, use: "turn", at: [from[0], from[1] - ARM], from, color: ACCENT });
    all.push({ thing, use: "move", at: from, from, color: ACCENT });
  }
  return all;
}

/** Everything that is picked by its lines, the topmost last. */
export function outlines() {
  /** @type {(list: List, lines?: Line[]) => {thing: Thing, outline: Spot[][]}[]} */
  const listed = (list, lines = []) => lines.map((line, index) => ({ thing: { list, index }, outline: [line] }));
  return [
    ...told.shapes.map(({ entry, outline }) => ({ thing: /** @type {Thing} */ ({ list: "geometry", index: entry }), outline })),
    ...listed("openings", told.state?.openings),
    ...listed("detectors", told.state?.detectors),
  ];
}

/**
 * @param {Spot[][]} runs
 * @param {(spot: Spot) => Spot} map
 */
export function pathOf(runs, map = onStage) {
  const path = new Path2D();
  for (const run of runs) run.map(map).forEach((spot, index) => (index ? path.lineTo(...spot) : path.moveTo(...spot)));
  return path;
}

/**
 * @param {Spot[][]} runs
 * @param {Spot} at In pixels.
 * @param {boolean} insideCounts
 */
export function touches(runs, [x, y], insideCounts) {
  const path = pathOf(runs);
  pen.resetTransform();
  pen.lineWidth = 12;
  return pen.isPointInStroke(path, x, y) || (insideCounts && pen.isPointInPath(path, x, y));
}

/**
 * With a dark rim, so that it shows on any picture.
 * @param {Path2D} path
 * @param {string} color
 */
function line(path, color, width = 1.5) {
  Object.assign(pen, { strokeStyle: "#000a", lineWidth: width + 2 }).stroke(path);
  Object.assign(pen, { strokeStyle: color, lineWidth: width }).stroke(path);
}

/** @param {Handle} handle */
function drawHandle({ thing, use, at, from, color }) {
  const disc = new Path2D();
  disc.arc(...at, use === "sun" ? 10 : use === "move" ? 5.5 : 4, 0, 2 * Math.PI);
  if (use === "sun") {
    const spokes = [...Array(8).keys()].map((step) => [14, 19].map((length) => toward(at, 45 * step, length)));
    line(pathOf(spokes, (spot) => spot), color, 2);
  } else if (use !== "move") {
    line(pathOf([[from, at]], (spot) => spot), "#fffc", 1);
  }
  line(disc, isSelected(thing) ? "#fff" : "#0008", isSelected(thing) ? 5 : 1);
  Object.assign(pen, { fillStyle: color }).fill(disc);
}

/** The cells are many, so they are drawn once for each place of the camera. */
const sheet = { canvas: document.createElement("canvas"), key: "", cells: told.cells };

function drawCells() {
  const key = JSON.stringify(camera);
  if (sheet.key !== key || sheet.cells !== told.cells) {
    Object.assign(sheet, { key, cells: told.cells });
    const sheetPen = penOf(Object.assign(sheet.canvas, { width: canvas.width, height: canvas.height }));
    sheetPen.scale(devicePixelRatio, devicePixelRatio);
    Object.assign(sheetPen, { strokeStyle: "#2f8fdd", lineWidth: 0.7 });
    for (let first = 0; first < told.cells.length; first += 200) sheetPen.stroke(pathOf(told.cells.slice(first, first + 200)));
  }
  pen.drawImage(sheet.canvas, 0, 0, ...camera.size);
}

function drawRay() {
  if (!told.ray) return;
  for (const cell of told.ray.walks.find(({ name }) => name === told.state?.accelerator)?.cells ?? []) {
    const path = pathOf([[...cell, cell[0]]]);
    Object.assign(pen, { fillStyle: "#ff5fa226" }).fill(path);
    Object.assign(pen, { strokeStyle: "#ff5fa2", lineWidth: 1 }).stroke(path);
  }
  line(pathOf([told.ray.line]), "#fff", 2);
}

/** @type {unknown[]} What the marks were last drawn from. */
let drawn = [];

export function drawMarks() {
  // A light's handle moves with the picture. Redrawing more often would take time from the render.
  const lights = own.shown?.clean === false && !told.trouble.error ? own.shown : told.state;
  const sources = [lights, told.cells, told.ray, told.picked, told.shapes, JSON.stringify([camera, own.selected, own.stroke, own.wish, own.byKeys && own.pointer])];
  if (sources.every((source, index) => source === drawn[index])) return;
  drawn = sources;
  const [width, height] = camera.size.map((side) => Math.round(side * devicePixelRatio));
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  pen.clearRect(0, 0, ...camera.size);
  Object.assign(pen, { lineCap: "round", lineJoin: "round" });
  if (own.wish.overlay === "cells") drawCells();
  if (own.wish.ray) drawRay();
  for (const { thing, outline } of outlines()) {
    if (isSelected(thing)) line(pathOf(outline), ACCENT, 2.5);
    else if (thing.list !== "geometry") line(pathOf(outline), thing.list === "openings" ? COOL : MINT);
    else Object.assign(pen, { strokeStyle: "#9ab4d855", lineWidth: 1 }).stroke(pathOf(outline));
  }
  if (told.picked) line(pathOf(told.picked.outline), ACCENT, 2);
  if (own.stroke) line(pathOf([own.stroke]), ACCENT, 3);
  handles().forEach(drawHandle);
  if (own.byKeys && own.pointer) {
    const { pointer } = own;
    line(pathOf([0, 90, 180, 270].map((angle) => [4, 12].map((length) => toward(pointer, angle, length))), (spot) => spot), "#fff");
  }
}
