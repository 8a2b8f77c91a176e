// Requests to the server. Each carries the token of the page's own address.

const token = new URLSearchParams(location.search).get("token") ?? "";

export type Query = Record<string, string | number | boolean | undefined>;

export class ApiError extends Error {
  constructor(
    message: string,
    readonly status: number,
  ) {
    super(message);
  }
}

export function address(path: string, query: Query = {}): string {
  const words = new URLSearchParams({ token });
  for (const [key, value] of Object.entries(query)) {
    if (value !== undefined) words.set(key, String(value));
  }
  return `${path}?${words}`;
}

export async function request(route: string, query: Query, init?: RequestInit): Promise<Response> {
  const response = await fetch(address(`api/${route}`, query), init).catch(() => {
    throw new ApiError("The server does not answer. Is `vmom gui` still running?", 0);
  });
  if (!response.ok) throw new ApiError(await response.text(), response.status);
  return response;
}

export async function get<T>(route: string, query: Query = {}): Promise<T> {
  return (await request(route, query)).json();
}

export async function post<T>(route: string, query: Query, body: object = {}): Promise<T> {
  const headers = { "Content-Type": "application/json" };
  return (
    await request(route, query, { method: "POST", headers, body: JSON.stringify(body) })
  ).json();
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export type Vector = [number, number, number];

export interface Workspace {
  root: string;
  scenes: string[];
  start: string | null;
  cores: number;
}

export interface Problem {
  message: string;
  reason: string;
  key: string | null;
  line: number | null;
}

export interface Rasterised {
  name: string;
  volume_m3: number;
  voxels: number;
}

/** What `vmom check --json` prints. */
export interface Check {
  valid: boolean;
  error?: Problem;
  study?: string;
  frequencies_hz?: number[];
  units?: { length_m: number; frequency_hz: number };
  grid?: { cells: Vector; step_m: number; unknowns: number; origin_m: Vector };
  shapes?: Rasterised[];
  ports?: Rasterised[];
  voxels_per_wavelength?: number;
  memory?: { bytes_per_rank: number; bytes_total: number; bytes_available: number };
  notes?: string[];
  warnings?: string[];
}

export interface Job {
  number: number;
  kind: "run" | "precompute" | "post";
  output: string;
  ranks: number;
  started: number;
  state: "running" | "stopping" | "done" | "not converged" | "stopped" | "failed";
  failure: string | null;
}

export const isActive = (job: Job) => job.state === "running" || job.state === "stopping";
export const isFinished = (job: Job) => job.state === "done" || job.state === "not converged";
