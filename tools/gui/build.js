// Bundles the page into the Python package, which serves it.
import { build } from "esbuild";
import { copyFile, mkdir, readFile, rm, writeFile } from "node:fs/promises";
import { fileURLToPath } from "node:url";

const here = (name) => fileURLToPath(new URL(name, import.meta.url));
const out = here("../python/vmom/gui/static/");
const { dependencies } = JSON.parse(await readFile(here("package.json"), "utf8"));

await rm(out, { recursive: true, force: true });
await mkdir(out, { recursive: true });
await build({
  entryPoints: { app: here("src/main.tsx") },
  outdir: out,
  bundle: true,
  minify: true,
  target: "es2020",
  logLevel: "warning",
});
// Plotly is a script of its own, so that the design pages open without it.
await copyFile(here("node_modules/plotly.js-dist-min/plotly.min.js"), `${out}plotly.js`);

const licences = Object.keys(dependencies).map(
  async (name) => `${name}\n\n${await readFile(here(`node_modules/${name}/LICENSE`), "utf8")}`,
);
await writeFile(`${out}licences.txt`, (await Promise.all(licences)).join("\n\n"));

// Last, since its presence says that the build is whole.
await writeFile(`${out}index.html`, await readFile(here("src/index.html")));
