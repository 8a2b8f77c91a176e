// Z, Y and S against frequency, and the Smith chart.
import { useState } from "preact/hooks";
import { type Values, abs, decibels, degrees, range } from "../arrays";
import { digits } from "../format";
import { Checkbox, Row, Section, Segments, Select } from "../forms/controls";
import { Chart, type Curve, LEGEND, type Limits, LimitsRow, NO_LIMITS, traceStyle } from "./Chart";
import { Plot } from "./Plot";
import { type Run, View, band, frequencyAxis, useArrays } from "./run";

const MOST_FULL_PORTS = 32; // past which the diagonal and the first column are offered
const MATRICES = { Z: ["z_ohm", "Ω"], Y: ["y_siemens", "S"], S: ["s", ""] };
type Letter = keyof typeof MATRICES;

const PARTS = {
  Re: (values: Values, i: number) => values.re[i],
  Im: (values: Values, i: number) => values.im?.[i] ?? 0,
  Magnitude: abs,
  Phase: degrees,
};
const SHOWS = [
  ["both", "Real and imaginary"],
  ["Re", "Real"],
  ["Im", "Imaginary"],
  "Magnitude",
  "Phase",
  ["Smith", "Smith chart"],
] as const;
type Show = keyof typeof PARTS | "both" | "Smith";

function entryName(run: Run, letter: string, entry: number): string {
  const n = run.ports.length;
  const [i, j] = [Math.floor(entry / n), entry % n];
  return `${letter}${i + 1}${n > 9 ? "," : ""}${j + 1}${i === j ? ` (${run.ports[i]})` : ""}`;
}

function curveOf(run: Run, name: string, value: (offset: number) => number, entry: number): Curve {
  const { order, x } = band(run);
  const solved = new Set(run.solved.map(([index]) => index));
  return {
    name,
    x,
    y: order.map((index) => value(index * run.ports.length ** 2 + entry)),
    dots: solved.size < order.length ? order.map((index) => solved.has(index)) : undefined,
  };
}

/** The chart is Plotly's, which places a point by its normalised impedance (1 + S)/(1 - S). */
function Smith({ run, s, entries }: { run: Run; s: Values; entries: number[] }) {
  const curves = entries.map((entry) =>
    ["Re", "Im"].map((part) =>
      curveOf(run, entryName(run, "S", entry), (i) => PARTS[part as "Re"](s, i), entry),
    ),
  );
  const traces = curves.map(([re, im], index) => {
    const divisor = (i: number) => (1 - re.y[i]) ** 2 + im.y[i] ** 2;
    return {
      ...traceStyle(re, index),
      type: "scattersmith",
      real: re.y.map((a, i) => (1 - a * a - im.y[i] ** 2) / divisor(i)),
      imag: im.y.map((b, i) => (2 * b) / divisor(i)),
      text: re.x.map((f) => `${digits(f, 6)} ${run.frequency.name}`),
    };
  });
  const table = () => [
    ["Curve", frequencyAxis(run), "Re S", "Im S"],
    ...curves.flatMap(([re, im]) => re.x.map((f, i) => [re.name, f, re.y[i], im.y[i]])),
  ];
  const grid = { gridcolor: "#d5dae0", linecolor: "#9aa4b1" };
  return (
    <Plot
      name="smith"
      traces={traces}
      table={table}
      layout={{ showlegend: true, legend: LEGEND, smith: { realaxis: grid, imaginaryaxis: grid } }}
    />
  );
}

interface Settings {
  letter: Letter;
  show: Show;
  inDb: boolean;
  /** Offsets into the matrix. */
  entries: number[];
  x: Limits;
  y: Limits;
}

function unitOf({ letter, show, inDb }: Settings): string {
  return show === "Phase" ? "°" : `${inDb ? "dB " : ""}${MATRICES[letter][1]}`.trim();
}

