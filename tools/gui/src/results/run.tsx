// What every view knows of the chosen result, and the frame that it is drawn in.
import type { ComponentChildren } from "preact";
import { type Query, get } from "../api";
import { type Packed, type Values, unpack } from "../arrays";
import { type Loaded, useLoad } from "../hooks";
import type { Jobs } from "../shell/useJobs";

export interface Unit {
  name: string;
  /** In SI. */
  size: number;
}

export interface Overview {
  study: string;
  figures: [string, string][];
  warnings: string[];
  notes: string[];
  ports: string[];
  length: Unit;
  /** The scene's own unit, in metres. */
  sceneLength: number;
  frequency: Unit;
  frequencies: number[];
  /** The index and label of each result that was solved rather than fitted. */
  solved: [number, string][];
  middle: number;
  /** Of the voxels along each axis, in metres. */
  corners: number[][] | null;
}

export interface Entry {
  paths: string[];
  figures: [string, string][];
}

export interface Run extends Overview {
  /** Names the output folder to the server. */
  query: Query;
  index: number;
  label: string;
  entry: Entry;
  /** Chooses the frequency. */
  chooser: ComponentChildren;
  jobs: Jobs;
  show(result: string): void;
}

export type Arrays = Record<string, Values | undefined>;

/** Entries of one result, or without an index of all results. */
export function useArrays(run: Run, paths: string[], index?: number): Loaded<Arrays> {
  const query = { ...run.query, index, paths: paths.join("\n") };
  return useLoad(async () => {
    const packed = await get<Record<string, Packed>>("result/arrays", query);
    return Object.fromEntries(Object.entries(packed).map(([path, one]) => [path, unpack(one)]));
  }, [query]);
}

export const frequencyAxis = (run: Run) => `Frequency (${run.frequency.name})`;

/** The results' indices in the order of frequency, and those frequencies in the run's unit. */
export function band(run: Run): { order: number[]; x: number[] } {
  const order = [...run.frequencies.keys()].sort((a, b) => run.frequencies[a] - run.frequencies[b]);
  return { order, x: order.map((index) => run.frequencies[index] / run.frequency.size) };
}

export function View(props: {
  controls: ComponentChildren;
  error?: string;
  children: ComponentChildren;
}) {
  return (
    <div class="split">
      <div class="panel narrow">{props.controls}</div>
      {props.error ? (
        <p class="placeholder" role="alert">
          {props.error}
        </p>
      ) : (
        props.children
      )}
    </div>
  );
}
