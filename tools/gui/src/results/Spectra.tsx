// The plain curves: main figures against frequency, fields along lines, and the residual.
import { useState } from "preact/hooks";
import { abs, range } from "../arrays";
import { Checkbox, Row, Section, Select } from "../forms/controls";
import { Chart, type Curve, LimitsRow, NO_LIMITS } from "./Chart";
import { type Run, View, band, frequencyAxis, useArrays } from "./run";

/** By axis title: each curve's entry and name. */
const SPECTRA: Record<string, Record<string, string>> = {
  "Cross-section (m²)": {
    "cross_sections_m2/extinction": "extinction",
    "cross_sections_m2/scattering": "scattering",
    "cross_sections_m2/absorption": "absorption",
    "cross_sections_m2/radar": "monostatic radar",
  },
  "Peak (dBi)": {
    max_directivity_dbi: "directivity",
    max_gain_dbi: "gain",
    max_realized_gain_dbi: "realised gain",
  },
  Efficiency: { "efficiency/radiation": "radiation", "efficiency/total": "total" },
  "Power (W)": { "power_w/input": "input", "power_w/radiated": "radiated", "power_w/lost": "lost" },
};

/** A name as it was typed, from its form in a path. */
const unescaped = (text: string) =>
  text.replace(/%([0-9A-F]{2})/g, (_, code) => String.fromCharCode(parseInt(code, 16)));

/** Those that a run has. */
export function spectraOf(run: Run): typeof SPECTRA {
  const sources = run.entry.paths.flatMap((path) => {
    const name = /^waveguide\/sources\/([^/]*)\/power_w$/.exec(path)?.[1];
    return name === undefined ? [] : [[path, unescaped(name)]];
  });
  const spectra = Object.entries({
    ...SPECTRA,
    "Power of a source (W)": Object.fromEntries(sources),
  });
  const swept = new Set(run.frequencies).size > 1;
  return Object.fromEntries(
    spectra.filter(([, curves]) => swept && run.entry.paths.some((path) => path in curves)),
  );
}

export function Spectra({ run }: { run: Run }) {
  const spectra = spectraOf(run);
  const [title, setTitle] = useState(Object.keys(spectra)[0]);
  const [log, setLog] = useState(false);
  const [limits, setLimits] = useState(NO_LIMITS);
  const { value, error } = useArrays(run, Object.keys(spectra[title]));
  const { order, x } = band(run);
  const waves = Math.round(x.length / new Set(x).size);
  const curves = Object.entries(spectra[title]).flatMap(([path, name]) => {
    const values = value?.[path];
    return !values
      ? []
      : range(waves).map((wave): Curve => {
          const own = range(x.length).filter(
            (i) => i % waves === wave && !isNaN(values.re[order[i]]),
          );
          return {
            name: waves > 1 ? `${name}, wave ${wave + 1}` : name,
            x: own.map((i) => x[i]),
            y: own.map((i) => values.re[order[i]]),
          };
        });
  });
  const controls = (
    <Section title="Against frequency">
      <Row label="Quantity">
        <Select label="Quantity" value={title} options={Object.keys(spectra)} onChange={setTitle} />
      </Row>
      <Row label="">
        <Checkbox label="Logarithmic" value={log} onChange={setLog} />
      </Row>
      <LimitsRow label="Limits" value={limits} onChange={setLimits} />
    </Section>
  );
  return (
    <View controls={controls} error={error}>
      <Chart
        name="spectrum"
        curves={curves}
        x={{ title: frequencyAxis(run) }}
        y={{ title, log, limits }}
      />
    </View>
  );
}

export const lineNames = (run: Run) =>
  run.entry.paths.flatMap((path) => /^lines\/([^/]*)\/e_abs$/.exec(path)?.[1] ?? []);

export function Lines({ run }: { run: Run }) {
  const names = lineNames(run);
  const [name, setName] = useState(names[0]);
  const paths = ["position_m", "e_abs", "e"].map((entry) => `lines/${name}/${entry}`);
  const { value, error } = useArrays(run, paths, run.index);
  const [places, total, field] = paths.map((path) => value?.[path]);
  const points = range(total?.re.length ?? 0);
  const along = range(3).map((a) =>
    points.map((i) => (places?.re[3 * i + a] ?? 0) / run.length.size),
  );
  const moving = range(3).filter((a) => along[a][0] !== along[a].at(-1));
  const x =
    moving.length === 1
      ? along[moving[0]]
      : points.map((i) => Math.hypot(...along.map((values) => values[i] - values[0])));
  const curves: Curve[] =
    !total || !field
      ? []
      : [
          { name: "|E|", x, y: Array.from(total.re) },
          ...range(3).map((a) => ({
            name: `|E${"xyz"[a]}|`,
            x,
            y: points.map((i) => abs(field, 3 * i + a)),
            guide: true,
            colour: a + 1,
          })),
        ];
  const controls = (
    <Section title="Along a line">
      {run.chooser}
      <Row label="Line">
        <Select
          label="Line"
          value={name}
          onChange={setName}
          options={names.map((one) => [one, unescaped(one)] as const)}
        />
      </Row>
    </Section>
  );
  const abscissa = moving.length === 1 ? "xyz"[moving[0]] : "Distance along the line";
  return (
    <View controls={controls} error={error}>
      <Chart
        name="line"
        title={run.label}
        curves={curves}
        y={{ title: "Total field (V/m)" }}
        x={{ title: `${abscissa} (${run.length.name})` }}
      />
    </View>
  );
}

export function Convergence({ run }: { run: Run }) {
  const { value, error } = useArrays(run, ["residual_history"], run.index);
  const y = Array.from(value?.residual_history?.re ?? []);
  return (
    <View controls={<Section title="Convergence">{run.chooser}</Section>} error={error}>
      <Chart
        name="convergence"
        curves={[{ name: run.label, x: range(y.length), y }]}
        x={{ title: "Iteration" }}
        y={{ title: "Relative residual", log: true, tick: 1 }}
      />
    </View>
  );
}
