// Edits an existing scene, and visits the results of each study.
import assert from "node:assert/strict";
import { travel } from "./browser.mjs";

const MARKUP = "<img src=x onerror=alert(1)> $\\bad{$";

function pyramid() {
  const corners = ["0 0 0", "0.2 0 0", "0 0.2 0", "0 0 0.2"];
  const facet = (face) =>
    `facet normal 0 0 0\nouter loop\n${face.map((i) => `vertex ${corners[i]}\n`).join("")}endloop\nendfacet\n`;
  const text = ["021", "013", "032", "123"].map((face) => facet([...face])).join("");
  return {
    name: "pyramid.stl",
    mimeType: "model/stl",
    buffer: Buffer.from(`solid\n${text}endsolid\n`),
  };
}

async function menu(user, item) {
  await user.page.locator("summary").click();
  await user.click(item);
}

async function open(user, project, view) {
  await menu(user, "New or open…");
  await user.click(project);
  await user.tab("Results");
  await user.pick(view);
}

async function edit(user, page) {
  const names = () => page.getByRole("region", { name: "Shapes" }).locator("b").allInnerTexts();
  await user.click("Add ellipsoid");
  await user.fill({ Name: MARKUP, "Semi-axes": [0.05, 0.1, 0.2], Centre: [0.1, 0, 0.2] });
  await user.click("Add rotation");
  await user.click("Add rotation");
  await user.fill({ "Rotation 1 angle": 60 });
  await user.choose("Rotation 2 axis", "z");
  await user.click("Apply rotation 2 earlier");
  await user.click(`Move ${MARKUP} up`);
  await user.shoot("rotation");
  await user.click("Delete ball");
  assert.deepEqual(await names(), [MARKUP]);
  await page.keyboard.press("Control+z");
  assert.deepEqual(await names(), [MARKUP, "ball"]);

  await page.getByTitle("An STL mesh").locator("input").setInputFiles(pyramid());
  await user.click("Move pyramid up");
  await user.click("Move pyramid up");
  assert.match(await user.status(), /unknowns/);

  await user.tab("Excitation");
  for (const kind of ["Thermal", "Plane wave", "Waveguide"]) {
    await user.pick(kind);
    if (kind === "Waveguide") await user.click("Delete the shapes and outputs");
    assert.doesNotMatch(await user.status(), /scene.yaml/);
    await user.shoot(kind.toLowerCase().replace(" ", "-"));
  }
  for (let step = 0; step < 4; step++) await user.click("Undo");

  await user.tab("Setup");
  await user.click("Precompute");
  await user.click("Use it");
  assert.match(await user.status(), /unknowns/);
  await user.tab("Scene file");
  await user.shoot("text");
  await user.click("Save");
  await user.button("Saved").waitFor();
  page.once("dialog", (dialog) => dialog.accept("copy"));
  await menu(user, "Save as…");
  await page.locator(".project-name", { hasText: "copy" }).waitFor();
  await page.locator("summary").click();
  assert.match(String(await user.download("Export the geometry")), /^(?!.*plane_wave).*pyramid/s);
}

async function scattering(user) {
  await open(user, "sphere", "Lines");
  await user.plotted("line");
  await user.shoot("lines");
  await user.pick("Spectra");
  assert.equal((await user.plotted("spectrum", "Cross-section")).length, 4);
  await user.shoot("spectra");
  await user.pick("3-D pattern");
  await user.see("only a few cuts");
  await user.fill({ "Angular step": 10, Distance: 5 });
  await user.click("Compute the whole sphere");
  await user.page.getByLabel("5 mm from the origin").waitFor();
  await user.shoot("at-distance");
}

async function ports(user, page) {
  await open(user, "dipoles", "Network");
  await user.pick("S");
  await user.field("S22 (=second)").check();
  await user.fill({ "Value from": -30 });
  await user.plotted("network", `S11 (${MARKUP})`);
  assert.equal(await page.locator("img").count(), 0);
  await user.shoot("two-ports");
}

async function interrupt(user, page) {
  await user.tab("Excitation");
  await user.fill({ Realizations: 900_000 });
  await user.click("Solve");
  await user.state("running");
  await page.reload();
  await user.plotted("residual");
  await user.shoot("running");
  await user.click("Cancel");
  await user.state("stopped");
  await user.tab("Excitation");
  await user.fill({ "Target error": 0.5 });
  await user.tab("Run");
  await user.click("Resume");
  await user.state("done");
  await user.click("Write the sbatch script");
  await user.see("#SBATCH --ntasks-per-node=16");
}

await travel(async (user, page) => {
  await user.click("sphere");
  await edit(user, page);
  await scattering(user);
  await ports(user, page);

  await open(user, "cube", "Emission");
  const [body, black] = await user.plotted("emission");
  await user.shoot("emission");
  await user.pick("Emission map");
  await user.plotted("cut", "W/Hz");
  await user.shoot("emission-map");
  await user.pick("Far field");
  await user.plotted("pattern", "Intensity");
  await interrupt(user, page);
  return { body, black };
});
