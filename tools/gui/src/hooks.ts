import { useEffect, useRef, useState } from "preact/hooks";
import { messageOf } from "./api";

export interface Loaded<T> {
  /** The latest answer, which stays while the next one is awaited. */
  value?: T;
  error?: string;
  busy: boolean;
}

/** Loads whenever `inputs` change, after they have rested for `delay` ms. One request is under way
 * at a time, so that typing or dragging a slider never queues work on the server. */
export function useLoad<T>(load: () => Promise<T>, inputs: unknown[], delay = 0): Loaded<T> {
  const key = JSON.stringify(inputs);
  const [answer, setAnswer] = useState<{ key?: string; value?: T; error?: string }>({});
  const queue = useRef(Promise.resolve());
  useEffect(() => {
    let wanted = true;
    const run = async () => {
      if (!wanted) return;
      try {
        setAnswer({ key, value: await load() });
      } catch (error) {
        setAnswer({ key, error: messageOf(error) });
      }
    };
    const timer = setTimeout(() => (queue.current = queue.current.then(run)), delay);
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [key]);
  return { value: answer.value, error: answer.error, busy: answer.key !== key };
}

export function recall<T>(key: string): T | undefined {
  try {
    return JSON.parse(localStorage.getItem(key) ?? "null") ?? undefined;
  } catch {
    return undefined;
  }
}

/** Returns whether the browser kept the value. */
export function remember(key: string, value: unknown): boolean {
  try {
    if (value === undefined) localStorage.removeItem(key);
    else localStorage.setItem(key, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}

/** State that survives a reload. */
export function useRemembered<T>(key: string, initial: T): [T, (value: T) => void] {
  const [value, setValue] = useState<T>(() => recall<T>(key) ?? initial);
  return [
    value,
    (next) => {
      remember(key, next);
      setValue(next);
    },
  ];
}

/** Calls the latest `action` now, and again `period` ms after each call for as long as `active`. */
export function usePolling(action: () => Promise<unknown>, active: boolean, period: number): void {
  const latest = useRef(action);
  latest.current = action;
  useEffect(() => {
    let timer = 0;
    let mounted = true;
    const poll = async () => {
      await latest.current().catch(() => undefined);
      if (mounted && active) timer = setTimeout(poll, period);
    };
    void poll();
    return () => {
      mounted = false;
      clearTimeout(timer);
    };
  }, [active]);
}
