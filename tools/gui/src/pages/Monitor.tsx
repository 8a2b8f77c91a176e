// One run as it goes: its residual and its messages.
import { useEffect, useRef, useState } from "preact/hooks";
import { type Job, get, isActive, isFinished } from "../api";
import { type Packed, largest, range, unpack } from "../arrays";
import { plural } from "../format";
import { Select } from "../forms/controls";
import { useLoad, usePolling } from "../hooks";
import { Chart, type Curve } from "../results/Chart";
import type { Overview } from "../results/run";
import { useEditor } from "../scene/editor";
import type { Jobs } from "../shell/useJobs";
import { MOST_SOLVES, type Progress, advance, noProgress } from "./progress";

function useProgress(job: Job): Progress {
  const { scene } = useEditor();
  const [progress, setProgress] = useState(noProgress);
  const offset = useRef(0);
  const read = async () => {
    for (;;) {
      const query = { scene, job: job.number, offset: offset.current };
      const log = await get<{ text: string; offset: number }>("log", query);
      if (!log.text || query.offset !== offset.current) return;
      offset.current = log.offset;
      setProgress((before) => advance(before, log.text));
      if (log.text.length < 100_000) return;
    }
  };
  usePolling(read, isActive(job), 600);
  return progress;
}

/** The log has a few residuals a second, and a finished result has them all. */
async function storedResiduals(scene: string, result: string): Promise<Curve[]> {
  const { solved } = await get<Overview>("result", { scene, result });
  const curves = solved.slice(-MOST_SOLVES).map(async ([index, name]) => {
    const query = { scene, result, index, paths: "residual_history" };
    const stored = Object.values(await get<Record<string, Packed>>("result/arrays", query));
    return stored.map(unpack).map(({ re }) => ({ name, x: range(re.length), y: Array.from(re) }));
  });
  return (await Promise.all(curves)).flat();
}

function Residuals({ job, progress }: { job: Job; progress: Progress }) {
  const { scene } = useEditor();
  const { solves, tolerance } = progress;
  const stored = useLoad(
    async () => (isFinished(job) ? storedResiduals(scene, job.output) : []),
    [isFinished(job)],
  ).value;
  const curves: Curve[] = stored?.length
    ? [...stored]
    : solves.map(({ number, iterations, residuals }) => ({
        name: `solve ${number}`,
        x: iterations,
        y: residuals,
      }));
  const last = Math.max(1, ...curves.map(({ x }) => x.at(-1) ?? 0));
  const top = 2 * largest([1, ...curves.flatMap(({ y }) => y)]);
  if (tolerance) {
    curves.push({ name: "tolerance", x: [0, last], y: [tolerance, tolerance], guide: true });
  }
  return (
    <Chart
      name="residual"
      curves={curves}
      x={{ title: "Iteration" }}
      y={{ title: "Relative residual", log: true, tick: 1, limits: [undefined, top] }}
    />
  );
}

function JobView({ job, jobs, showResult }: { job: Job; jobs: Jobs; showResult(n: string): void }) {
  const { attempt } = useEditor();
  const progress = useProgress(job);
  const log = useRef<HTMLDivElement>(null);
  useEffect(() => log.current?.scrollTo(0, log.current.scrollHeight), [progress.messages.length]);
  const finished = isFinished(job);
  return (
    <>
      <div class="job-bar">
        <span class={`badge ${job.state.replace(" ", "-")}`} data-figure="state">
          {job.state}
        </span>
        <progress max={100} value={finished ? 100 : progress.percent} />
        <span class="detail">
          {plural(job.ranks, "rank")}
          {isActive(job) && `, ${progress.timing}`}
        </span>
        {isActive(job) && (
          <button type="button" onClick={() => attempt(() => jobs.stop(job))}>
            {job.state === "stopping" ? "Stop without saving" : "Cancel"}
          </button>
        )}
        {job.kind === "run" && (job.state === "stopped" || job.state === "failed") && (
          <button type="button" onClick={() => attempt(() => jobs.start("resume", {}, job))}>
            Resume
          </button>
        )}
        {finished && job.kind !== "precompute" && (
          <button type="button" class="primary" onClick={() => showResult(job.output)}>
            Show results
          </button>
        )}
      </div>
      {progress.solves.length > 0 ? (
        <Residuals job={job} progress={progress} />
      ) : (
        <p class="placeholder">{isActive(job) ? "Preparing…" : "No residual was reported."}</p>
      )}
      <div class="log" ref={log} role="log" aria-label="Messages">
        {progress.messages.map((line, index) => (
          <div key={index} class={line.startsWith("warning") ? "warning" : ""}>
            {line}
          </div>
        ))}
      </div>
    </>
  );
}

export function Monitor({ jobs, showResult }: { jobs: Jobs; showResult(name: string): void }) {
  const [chosen, choose] = useState<string>();
  useEffect(() => choose(undefined), [jobs.list.length]);
  const job = jobs.list.find(({ number }) => String(number) === chosen) ?? jobs.list[0];
  if (!job) {
    return (
      <p class="placeholder">
        Nothing has run yet. Solve saves the scene and runs it on this machine.
      </p>
    );
  }
  const options = jobs.list.map(
    ({ number, output, started }) =>
      [String(number), `${output}, ${new Date(started * 1000).toLocaleString()}`] as const,
  );
  return (
    <div class="monitor">
      <div class="job-bar">
        <Select label="Job" value={String(job.number)} options={options} onChange={choose} />
      </div>
      <JobView key={job.number} job={job} jobs={jobs} showResult={showResult} />
    </div>
  );
}
