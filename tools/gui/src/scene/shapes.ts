// The kinds of shape: their keys, and the size that a new one starts with.
import type { Mapping } from "./data";

export interface ShapeKey {
  key: string;
  label: string;
  kind: "length" | "lengths" | "angle" | "number" | "file";
  fallback?: string;
}

export interface ShapeKind {
  label: string;
  keys: ShapeKey[];
  /** Absent for those that are imported. */
  start?: (size: number) => Mapping;
}

const radius: ShapeKey = { key: "radius", label: "Radius", kind: "length" };
const file: ShapeKey = { key: "file", label: "File", kind: "file" };

export const SHAPES: Record<string, ShapeKind> = {
  sphere: {
    label: "Sphere",
    keys: [radius, { key: "truncation", label: "Truncation", kind: "angle", fallback: "180" }],
    start: (size) => ({ radius: size / 2 }),
  },
  cuboid: {
    label: "Cuboid",
    keys: [{ key: "size", label: "Size", kind: "lengths" }],
    start: (size) => ({ size: [size, size, size / 2] }),
  },
  cylinder: {
    label: "Cylinder",
    keys: [radius, { key: "height", label: "Height", kind: "length" }],
    start: (size) => ({ radius: size / 2, height: size / 2 }),
  },
  ellipsoid: {
    label: "Ellipsoid",
    keys: [{ key: "semi_axes", label: "Semi-axes", kind: "lengths" }],
    start: (size) => ({ semi_axes: [size / 4, size / 4, size / 2] }),
  },
  lens: {
    label: "Lens",
    keys: [
      { key: "diameter", label: "Diameter", kind: "length" },
      { key: "truncation", label: "Truncation", kind: "angle" },
      { key: "eccentricity", label: "Eccentricity", kind: "number", fallback: "1/√ε" },
    ],
    start: (size) => ({ diameter: size, truncation: 63 }),
  },
  stl: {
    label: "STL mesh",
    keys: [file, { key: "scale", label: "Scale", kind: "length", fallback: "1" }],
  },
  voxels: {
    label: "Voxel list",
    keys: [
      file,
      {
        key: "voxel_size",
        label: "Voxel size",
        kind: "length",
        fallback: "the file's, or the step",
      },
    ],
  },
};

export const shapeKind = (type: string): ShapeKind | undefined =>
  Object.hasOwn(SHAPES, type) ? SHAPES[type] : undefined;
