// Drags a scene's first lamp in headless Chromium, and counts the pictures that the page draws.
//
// node benches/view.js SCENE [SECONDS]

import { readFileSync } from "node:fs";

import { launch, open } from "../tests/view/session.js";

const [scene, seconds = "20"] = process.argv.slice(2);
/** Of each drag, in milliseconds. */
const LENGTH = 5000;

const browser = await launch();
// The panel takes 256 pixels, which leaves 1024.
const { program, page, pixel, clean, close } = await open(browser, [scene], { width: 1280, height: 1000 });
const lamp = () => page.evaluate(async () => (await import(`${location.href}model.js`)).told.state.lights[0].position);
const megabytes = () => Number(readFileSync(`/proc/${program.pid}/status`, "utf8").match(/VmRSS:\s*(\d+)/)?.[1]) / 1024;
const pageMegabytes = async () => {
  const tools = await page.context().newCDPSession(page);
  await tools.send("HeapProfiler.collectGarbage");
  return (await tools.send("Runtime.getHeapUsage")).usedSize / 2 ** 20;
};
await page.$eval("#picture", (canvas) => {
  new MutationObserver(() => performance.mark(`${canvas.getAttribute("width")}`)).observe(canvas, { attributeFilter: ["width"] });
});

console.log("at, s  pictures/s  their width  clean after, s  its width  program, MB  page, MB");
for (let round = 1; round * LENGTH <= 1000 * Number(seconds); round++) {
  const [x, y] = await pixel(await lamp());
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.evaluate(() => performance.clearMarks());
  const start = performance.now();
  for (let turn = 0; turn < 1; turn = (performance.now() - start) / LENGTH) {
    await page.mouse.move(x + 50 * Math.sin(4 * Math.PI * turn), y + 20 * (1 - Math.cos(4 * Math.PI * turn)));
  }
  const widths = await page.evaluate(() => performance.getEntriesByType("mark").map(({ name }) => Number(name)));
  const release = performance.now();
  await page.mouse.up();
  await clean();
  const wait = (performance.now() - release) / 1000;
  const figures = [
    (round * LENGTH) / 1000,
    (1000 * widths.length) / (release - start),
    widths.sort((a, b) => a - b)[widths.length >> 1],
    wait,
    Number(await page.getAttribute("#picture", "width")),
    megabytes(),
    await pageMegabytes(),
  ];
  console.log(figures.map((figure, column) => figure.toFixed([0, 1, 0, 2, 0, 0, 1][column]).padStart([5, 12, 13, 16, 11, 13, 10][column])).join(""));
}
await close();
await browser.close();
