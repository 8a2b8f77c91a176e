// Has the program compute a whole pattern from a result's stored currents, with no solve.
import { useEffect, useState } from "preact/hooks";
import { isActive, isFinished } from "../api";
import { NumberInput, Row, Section } from "../forms/controls";
import { useEditor } from "../scene/editor";
import type { Run } from "./run";

export function Derive({ run }: { run: Run }) {
  const { attempt } = useEditor();
  const [step, setStep] = useState<number | undefined>(2);
  const [distance, setDistance] = useState<number>();
  const [number, setNumber] = useState<number>();
  const job = run.jobs.list.find((other) => other.number === number);
  const finished = !!job && isFinished(job);
  useEffect(() => void (job && finished && run.show(job.output)), [finished]);
  if (!run.entry.paths.includes("currents/p")) return null;

  const start = async () => {
    const count = Math.max(2, Math.round(180 / (step || 2)));
    const far_field = {
      theta: { start: 0, stop: 180, points: count + 1 },
      phi: { start: 0, stop: 360 - 180 / count, points: 2 * count },
      distance: distance && (distance * run.length.size) / run.sceneLength,
    };
    setNumber((await run.jobs.start("post", { result: run.query.result, far_field })).number);
  };
  const busy = !!job && isActive(job);
  return (
    <Section title="From the stored currents">
      <Row label="Step" unit="°">
        <NumberInput label="Angular step" value={step} onChange={setStep} />
      </Row>
      <Row label="Distance" unit={run.length.name}>
        <NumberInput
          label="Distance"
          value={distance}
          placeholder="far away"
          onChange={setDistance}
        />
      </Row>
      <Row label="" error={job?.failure ?? undefined}>
        <button type="button" disabled={busy} onClick={() => attempt(start)}>
          {busy ? "Computing…" : "Compute the whole sphere"}
        </button>
      </Row>
    </Section>
  );
}
