// Chooses a cut, and what is drawn of it.
import { Checkbox, NumberInput, Row, Section, Segments, Select } from "../forms/controls";
import { type Limits, LimitsRow, NO_LIMITS } from "./Chart";
import type { Part } from "./cuts";
import type { Run } from "./run";

export const VOLUMES = [
  ["fields/e", "Electric field"],
  ["emission/power_w_per_hz", "Emitted power"],
  ["emission/e_rms", "RMS field"],
] as const;
const PLANES = [
  ["y", "xz"],
  ["x", "yz"],
  ["z", "xy"],
] as const;
const COMPONENTS = [["all", "All"], "x", "y", "z"] as const;

export interface Settings {
  path: string;
  axis: "x" | "y" | "z";
  /** In the run's unit. */
  position?: number;
  component: "all" | "x" | "y" | "z";
  part: Part;
  phase: number;
  animated: boolean;
  inDb: boolean;
  outlined: boolean;
  u: Limits;
  v: Limits;
  colour: Limits;
}

interface Props {
  run: Run;
  settings: Settings;
  change(part: Partial<Settings>): void;
}

function Plane({ run, settings, change }: Props) {
  const { axis } = settings;
  const { size, name: unit } = run.length;
  const corners = run.corners?.["xyz".indexOf(axis)] ?? [0, size];
  const centre = (layer: number) =>
    +((corners[layer] + corners[layer + 1]) / 2 / size).toPrecision(8);
  const layers = corners.length - 1;
  const position = settings.position ?? centre(layers >> 1);
  return (
    <>
      <Row label="Plane">
        <Segments
          label="Plane"
          value={axis}
          options={PLANES}
          onChange={(next) =>
            change({ axis: next, position: undefined, u: NO_LIMITS, v: NO_LIMITS })
          }
        />
      </Row>
      <Row label={`At ${axis}`} unit={unit}>
        <input
          type="range"
          aria-label="Layer"
          min={0}
          max={layers - 1}
          value={Math.floor((position * size - corners[0]) / (corners[1] - corners[0]))}
          onInput={({ currentTarget }) => change({ position: centre(currentTarget.valueAsNumber) })}
        />
        <NumberInput
          label="Position"
          value={position}
          onChange={(next) => change({ position: next })}
        />
      </Row>
    </>
  );
}

/** A phase belongs to one component, and an instant is best seen in one. */
function FieldPart({ settings, change }: Props) {
  const { component, part, phase } = settings;
  const show = (next: Part, animated: boolean) =>
    change({
      part: next,
      animated,
      colour: next === part ? settings.colour : NO_LIMITS,
      component: next !== part && next !== "Magnitude" && component === "all" ? "x" : component,
    });
  const pick = (next: Settings["component"]) =>
    change({
      component: next,
      colour: NO_LIMITS,
      part: next === "all" && part === "Phase" ? "Magnitude" : part,
    });
  return (
    <>
      <Row label="Component">
        <Segments label="Component" value={component} options={COMPONENTS} onChange={pick} />
      </Row>
      <Row label="Show">
        <Select<Part>
          label="Show"
          value={part}
          options={["Magnitude", ["Instant", "At an instant"], "Phase"]}
          onChange={(next) => show(next, false)}
        />
      </Row>
      {part === "Instant" && (
        <Row label="Phase ωt" unit="°">
          <input
            type="range"
            aria-label="Phase slider"
            min={0}
            max={360}
            step={5}
            value={phase}
            onInput={({ currentTarget }) => change({ phase: currentTarget.valueAsNumber })}
          />
          <NumberInput
            label="Phase"
            value={phase}
            onChange={(next) => change({ phase: next ?? 0 })}
          />
        </Row>
      )}
      <Row label="">
        <Checkbox
          label="Animate"
          value={settings.animated}
          onChange={(on) => show("Instant", on)}
        />
      </Row>
    </>
  );
}

export function CutControls(props: Props) {
  const { run, settings, change } = props;
  const unit = run.length.name;
  const [u, v] = "xyz".replace(settings.axis, "");
  const volumes = VOLUMES.filter(([volume]) => run.entry.paths.includes(volume));
  return (
    <>
      <Section title="Cut">
        {run.chooser}
        {volumes.length > 1 && (
          <Row label="Quantity">
            <Select<string>
              label="Quantity"
              value={settings.path}
              options={volumes}
              onChange={(path) => change({ path, colour: NO_LIMITS })}
            />
          </Row>
        )}
        <Plane {...props} />
        {settings.path === "fields/e" && <FieldPart {...props} />}
        {settings.part === "Magnitude" && (
          <Row label="Scale">
            <Segments
              label="Scale"
              value={settings.inDb ? "dB" : "Linear"}
              options={["Linear", "dB"]}
              onChange={(next) => change({ inDb: next === "dB", colour: NO_LIMITS })}
            />
          </Row>
        )}
        <Row label="">
          <Checkbox
            label="Outline the shapes"
            value={settings.outlined}
            onChange={(outlined) => change({ outlined })}
          />
        </Row>
      </Section>
      <Section title="Limits">
        <LimitsRow
          label={u}
          unit={unit}
          value={settings.u}
          onChange={(next) => change({ u: next })}
        />
        <LimitsRow
          label={v}
          unit={unit}
          value={settings.v}
          onChange={(next) => change({ v: next })}
        />
        <LimitsRow
          label="Colour"
          value={settings.colour}
          onChange={(colour) => change({ colour })}
        />
      </Section>
    </>
  );
}
