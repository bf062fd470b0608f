// The operator's page in headless Chromium, against the real service.

import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, describe, it } from "node:test";
import {
  downloadPlan,
  drag,
  execute,
  fill,
  launch,
  onScreen,
  open,
  press,
  run,
  see,
  serve,
} from "./harness.js";

const NAME = '=1+1 <b> & "Ø"';
/** The simulated part's bore, in pixels. */
const BORE = { centre: [512.3, 498], rim: [712.3, 498], diameter: 400 };

const UNUSUAL_PLAN = `# A comment
seed = 9007199254740993
trials = 2000
optics = {light = "diffuse", gamma = 1.0, thickness = 0, aperture = 0.05, distortion = 1e-5}
thermal = {alpha_per_k = 1.15e-5, temperature_c = 23}
locate = {element = "bore", reach = 40}
term = [{name = 'back\\slash', u = 1e-7, of = "d"}]
element = [{name = "bore", kind = "circle", center = [490, 480], radius = 200, points = 40, band = 3}]
characteristic = [{name = "d", kind = "diameter", of = "bore", tolerance = [399, inf]}]
`;

const CAPITALS_PLAN = `Unit = "MM"
Scale = {pixel_size_um = 1}
Edge = {polarity = "Auto"}
View = [{name = "West", stage = [0, 0]}]
Element = [{name = "Bore", kind = "Circle", view = "WEST", center = [512, 498], radius = 200}]
Characteristic = [{name = "D", kind = "Diameter", method = "Inscribed", of = "Bore"}]
`;

const OPTICS_PLAN = `Optics = {Light = "Top", gamma = "sRGB", aperture = 0.05, distortion = 0.001}
element = [{name = "bore", kind = "circle", center = [127.5, 127.5], radius = 35}]
characteristic = [{name = "d", kind = "diameter", of = "bore"}]
`;

