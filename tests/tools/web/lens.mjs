// Builds the dipole-fed lens from an empty project, solves it, and visits its results.
import assert from "node:assert/strict";
import { travel } from "./browser.mjs";

async function design(user, page) {
  await user.fill({ Name: "lens", "Frequencies start": 280, "Frequencies stop": 300 });
  await user.fill({ "Frequencies points": 3 });
  await user.shoot("start");
  await user.click("Create");

  await page.getByRole("button", { name: "dielectric eps 4" }).click();
  await user.fill({ Name: "plastic", Permittivity: 2.34, "Loss tangent": 0.001 });
  await user.click("Add material");
  await user.fill({ Name: "metal", Conductivity: "1e7" });
  await user.shoot("material");

  await user.click("Add sphere");
  await user.fill({ Name: "dome", Radius: -1 });
  await page
    .locator(".row.invalid", { has: user.field("Radius") })
    .getByText("positive")
    .waitFor();
  await user.shoot("error");
  await user.fill({ Radius: 1, Truncation: 90, "Centre z": 0.39 });
  await user.click("Add cylinder");
  await user.fill({ Name: "extension", Radius: 1, Height: 0.39, "Centre z": 0.195 });
  await user.click("Add cuboid");
  await user.fill({ Name: "dipole", Size: [0.6, 0.1, 0.1], Centre: [0, 0.05, -0.05] });
  await user.choose("Material", "metal");

  await user.tab("Excitation");
  await user.pick("Ports");
  await user.fill({ "Gap size": [0.2, 0.1, 0.1], Centre: [0, 0.05, -0.05] });
  await user.choose("Material", "metal");
  const fine = await user.status();
  await user.shoot("ports");
  await user.tab("Setup");
  await user.fill({ Step: 0.1 });
  assert.notEqual(await user.status(), fine);
  await user.shoot("setup");

  await page.reload();
  assert.equal(await user.field("Step").inputValue(), "0.1");
  await user.tab("Geometry");
  await user.status();
  await user.shoot("geometry");
  const answer = page.waitForResponse(/api\/voxels/);
  await user.pick("Voxels");
  assert.ok((await answer).ok());
  await user.field("Cut away").fill("0.5");
  await user.shoot("voxels");
}

async function visitFields(user) {
  await user.pick("Near field");
  await user.plotted("cut", "|E| (V/m)");
  await user.shoot("near-field");
  await user.fill({ Position: 0.05 });
  await user.pick("x");
  await user.choose("Show", "Instant");
  await user.fill({ Phase: 60 });
  const [cut] = await user.plotted("cut", "ωt = 60°");
  await user.shoot("instant");
  await user.field("Animate").check();
  await user.page.waitForFunction(() => !document.body.textContent.includes("ωt = 60°"));
  await user.field("Animate").uncheck();

  await user.pick("Far field");
  const [plane] = await user.plotted("pattern", "Directivity (dBi)");
  await user.shoot("far-field");
  await user.pick("Polar");
  await user.shoot("polar");
  await user.pick("3-D pattern");
  await user.field("Directivity (dBi) at 290 GHz").waitFor();
  await user.shoot("pattern");
  assert.ok((await user.download("PNG")).length > 20_000, "the picture is blank");
  return { cut: cut.z, theta: plane.x, directivity: plane.y };
}

await travel(async (user, page) => {
  await design(user, page);
  const unknowns = await page.locator("[data-figure=unknowns]").innerText();
  await user.click("Solve");
  await page.locator("[data-figure=state]").waitFor();
  await page.reload();
  await user.state("done");
  const [residual] = await user.plotted("residual");
  await user.shoot("run");

  await user.click("Show results");
  await user.see("Impedance of feed");
  await user.shoot("summary");
  await user.pick("Network");
  const [re, im] = await user.plotted("network", "Z (Ω)");
  await user.shoot("network");
  const csv = String(await user.download("CSV"));
  assert.equal(String((await user.download("PNG")).subarray(1, 4)), "PNG");
  await user.choose("Part", "Smith");
  const [smith] = await user.plotted("smith");
  await user.shoot("smith");
  return { unknowns, residual: residual.y, re, im, csv, smith, ...(await visitFields(user)) };
});
