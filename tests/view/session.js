// The program and a headless Chromium on its page, for the tests and the benchmark.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

export const PROGRAM = process.env.FLATLIGHT ?? fileURLToPath(new URL("../../target/release/flatlight", import.meta.url));

export function launch() {
  const executablePath = process.env.CHROMIUM ?? execFileSync("sh", ["-c", "command -v chromium"]).toString().trim();
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-background-networking"] });
}

/**
 * @param {import("playwright-core").Browser} browser
 * @param {string[]} words What follows `flatlight view`.
 */
export async function open(browser, words, viewport = { width: 900, height: 620 }) {
  const program = spawn(PROGRAM, ["view", "--no-open", "--quiet", ...words], { stdio: ["ignore", "pipe", "inherit"] });
  const stop = () => program.kill();
  process.once("exit", stop);
  const [url] = await once(createInterface(program.stdout), "line", { signal: AbortSignal.timeout(60_000) });
  const page = await browser.newPage({ viewport });
  /** @type {string[]} */
  const errors = [];
  page.on("pageerror", (error) => errors.push(error.message));
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  await page.goto(url);

  const clean = () => page.waitForSelector("body[data-picture=clean]");
  /** The window's pixel of a point in the scene. @type {(spot: Spot) => Promise<Spot>} */
  const pixel = (spot) =>
    page.evaluate(async (spot) => {
      const { onStage, stage } = await import(`${location.href}stage.js`);
      const [[x, y], { left, top }] = [onStage(spot), stage.getBoundingClientRect()];
      return /** @type {Spot} */ ([x + left, y + top]);
    }, spot);
  /** @type {(from: Spot, to: Spot) => Promise<void>} */
  const drag = async (from, to) => {
    await page.mouse.move(...(await pixel(from)));
    await page.mouse.down();
    await page.mouse.move(...(await pixel(to)), { steps: 4 });
    await page.mouse.up();
    await clean();
  };
  const close = async () => {
    await page.close();
    process.off("exit", stop);
    stop();
  };
  await clean();
  return { program, url, page, errors, clean, pixel, drag, close };
}
