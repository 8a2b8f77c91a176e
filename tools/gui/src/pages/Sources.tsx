// Incident fields: plane waves, and in their place a beam, dipoles or a field from a file.
import { Row, Section, Select } from "../forms/controls";
import { ChoiceField, ComplexField, NumberField, Objection, VectorField } from "../forms/fields";
import { FileField } from "../forms/FileField";
import { ItemList, addItem } from "../forms/ItemList";
import { type Mapping, type Path, asText, at } from "../scene/data";
import { useEditor } from "../scene/editor";
import { all, remove, set } from "../scene/edits";
import { newWave, steps } from "../scene/studies";

const newDipole = (data: Mapping) => ({
  position: [0, 0, -steps(data, 15)],
  direction: "x",
  moment: 1e-6,
});

const KINDS: Record<string, { label: string; start(data: Mapping): unknown }> = {
  plane_wave: { label: "Plane waves", start: newWave },
  gaussian_beam: {
    label: "Gaussian beam",
    start: (data) => ({ ...newWave(), waist: steps(data, 30) }),
  },
  dipoles: { label: "Elementary dipoles", start: (data) => [newDipole(data)] },
  incident_field: { label: "Field from a file", start: () => ({}) },
};

function WaveForm({ path }: { path: Path }) {
  const crossed = at(useEditor().data, ...path, "e_phi") !== undefined;
  return (
    <>
      <NumberField path={[...path, "theta"]} label="From θ" unit="°" fallback="180" />
      <NumberField
        path={[...path, "phi"]}
        label="From φ"
        unit="°"
        fallback="0"
        hint="From θ = 180° it travels along +z."
      />
      <ComplexField
        path={[...path, "e_theta"]}
        label="Eθ (TM)"
        unit="V/m"
        fallback={crossed ? "0" : "1"}
      />
      <ComplexField path={[...path, "e_phi"]} label="Eφ (TE)" unit="V/m" />
    </>
  );
}

function DipoleForm({ path }: { path: Path }) {
  const { data } = useEditor();
  return (
    <>
      <VectorField path={[...path, "position"]} label="Position" unit="length" fallback="0" />
      {Array.isArray(at(data, ...path, "direction")) ? (
        <VectorField path={[...path, "direction"]} label="Direction" />
      ) : (
        <ChoiceField path={[...path, "direction"]} label="Direction" options={["x", "y", "z"]} />
      )}
      <ComplexField path={[...path, "moment"]} label="Moment" unit="A m" />
    </>
  );
}

export function Sources() {
  const editor = useEditor();
  const { data, edit, select } = editor;
  const present = Object.keys(KINDS).filter((key) => at(data, key) !== undefined);
  const choose = (key: string) => {
    edit(
      all(
        set([key], KINDS[key].start(data)),
        ...present.filter((old) => old !== key).map((old) => remove([old])),
      ),
    );
    select(key === "dipoles" ? "dipoles[0]" : key);
  };
  const adder = (key: string, noun: string, value: Mapping) => (
    <button type="button" onClick={() => addItem(editor, [key], value)}>
      + {noun}
    </button>
  );
  const describe = (wave: unknown) => ({
    detail: `from θ = ${asText(at(wave, "theta") ?? 180)}°, φ = ${asText(at(wave, "phi") ?? 0)}°`,
  });
  const actions = (
    <>
      {present.includes("plane_wave") && adder("plane_wave", "Wave", newWave())}
      {present.includes("dipoles") && adder("dipoles", "Dipole", newDipole(data))}
    </>
  );
  return (
    <Section title="Incident field" actions={actions}>
      <Row label="Kind">
        <Select
          label="Kind of source"
          value={present[0]}
          onChange={choose}
          options={Object.entries(KINDS).map(([key, { label }]) => [key, label] as const)}
        />
      </Row>
      <ItemList
        path={["plane_wave"]}
        noun="wave"
        describe={describe}
        form={(path) => <WaveForm path={path} />}
      />
      <ItemList path={["dipoles"]} noun="dipole" form={(path) => <DipoleForm path={path} />} />
      <ItemList
        path={["gaussian_beam"]}
        noun="beam"
        describe={describe}
        form={(path) => (
          <>
            <WaveForm path={path} />
            <NumberField path={[...path, "waist"]} label="Waist radius" unit="length" />
            <VectorField path={[...path, "focus"]} label="Focus" unit="length" fallback="0" />
          </>
        )}
      />
      {present.includes("incident_field") && (
        <>
          <FileField path={["incident_field", "file"]} label="File" />
          <Objection path={["incident_field"]} />
        </>
      )}
    </Section>
  );
}
