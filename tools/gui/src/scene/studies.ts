// The kinds of excitation. A scene has one.
import { type Mapping, asNumber, at } from "./data";
import { materialNames } from "./materials";

interface Study {
  label: string;
  /** Its sections of a scene. The first is the one that it starts with. */
  keys: string[];
  start(data: Mapping): unknown;
}

/** A multiple of the grid's step, for the size of something new. */
export const steps = (data: Mapping, count: number) =>
  Number((count * asNumber(at(data, "grid", "step"), 0.05)).toPrecision(6));

export const newPort = (data: Mapping, name: string): Mapping => ({
  name,
  size: [steps(data, 2), steps(data, 1), steps(data, 1)],
  direction: "x",
});

export const newWave = (): Mapping => ({ theta: 180, phi: 0, e_theta: 1 });

export const STUDIES = {
  scattering: {
    label: "Plane wave",
    keys: ["plane_wave", "gaussian_beam", "dipoles", "incident_field"],
    start: newWave,
  },
  ports: { label: "Ports", keys: ["ports"], start: (data) => [newPort(data, "feed")] },
  thermal: { label: "Thermal", keys: ["thermal"], start: () => ({ temperature: 300 }) },
  waveguide: {
    label: "Waveguide",
    keys: ["waveguide"],
    start: (data) => ({
      width: steps(data, 20),
      height: steps(data, 10),
      slab: { thickness: steps(data, 10), material: materialNames(data)[0] ?? "vacuum" },
      temperature: 300,
    }),
  },
} satisfies Record<string, Study>;

export type StudyName = keyof typeof STUDIES;

export const STUDY_KEYS = Object.values(STUDIES).flatMap(({ keys }) => keys);

export const studyOf = (data: Mapping) =>
  (Object.keys(STUDIES) as StudyName[]).find((name) =>
    STUDIES[name].keys.some((key) => at(data, key) !== undefined),
  );
