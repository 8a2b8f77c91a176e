import { STUDY_KEYS } from "../scene/studies";

export const TEXT_PAGE = "Scene file";
/** Each page, and the sections of a scene that it edits. */
export const PAGES: Record<string, string[]> = {
  Setup: ["units", "frequencies", "grid", "background", "symmetry"],
  Geometry: ["shapes", "materials"],
  Excitation: [...STUDY_KEYS, "reference_impedance"],
  Run: ["solver", "outputs"],
  Results: [],
  [TEXT_PAGE]: [],
};

/** The page that edits a key such as shapes[1].radius, and the card on it. */
export function placeOf(key: string): { page?: string; card: string } {
  const section = /^\w*/.exec(key.toLowerCase())?.[0] ?? "";
  return {
    page: Object.keys(PAGES).find((name) => PAGES[name].includes(section)),
    card: /^(materials\.[^.[]+|.*?\[\d+\]|\w+)/.exec(key)?.[0] ?? "",
  };
}
