// Curves on a pair of axes.
import { largest } from "../arrays";
import type { Cell } from "../download";
import { NumberInput, Row } from "../forms/controls";
import { COLOURS, Plot, literal } from "./Plot";

export interface Curve {
  name: string;
  x: number[];
  y: number[];
  error?: number[];
  /** A dashed reference. */
  guide?: boolean;
  /** Which points get a dot. By default all do, while they are few. */
  dots?: boolean[];
  colour?: number;
}

export type Limits = [number | undefined, number | undefined];
export const NO_LIMITS: Limits = [undefined, undefined];

export interface Axis {
  title: string;
  log?: boolean;
  limits?: Limits;
  tick?: number;
}

export function LimitsRow(props: {
  label: string;
  unit?: string;
  value: Limits;
  onChange(limits: Limits): void;
}) {
  const [low, high] = props.value;
  return (
    <Row label={props.label} unit={props.unit}>
      <NumberInput
        label={`${props.label} from`}
        value={low}
        placeholder="auto"
        onChange={(value) => props.onChange([value, high])}
      />
      <NumberInput
        label={`${props.label} to`}
        value={high}
        placeholder="auto"
        onChange={(value) => props.onChange([low, value])}
      />
    </Row>
  );
}

export function axisLayout({ title, log, limits = NO_LIMITS, tick }: Axis): object {
  const [low, high] = limits.map((limit) =>
    limit === undefined || (log && limit <= 0) ? null : log ? Math.log10(limit) : limit,
  );
  const autorange = low === null ? (high === null ? true : "min") : high === null ? "max" : false;
  return {
    title: { text: literal(title), standoff: 10 },
    type: log ? "log" : "linear",
    autorange,
    range: [low, high],
    dtick: tick,
    exponentformat: "power",
    gridcolor: "#e6e9ed",
    zeroline: false,
    showline: true,
    mirror: true,
    linecolor: "#9aa4b1",
    ticks: "outside",
    automargin: true,
  };
}

export function traceStyle(curve: Curve, index: number): object {
  const color =
    curve.guide && curve.colour === undefined
      ? "#6b7280"
      : COLOURS[(curve.colour ?? index) % COLOURS.length];
  const dotted = curve.dots || (curve.x.length <= 25 && (!curve.guide || curve.x.length === 1));
  return {
    name: literal(curve.name),
    mode: dotted ? "lines+markers" : "lines",
    connectgaps: true,
    line: { color, width: curve.guide ? 1.5 : 2, dash: curve.guide ? "dash" : "solid" },
    marker: { size: curve.dots?.map((dot) => (dot ? 7 : 0)) ?? 6, opacity: 1, line: { width: 0 } },
  };
}

/** One row for each point, since the curves need not share their x. */
export function curveTable(curves: Curve[], x: string, y: string): Cell[][] {
  const errors = curves.some(({ error }) => error);
  return [
    ["Curve", x, y, ...(errors ? ["Standard error"] : [])],
    ...curves.flatMap((curve) =>
      curve.x.map((value, i) => [
        curve.name,
        value,
        curve.y[i],
        ...(errors ? [curve.error?.[i] ?? null] : []),
      ]),
    ),
  ];
}

/** The limits, with the lower one no further than `span` below the curves' peak by default. */
export function within(span: number, curves: Curve[], limits: Limits): Limits {
  const levels = curves.flatMap(({ y }) => y);
  const floor = largest(levels) - span;
  const deep = limits[0] === undefined && levels.some((level) => level < floor);
  return deep ? [floor, limits[1] ?? floor + 1.05 * span] : limits;
}

export const LEGEND = { orientation: "h", x: 0, y: 1, yanchor: "bottom", bgcolor: "transparent" };

export function Chart(props: { name: string; title?: string; curves: Curve[]; x: Axis; y: Axis }) {
  const { curves, x, y } = props;
  const traces = curves.map((curve, index) => ({
    ...traceStyle(curve, index),
    type: "scatter",
    x: curve.x,
    y: curve.y,
    error_y: curve.error && { array: curve.error, thickness: 1.2 },
  }));
  const layout = {
    xaxis: axisLayout(x),
    yaxis: axisLayout(y),
    showlegend: true,
    legend: LEGEND,
    margin: { l: 75, r: 25, t: props.title ? 85 : 40, b: 55 },
    uirevision: JSON.stringify([x, y]),
  };
  return (
    <Plot
      name={props.name}
      title={props.title}
      traces={traces}
      layout={layout}
      table={() => curveTable(curves, x.title, y.title)}
    />
  );
}
