// Numbers as people read them.

export const digits = (value: number, count = 4) => {
  const rounded = Number(value.toPrecision(count));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-3 || size >= 1e6) ? rounded.toExponential() : String(rounded);
};

export const count = (value: number) => value.toLocaleString("en-US");

export function bytes(value: number): string {
  const names = ["B", "KiB", "MiB", "GiB", "TiB", "PiB"];
  const power = Math.min(names.length - 1, Math.floor(Math.log2(Math.max(value, 1)) / 10));
  return `${digits(value / 1024 ** power, 3)} ${names[power]}`;
}

export const plural = (value: number, noun: string) =>
  `${count(value)} ${noun}${value === 1 ? "" : "s"}`;

/** The number that a text spells, if it does. */
export function parseNumber(text: string): number | undefined {
  const value = /^\s*[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?\s*$/i.test(text) ? Number(text) : NaN;
  return Number.isFinite(value) ? value : undefined;
}
