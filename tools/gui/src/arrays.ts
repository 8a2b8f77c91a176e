// Arrays as the server sends them.

export interface Packed {
  shape: number[];
  kind: "<f8" | "<f4" | "<u2";
  units: string;
  re: string;
  im: string | null;
}

export interface Values {
  shape: number[];
  units: string;
  re: ArrayLike<number>;
  /** Absent for a real array. */
  im?: ArrayLike<number>;
}

export function unpack({ shape, kind, units, re, im }: Packed): Values {
  const read = (text: string) => {
    const characters = atob(text);
    const bytes = new Uint8Array(characters.length);
    for (let i = 0; i < bytes.length; i++) bytes[i] = characters.charCodeAt(i);
    return new { "<f8": Float64Array, "<f4": Float32Array, "<u2": Uint16Array }[kind](bytes.buffer);
  };
  return { shape, units, re: read(re), im: im === null ? undefined : read(im) };
}

export const range = (count: number) => Array.from({ length: count }, (_, index) => index);

export const abs = ({ re, im }: Values, index: number) => Math.hypot(re[index], im?.[index] ?? 0);

export const degrees = ({ re, im }: Values, index: number) =>
  (Math.atan2(im?.[index] ?? 0, re[index]) * 180) / Math.PI;

export const decibels = (power: number) => 10 * Math.log10(Math.max(power, 1e-300));

/** Of the finite values. */
export const largest = (values: number[]) =>
  values.reduce((top, value) => (Number.isFinite(value) && value > top ? value : top), -Infinity);
