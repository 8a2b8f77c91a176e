// The stored patterns of a result, and the choice of one quantity among them.
import { useMemo, useState } from "preact/hooks";
import { type Values, abs, decibels, range } from "../arrays";
import { Row, Segments, Select } from "../forms/controls";
import { type Run, useArrays } from "./run";

interface Quantity {
  name: string;
  /** Entries of the pattern's group. Those that exist are summed in power. */
  entries: string[];
  stored: "dBi" | "power" | "field";
}

const QUANTITIES: Quantity[] = [
  { name: "Directivity", entries: ["directivity_dbi"], stored: "dBi" },
  { name: "Gain", entries: ["gain_dbi"], stored: "dBi" },
  { name: "Realised gain", entries: ["realized_gain_dbi"], stored: "dBi" },
  { name: "Radar cross-section", entries: ["rcs_m2"], stored: "power" },
  { name: "Field", entries: ["e_theta", "e_phi", "e_r"], stored: "field" },
  { name: "Field, θ part", entries: ["e_theta"], stored: "field" },
  { name: "Field, φ part", entries: ["e_phi"], stored: "field" },
  { name: "Field, co-polar", entries: ["e_co"], stored: "field" },
  { name: "Field, cross-polar", entries: ["e_cross"], stored: "field" },
  { name: "Intensity", entries: ["total"], stored: "power" },
  { name: "Intensity, θ part", entries: ["theta_polarized"], stored: "power" },
  { name: "Intensity, φ part", entries: ["phi_polarized"], stored: "power" },
];

export const RANGE_DB = 40;

export interface Pattern {
  /** In degrees. */
  theta: number[];
  phi: number[];
  /** By θ and then φ. */
  levels: number[][];
  inDb: boolean;
  axis: string;
  title: string;
}

export function patternSources(run: Run): (readonly [string, string])[] {
  const sources = [
    ["far_field", "Far field"],
    ["at_distance", "At a distance"],
    ["emission_pattern", "Emission"],
    ...run.ports.map((name, i) => [`port_${i + 1}/far_field`, `Port ${name} alone`] as const),
  ] as const;
  return sources.filter(([group]) => run.entry.paths.includes(`${group}/theta_deg`));
}

function level(quantity: Quantity, parts: Values[], index: number, inDb: boolean): number {
  const stored = parts[0].re[index];
  if (quantity.stored === "dBi") return inDb ? stored : 10 ** (stored / 10);
  if (quantity.stored === "power") return inDb ? decibels(stored) : stored;
  const field = Math.hypot(...parts.map((part) => abs(part, index)));
  return inDb ? decibels(field * field) : field;
}

export function usePattern(run: Run) {
  const sources = patternSources(run);
  const [wantedGroup, setGroup] = useState("at_distance");
  const [wantedQuantity, setQuantity] = useState("");
  const [scale, setScale] = useState<"dB" | "Linear">("dB");
  const [group] = sources.find(([name]) => name === wantedGroup) ?? sources[0] ?? [""];
  const offered = QUANTITIES.filter((q) => run.entry.paths.includes(`${group}/${q.entries[0]}`));
  const quantity = offered.find(({ name }) => name === wantedQuantity) ?? offered.at(0);
  const names = ["theta_deg", "phi_deg", "distance_m", ...(quantity?.entries ?? [])];
  const { value, error, busy } = useArrays(
    run,
    names.map((name) => `${group}/${name}`),
    run.index,
  );

  const [kept] = useState<{ pattern?: Pattern }>({});
  kept.pattern = useMemo(() => {
    const [theta, phi, distance, ...found] = names.map((name) => value?.[`${group}/${name}`]);
    const parts = found.filter((part) => part !== undefined);
    if (busy || !quantity || !theta || !phi || parts.length === 0) return kept.pattern;
    const inDb = scale === "dB";
    const own = parts[0].units.replace("m^2", "m²");
    const units = quantity.stored === "dBi" ? (inDb ? "dBi" : "") : inDb ? `dB ${own}` : own;
    const away = distance
      ? `, ${+(distance.re[0] / run.length.size).toPrecision(6)} ` +
        `${run.length.name} from the origin`
      : "";
    return {
      theta: Array.from(theta.re),
      phi: Array.from(phi.re),
      inDb,
      title: run.label + away,
      levels: range(theta.re.length).map((t) =>
        range(phi.re.length).map((p) => level(quantity, parts, t * phi.re.length + p, inDb)),
      ),
      axis: units ? `${quantity.name} (${units})` : quantity.name,
    };
  }, [value, busy, scale]);

  const controls = (
    <>
      {run.chooser}
      {sources.length > 1 && (
        <Row label="Pattern">
          <Select label="Pattern" value={group} options={sources} onChange={setGroup} />
        </Row>
      )}
      {quantity && (
        <>
          <Row label="Quantity">
            <Select
              label="Quantity"
              value={quantity.name}
              options={offered.map(({ name }) => name)}
              onChange={setQuantity}
            />
          </Row>
          <Row label="Scale">
            <Segments label="Scale" value={scale} options={["dB", "Linear"]} onChange={setScale} />
          </Row>
        </>
      )}
    </>
  );
  const absent = quantity
    ? undefined
    : "This result holds no pattern. Compute one from its currents.";
  return { pattern: kept.pattern, controls, error: absent ?? error };
}
