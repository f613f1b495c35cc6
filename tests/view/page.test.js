// The page, as a user works it.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";

import { PROGRAM, launch, open } from "./session.js";

const browser = await launch();
after(() => browser.close());

// Two sealed rooms. A layer's name tries to be markup.
const NAME = "<img src=x onerror=alert(1)>";
const DRAWING = `<svg xmlns="http://www.w3.org/2000/svg" xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape" viewBox="0 0 120 80">
<g id="outer"><path fill-rule="evenodd" d="M10 10H110V70H10ZM12 12V68H108V12Z"/></g>
<g inkscape:groupmode="layer" inkscape:label="${NAME.replace("<", "&lt;")}"><rect id="screen" class="inner" x="59" y="12" width="2" height="56" fill="#334455"/></g>
</svg>`;
const SCENE = `// Two rooms.
Scene(
    geometry: [Svg(path: "rooms.svg")],   // odd   spacing
    lights: [
        Point(position: (30, 40), power: 30), /* the lamp */
    ],
    image: (exposure: 1),
)
`;

async function start(context, input = "rooms.ron", scene = SCENE, viewport = undefined) {
  const folder = mkdtempSync(join(tmpdir(), "flatlight-"));
  const path = (name) => join(folder, name);
  writeFileSync(path("rooms.svg"), DRAWING);
  if (input === "rooms.ron") writeFileSync(path(input), scene);
  const view = await open(browser, [path(input)], viewport);
  const { page } = view;
  context.after(async () => {
    await view.close();
    assert.equal(readFileSync(path("rooms.svg"), "utf8"), DRAWING);
    rmSync(folder, { recursive: true });
    assert.deepEqual(view.errors, []);
  });
  const picture = () => page.$eval("#picture", (canvas) => canvas.toDataURL());
  /** The mean difference of a PNG's bytes from the picture's. */
  const differenceFrom = (png) =>
    page.$eval("#picture", async (canvas, url) => {
      const image = Object.assign(new Image(), { src: url });
      await image.decode();
      const pen = new OffscreenCanvas(image.width, image.height).getContext("2d");
      pen.drawImage(image, 0, 0);
      const [theirs, ours] = [pen, canvas.getContext("2d")].map((from) => from.getImageData(0, 0, image.width, image.height).data);
      return image.height === canvas.height ? ours.reduce((sum, byte, index) => sum + Math.abs(byte - theirs[index]), 0) / ours.length : Infinity;
    }, `data:image/png;base64,${png.toString("base64")}`);
  const colorAt = async (spot) =>
    page.$eval("#picture", (canvas, [x, y]) => {
      const { left, top, width } = canvas.getBoundingClientRect();
      return [...canvas.getContext("2d").getImageData(((x - left) * canvas.width) / width, ((y - top) * canvas.width) / width, 1, 1).data];
    }, await view.pixel(spot));
  const greenAt = async (spot) => (await colorAt(spot))[1];
  /** Saves, holds the picture against what `render` makes of the file, and gives the file. */
  const save = async (name = "rooms.ron") => {
    await page.click("#save");
    await page.waitForSelector("#save:disabled");
    await view.clean();
    const width = await page.$eval("#picture", (canvas) => canvas.width);
    execFileSync(PROGRAM, ["render", path(name), "--quiet", "--no-cache", "--width", `${width}`, "-o", path("render.png")]);
    const difference = await differenceFrom(readFileSync(path("render.png")));
    assert.ok(difference < 0.2, `the render differs by ${difference}`);
    return readFileSync(path(name), "utf8");
  };
  const click = async (selector) => {
    await page.click(selector);
    await view.clean();
  };
  const choose = async (selector, value) => {
    await page.selectOption(selector, value);
    await view.clean();
  };
  return { ...view, path, folder, picture, differenceFrom, colorAt, greenAt, save, click, choose };
}

const near = (text, pattern, wanted, play = 0.4) => {
  const found = text.match(pattern)?.slice(1).map(Number) ?? [];
  assert.ok(wanted.every((value, index) => Math.abs(found[index] - value) <= play), `${found} for ${wanted} in ${text}`);
};

test("a dragged lamp changes only its position, and undo takes it back", async (context) => {
  const { drag, greenAt, save, click } = await start(context);
  assert.ok((await greenAt([20, 30])) > 60 && (await greenAt([95, 30])) === 0);
  await drag([30, 40], [85, 45]);
  assert.ok((await greenAt([20, 30])) === 0 && (await greenAt([95, 30])) > 60);
  const moved = await save();
  near(moved, /position: \((.+?), (.+?)\)/, [85, 45]);
  assert.equal(moved.replace(/position: \(.+?\)/, "position: (30, 40)"), SCENE);
  await click("#undo");
  assert.equal(await greenAt([95, 30]), 0);
  assert.equal(await save(), SCENE);
  await click("#redo");
  assert.equal(await save(), moved);
});

