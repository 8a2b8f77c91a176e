// Materials by name: which there are, who uses them, and how they are drawn.
import {
  type Mapping,
  type Path,
  asList,
  asNumber,
  asText,
  asWord,
  at,
  isMapping,
  keysOf,
} from "./data";
import { type Edit, all, renameKey, set } from "./edits";

export const BUILT_IN = ["vacuum", "pec", "background"];
export const PORT_COLOUR = "#d9342b";
const METAL_COLOUR = "#c9942a";
const VOID_COLOUR = "#9aa4b1";
const PALETTE = ["#4c8fd6", "#3aa68b", "#8d6bc9", "#d67fb1", "#6fa63a", "#45b3cc", "#7a86a8"];

export const materialNames = (data: Mapping) => keysOf(at(data, "materials"));

export type Look = { colour: string; kind: "metal" | "dielectric" | "void" };

export function lookOf(data: Mapping, material: unknown): Look {
  const name = asText(material);
  const background = asText(at(data, "background") ?? "vacuum");
  if (name.toLowerCase() === "background" || name.toLowerCase() === background.toLowerCase()) {
    return { colour: VOID_COLOUR, kind: "void" };
  }
  const defined = at(data, "materials", name) ?? material;
  if (asWord(defined) === "pec" || asNumber(at(defined, "sigma")) >= 1e5)
    return { colour: METAL_COLOUR, kind: "metal" };
  const index = Math.max(0, materialNames(data).indexOf(name));
  return { colour: PALETTE[index % PALETTE.length], kind: "dielectric" };
}

/** The paths of all values that name a material. */
export function usesOf(data: Mapping, name: string): Path[] {
  const search = (node: unknown, path: Path, naming: boolean): Path[] => {
    if (naming && !isMapping(node) && asWord(node) === name.toLowerCase()) return [path];
    if (!isMapping(node)) return asList(node).flatMap((v, i) => search(v, [...path, i], naming));
    return Object.entries(node).flatMap(([key, value]) => {
      const names = (path.length ? /^materials?$/i : /^background$/i).test(key);
      return search(value, [...path, key], names || naming);
    });
  };
  return search(data, [], false);
}

export const renameMaterial = (data: Mapping, from: string, to: string): Edit =>
  all(renameKey(["materials", from], to), ...usesOf(data, from).map((path) => set(path, to)));
