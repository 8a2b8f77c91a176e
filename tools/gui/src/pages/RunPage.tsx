// How to solve and what to keep, beside the run that is under way.
import { Checkbox, NumberInput, Row, Section } from "../forms/controls";
import {
  ChoiceField,
  NumberField,
  Objection,
  SwitchField,
  TextField,
  VectorField,
} from "../forms/fields";
import { ItemList, addItem, freshName } from "../forms/ItemList";
import { SeriesField } from "../forms/SeriesField";
import { at } from "../scene/data";
import { useEditor } from "../scene/editor";
import { set } from "../scene/edits";
import { steps } from "../scene/studies";
import type { Jobs } from "../shell/useJobs";
import { BatchScript } from "./BatchScript";
import { Monitor } from "./Monitor";

const THETA = { start: 0, stop: 180, points: 91 };
const PHI = { start: 0, stop: 355, points: 72 };

function Outputs() {
  const editor = useEditor();
  const { data, edit } = editor;
  const far = ["outputs", "far_field"];
  const lines = ["outputs", "lines"];
  const hasFar = at(data, ...far) !== undefined;
  const addLine = () =>
    addItem(editor, lines, {
      name: freshName(data, lines, "line"),
      from: [0, 0, 0],
      to: [0, 0, steps(data, 20)],
      points: 41,
    });
  return (
    <Section
      title="Outputs"
      actions={
        <button type="button" onClick={addLine}>
          + Line
        </button>
      }
    >
      <SwitchField path={["outputs", "fields"]} label="Near field and currents" fallback />
      <Row label="">
        <Checkbox
          label="Far field"
          value={hasFar}
          onChange={(on) => edit(set(far, on ? { theta: THETA, phi: PHI } : undefined))}
        />
      </Row>
      {hasFar && (
        <>
          <SeriesField
            path={[...far, "theta"]}
            label="θ"
            unit="°"
            range={THETA}
            fallback="0 to 180"
          />
          <SeriesField path={[...far, "phi"]} label="φ" unit="°" range={PHI} fallback="0, 90" />
          <NumberField
            path={[...far, "distance"]}
            label="Also at"
            unit="length"
            fallback="a finite distance"
          />
          <Objection path={far} />
        </>
      )}
      <ItemList
        path={lines}
        noun="line"
        form={(path) => (
          <>
            <TextField path={[...path, "name"]} label="Name" />
            <VectorField path={[...path, "from"]} label="From" unit="length" />
            <VectorField path={[...path, "to"]} label="To" unit="length" />
            <NumberField path={[...path, "points"]} label="Points" />
          </>
        )}
      />
      <Objection path={["outputs"]} />
    </Section>
  );
}

export function RunPage(props: {
  jobs: Jobs;
  cores: number;
  setRanks(ranks: number): void;
  save(): Promise<void>;
  showResult(name: string): void;
}) {
  return (
    <main class="split">
      <div class="panel">
        <Section title="Solver">
          <Row label="MPI ranks" unit={`of ${props.cores}`}>
            <NumberInput
              label="MPI ranks"
              value={props.jobs.ranks}
              onChange={(ranks) => props.setRanks(Math.max(1, Math.round(ranks ?? 1)))}
            />
          </Row>
          <NumberField path={["solver", "tolerance"]} label="Tolerance" fallback="1e-4" />
          <NumberField
            path={["solver", "max_iterations"]}
            label="Most iterations"
            fallback="20000"
          />
          <ChoiceField
            path={["solver", "preconditioner"]}
            label="Preconditioner"
            fallback="auto"
            options={["auto", "none", "metal", "sparse"]}
          />
          <ChoiceField
            path={["solver", "precision"]}
            label="Precision"
            fallback="auto"
            options={["auto", "double", "mixed"]}
          />
          <Objection path={["solver"]} />
        </Section>
        <Outputs />
        <BatchScript save={props.save} />
      </div>
      <Monitor jobs={props.jobs} showResult={props.showResult} />
    </main>
  );
}
