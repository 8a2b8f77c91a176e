// What drives the scene. Choosing one kind of excitation puts the others aside.
import { useEffect } from "preact/hooks";
import { Section, Segments } from "../forms/controls";
import {
  ChoiceField,
  ComplexField,
  MaterialField,
  NumberField,
  Objection,
  TextField,
  VectorField,
} from "../forms/fields";
import { ItemList, addItem, freshName, itemsAt } from "../forms/ItemList";
import { Placement } from "../forms/Placement";
import { type Path, asWord, at, spell } from "../scene/data";
import { useEditor } from "../scene/editor";
import { all, remove, set } from "../scene/edits";
import { PORT_COLOUR } from "../scene/materials";
import { STUDIES, STUDY_KEYS, type StudyName, newPort, studyOf } from "../scene/studies";
import { Sources } from "./Sources";
import { Thermal, Waveguide } from "./Thermal";

function PortForm({ path }: { path: Path }) {
  return (
    <>
      <TextField path={[...path, "name"]} label="Name" />
      <VectorField path={[...path, "size"]} label="Gap size" unit="length" />
      <ChoiceField
        path={[...path, "direction"]}
        label="Direction"
        options={["x", "y", "z", "-x", "-y", "-z"]}
      />
      <MaterialField
        path={[...path, "material"]}
        label="Material"
        fallback="pec"
        builtIn={["pec"]}
      />
      <ComplexField path={[...path, "voltage"]} label="Voltage" unit="V" fallback="1" />
      <ComplexField path={[...path, "impedance"]} label="Source Z" unit="Ω" fallback="50" />
      <NumberField
        path={[...path, "reference_impedance"]}
        label="Reference Z"
        unit="Ω"
        fallback="the scene's"
      />
      <Placement path={path} />
    </>
  );
}

function Ports() {
  const editor = useEditor();
  const { data } = editor;
  const add = () => addItem(editor, ["ports"], newPort(data, freshName(data, ["ports"], "port")));
  const describe = (port: unknown) => ({
    detail: `along ${asWord(at(port, "direction"))}`,
    colour: PORT_COLOUR,
  });
  return (
    <Section
      title="Ports"
      actions={
        <button type="button" aria-label="Add port" onClick={add}>
          + Port
        </button>
      }
    >
      <ItemList
        path={["ports"]}
        noun="port"
        describe={describe}
        form={(path) => <PortForm path={path} />}
      />
      <NumberField path={["reference_impedance"]} label="S refers to" unit="Ω" fallback="50" />
    </Section>
  );
}

const FORMS = { scattering: Sources, ports: Ports, thermal: Thermal, waveguide: Waveguide };

export function ExcitationPage() {
  const { data, edit, selected, select, aside } = useEditor();
  const study = studyOf(data);
  // Most scenes have one wave or one port, so the first is open from the start.
  useEffect(() => {
    const cards = STUDY_KEYS.flatMap((key) => itemsAt(data, [key]).map(({ path }) => spell(path)));
    if (!cards.includes(selected)) select(cards[0] ?? "");
  }, [study]);
  const choose = (name: StudyName) => {
    const { keys, start } = STUDIES[name];
    const present = [...STUDY_KEYS, "reference_impedance"].filter((k) => at(data, k) !== undefined);
    for (const key of present) aside[key] = at(data, key);
    const kept = keys.filter((key) => key in aside);
    const sections = kept.length
      ? kept.map((key) => set([key], aside[key]))
      : [set([keys[0]], start(data))];
    edit(all(...sections, ...present.map((key) => remove([key]))));
  };
  const Form = study && FORMS[study];
  return (
    <>
      <Section title="Excitation">
        <Segments
          label="Excitation"
          value={study as StudyName}
          onChange={choose}
          options={Object.entries(STUDIES).map(([name, { label }]) => [name as StudyName, label])}
        />
        {!Form && STUDY_KEYS.map((key) => <Objection key={key} path={[key]} />)}
      </Section>
      {Form && <Form />}
    </>
  );
}
