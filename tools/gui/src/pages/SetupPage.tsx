// Units, frequencies, and the grid with its background.
import { address, isActive } from "../api";
import { Checkbox, Row, Section, Select } from "../forms/controls";
import {
  ChoiceField,
  Field,
  MaterialField,
  NumberField,
  Objection,
  SwitchField,
  VectorField,
} from "../forms/fields";
import { FileField } from "../forms/FileField";
import { SeriesField } from "../forms/SeriesField";
import { asNumber, asText, at, isMapping } from "../scene/data";
import { useEditor } from "../scene/editor";
import { set } from "../scene/edits";
import { studyOf } from "../scene/studies";
import { HERTZ, METRES } from "../scene/units";
import type { Jobs } from "../shell/useJobs";

function Units() {
  const { data, edit } = useEditor();
  const length = at(data, "units", "length");
  const frequencies = at(data, "frequencies");
  const first = asNumber(at(frequencies, "start") ?? [frequencies].flat()[0], 1);
  const unit = (key: string, label: string, options: string[]) => (
    <Field path={["units", key]} label={label}>
      <Select
        label={`${label} unit`}
        value={asText(at(data, "units", key))}
        options={options}
        onChange={(name) => edit(set(["units", key], name))}
      />
    </Field>
  );
  return (
    <Section title="Units">
      {unit("frequency", "Frequency", Object.keys(HERTZ))}
      {isMapping(length) ? (
        <NumberField
          path={["units", "length", "wavelength_at"]}
          label="Wavelength at"
          unit="frequency"
        />
      ) : (
        unit("length", "Length", Object.keys(METRES))
      )}
      <Row label="" hint="A change of unit keeps the numbers, and so scales the scene.">
        <Checkbox
          label="Lengths in wavelengths"
          value={isMapping(length)}
          onChange={(on) => edit(set(["units", "length"], on ? { wavelength_at: first } : "mm"))}
        />
      </Row>
      <Objection path={["units"]} />
    </Section>
  );
}

function Frequencies() {
  const { data } = useEditor();
  const adaptive = at(data, "frequencies", "adaptive");
  const mayAdapt = isMapping(at(data, "frequencies")) && (studyOf(data) === "ports" || !!adaptive);
  return (
    <Section title="Frequencies">
      <SeriesField path={["frequencies"]} label="Frequencies" unit="frequency" />
      {mayAdapt && (
        <SwitchField
          path={["frequencies", "adaptive"]}
          fallback={false}
          label="Adaptive: solve a few, fit the rest"
        />
      )}
      {adaptive === true && (
        <NumberField path={["frequencies", "tolerance"]} label="Tolerance on S" fallback="1e-3" />
      )}
    </Section>
  );
}

function Grid() {
  return (
    <Section title="Grid">
      <NumberField path={["grid", "step"]} label="Step" unit="length" />
      <VectorField path={["grid", "size"]} label="Size" unit="length" fallback="fit" />
      <VectorField path={["grid", "center"]} label="Centre" unit="length" fallback="0" />
      <MaterialField
        path={["background"]}
        label="Background"
        fallback="vacuum"
        builtIn={["vacuum"]}
        hint="Materials are defined on the Geometry page."
      />
      <ChoiceField
        path={["grid", "scheme"]}
        label="Scheme"
        fallback="edge"
        options={[
          ["edge", "edge: best for silicon and metal"],
          ["voxel", "voxel"],
        ]}
      />
      <SwitchField path={["grid", "smoothing"]} label="Smooth partly filled voxels" fallback />
      <Objection path={["grid"]} />
    </Section>
  );
}

function StoredGrid({ jobs }: { jobs: Jobs }) {
  const { scene, data, edit, attempt, problem } = useEditor();
  const job = jobs.list.find(({ kind }) => kind === "precompute");
  const file = asText(at(data, "grid", "file"));
  const busy = job && isActive(job);
  const hint =
    "Reaction integrals for this grid, background and band. Any geometry that fits " +
    "the grid reuses them, so give the grid a size with room to spare.";
  return (
    <Section title="Precomputed grid">
      <FileField key={job?.state} path={["grid", "file"]} label="Grid file" matching={/\.h5$/i} />
      <Row label="" hint={hint} error={job?.failure ?? undefined}>
        <button
          type="button"
          disabled={busy || !!problem}
          onClick={() => attempt(() => jobs.start("precompute"))}
        >
          {busy ? "Computing…" : "Precompute"}
        </button>
        {job?.state === "done" && job.output !== file && (
          <button
            type="button"
            class="primary"
            onClick={() => edit(set(["grid", "file"], job.output))}
          >
            Use it
          </button>
        )}
        {file && (
          <a class="button" download href={address("api/file", { scene, name: file })}>
            Export
          </a>
        )}
      </Row>
    </Section>
  );
}

function Symmetry() {
  const options = ["none", ["electric", "electric wall"], ["magnetic", "magnetic wall"]] as const;
  return (
    <Section title="Mirror symmetry">
      {["x", "y", "z"].map((axis) => (
        <ChoiceField
          key={axis}
          path={["symmetry", axis]}
          label={`Across ${axis}`}
          fallback="none"
          options={options}
        />
      ))}
      <Objection path={["symmetry"]} />
    </Section>
  );
}

export function SetupPage({ jobs }: { jobs: Jobs }) {
  return (
    <>
      <Units />
      <Frequencies />
      <Grid />
      <StoredGrid jobs={jobs} />
      <Symmetry />
    </>
  );
}
