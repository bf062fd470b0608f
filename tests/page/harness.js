// Starts the service and a browser on loopback, and works the page as a user would.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { createInterface } from "node:readline";
import { chromium } from "playwright-core";

/** @import {Browser, Page} from "playwright-core" */

const PROGRAM = process.env.SIGMARAY ?? "build/release/bin/sigmaray";

/** @param {...string} words */
export const execute = (...words) => execFileSync(PROGRAM, words, { encoding: "utf8" });

/** @param {...string} words @returns {any} the JSON that the command prints */
export const run = (...words) => JSON.parse(execute(...words, "--json"));

/** @param {...string} options */
export async function serve(...options) {
  const port = options.includes("--port") ? [] : ["--port", "0"];
  const child = spawn(PROGRAM, ["serve", "--json", "--threads", "1", ...port, ...options], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  const ended = once(child, "exit");
  const [line] = await Promise.race([once(createInterface(child.stdout), "line"), ended]);
  assert.equal(typeof line, "string", "the service did not start");
  const stop = async () => {
    child.kill();
    await ended;
  };
  return { .../** @type {{url: string, port: number}} */ (JSON.parse(line)), stop };
}

export function launch() {
  const executablePath = (process.env.PATH ?? "")
    .split(delimiter)
    .map((folder) => join(folder, "chromium"))
    .find(existsSync);
  assert.ok(executablePath, "chromium is not on the PATH");
  const off = ["gpu", "quic", "background-networking", "component-update", "sync"];
  return chromium.launch({
    executablePath,
    args: ["--no-first-run", ...off.map((part) => `--disable-${part}`)],
  });
}

/** Opens the page, and collects its console errors and failed requests.
 * @param {Browser} browser @param {string} url */
export async function open(browser, url, viewport = { width: 1366, height: 768 }) {
  const page = await browser.newPage({ viewport });
  page.setDefaultTimeout(60_000);
  /** @type {string[]} */
  const errors = [];
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  page.on("pageerror", (error) => errors.push(String(error.stack)));
  page.on("requestfailed", (request) =>
    errors.push(`${request.url()}: ${request.failure()?.errorText}`),
  );
  await page.goto(url);
  return { page, errors };
}

/** @param {Page} page @param {string} name */
export const press = (page, name) => page.getByRole("button", { name, exact: true }).click();

/** @param {Page} page @param {string} label @param {string} text */
export const fill = (page, label, text) => page.getByLabel(label, { exact: true }).fill(text);

/** @param {Page} page @param {string} selector @param {string | RegExp} hasText */
export const see = (page, selector, hasText) =>
  page.locator(selector, { hasText }).first().waitFor();

/** Where a pixel of a square image lies in the window, while the view is fitted.
 * @param {Page} page @param {number[]} pixel @returns {Promise<[number, number]>} */
export async function onScreen(page, [x, y], side = 1024) {
  const box = await page.locator("canvas").boundingBox();
  assert.ok(box);
  const scale = Math.min(box.width, box.height) / side;
  const middle = (side - 1) / 2;
  return [
    box.x + box.width / 2 + (x - middle) * scale,
    box.y + box.height / 2 + (y - middle) * scale,
  ];
}

/** @param {Page} page @param {number[]} from @param {number[]} to in the image's pixels */
export async function drag(page, from, to) {
  await page.mouse.move(...(await onScreen(page, from)));
  await page.mouse.down();
  await page.mouse.move(...(await onScreen(page, to)), { steps: 2 });
  await page.mouse.up();
}

/** @param {Page} page @param {string} file where the plan is to be saved */
export async function downloadPlan(page, file) {
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, "Download")]);
  await download.saveAs(file);
}
