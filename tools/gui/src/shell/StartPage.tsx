// Opens a project, or creates one.
import { useState } from "preact/hooks";
import { type Workspace, messageOf, post } from "../api";
import { Checkbox, Input, NumberInput, Row, Section, Select } from "../forms/controls";
import { unusedName } from "../scene/data";
import { HERTZ, LIGHT_SPEED, METRES } from "../scene/units";

interface Choices {
  name: string;
  length: string;
  frequency: string;
  start?: number;
  stop?: number;
  points?: number;
  inWavelengths: boolean;
  reference?: number;
}

function sceneText(choices: Choices): string {
  const { frequency, start, stop = start, points = 1, inWavelengths, reference } = choices;
  if (!start || !stop || start <= 0 || stop < start) {
    throw new Error("Give a frequency above zero, or a range from a lower one to a higher one.");
  }
  if (inWavelengths && !reference) throw new Error("Give the frequency of the wavelength.");
  const length = inWavelengths ? `{wavelength_at: ${reference}}` : choices.length;
  const unit =
    reference && inWavelengths
      ? LIGHT_SPEED / (reference * HERTZ[frequency])
      : METRES[choices.length];
  const step = Number((LIGHT_SPEED / (stop * HERTZ[frequency]) / unit / 20).toPrecision(1));
  const range = `{start: ${start}, stop: ${stop}, points: ${points}}`;
  return `units: {length: ${length}, frequency: ${frequency}}
frequencies: ${start === stop || points === 1 ? start : range}
grid:
  step: ${step}
materials:
  dielectric: {eps: 4}
shapes: []
plane_wave: {theta: 180, phi: 0, e_theta: 1}
outputs:
  far_field:
    theta: {start: 0, stop: 180, points: 91}
    phi: {start: 0, stop: 355, points: 72}
`;
}

function NewProject({ workspace, open }: { workspace: Workspace; open(scene: string): void }) {
  const [choices, setChoices] = useState<Choices>({
    name: unusedName(
      "project",
      workspace.scenes.map((scene) => scene.split("/")[0]),
    ),
    length: "mm",
    frequency: "GHz",
    start: 250,
    stop: 350,
    points: 5,
    inWavelengths: false,
    reference: 300,
  });
  const [error, setError] = useState("");
  const choose = (part: Partial<Choices>) => setChoices({ ...choices, ...part });
  const create = async (event: Event) => {
    event.preventDefault();
    try {
      const body = { name: choices.name.trim(), text: sceneText(choices) };
      open((await post<{ scene: string }>("create", {}, body)).scene);
    } catch (failure) {
      setError(messageOf(failure));
    }
  };
  const part = (key: "start" | "stop" | "points", name: string) => (
    <span class="part" data-name={name}>
      <NumberInput
        label={`Frequencies ${key}`}
        value={choices[key]}
        onChange={(value) => choose({ [key]: value })}
      />
    </span>
  );
  return (
    <form onSubmit={create}>
      <Row label="Name">
        <Input label="Name" value={choices.name} onInput={(name) => choose({ name })} />
      </Row>
      <Row label="Units">
        {!choices.inWavelengths && (
          <Select
            label="Length unit"
            value={choices.length}
            options={Object.keys(METRES)}
            onChange={(length) => choose({ length })}
          />
        )}
        <Select
          label="Frequency unit"
          value={choices.frequency}
          options={Object.keys(HERTZ)}
          onChange={(frequency) => choose({ frequency })}
        />
      </Row>
      <Row label="">
        <Checkbox
          label="Lengths in wavelengths"
          value={choices.inWavelengths}
          onChange={(inWavelengths) => choose({ inWavelengths })}
        />
      </Row>
      {choices.inWavelengths && (
        <Row label="Wavelength at" unit={choices.frequency}>
          <NumberInput
            label="Wavelength at"
            value={choices.reference}
            onChange={(reference) => choose({ reference })}
          />
        </Row>
      )}
      <Row label="Frequencies" unit={choices.frequency}>
        {part("start", "from")}
        {part("stop", "to")}
        {part("points", "n")}
      </Row>
      <Row label="" error={error}>
        <button class="primary">Create</button>
      </Row>
    </form>
  );
}

export const projectName = (scene: string) => scene.replace(/\/scene\.yaml$/, "");

export function StartPage(props: { workspace: Workspace; open(scene: string): void }) {
  const { root, scenes } = props.workspace;
  document.title = "vmom";
  return (
    <main class="start">
      <h1>vmom</h1>
      <p class="hint">Lenses, antennas and warm bodies by the volumetric method of moments</p>
      <div class="start-columns">
        <Section title="New project">
          <NewProject {...props} />
        </Section>
        <Section title="Open a project">
          <p class="hint">
            {scenes.length ? "In" : "There is none yet in"} {root}
          </p>
          <ul class="projects">
            {scenes.map((scene) => (
              <li key={scene}>
                <button type="button" onClick={() => props.open(scene)}>
                  {projectName(scene)}
                </button>
              </li>
            ))}
          </ul>
        </Section>
      </div>
    </main>
  );
}
