// A cut as a map of colours, with the outlines of the shapes.
import { useMemo } from "preact/hooks";
import { decibels } from "../arrays";
import { digits } from "../format";
import { type Limits, axisLayout } from "./Chart";
import type { Settings } from "./CutControls";
import { type Cut, borders, image, usualTop } from "./cuts";
import { Plot } from "./Plot";
import type { Run } from "./run";

const RANGE_DB = 40;

const scale = (colours: string[]) => colours.map((colour, i) => [i / (colours.length - 1), colour]);
const SIGNED = scale(["#053061", "#4393c3", "#f7f7f7", "#d6604d", "#67001f"]);
const CYCLIC = scale(["#2f1436", "#5e6fb8", "#e2d9e2", "#b8604f", "#2f1436"]);

function drawn(cut: Cut, settings: Settings) {
  const { path, component, part, phase } = settings;
  const index = "xyz".indexOf(component);
  const inDb = settings.inDb && part === "Magnitude";
  const isPower = path.includes("power");
  const level = (value: number) => decibels(isPower ? value : value * value);
  const rows = image(cut, index, part, phase);
  const field =
    path !== "fields/e" ? (isPower ? "Power" : "RMS E") : index < 0 ? "E" : `E${component}`;
  const signed = part === "Instant" && index >= 0;
  const name =
    part === "Phase"
      ? `Phase of ${field} (degrees)`
      : `${path !== "fields/e" || signed ? field : `|${field}|`} (${inDb ? "dB " : ""}${cut.values.units})`;
  const span = (top: number) =>
    part === "Phase"
      ? [-180, 180]
      : inDb
        ? [level(top) - RANGE_DB, level(top)]
        : [signed ? -top : 0, top];
  return {
    rows: inDb ? rows.map((row) => row.map(level)) : rows,
    name,
    span,
    colorscale: part === "Phase" ? CYCLIC : signed ? SIGNED : "Viridis",
  };
}

export function CutMap(props: { run: Run; cut: Cut; settings: Settings; whole(): Promise<Cut> }) {
  const { run, cut, settings } = props;
  const { size, name: unit } = run.length;
  const top = useMemo(
    () => usualTop(image(cut, "xyz".indexOf(settings.component), "Magnitude", 0)),
    [cut, settings.component],
  );
  const outline = useMemo(() => borders(cut, size), [cut]);
  const { rows, name, span, colorscale } = drawn(cut, settings);
  const [zmin, zmax] = span(top).map((usual, i) => settings.colour[i] ?? usual);
  const traces = [
    {
      type: "heatmap",
      x: cut.u.map((u) => u / size),
      y: cut.v.map((v) => v / size),
      z: rows,
      zmin,
      zmax,
      colorscale,
      name: "",
      hoverinfo: "x+y+z",
      colorbar: { title: { text: name, side: "right" }, thickness: 16, exponentformat: "power" },
    },
    {
      type: "scatter",
      mode: "lines",
      ...outline,
      hoverinfo: "skip",
      visible: settings.outlined,
      line: { color: colorscale === "Viridis" ? "#ffffffb0" : "#00000090", width: 1 },
    },
  ];
  const axis = (which: 0 | 1, centres: number[], [low, high]: Limits) => ({
    ...axisLayout({
      title: `${cut.axes[which]} (${unit})`,
      limits: [
        low ?? (centres[0] - cut.step / 2) / size,
        high ?? (centres[centres.length - 1] + cut.step / 2) / size,
      ],
    }),
    showgrid: false,
    constrain: "domain",
  });
  const layout = {
    xaxis: axis(0, cut.u, settings.u),
    yaxis: { ...axis(1, cut.v, settings.v), scaleanchor: "x" },
    showlegend: false,
    uirevision: JSON.stringify([cut.axes, settings.u, settings.v]),
  };
  const table = async () => {
    const whole = await props.whole();
    return [
      [...whole.axes.map((letter) => `${letter} (${unit})`), name],
      ...drawn(whole, settings).rows.flatMap((row, j) =>
        row.map((value, i) => [whole.u[i] / size, whole.v[j] / size, value]),
      ),
    ];
  };
  const normal = "xyz".replace(cut.axes[0], "").replace(cut.axes[1], "");
  const title =
    `${run.label}, ${normal} = ${digits(+(cut.position / size).toFixed(12))} ${unit}` +
    (settings.part === "Instant" ? `, ωt = ${settings.phase}°` : "");
  return <Plot name="cut" title={title} traces={traces} layout={layout} table={table} />;
}
