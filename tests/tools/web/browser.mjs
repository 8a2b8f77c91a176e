// Drives the GUI in Chromium, which is CHROMIUM or else the one on PATH.
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { delimiter, join } from "node:path";

const require = createRequire(new URL("../../../tools/gui/", import.meta.url));
const { chromium } = require("playwright-core");

function findChromium() {
  const folders = process.env.PATH.split(delimiter);
  const names = ["chromium", "chromium-browser", "google-chrome"];
  const paths = names.flatMap((name) => folders.map((folder) => join(folder, name)));
  return process.env.CHROMIUM ?? paths.find(existsSync) ?? assert.fail("no Chromium on PATH");
}

class User {
  constructor(page) {
    this.page = page;
  }

  field = (label) => this.page.getByLabel(label, { exact: true });
  button = (name) => this.page.getByRole("button", { name, exact: true });
  click = (name) => this.button(name).click();
  tab = (name) => this.page.getByRole("tab", { name, exact: true }).click();
  pick = (name) => this.page.getByRole("radio", { name, exact: true }).click();
  choose = (label, value) => this.field(label).selectOption(value);
  see = (text) => this.page.getByText(text).first().waitFor();

  /** An array fills the x, y and z of a vector. */
  async fill(values) {
    for (const [label, value] of Object.entries(values)) {
      const boxes = Array.isArray(value)
        ? value.map((part, axis) => [`${label} ${"xyz"[axis]}`, part])
        : [[label, value]];
      for (const [name, text] of boxes) {
        await this.field(name).fill(String(text));
        await this.field(name).blur();
      }
    }
  }

  /** Waits until the program has judged the latest edit, and returns the status line. */
  async status() {
    await this.page.locator("footer[aria-busy=false]").waitFor();
    return this.page.getByRole("status").innerText();
  }

  state = (word) =>
    this.page.locator("[data-figure=state]", { hasText: new RegExp(`^${word}$`) }).waitFor();

  /** The traces of a plot, once the label of its y axis or colour bar matches. */
  async plotted(name, label = "") {
    const traces = await this.page.waitForFunction(
      ([name, label]) => {
        const plot = document.querySelector(`[data-plot=${name}]`);
        return plot?.data?.length && plot.textContent.includes(label) && plot.data;
      },
      [name, label],
    );
    return traces.jsonValue();
  }

  async download(name) {
    const arrival = this.page.waitForEvent("download");
    await this.click(name);
    return readFile(await (await arrival).path());
  }

  /** Saves a screenshot if SCREENSHOTS names a folder. */
  async shoot(name) {
    if (!process.env.SCREENSHOTS) return;
    await this.page.waitForTimeout(700);
    await this.page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`) });
  }
}

/** Runs a journey from the address in GUI_ADDRESS, and prints what it returns as JSON. Fails
 * on any script error, and on any request to another origin. */
export async function travel(journey) {
  const address = process.env.GUI_ADDRESS;
  const browser = await chromium.launch({
    executablePath: findChromium(),
    chromiumSandbox: process.getuid?.() !== 0,
    args: [
      "--disable-quic",
      "--disable-sync",
      "--disable-background-networking",
      "--disable-component-update",
      "--use-angle=swiftshader",
      "--enable-unsafe-swiftshader",
    ],
  });
  const page = await browser.newPage({ viewport: { width: 1280, height: 760 } });
  const faults = [];
  page.setDefaultTimeout(Number(process.env.PATIENCE_MS ?? 120_000));
  page.on("pageerror", (error) => faults.push(error.stack));
  page.on("console", (message) => {
    if (message.text().includes("Content Security Policy")) faults.push(message.text());
  });
  page.on("request", (request) => {
    const url = new URL(request.url());
    if (url.protocol !== "data:" && url.origin !== new URL(address).origin) faults.push(url.href);
  });
  const user = new User(page);
  try {
    await page.goto(address);
    console.log(JSON.stringify((await journey(user, page)) ?? {}));
  } catch (error) {
    await user.shoot("failure");
    console.error(await page.locator("body").innerText(), faults);
    throw error;
  } finally {
    await browser.close();
  }
  assert.deepEqual(faults, []);
}
