import { type Mapping, asNumber, asText, asWord, at, isMapping } from "./data";

export const LIGHT_SPEED = 299792458;
export const METRES: Record<string, number> = {
  m: 1,
  cm: 1e-2,
  mm: 1e-3,
  um: 1e-6,
  nm: 1e-9,
  in: 0.0254,
  mil: 2.54e-5,
};
export const HERTZ: Record<string, number> = { Hz: 1, kHz: 1e3, MHz: 1e6, GHz: 1e9, THz: 1e12 };

export function lengthLabel(data: Mapping): string {
  const unit = at(data, "units", "length");
  return isMapping(unit) ? "λ" : asText(unit).replace(/^um$/i, "µm");
}

export const frequencyLabel = (data: Mapping) => asText(at(data, "units", "frequency"));

/** In Hz, or NaN. */
export const frequencyUnit = (data: Mapping) => asNumber(at(HERTZ, frequencyLabel(data)), NaN);

/** A scene's unit of length in metres, or NaN. */
export function lengthUnit(data: Mapping): number {
  const unit = at(data, "units", "length");
  if (!isMapping(unit)) return METRES[asWord(unit).replace(/^([µμ]m|micron)$/, "um")] ?? NaN;
  return LIGHT_SPEED / (asNumber(at(unit, "wavelength_at"), NaN) * frequencyUnit(data));
}
