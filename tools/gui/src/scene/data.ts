// A scene's values for reading. The file may hold anything, so nothing here trusts its shape.
import { parseDocument } from "yaml";

export type Path = (string | number)[];
export type Mapping = Record<string, unknown>;

export const isMapping = (value: unknown): value is Mapping =>
  typeof value === "object" && value !== null && !Array.isArray(value);

export const asList = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);

export const asText = (value: unknown): string =>
  value == null ? "" : typeof value === "object" ? JSON.stringify(value) : String(value);

export const asWord = (value: unknown): string => asText(value).toLowerCase();

export const asNumber = (value: unknown, otherwise = 0): number =>
  typeof value === "number" && Number.isFinite(value) ? value : otherwise;

export const keysOf = (value: unknown): string[] => (isMapping(value) ? Object.keys(value) : []);

/** Keys match in any letter case, as they do for the program. */
export function matchKey(keys: string[], wanted: string): number {
  const exact = keys.indexOf(wanted);
  return exact >= 0 ? exact : keys.findIndex((key) => key.toLowerCase() === wanted.toLowerCase());
}

export function at(root: unknown, ...path: Path): unknown {
  return path.reduce<unknown>((node, step) => {
    if (typeof step === "number") return asList(node)[step];
    return isMapping(node) ? Object.values(node)[matchKey(Object.keys(node), step)] : undefined;
  }, root);
}

/** As the program's messages spell it: shapes[0].radius. */
export const spell = (path: Path): string =>
  path.map((step, i) => (typeof step === "number" ? `[${step}]` : i ? `.${step}` : step)).join("");

/** The values of a scene's text, or undefined if forms cannot edit it. */
export function readData(text: string): Mapping | undefined {
  try {
    const document = parseDocument(text, { merge: true, logLevel: "error" });
    const data: unknown = document.errors.length ? undefined : (document.toJS() ?? {});
    JSON.stringify(data); // throws on an alias that holds itself
    return isMapping(data) ? data : undefined;
  } catch {
    return undefined;
  }
}

export function unusedName(stem: string, taken: string[]): string {
  const used = new Set(taken.map((name) => name.toLowerCase()));
  let name = stem;
  for (let number = 2; used.has(name.toLowerCase()); number++) name = `${stem}${number}`;
  return name;
}
