// Reads a run's log: its progress lines become curves, and all else is a message.

const PROGRESS =
  /^progress: (\d+)%(?: solve (\d+) iteration (\d+) residual (\S+) tolerance (\S+))?(.*)/;
export const MOST_SOLVES = 8;
const MOST_MESSAGES = 500;

export interface Solve {
  number: number;
  iterations: number[];
  residuals: number[];
}

export interface Progress {
  percent: number;
  /** Such as "elapsed 12.3 s left 21 s". */
  timing: string;
  tolerance?: number;
  /** The latest few. */
  solves: Solve[];
  messages: string[];
}

export const noProgress = (): Progress => ({ percent: 0, timing: "", solves: [], messages: [] });

export function advance(before: Progress, text: string): Progress {
  const progress = structuredClone(before);
  for (const line of text.split("\n").filter(Boolean)) {
    const [matched, percent, solve, iteration, residual, tolerance, timing] =
      PROGRESS.exec(line) ?? [];
    if (!matched) {
      progress.messages.push(line);
      continue;
    }
    Object.assign(progress, { percent: Number(percent), timing: timing.trim() });
    if (!solve) continue;
    progress.tolerance = Number(tolerance);
    const last = progress.solves.at(-1);
    if (last?.number !== Number(solve) || Number(iteration) < (last.iterations.at(-1) ?? 0)) {
      progress.solves.push({ number: Number(solve), iterations: [], residuals: [] });
    }
    const current = progress.solves[progress.solves.length - 1];
    current.iterations.push(Number(iteration));
    current.residuals.push(Number(residual));
  }
  progress.solves = progress.solves.slice(-MOST_SOLVES);
  progress.messages = progress.messages.slice(-MOST_MESSAGES);
  return progress;
}
