// Cuts of a pattern, at constant φ or constant θ.
import { useState } from "preact/hooks";
import { digits, parseNumber } from "../format";
import { Input, Row, Section, Segments } from "../forms/controls";
import {
  Chart,
  type Curve,
  LEGEND,
  type Limits,
  LimitsRow,
  NO_LIMITS,
  curveTable,
  traceStyle,
  within,
} from "./Chart";
import { Derive } from "./Derive";
import { type Pattern, RANGE_DB, usePattern } from "./patterns";
import { Plot } from "./Plot";
import { type Run, View } from "./run";

type Held = "φ" | "θ";

const apart = (a: number, b: number) => Math.abs(((((a - b) % 360) + 540) % 360) - 180);

const nearest = (angles: number[], wanted: number) =>
  angles.reduce(
    (best, angle, i) => (apart(angle, wanted) < apart(angles[best], wanted) ? i : best),
    0,
  );

function sorted(name: string, points: number[][]): Curve {
  points.sort(([a], [b]) => a - b);
  return { name, x: points.map(([angle]) => angle), y: points.map(([, level]) => level) };
}

/** The stored cut nearest to an angle. A plane is completed by its other half, if that is stored. */
function cutAt({ theta, phi, levels }: Pattern, held: Held, angle: number): Curve {
  if (held === "θ") {
    const row = nearest(theta, angle);
    return sorted(
      `θ = ${digits(theta[row])}°`,
      phi.map((value, p) => [value, levels[row][p]]),
    );
  }
  const column = nearest(phi, angle);
  const opposite = nearest(phi, phi[column] + 180);
  const points = theta.map((value, t) => [value, levels[t][column]]);
  if (apart(phi[opposite], phi[column] + 180) < 1e-6 && theta.every((value) => value >= 0)) {
    points.push(...theta.map((value, t) => [-value, levels[t][opposite]]).filter(([v]) => v < 0));
  }
  return sorted(`φ = ${digits(phi[column])}°`, points);
}

function Polar(props: { pattern: Pattern; curves: Curve[]; held: Held; limits: Limits }) {
  const {
    pattern,
    curves,
    held,
    limits: [low, high],
  } = props;
  const floor = low ?? (pattern.inDb ? -Infinity : 0);
  const traces = curves.map((curve, index) => ({
    ...traceStyle(curve, index),
    type: "scatterpolar",
    theta: curve.x,
    r: curve.y.map((level) => Math.max(level, floor)),
  }));
  const levels = traces.flatMap(({ r }) => r).sort((a, b) => a - b);
  const top = levels[levels.length - 1];
  const turns = [-150, -120, -90, -60, -30, 0, 30, 60, 90, 120, 150, 180];
  const fromZenith = {
    rotation: 90,
    direction: "clockwise",
    tickvals: turns.map((turn) => (turn + 360) % 360),
    ticktext: turns.map((turn) => `${turn}°`),
  };
  const polar = {
    angularaxis: {
      gridcolor: "#d5dae0",
      linecolor: "#9aa4b1",
      ...(held === "φ" ? fromZenith : {}),
    },
    radialaxis: {
      range: [
        Number.isFinite(floor) ? floor : levels[0] - 1,
        high ?? top + 0.04 * (top - levels[0]),
      ],
      angle: 0,
      nticks: 5,
      gridcolor: "#d5dae0",
      showline: false,
      exponentformat: "power",
    },
  };
  return (
    <Plot
      name="pattern"
      title={`${pattern.axis} at ${pattern.title}`}
      traces={traces}
      layout={{ polar, showlegend: true, legend: LEGEND, margin: { t: 85, b: 40 } }}
      table={() => curveTable(curves, `${held === "φ" ? "θ" : "φ"} (degrees)`, pattern.axis)}
    />
  );
}

export function FarField({ run }: { run: Run }) {
  const { pattern, controls, error } = usePattern(run);
  const [held, setHeld] = useState<Held>("φ");
  const [angles, setAngles] = useState({ φ: "0, 90", θ: "90" });
  const [form, setForm] = useState<"Cartesian" | "Polar">("Cartesian");
  const [xLimits, setXLimits] = useState(NO_LIMITS);
  const [typed, setTyped] = useState({ axis: "", limits: NO_LIMITS });
  const yLimits = typed.axis === pattern?.axis ? typed.limits : NO_LIMITS;
  const cuts = angles[held]
    .split(/[\s,;]+/)
    .flatMap((word) => parseNumber(word) ?? [])
    .flatMap((angle) => (pattern ? cutAt(pattern, held, angle) : []));
  const curves = [...new Map(cuts.map((cut) => [cut.name, cut])).values()];
  const limits = pattern?.inDb ? within(RANGE_DB, curves, yLimits) : yLimits;
  const running = held === "φ" ? "θ" : "φ";
  const whole =
    xLimits.every((limit) => limit === undefined) &&
    curves.some(({ x }) => x[x.length - 1] - x[0] >= 150);

  const panel = (
    <>
      <Section title="Far field">
        {controls}
        <Row label="Constant">
          <Segments label="Constant angle" value={held} options={["φ", "θ"]} onChange={setHeld} />
        </Row>
        <Row label={`At ${held}`} unit="°" hint="The nearest stored cuts are drawn.">
          <Input
            label="Angles"
            value={angles[held]}
            onInput={(text) => setAngles({ ...angles, [held]: text })}
          />
        </Row>
        <Row label="Axes">
          <Segments label="Axes" value={form} options={["Cartesian", "Polar"]} onChange={setForm} />
        </Row>
      </Section>
      <Section title="Limits">
        {form === "Cartesian" && (
          <LimitsRow label={running} unit="°" value={xLimits} onChange={setXLimits} />
        )}
        <LimitsRow
          label="Level"
          value={yLimits}
          onChange={(next) => setTyped({ axis: pattern?.axis ?? "", limits: next })}
        />
      </Section>
      <Derive run={run} />
    </>
  );
  return (
    <View controls={panel} error={error}>
      {pattern &&
        (form === "Polar" ? (
          <Polar pattern={pattern} curves={curves} held={held} limits={limits} />
        ) : (
          <Chart
            name="pattern"
            title={pattern.title}
            curves={curves}
            y={{ title: pattern.axis, limits }}
            x={{ title: `${running} (degrees)`, limits: xLimits, tick: whole ? 30 : undefined }}
          />
        ))}
    </View>
  );
}