test("a window lets the light through, and a detector measures it", async (context) => {
  const { page, drag, greenAt, save, click } = await start(context);
  await click("[name=Window]");
  await drag([54, 40], [66, 41]);
  assert.ok((await greenAt([80, 41])) > 40);
  const text = await save();
  near(text, /from: \((.+?), .+?to: \((.+?), .+?depth: (.+?), material: "pane"/, [60, 60, 2.4]);
  assert.ok(text.includes('"pane": Pane()') && text.startsWith(SCENE.slice(0, -2)));
  await click("[name=Detector]");
  await drag([80, 20], [80, 60]);
  await page.waitForSelector(".profile");
  assert.ok(Number((await page.textContent("#details p")).match(/power is (\S+)/)[1]) > 1);
});

test("a layer gets a material, and its name stays text", async (context) => {
  const { page, pixel, greenAt, save, choose } = await start(context);
  await page.mouse.click(...(await pixel([60, 25])));
  await page.waitForSelector("[name=makeup]");
  assert.deepEqual(await page.locator("#details td").allTextContents(), ["1", NAME, "screen", "inner", "#334455"]);
  assert.equal(await page.locator("img").count(), 0);
  await page.selectOption("[name=shared]", "1");
  await choose("[name=makeup]", "frosted");
  assert.ok((await greenAt([70, 40])) > 20);
  assert.ok((await save()).includes(`(select: Layer("${NAME}"), material: "frosted")`));
});

test("accelerators give one picture, and show their cells and counts", async (context) => {
  const { page, picture, differenceFrom, drag, save, click, choose } = await start(context);
  const before = Buffer.from((await picture()).split(",")[1], "base64");
  await page.click("#study summary");
  await choose("#accelerator", "kd-tree");
  assert.ok((await differenceFrom(before)) < 0.01 && (await save()).includes("accelerator: KdTree"));
  await choose("#accelerator", "triangulation");
  await choose("#level", "refined");
  assert.ok((await differenceFrom(before)) < 0.01);
  assert.ok((await save()).includes('(plugin: "mwt", options: (level: Refined))'));
  const inked = () => page.$eval("#marks", (canvas) => canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data.filter(Boolean).length);
  const plain = await inked();
  await choose("#overlay", "cells");
  while ((await inked()) < 10 * plain) await page.waitForTimeout(50);
  await choose("#overlay", "cost");
  assert.ok((await page.isVisible("#legend")) && (await differenceFrom(before)) > 5);
  await click("[name=Ray]");
  await drag([20, 20], [40, 50]);
  await page.waitForSelector("#walks tr");
  assert.match(await page.textContent("#walks"), /^triangulation\d+\striangleskd-tree.*segmentsbvh.*boxes/);
});

test("a shape is dragged and turned", async (context) => {
  const scene = SCENE.replace('"rooms.svg")', '"rooms.svg"), Rectangle(min: (40, 30), max: (42, 50))');
  const { page, pixel, drag, clean, greenAt, save } = await start(context, "rooms.ron", scene);
  const shaded = await greenAt([46, 40]);
  await drag([40, 45], [50, 45]);
  assert.ok((await greenAt([46, 40])) > shaded + 20);
  const [x, y] = await pixel([51, 40]);
  await page.mouse.move(x, y - 46);
  await page.mouse.down();
  await page.mouse.move(x + 60, y, { steps: 3 });
  await page.mouse.up();
  await clean();
  near(await save(), /translate: \((.+?), (.+?)\), rotate: (.+?)\)/, [91, -1, 90], 1.5);
});

test("lights are added, aimed, coloured and deleted, and the sun is turned", async (context) => {
  const { page, pixel, drag, clean, colorAt, greenAt, save, click } = await start(context);
  await click("[name=Spot]");
  await drag([70, 40], [90, 40]);
  const rightOverBelow = async () => (await greenAt([90, 40])) - (await greenAt([70, 60]));
  assert.ok((await rightOverBelow()) > 30);
  const [x, y] = await pixel([70, 40]);
  await page.mouse.move(x + 46, y);
  await page.mouse.down();
  await page.mouse.move(x, y + 80, { steps: 3 });
  await page.mouse.up();
  await clean();
  assert.ok((await rightOverBelow()) < -30);
  await page.fill("[name=color]", "#ff0000");
  await clean();
  const [red, green] = await colorAt([70, 60]);
  assert.ok(red > 5 * green, `${red}, ${green}`);
  assert.match(await save(), /Spot\(position: .*, direction: 90, .*color: Css\("#ff0000"\)\)/);
  await page.press("#stage", "Delete");
  await clean();
  assert.equal(await save(), SCENE);
  await click("#daylight");
  const sun = await page.evaluate(async () => (await import(`${location.href}marks.js`)).handles()[0].at);
  const stage = await page.locator("#stage").boundingBox();
  await page.mouse.move(stage.x + sun[0], stage.y + sun[1]);
  await page.mouse.down();
  await page.mouse.move(stage.x + 20, stage.y + stage.height / 2, { steps: 3 });
  await page.mouse.up();
  await clean();
  near(await save(), /Sun\(direction: (.+?),/, [0]);
  await click("#daylight");
  assert.match(await save(), /^ +Point\(position: \(30, 40\), power: 30\),[^]*\/\/ Sun/m);
});

test("a drawing that is saved elsewhere is loaded again, under the edits", async (context) => {
  const { page, path, drag, greenAt, save } = await start(context);
  await drag([30, 40], [40, 30]);
  writeFileSync(path("rooms.svg"), DRAWING.replace('height="56"', 'height="6"'));
  while ((await greenAt([80, 40])) === 0) await page.waitForTimeout(50);
  near(await save(), /position: \((.+?), (.+?)\)/, [40, 30]);
  writeFileSync(path("rooms.svg"), DRAWING);
});

test("a bare drawing gets daylight by keys alone, in a narrow window", async (context) => {
  const { page, folder, clean, greenAt, save } = await start(context, "rooms.svg", SCENE, { width: 420, height: 760 });
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 420);
  await page.press("#daylight", "Space");
  await clean();
  const dark = await greenAt([72, 20]);
  const keys = ["w", "ArrowRight", "ArrowRight", "ArrowRight", "ArrowRight", "Shift+ArrowUp", "Shift+ArrowUp", "Space", "Shift+ArrowUp", "Space"];
  for (const key of keys) await page.press("#stage", key);
  await clean();
  assert.ok((await greenAt([72, 20])) > dark + 40);
  assert.deepEqual(readdirSync(folder), ["rooms.svg"]);
  assert.match(await save(), /^ +Sun\(direction: 60[^]*\/\/ Point[^]*^ {4}openings: /m);
});

test("exposure and false colour are saved, and the picture is exported", async (context) => {
  const { page, pixel, clean, differenceFrom, greenAt, save, click } = await start(context);
  const before = await greenAt([20, 30]);
  await page.fill("#brightness", "-2");
  await clean();
  assert.ok((await greenAt([20, 30])) < 0.7 * before && (await save()).includes("exposure: 1, brightness: -2"));
  const [download] = await Promise.all([page.waitForEvent("download"), page.click("#export")]);
  assert.equal(await differenceFrom(readFileSync(await download.path())), 0);
  await click("#false-color");
  assert.ok(await page.isVisible("#legend"));
  await page.mouse.move(...(await pixel([30, 38])));
  await page.mouse.wheel(0, -800);
  await page.waitForSelector("#frame:visible");
  await clean();
  // The lamp alone gives 30 / 2πr.
  await page.waitForFunction(() => /^\(30\.\d+, 3[78]\.\d+\), fluence [23]\./.test(document.getElementById("readout").textContent));
});

test("changes outside are loaded, shown if they are wrong, and never overwritten", async (context) => {
  const { page, path, picture, drag, clean, greenAt, click } = await start(context);
  const before = await picture();
  writeFileSync(path("rooms.ron"), SCENE.replace("power", "powr"));
  await page.waitForSelector("#trouble:visible");
  assert.match(await page.textContent("#error"), /rooms\.ron:5:\d+/);
  assert.equal(await picture(), before);
  writeFileSync(path("rooms.ron"), SCENE.replace("(30, 40)", "(85, 40)"));
  while ((await greenAt([95, 30])) === 0) await page.waitForTimeout(50);
  await clean();
  await drag([85, 40], [90, 50]);
  writeFileSync(path("rooms.ron"), SCENE);
  await click("#save");
  assert.match(await page.textContent("#error"), /changed outside/);
  assert.equal(readFileSync(path("rooms.ron"), "utf8"), SCENE);
  await click("#reload");
  assert.equal(await picture(), before);
});
