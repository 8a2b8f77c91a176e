// The GUI's changes to a scene's text, without a browser.
import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { test } from "node:test";
import { fileURLToPath } from "node:url";

const gui = new URL("../../../tools/gui/", import.meta.url);
const modules = ["data", "edits", "history", "materials", "transfer"];
const { outputFiles } = createRequire(gui)("esbuild").buildSync({
  stdin: {
    contents: modules.map((name) => `export * from "./src/scene/${name}";`).join(""),
    resolveDir: fileURLToPath(gui),
  },
  bundle: true,
  format: "esm",
  write: false,
});
const source = Buffer.from(outputFiles[0].contents).toString("base64");
const scenes = await import(`data:text/javascript;base64,${source}`);
const { all, apply, at, begin, insert, move, readData, redo, remove, set, undo } = scenes;

const SCENE = `# quick: --set grid.step=0.1
units: {length: mm, frequency: GHz}   # required
frequencies: 300
Grid:
  step: 0.025         # fine
  # size: [2, 2, 2]
  future_key: 007
materials:
  metal:   {sigma: 1.0e7}     # copper-ish
  plastic: &p {eps: 2.34}
  same: *p

shapes:               # in order
  # the dome
  - {type: sphere, radius: 1, material: plastic}
  - type: cuboid      # the feed
    size: [0.50, 0.05, 0.05]
    material: Metal
  # - {type: lens}
thermal:
outputs: {}
# the end
`;

const comments = (text) => text.match(/#.*/g).sort();
const lost = (text) => SCENE.split("\n").filter((line) => !text.split("\n").includes(line));

test("a new value changes nothing but itself", () => {
  assert.equal(set(["grid", "step"], 0.05)(SCENE), SCENE.replace("0.025", "0.05"));
});

test("a new key, item or section leaves every other line as it was typed", () => {
  const text = all(
    set(["solver", "tolerance"], 1e-6),
    set(["grid", "center"], [0, 0, 1]),
    insert(["shapes"], 2, { type: "sphere", rotate: [{ axis: "x", angle: 60 }] }),
  )(SCENE);
  assert.deepEqual(lost(text), []);
  assert.equal(at(readData(text), "solver", "tolerance"), 1e-6);
  assert.equal(at(readData(text), "shapes", 2, "rotate", 0, "angle"), 60);
});

test("no comment is lost by moving, replacing or removing", () => {
  for (const edit of [
    move(["shapes"], 0, 1),
    set(["units"], { length: "um", frequency: "THz" }),
    set(["shapes", 1, "size"], [1, 2, 3]),
    set(["thermal", "temperature"], 300),
    remove(["grid", "step"]),
    remove(["units"]),
    remove(["thermal"]),
    remove(["materials", "metal"]),
  ]) {
    const text = edit(SCENE);
    assert.notDeepEqual(readData(text) ?? readData(SCENE), readData(SCENE));
    assert.deepEqual(comments(text), comments(SCENE));
  }
});

test("every example keeps its values and its comments through an edit", () => {
  const folder = new URL("../../configs/", gui);
  const names = readdirSync(folder).filter((name) => name.endsWith(".yaml"));
  assert.ok(names.length > 3);
  for (const name of names) {
    const before = readFileSync(new URL(name, folder), "utf8");
    const after = set(["units", "added"], [1, 2])(before);
    const expected = readData(before);
    expected.units.added = [1, 2];
    assert.deepEqual(readData(after), expected, name);
    assert.deepEqual(comments(after), comments(before), name);
  }
});

test("any name stays text", () => {
  for (const name of ["true", "12", "a: b", "x, y]", "# no", "<b>é</b>", '"', " a", "1e3", "~"]) {
    for (const path of [
      ["shapes", 0, "name"],
      ["shapes", 1, "type"],
      ["materials", name],
    ]) {
      assert.equal(at(readData(set(path, name)(SCENE)), ...path), name);
    }
  }
});

test("aliases and merges keep their values", () => {
  const edited = readData(set(["materials", "same", "eps"], 3)(SCENE)).materials;
  assert.deepEqual([edited.plastic.eps, edited.same.eps], [2.34, 3]);
  assert.equal(readData(remove(["materials", "plastic"])(SCENE)).materials.same.eps, 2.34);

  const merged = "shapes:\n  - &a {radius: 1, rotate: [{axis: x, angle: 9}]}\n  - {<<: *a}\n";
  const { shapes } = readData(set(["shapes", 1, "rotate", 0, "angle"], 5)(merged));
  assert.deepEqual(shapes[1], { radius: 1, rotate: [{ axis: "x", angle: 5 }] });
  assert.equal(shapes[0].rotate[0].angle, 9);
  assert.equal(readData(move(["shapes"], 1, 0)(merged)).shapes[0].radius, 1);
});

test("renaming a material renames its uses", () => {
  const text = scenes.renameMaterial(readData(SCENE), "metal", "gold")(SCENE);
  assert.equal(readData(text).shapes[1].material, "gold");
  assert.equal(readData(text).materials.gold.sigma, 1e7);
  assert.deepEqual(comments(text), comments(SCENE));
});

test("imported shapes take this scene's unit, and keep their own materials", () => {
  const other = `units: {length: um, frequency: THz}
materials: {plastic: {eps: 9}, pole: {lorentz: {delta_eps: 1, frequency: 2, damping: 0.1}}}
shapes: [{type: sphere, radius: 500, truncation: 90, center: [0, 0, 100], material: plastic}]`;
  const data = readData(scenes.importShapes(readData(SCENE), other)(SCENE));
  const { radius, truncation, center, material } = data.shapes[2];
  assert.deepEqual([radius, truncation, center], [0.5, 90, [0, 0, 0.1]]);
  assert.deepEqual([data.materials[material].eps, data.materials.plastic.eps], [9, 2.34]);
  assert.deepEqual(data.materials.pole.lorentz, { delta_eps: 1, frequency: 2000, damping: 100 });
});

test("retyping a field is one step of undo, and keeps its comment in place", () => {
  const typed = [undefined, 0, 0.1].reduce(
    (history, value) => apply(history, set(["grid", "step"], value), "step"),
    begin(SCENE),
  );
  assert.equal(typed.text, SCENE.replace("0.025", "0.1"));
  assert.equal(undo(typed).text, SCENE);
  assert.equal(redo(undo(typed)).text, typed.text);
});
