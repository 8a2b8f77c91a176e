// The open scene's text: its history, its unsaved draft, and saving it.
import { useEffect, useRef, useState } from "preact/hooks";
import { ApiError, post } from "../api";
import { recall, remember } from "../hooks";
import type { Edit } from "../scene/edits";
import { type History, apply, begin, redo, undo } from "../scene/history";

interface Draft {
  /** The file's text that the edits began from. */
  base: string;
  text: string;
}

export function useDocument(root: string, scene: string, opened: string) {
  const key = `draft ${root}/${scene}`;
  const [, refresh] = useState({});
  const state = useRef<{ history: History; base: string; kept: boolean }>();
  if (!state.current) {
    const draft = recall<Draft>(key);
    const history = apply(begin(opened), (text) => draft?.text ?? text);
    const base = draft && draft.text !== opened ? draft.base : opened;
    state.current = { history, base, kept: true };
  }
  const own = state.current;
  const isDirty = () => own.history.text !== own.base;
  const update = (history: History) => {
    own.history = history;
    own.kept = remember(key, isDirty() ? { base: own.base, text: history.text } : undefined);
    refresh({});
  };

  useEffect(() => {
    const warn = (event: Event) => !own.kept && isDirty() && event.preventDefault();
    addEventListener("beforeunload", warn);
    return () => removeEventListener("beforeunload", warn);
  }, []);

  async function save(): Promise<void> {
    const { text } = own.history;
    try {
      await post("scene", { scene }, { text, opened: own.base });
    } catch (error) {
      const clash = error instanceof ApiError && error.status === 409;
      if (!clash || !confirm(`${error.message}. Replace it?`)) throw error;
      await post("scene", { scene }, { text });
    }
    own.base = text;
    update(own.history);
  }

  return {
    text: own.history.text,
    dirty: isDirty(),
    canUndo: own.history.past.length > 0,
    canRedo: own.history.future.length > 0,
    edit: (edit: Edit, gesture?: string) => update(apply(own.history, edit, gesture)),
    endGesture: () => void (own.history = { ...own.history, gesture: undefined }),
    undo: () => update(undo(own.history)),
    redo: () => update(redo(own.history)),
    save,
    /** Takes the file's text, as a step that can be undone. */
    revert(text: string): void {
      own.base = text;
      update(apply(own.history, () => text));
    },
    forget: () => remember(key, undefined),
  };
}

export type SceneDocument = ReturnType<typeof useDocument>;
