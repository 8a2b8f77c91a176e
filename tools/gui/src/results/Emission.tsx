// The emission spectrum with its error bars, beside the black body's.
import { useState } from "preact/hooks";
import { range } from "../arrays";
import { Checkbox, Row, Section, Segments } from "../forms/controls";
import { Chart, type Curve, LimitsRow, NO_LIMITS } from "./Chart";
import { type Run, View, band, frequencyAxis, useArrays } from "./run";

const ENTRIES = [
  "temperature_k",
  "power_w_per_hz",
  "std_error_w_per_hz",
  "black_body_w_per_hz",
  "emissivity",
];

export function Emission({ run }: { run: Run }) {
  const [show, setShow] = useState<"Power" | "Emissivity">("Power");
  const [log, setLog] = useState(false);
  const [compared, setCompared] = useState(true);
  const [xLimits, setXLimits] = useState(NO_LIMITS);
  const [yLimits, setYLimits] = useState(NO_LIMITS);
  const several = run.entry.paths.includes("thermal/by_temperature/temperature_k");
  const paths = ENTRIES.map((name) => `thermal/${several ? "by_temperature/" : ""}${name}`);
  const { value, error } = useArrays(run, paths);
  const count = value ? (value[paths[0]]?.shape[1] ?? 1) : 0;
  const { order, x } = band(run);

  const curves = range(count).flatMap((t): Curve[] => {
    const [kelvin, power, spread, black, emissivity] = paths.map((path) =>
      order.map((index) => value?.[path]?.re[index * count + t] ?? NaN),
    );
    const ofPower = show === "Power";
    const bars = ofPower ? spread : spread.map((one, i) => one / black[i]);
    const body = {
      name: `${kelvin[0]} K`,
      x,
      y: ofPower ? power : emissivity,
      colour: t,
      error: spread.some((one) => one > 0) ? bars : undefined,
    };
    const reference = ofPower
      ? { name: `black body, ${kelvin[0]} K`, y: black, colour: count > 1 ? t : undefined }
      : { name: "black body", y: x.map(() => 1) };
    const shown = compared && (ofPower || t === count - 1);
    return shown ? [body, { ...reference, x, guide: true }] : [body];
  });
  const controls = (
    <>
      <Section title="Emission">
        <Row label="Quantity">
          <Segments
            label="Quantity"
            value={show}
            options={["Power", "Emissivity"]}
            onChange={(next) => {
              setShow(next);
              setYLimits(NO_LIMITS);
            }}
          />
        </Row>
        <Row label="">
          <Checkbox label="Black body" value={compared} onChange={setCompared} />
        </Row>
        <Row label="">
          <Checkbox label="Logarithmic" value={log} onChange={setLog} />
        </Row>
        {curves.some((curve) => curve.error) && <p class="hint">Bars are one standard error.</p>}
      </Section>
      <Section title="Limits">
        <LimitsRow
          label="Frequency"
          unit={run.frequency.name}
          value={xLimits}
          onChange={setXLimits}
        />
        <LimitsRow label="Value" value={yLimits} onChange={setYLimits} />
      </Section>
    </>
  );
  const title = show === "Power" ? "Emitted power (W/Hz)" : "Emissivity";
  return (
    <View controls={controls} error={error}>
      {value && (
        <Chart
          name="emission"
          curves={curves}
          y={{ title, log, limits: yLimits }}
          x={{ title: frequencyAxis(run), limits: xLimits }}
        />
      )}
    </View>
  );
}
