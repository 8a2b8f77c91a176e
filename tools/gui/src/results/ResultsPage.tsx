// Chooses an output folder, and one view of it.
import type { FunctionComponent } from "preact";
import { useState } from "preact/hooks";
import { get, isActive, request } from "../api";
import { FileButton, Row, Segments, Select } from "../forms/controls";
import { useLoad, useRemembered } from "../hooks";
import { useEditor } from "../scene/editor";
import type { Jobs } from "../shell/useJobs";
import { VOLUMES } from "./CutControls";
import { Emission } from "./Emission";
import { FarField } from "./FarField";
import { NearField } from "./NearField";
import { Network } from "./Network";
import { Pattern3D } from "./Pattern3D";
import { patternSources } from "./patterns";
import type { Entry, Overview, Run } from "./run";
import { Convergence, Lines, Spectra, lineNames, spectraOf } from "./Spectra";
import { Summary } from "./Summary";

const has = (run: Run, path: string) => run.entry.paths.includes(path);
const radiates = (run: Run) => patternSources(run).length > 0 || has(run, "currents/p");

const VIEWS: [string, FunctionComponent<{ run: Run }>, (run: Run) => boolean][] = [
  ["Summary", Summary, () => true],
  ["Network", Network, (run) => run.study === "ports"],
  ["Emission", Emission, (run) => has(run, "thermal/power_w_per_hz")],
  ["Near field", NearField, (run) => has(run, "fields/e")],
  ["Emission map", NearField, (run) => !has(run, "fields/e") && VOLUMES.some(([p]) => has(run, p))],
  ["Far field", FarField, radiates],
  ["3-D pattern", Pattern3D, radiates],
  ["Lines", Lines, (run) => lineNames(run).length > 0],
  ["Spectra", Spectra, (run) => Object.keys(spectraOf(run)).length > 0],
  ["Convergence", Convergence, (run) => has(run, "residual_history")],
];

function useRun(result: string | undefined, time: number, jobs: Jobs, show: Run["show"]) {
  const { scene } = useEditor();
  const [chosen, choose] = useState<{ result?: string; index?: number }>({});
  const wanted = chosen.result === result ? chosen.index : undefined;
  const overview = useLoad(async () => {
    const query = { scene, result, time };
    return result ? { query, ...(await get<Overview>("result", query)) } : undefined;
  }, [result, time]);
  const entry = useLoad(async () => {
    if (!overview.value) return undefined;
    const { query, middle, solved } = overview.value;
    const [index, label] =
      solved.find(([i]) => i === wanted) ?? solved.find(([i]) => i === middle) ?? solved[0];
    const own = await get<Entry>("result/entry", { ...query, index });
    return { ...overview.value, index, label, entry: own };
  }, [overview.value?.query, wanted]);
  const loaded = entry.value?.query.result === result ? entry.value : undefined;
  const run: Run | undefined = loaded && {
    ...loaded,
    jobs,
    show,
    chooser: (
      <Row label="Frequency">
        <Select
          label="Frequency"
          value={String(loaded.index)}
          options={loaded.solved.map(([index, label]) => [String(index), label] as const)}
          onChange={(index) => choose({ result, index: Number(index) })}
        />
      </Row>
    ),
  };
  return { run, error: overview.error ?? entry.error };
}

export function ResultsPage(props: { jobs: Jobs; chosen?: string; choose(name: string): void }) {
  const { scene, attempt } = useEditor();
  const listing = useLoad(
    () => get<{ name: string; time: number }[]>("results", { scene }),
    [props.chosen, props.jobs.list.filter(isActive).length],
  );
  const results = listing.value ?? [];
  const result = results.find(({ name }) => name === props.chosen) ?? results[0];
  const { run, error } = useRun(result?.name, result?.time, props.jobs, props.choose);
  const [wanted, setView] = useRemembered("view", "Summary");
  const views = run ? VIEWS.filter(([, , offered]) => offered(run)) : [];
  const [view, Shown] = views.find(([name]) => name === wanted) ?? views[0] ?? VIEWS[0];
  const receive = async (file: File) => {
    const init = { method: "PUT", body: file };
    props.choose((await (await request("results", { scene, name: file.name }, init)).json()).name);
  };
  const empty = listing.value?.length === 0 ? "There is no result in this project yet." : "";
  return (
    <main class="results">
      <div class="toolbar">
        {result && (
          <Select
            label="Result"
            value={result.name}
            onChange={props.choose}
            options={results.map(({ name }) => name)}
          />
        )}
        {run && (
          <Segments
            label="View"
            value={view}
            onChange={setView}
            options={views.map(([name]) => name)}
          />
        )}
        <span class="spacer" />
        <FileButton
          label="Import…"
          title="A result.h5 from elsewhere, with its currents"
          onFile={(file) => attempt(() => receive(file))}
        />
      </div>
      {run && !error ? (
        <Shown key={JSON.stringify(run.query)} run={run} />
      ) : (
        <p class="placeholder">{listing.error ?? error ?? empty}</p>
      )}
    </main>
  );
}