describe("the page", () => {
  const folder = mkdtempSync(join(tmpdir(), "sigmaray-page-"));
  const [kb, image, plan] = ["page.kb", "frame.png", "plan.toml"].map((name) => join(folder, name));
  /** @type {import("playwright-core").Browser} */
  let browser;
  before(async () => {
    const camera = await serve("--camera", "sim:1");
    try {
      const status = async () => (await fetch(`${camera.url}v1/status`)).json();
      while (!(await status()).frame) await new Promise((resolve) => setTimeout(resolve, 50));
      writeFileSync(image, Buffer.from(await (await fetch(`${camera.url}v1/image`)).arrayBuffer()));
    } finally {
      await camera.stop();
    }
    browser = await launch();
  });
  after(async () => {
    await browser?.close();
    rmSync(folder, { recursive: true });
  });

  it("takes a newcomer from no plan to a trained model and the command line's numbers", async (t) => {
    const service = await serve("--camera", "sim:1", "--fps", "15", "--kb", kb);
    t.after(service.stop);
    const { page, errors } = await open(browser, service.url);
    t.after(() => page.close());
    await see(page, "#guide", "choose Circle");
    await press(page, "Circle");
    await drag(page, BORE.centre, BORE.rim);
    await fill(page, "Characteristic name", NAME);
    await fill(page, "Nominal", "400");
    await fill(page, "Lower deviation", "-0,5");
    await fill(page, "Upper deviation", "0.5");
    await press(page, "Apply");
    await see(page, "#verdict", "? Undecided");
    await see(page, "#level", /nothing known.*declaring light, gamma, thickness/);
    await press(page, "Plan");
    await page.getByLabel("Light", { exact: true }).selectOption("diffuse");
    await fill(page, "Gamma", "1");
    await fill(page, "Thickness (px)", "0");
    await press(page, "Apply");

    await see(page, "#verdict", "✓ Conforming");
    const shown = () => page.locator(".result .value").textContent();
    const [value, U] = /\((.+) ± (.+)\) px/
      .exec(await shown())
      .slice(1)
      .map(Number);
    assert.ok(Math.abs(value - BORE.diameter) < 0.1 && U > 0 && U < 0.5, `${value} ± ${U}`);
    assert.equal(await page.locator(".result .name").textContent(), NAME);
    assert.equal(await page.locator("b").count(), 0);
    await see(page, "#warnings", "No trained model");
    for (const name of ["Histogram of the trials", "Trend", "Form plot"])
      await page.getByRole("img", { name }).waitFor();
    await page.mouse.click(...(await onScreen(page, BORE.rim)));
    await see(page, "#details", /threshold \d+.*u_mcm/);

    await press(page, "Train");
    await fill(page, "Frames", "20");
    for (const session of [1, 2]) {
      assert.ok(await page.locator("#train").isDisabled());
      await press(page, "Record a session");
      await see(page, "#recording", `Session ${session} is stored`);
    }
    await press(page, "Train a model");
    await page.getByRole("img", { name: "Predicted against observed" }).waitFor();
    assert.ok((await page.locator("#candidate .dot").count()) >= 100);
    assert.equal(await page.locator("#model-state").textContent(), "Untrained");
    await press(page, "Activate the new model");
    await see(page, "#model-state", "Model 1");

    await page.locator("#files").setInputFiles(image);
    await see(page, "#source", "frame.png");
    await see(page, "#verdict", "✓ Conforming");
    const onPage = await shown();
    await press(page, "Plan");
    await downloadPlan(page, plan);
    const measured = run("measure", plan, image, "--kb", kb);
    const [{ name, text, limits }] = measured.characteristics;
    assert.deepEqual(
      [name, text, limits, measured.model.version],
      [NAME, onPage, [399.5, 400.5], 1],
    );
    assert.deepEqual(errors, []);
  });

  it("lets the axes and the decision rule be chosen, and names them", async (t) => {
    const given = join(folder, "axes.toml");
    writeFileSync(
      given,
      `element = [{name = "bore", kind = "circle", center = [512, 498], radius = 200}]
characteristic = [{name = "y", kind = "y", of = "bore", nominal = -498, tolerance = [-1, 1]}]`,
    );
    const service = await serve("--plan", given);
    t.after(service.stop);
    const { page, errors } = await open(browser, service.url);
    t.after(() => page.close());
    await see(page, "#guide", "Drop an image");
    await page.locator("#files").setInputFiles(image);
    await see(page, "#verdict", "✕ Nonconforming");
    await see(page, "#warnings", 'set y = "up"');
    await press(page, "Plan");
    await page.getByLabel("x, y of the stage").selectOption("right, up");
    await see(page, "#plan-form", "y runs up");
    await page.getByLabel("Decision rule").selectOption("probability");
    await press(page, "Apply");
    await see(page, "#verdict", "✓ Conforming");
    await see(page, "#details", /Axes: y up.*ISO 14253-1:2017/);
    assert.deepEqual(errors, []);
  });

  it("edits a given plan without loss, and never shows an old result as current", async (t) => {
    const given = join(folder, "given.toml");
    writeFileSync(given, UNUSUAL_PLAN);
    let service = await serve("--plan", given);
    t.after(() => service.stop());
    const { page, errors } = await open(browser, service.url);
    t.after(() => page.close());
    await see(page, "#guide", "Drop an image");
    await page.locator("#files").setInputFiles(image);
    await see(page, "#verdict", "✓ Conforming");
    await press(page, "Plan");
    await downloadPlan(page, plan);
    assert.equal(readFileSync(plan, "utf8"), UNUSUAL_PLAN);

    await page.locator("#toml").fill("radius = ");
    await see(page, "#mistake", "line 1");
    await press(page, "Discard changes");
    await press(page, "bore");
    await fill(page, "Element name", NAME);
    await press(page, "d");
    await fill(page, "Lower limit", "401");
    await see(page, "#veil", "not applied");
    await press(page, "Apply");
    await see(page, "#verdict", "✕ Nonconforming");
    const treeOf = async (/** @type {RequestInit} */ request) =>
      (await (await fetch(`${service.url}v1/plan/tree`, request)).json()).tree;
    const expected = UNUSUAL_PLAN.replaceAll('"bore"', `'${NAME}'`).replace("399", "401");
    assert.deepEqual(await treeOf({}), await treeOf({ method: "POST", body: expected }));

    // [locate] has shifted the plan on this image, and what is drawn must allow for that.
    await press(page, "Arc");
    for (const pixel of [
      [170.6, 760.2],
      [220.6, 710.2],
      [270.6, 760.2],
    ])
      await page.mouse.click(...(await onScreen(page, pixel)));
    await press(page, "Apply");
    await see(page, ".result", /arc 1 diameter\((99\.9|100\.0)/);
    assert.deepEqual(errors, []);

    await service.stop();
    await see(page, "#verdict", "No current resultConnection lost");
    service = await serve("--plan", given, "--port", String(service.port));
    await see(page, "#verdict", "✓ Conforming");
    await page.locator("#files").setInputFiles({
      name: "cut.png",
      mimeType: "image/png",
      buffer: readFileSync(image).subarray(0, 900),
    });
    await see(page, "#verdict", "No current resultcut.png");
  });

  it("reads keywords in any letter case, in a given plan and in a typed one", async (t) => {
    writeFileSync(plan, CAPITALS_PLAN);
    const service = await serve("--plan", plan);
    t.after(service.stop);
    const { page, errors } = await open(browser, service.url);
    t.after(() => page.close());
    await see(page, "#guide", "Drop an image");
    await page.locator("#files").setInputFiles(image);
    await see(page, ".result", /D\(0\.399/);

    const labels = ["Radius", "Polarity", "Kind", "Method", "Unit"];
    const fields = () =>
      Promise.all(labels.map((label) => page.getByLabel(label, { exact: true }).inputValue()));
    await press(page, "Plan");
    await page.mouse.click(...(await onScreen(page, BORE.rim)));
    await press(page, "D");
    assert.deepEqual(await fields(), ["200", "auto", "diameter", "inscribed", "mm"]);
    await page.locator("#toml").fill(CAPITALS_PLAN.replace("MM", "µm").replace('"D"', '"E"'));
    await see(page, ".choices", /^E/);
    assert.deepEqual(await fields(), ["200", "auto", "diameter", "inscribed", "um"]);
    assert.deepEqual(errors, []);
  });

  it("shows the edge's profile and the level of U, and edits the optics", async (t) => {
    const hole = join(folder, "collimated.png");
    execute("simulate", "hole", "--bench", "collimated", "--radius", "35", "--out", hole);
    writeFileSync(plan, OPTICS_PLAN);
    const service = await serve("--plan", plan);
    t.after(service.stop);
    const { page, errors } = await open(browser, service.url);
    t.after(() => page.close());
    await see(page, "#guide", "Drop an image");
    await page.locator("#files").setInputFiles(hole);
    await see(page, "#level", "1 of 3, nothing known");
    await see(page, "#level code", /^calibrate edge$/);

    await press(page, "Plan");
    const labels = ["Light", "Gamma", "Thickness (px)", "Aperture (NA)", "Distortion"];
    assert.deepEqual(
      await Promise.all(
        labels.map((label) => page.getByLabel(label, { exact: true }).inputValue()),
      ),
      ["top", "srgb", "", "0.05", "0.001"],
    );
    assert.equal(await page.locator("#plan-form :invalid").count(), 0);
    await page.getByLabel("Light", { exact: true }).selectOption("collimated");
    await fill(page, "Gamma", "1");
    await fill(page, "Thickness (px)", "0");
    await fill(page, "Distortion", "");
    await press(page, "Apply");
    await see(page, "#level", "2 of 3, optics declared");
    const { tree } = await (await fetch(`${service.url}v1/plan/tree`)).json();
    assert.deepEqual(tree.optics, { light: "collimated", gamma: 1, thickness: 0, aperture: 0.05 });

    const chart = page.getByRole("img", { name: "Edge profile of bore" });
    /** @param {string} look @returns {Promise<number[]>} the path's x */
    const across = async (look) =>
      [...(await chart.locator(look).getAttribute("d")).matchAll(/[ML]([\d.]+)/g)].map(
        ([, x]) => +x,
      );
    const [[detected], [corrected], [from, , to]] = await Promise.all(
      [".detected", ".reference", ".band"].map(across),
    );
    assert.ok((await across(".trace")).length > 30 && (await across(".mirrored")).length > 30);
    await press(page, "Plan");
    await downloadPlan(page, plan);
    const [{ edge }] = run("measure", plan, hole).elements;
    // Collimated light makes a hole seem smaller, so the true edge lies toward the dark side.
    assert.ok(corrected < detected && Math.abs(from + to - 2 * corrected) < 0.3);
    const inHalfBands = (2 * (detected - corrected)) / (to - from);
    assert.ok(Math.abs((inHalfBands * 1.96 * edge.u_offset_px) / edge.offset_px - 1) < 0.05);
    await press(page, "Results");
    await see(page, "#details", `Width ${edge.width_px.toFixed(2)} px, asymmetry`);
    assert.deepEqual(errors, []);
  });

  it("warns of low contrast, of a model beyond its range and of a lost camera", async (t) => {
    const scene = (/** @type {string} */ name, /** @type {string[]} */ ...options) => {
      execute("simulate", "hole", "--out", join(folder, name), "--plan", plan, ...options);
      return join(folder, name);
    };
    const trained = join(folder, "hole.kb");
    for (const seed of ["1", "2"])
      run("record", plan, scene(seed, "--frames", "20", "--seed", seed), "--kb", trained);
    run("train", "--kb", trained, "--type", "simulated");
    const service = await serve("--plan", plan, "--kb", trained);
    t.after(service.stop);
    const { page, errors } = await open(browser, service.url);
    t.after(() => page.close());
    const send = (/** @type {string} */ file) =>
      fetch(`${service.url}v1/measure`, { method: "POST", body: readFileSync(file) });

    await send(scene("faint.png", "--light", "38"));
    await see(page, "#warnings", /low contrast on \d+ rays/);
    await send(scene("soft.png", "--blur", "2.4", "--light", "90"));
    await see(page, "#warnings", "outside the model's trained range");
    await see(page, "#verdict", "Measured");
    await send(plan);
    await see(page, "#verdict", "No current resultNot measured: posted image");
    await send(scene("good.png"));
    await see(page, "#verdict", "No tolerance is set");
    assert.equal(await page.locator("#warnings li").count(), 0);

    // The simulated camera cannot be unplugged; service_test checks that the status says so.
    await page.route("**/v1/status", async (route) => {
      const status = await (await route.fetch()).json();
      await route.fulfill({ json: { ...status, camera: { id: "sim", connected: false } } });
    });
    await see(page, "#camera-state", "Camera lost");
    await see(page, "#verdict", "No current resultCamera lost");
    await page.unrouteAll({ behavior: "wait" });
    await see(page, "#verdict", "No tolerance is set");
    assert.deepEqual(errors, []);
  });
});
