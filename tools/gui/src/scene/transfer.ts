// Moves parts of a scene in and out of a project.
import { asList, asText, asWord, at, isMapping, keysOf, readData, unusedName } from "./data";
import type { Mapping } from "./data";
import { type Edit, all, insert, remove, set } from "./edits";
import { BUILT_IN, materialNames } from "./materials";
import { shapeKind } from "./shapes";
import { frequencyUnit, lengthUnit } from "./units";

/** The scene's text with only some sections. */
export function excerpt(text: string, sections: string[]): string {
  const others = keysOf(readData(text)).filter((key) => !sections.includes(key.toLowerCase()));
  return all(...others.map((key) => remove([key])))(text);
}

const times = (value: unknown, factor: number): unknown =>
  Array.isArray(value)
    ? value.map((item) => times(item, factor))
    : typeof value === "number"
      ? Number((value * factor).toPrecision(12))
      : value;

/** A material, or a shape that holds one, with its poles in another unit of frequency. */
function retuned(value: unknown, factor: number): unknown {
  if (Array.isArray(value)) return value.map((item) => retuned(item, factor));
  if (!isMapping(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [
      key,
      (/^(frequency|damping)$/i.test(key) ? times : retuned)(item, factor),
    ]),
  );
}

function rescaled(shape: Mapping, factor: number): Mapping {
  const type = asWord(at(shape, "type"));
  const lengths = (shapeKind(type)?.keys ?? []).filter(({ kind }) => kind.startsWith("length"));
  const scaled = Object.fromEntries(Object.entries(shape).map(([k, v]) => [k.toLowerCase(), v]));
  if (type === "stl" && factor !== 1) scaled.scale ??= 1;
  for (const key of ["center", ...lengths.map((length) => length.key)]) {
    if (key in scaled) scaled[key] = times(scaled[key], factor);
  }
  return scaled;
}

/** Appends another scene's shapes, in this scene's unit, and their materials. A material whose
 * name is taken by a different one gets a new name. */
export function importShapes(data: Mapping, text: string): Edit {
  const other = readData(text);
  const shapes = asList(at(other, "shapes")).filter(isMapping);
  if (!other || shapes.length === 0) throw new Error("That file is not a scene with shapes.");
  const factor = lengthUnit(other) / lengthUnit(data);
  const pitch = frequencyUnit(other) / frequencyUnit(data);
  if (!Number.isFinite(factor * pitch)) throw new Error("Both scenes need known units.");

  const taken = [...BUILT_IN, ...materialNames(data)];
  const names = new Map<string, string>();
  const edits = materialNames(other).flatMap((name) => {
    const material = retuned(at(other, "materials", name), pitch);
    if (asText(at(data, "materials", name)) === asText(material)) return [];
    const fresh = unusedName(name, taken);
    taken.push(fresh);
    names.set(name.toLowerCase(), fresh);
    return [set(["materials", fresh], material)];
  });
  const renamed = (value: unknown): unknown =>
    Array.isArray(value) ? value.map(renamed) : (names.get(asWord(value)) ?? value);
  const first = asList(at(data, "shapes")).length;
  return all(
    ...edits,
    ...shapes.map((shape, index) => {
      const copy = rescaled(retuned(shape, pitch) as Mapping, factor);
      for (const key of ["material", "materials"]) if (key in copy) copy[key] = renamed(copy[key]);
      return insert(["shapes"], first + index, copy);
    }),
  );
}
