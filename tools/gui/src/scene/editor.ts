// What every form and view knows of the open scene.
import { createContext } from "preact";
import { useContext } from "preact/hooks";
import type { Check, Problem } from "../api";
import { type Mapping, type Path, spell } from "./data";
import type { Edit } from "./edits";

export interface Editor {
  /** The scene's file, relative to the folder that the server was given. */
  scene: string;
  text: string;
  data: Mapping;
  edit(edit: Edit, gesture?: string): void;
  endGesture(): void;
  /** The last check that passed, and what is wrong with the present text. */
  check?: Check;
  problem?: Problem;
  /** The open item of a list, such as shapes[1]. */
  selected: string;
  select(key: string): void;
  /** Sections that a change of excitation took out, for a change back. */
  aside: Mapping;
  /** Runs an action, and shows the user its failure. */
  attempt(action: () => Promise<unknown>): void;
}

export const EditorContext = createContext<Editor>(undefined as never);
export const useEditor = () => useContext(EditorContext);

/** Whether the problem is at a path, or else below it. */
export function concerns(problem: Problem | undefined, path: Path, below: boolean): boolean {
  const key = problem?.key?.toLowerCase();
  const own = spell(path).toLowerCase();
  if (key === undefined) return false;
  return key === own || (below && (key.startsWith(`${own}.`) || key.startsWith(`${own}[`)));
}
