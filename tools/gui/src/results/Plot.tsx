// A Plotly figure with its export buttons.
import type * as Plotly from "plotly.js";
import { useEffect, useRef, useState } from "preact/hooks";
import { address } from "../api";
import { type Cell, downloadCsv } from "../download";
import { useEditor } from "../scene/editor";

type Library = typeof Plotly;

export const COLOURS = [
  "#1f6feb",
  "#d9480f",
  "#2b8a3e",
  "#7048e8",
  "#c2255c",
  "#0c8599",
  "#a87900",
  "#495057",
];

const LAYOUT: Partial<Plotly.Layout> = {
  font: { family: "system-ui, sans-serif", size: 13, color: "#1f2328" },
  margin: { l: 75, r: 25, t: 50, b: 55 },
  colorway: COLOURS,
};
const CONFIG: Partial<Plotly.Config> = {
  displaylogo: false,
  modeBarButtons: [["zoom2d", "pan2d", "resetScale2d"]],
};

/** Plotly reads tags in any text, and names are the user's. */
export const literal = (text: string) =>
  text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

let library: Promise<Library> | undefined;

function loadLibrary(): Promise<Library> {
  return (library ??= new Promise((resolve, reject) => {
    document.head.append(
      Object.assign(document.createElement("script"), {
        src: address("static/plotly.js"),
        onload: () => resolve((window as unknown as { Plotly: Library }).Plotly),
        onerror: () => {
          library = undefined;
          reject(new Error("The plotting library could not be loaded."));
        },
      }),
    );
  }));
}

export function Plot(props: {
  /** The stem of exported files. */
  name: string;
  title?: string;
  traces: object[];
  layout: object;
  table: () => Cell[][] | Promise<Cell[][]>;
}) {
  const { attempt } = useEditor();
  const holder = useRef<HTMLDivElement>(null);
  const [plotly, setPlotly] = useState<Library>();
  const element = () => holder.current as HTMLDivElement;
  useEffect(
    () => void loadLibrary().then(setPlotly, (error) => attempt(() => Promise.reject(error))),
    [],
  );
  useEffect(() => {
    if (!plotly) return;
    const target = element();
    const observer = new ResizeObserver(() => void plotly.Plots.resize(target));
    observer.observe(target);
    return () => {
      observer.disconnect();
      plotly.purge(target);
    };
  }, [plotly]);
  useEffect(() => {
    const title = { text: literal(props.title ?? ""), font: { size: 14 } };
    const layout = { ...structuredClone(LAYOUT), title, ...props.layout };
    void plotly?.react(element(), props.traces, layout, CONFIG);
  }, [plotly, props.traces, props.layout, props.title]);

  const picture = (format: "png" | "svg") => () =>
    attempt(async () => {
      const { clientWidth: width, clientHeight: height } = element();
      const options = {
        format,
        width,
        height,
        filename: props.name,
        scale: format === "png" ? 2 : 1,
      };
      await plotly?.downloadImage(element(), options);
    });
  const data = () => attempt(async () => downloadCsv(`${props.name}.csv`, await props.table()));
  return (
    <div class="plot">
      <div ref={holder} class="canvas" data-plot={props.name} />
      <div class="exports">
        <button type="button" onClick={picture("png")}>
          PNG
        </button>
        <button type="button" onClick={picture("svg")}>
          SVG
        </button>
        <button type="button" onClick={data}>
          CSV
        </button>
      </div>
    </div>
  );
}