function Sweep({ run, values, settings }: { run: Run; values: Values; settings: Settings }) {
  const { letter, show, inDb } = settings;
  const parts = show === "both" || show === "Smith" ? (["Re", "Im"] as const) : [show];
  const curves = settings.entries.flatMap((entry) =>
    parts.map((part) => {
      const name = `${part === "Re" || part === "Im" ? `${part} ` : ""}${entryName(run, letter, entry)}`;
      const value = (i: number) => (inDb ? decibels(abs(values, i) ** 2) : PARTS[part](values, i));
      return curveOf(run, name, value, entry);
    }),
  );
  const quantity =
    show === "Phase" ? `Phase of ${letter}` : show === "Magnitude" ? `|${letter}|` : letter;
  const title = unitOf(settings) ? `${quantity} (${unitOf(settings)})` : quantity;
  return (
    <Chart
      name="network"
      curves={curves}
      x={{ title: frequencyAxis(run), limits: settings.x }}
      y={{ title, limits: settings.y }}
    />
  );
}

function Choices(props: { run: Run; settings: Settings; change(part: Partial<Settings>): void }) {
  const { run, settings, change } = props;
  const { letter, show, entries } = settings;
  const n = run.ports.length;
  const pickMatrix = (next: Letter) =>
    change({
      letter: next,
      show: next === "S" ? "Magnitude" : "both",
      inDb: next === "S",
      y: NO_LIMITS,
    });
  const pickPart = (next: Show) =>
    change({ letter: next === "Smith" ? "S" : letter, show: next, inDb: false, y: NO_LIMITS });
  const toggle = (entry: number, on: boolean) =>
    change({ entries: on ? [...entries, entry] : entries.filter((other) => other !== entry) });
  return (
    <Section title="Network">
      <Row label="Matrix">
        <Segments label="Matrix" value={letter} options={["Z", "Y", "S"]} onChange={pickMatrix} />
      </Row>
      <Row label="Part">
        <Select<Show> label="Part" value={show} options={SHOWS} onChange={pickPart} />
      </Row>
      {show === "Magnitude" && (
        <Row label="Scale">
          <Segments
            label="Scale"
            value={settings.inDb ? "dB" : "Linear"}
            options={["Linear", "dB"]}
            onChange={(next) => change({ inDb: next === "dB", y: NO_LIMITS })}
          />
        </Row>
      )}
      {n > 1 && (
        <Row label="Entries">
          <div class="entries">
            {range(n * n)
              .filter((entry) => n <= MOST_FULL_PORTS || entry % (n + 1) === 0 || entry % n === 0)
              .map((entry) => (
                <Checkbox
                  key={entry}
                  label={entryName(run, letter, entry)}
                  value={entries.includes(entry)}
                  onChange={(on) => toggle(entry, on)}
                />
              ))}
          </div>
        </Row>
      )}
      {run.solved.length < run.frequencies.length && (
        <p class="hint">The dots were solved, and the curve is their fit.</p>
      )}
    </Section>
  );
}

export function Network({ run }: { run: Run }) {
  const [settings, setSettings] = useState<Settings>({
    letter: "Z",
    show: "both",
    inDb: false,
    entries: [0],
    x: NO_LIMITS,
    y: NO_LIMITS,
  });
  const change = (part: Partial<Settings>) => setSettings({ ...settings, ...part });
  const [path] = MATRICES[settings.letter];
  const { value, error } = useArrays(run, [path]);
  const values = value?.[path];
  const smith = settings.show === "Smith";
  const controls = (
    <>
      <Choices run={run} settings={settings} change={change} />
      {!smith && (
        <Section title="Limits">
          <LimitsRow
            label="Frequency"
            unit={run.frequency.name}
            value={settings.x}
            onChange={(x) => change({ x })}
          />
          <LimitsRow
            label="Value"
            unit={unitOf(settings)}
            value={settings.y}
            onChange={(y) => change({ y })}
          />
        </Section>
      )}
    </>
  );
  return (
    <View controls={controls} error={error}>
      {values &&
        (smith ? (
          <Smith run={run} s={values} entries={settings.entries} />
        ) : (
          <Sweep run={run} values={values} settings={settings} />
        ))}
    </View>
  );
}
