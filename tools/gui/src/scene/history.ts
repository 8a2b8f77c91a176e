// The texts that undo and redo step through.
import type { Edit } from "./edits";

const DEPTH = 200;

export interface History {
  past: string[];
  text: string;
  future: string[];
  /** The field that made the last change, while it still has the focus. */
  gesture?: string;
}

export const begin = (text: string): History => ({ past: [], text, future: [] });

/** The keystrokes of one gesture are one step. Each is applied to the text from before the
 * gesture, so that emptying a field on the way to a new value costs its key neither place nor
 * comment. */
export function apply(history: History, edit: Edit, gesture?: string): History {
  const { past, text } = history;
  if (gesture !== undefined && gesture === history.gesture) {
    return { ...history, text: edit(past[past.length - 1]) };
  }
  const changed = edit(text);
  if (changed === text) return history;
  return { past: [...past, text].slice(-DEPTH), text: changed, future: [], gesture };
}

export function undo(history: History): History {
  const { past, text, future } = history;
  if (past.length === 0) return history;
  return { past: past.slice(0, -1), text: past[past.length - 1], future: [text, ...future] };
}

export function redo(history: History): History {
  const { past, text, future } = history;
  if (future.length === 0) return history;
  return { past: [...past, text], text: future[0], future: future.slice(1) };
}
