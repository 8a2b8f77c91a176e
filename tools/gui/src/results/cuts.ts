// A plane of a volume, and the numbers that are drawn of it.
import { type Query, get } from "../api";
import { type Packed, type Values, abs, degrees, range, unpack } from "../arrays";

export interface Cut {
  values: Values;
  bodies?: Values;
  axes: [string, string];
  /** The voxels' centres, their spacing and the plane's position, in metres. */
  u: number[];
  v: number[];
  step: number;
  position: number;
  /** Above 1 if the plane was thinned for the screen. */
  stride: number;
}

export async function fetchCut(query: Query): Promise<Cut> {
  type Sent = Omit<Cut, "values" | "bodies"> & { values: Packed; bodies: Packed | null };
  const cut = await get<Sent>("result/cut", query);
  return {
    ...cut,
    values: unpack(cut.values),
    bodies: cut.bodies ? unpack(cut.bodies) : undefined,
  };
}

export type Part = "Magnitude" | "Instant" | "Phase";

/** Rows along v. `component` is -1 for the whole vector, and `phase` is ωt in degrees. */
export function image({ values, u, v }: Cut, component: number, part: Part, phase: number) {
  const count = values.shape[2];
  const [cos, sin] = [Math.cos((phase * Math.PI) / 180), Math.sin((phase * Math.PI) / 180)];
  const one = (i: number) =>
    !values.im
      ? values.re[i]
      : part === "Magnitude"
        ? abs(values, i)
        : part === "Phase"
          ? degrees(values, i)
          : values.re[i] * cos - values.im[i] * sin;
  const value = (first: number) =>
    count === 1
      ? one(first)
      : component < 0
        ? Math.hypot(one(first), one(first + 1), one(first + 2))
        : one(first + component);
  return v.map((_, j) => u.map((_, i) => value((i * v.length + j) * count)));
}

/** The top of a colour scale. A feed's gap or a metal's corner would leave all the rest dark. */
export function usualTop(rows: number[][]): number {
  const lit = Float64Array.from(rows.flat().filter((value) => value > 0)).sort();
  if (lit.length === 0) return 1;
  const [most, peak] = [lit[Math.floor(0.99 * (lit.length - 1))], lit[lit.length - 1]];
  return peak > 1.5 * most ? most : peak;
}

/** The borders between bodies, as segments with gaps between them. */
export function borders({ bodies, u, v, step }: Cut, unit: number) {
  const [x, y]: (number | null)[][] = [[], []];
  const body = (i: number, j: number) =>
    i < 0 || j < 0 || i >= u.length || j >= v.length ? -1 : (bodies?.re[i * v.length + j] ?? -1);
  const segment = (i: number, j: number, di: number, dj: number) => {
    x.push(...[i, i + di].map((n) => (u[0] + (n - 0.5) * step) / unit), null);
    y.push(...[j, j + dj].map((n) => (v[0] + (n - 0.5) * step) / unit), null);
  };
  for (const i of range(u.length + 1)) {
    for (const j of range(v.length + 1)) {
      if (body(i, j) !== body(i - 1, j)) segment(i, j, 0, 1);
      if (body(i, j) !== body(i, j - 1)) segment(i, j, 1, 0);
    }
  }
  return { x, y };
}
