// The picture, and the camera that maps the scene to the stage's pixels.

import { make, part, penOf } from "./dom.js";
import { changed, own, told, wish } from "./model.js";

export const stage = part("stage", HTMLElement);
const picture = part("picture", HTMLCanvasElement);
const legend = part("legend", HTMLCanvasElement);

/** More pixels than this take too long to follow a drag. */
const MOST_PIXELS = 1.6e6;

export const camera = {
  /** @type {Spot} */
  center: [0, 0],
  /** Pixels for each unit of the scene. */
  scale: 1,
  /** The picture is the scene's own view, as `render` makes it. */
  isHome: true,
  /** @type {Spot} */
  size: [1, 1],
};
let settling = 0;

export function flip() {
  return told.state?.y_up ? -1 : 1;
}

/** @type {(spot: Spot) => Spot} */
export const onStage = ([x, y]) => [
  (x - camera.center[0]) * camera.scale + camera.size[0] / 2,
  (y - camera.center[1]) * camera.scale * flip() + camera.size[1] / 2,
];

/** @type {(spot: Spot) => Spot} */
export const inScene = ([x, y]) => [
  (x - camera.size[0] / 2) / camera.scale + camera.center[0],
  ((y - camera.size[1] / 2) / camera.scale) * flip() + camera.center[1],
];

function homeScale() {
  const [min, max] = told.state?.home ?? [[0, 0], [1, 1]];
  return Math.min(camera.size[0] / (max[0] - min[0]), camera.size[1] / (max[1] - min[1]));
}

/** Asks for the picture that fills the camera. */
function request() {
  if (!told.state) return;
  const [a, b] = camera.isHome ? told.state.home.map(onStage) : [[0, 0], camera.size];
  const [width, height] = [Math.abs(b[0] - a[0]), Math.abs(b[1] - a[1])];
  const density = Math.min(devicePixelRatio, Math.sqrt(MOST_PIXELS / (width * height)));
  /** @type {Line} */
  const corners = [inScene([0, 0]), inScene(camera.size)];
  wish({ view: camera.isHome ? null : corners, width: Math.round(width * density) || 1 });
}

/** The old picture follows at once, and a new one when the camera rests. */
function moved() {
  camera.isHome = false;
  document.body.dataset.picture = "coming";
  own.awaited = Infinity;
  clearTimeout(settling);
  settling = window.setTimeout(() => {
    own.wish.width = 0;
    request();
  }, 80);
  changed();
}

export function fit() {
  if (!told.state) return;
  const [min, max] = told.state.home;
  camera.size = [Math.max(stage.clientWidth, 1), Math.max(stage.clientHeight, 1)];
  Object.assign(camera, { center: [(min[0] + max[0]) / 2, (min[1] + max[1]) / 2], scale: homeScale(), isHome: true });
  request();
  changed();
}

export function resized() {
  if (camera.isHome) return fit();
  camera.size = [Math.max(stage.clientWidth, 1), Math.max(stage.clientHeight, 1)];
  moved();
}

/** @param {Spot} by In pixels. */
export function pan([x, y]) {
  camera.center = inScene([camera.size[0] / 2 - x, camera.size[1] / 2 - y]);
  moved();
}

/**
 * @param {number} factor
 * @param {Spot} at The pixel that stays put.
 */
export function zoom(factor, at = [camera.size[0] / 2, camera.size[1] / 2]) {
  const held = inScene(at);
  camera.scale = Math.min(Math.max(camera.scale * factor, homeScale() / 16), homeScale() * 1e5);
  const now = onStage(held);
  pan([at[0] - now[0], at[1] - now[1]]);
}

/**
 * @param {PictureHeader} header
 * @param {Uint8Array} pixels Red, green and blue. A legend may follow below the picture.
 */
export function receive(header, pixels) {
  const image = new ImageData(...header.with_legend);
  const words = new Uint32Array(image.data.buffer);
  for (let to = 0, from = 0; to < words.length; to++, from += 3) {
    words[to] = pixels[from] | (pixels[from + 1] << 8) | (pixels[from + 2] << 16) | 0xff000000;
  }
  [picture.width, picture.height] = header.pixels;
  penOf(picture).putImageData(image, 0, 0);
  legend.hidden = image.height === picture.height;
  if (!legend.hidden) {
    [legend.width, legend.height] = [image.width, image.height - picture.height];
    penOf(legend).putImageData(image, 0, -picture.height);
  }
  own.shown = header;
  place();
}

export function place() {
  if (!own.shown) return;
  const [a, b] = own.shown.bounds.map(onStage);
  picture.style.transform = `translate(${a[0]}px, ${Math.min(a[1], b[1])}px) scale(${(b[0] - a[0]) / picture.width})`;
}

/** @param {BlobCallback} take Gets the picture with its legend. */
export function asPng(take) {
  const [width, height] = own.shown?.with_legend ?? [1, 1];
  const whole = make("canvas", { width, height });
  penOf(whole).drawImage(picture, 0, 0);
  if (!legend.hidden) penOf(whole).drawImage(legend, 0, picture.height);
  whole.toBlob(take);
}
