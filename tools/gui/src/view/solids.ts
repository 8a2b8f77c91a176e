// Each kind of shape as a surface, in its own frame and the scene's unit. These are for the eye:
// the voxel view shows what the program makes of them.
import {
  BoxGeometry,
  type BufferGeometry,
  CylinderGeometry,
  LatheGeometry,
  Matrix4,
  SphereGeometry,
  Vector2,
  Vector3,
} from "three";
import { toCreasedNormals } from "three/examples/jsm/utils/BufferGeometryUtils.js";
import { range } from "../arrays";
import { type Mapping, asList, asNumber, asText, asWord, at, isMapping } from "../scene/data";
import { UNIT } from "./marks";

const SEGMENTS = 48;
export const radians = (angle: unknown, otherwise = 0) =>
  (asNumber(angle, otherwise) * Math.PI) / 180;

export function vector(value: unknown): Vector3 {
  return new Vector3(...range(3).map((axis) => asNumber(asList(value)[axis])));
}

export function placement(item: unknown): Matrix4 {
  const matrix = new Matrix4();
  for (const turn of [at(item, "rotate") ?? []].flat()) {
    const axis = at(UNIT, asWord(at(turn, "axis"))) as Vector3 | undefined;
    if (axis) matrix.premultiply(new Matrix4().makeRotationAxis(axis, radians(at(turn, "angle"))));
  }
  return matrix.setPosition(vector(at(item, "center")));
}

/** The part of a spheroid about z that lies above a height. */
function cap(across: number, along: number, floor: number): BufferGeometry {
  const last = Math.acos(Math.max(-1, Math.min(1, floor / along)));
  const profile = range(SEGMENTS / 2 + 1)
    .map((i) => last * (1 - i / (SEGMENTS / 2)))
    .map((theta) => new Vector2((across * Math.sin(theta)) / along, Math.cos(theta)));
  const closed = floor > -along ? [new Vector2(0, floor / along), ...profile] : profile;
  // Made at a fixed size, since the creasing merges points by an absolute distance.
  const unit = new LatheGeometry(closed, SEGMENTS).scale(100, 100, 100).rotateX(Math.PI / 2);
  return toCreasedNormals(unit, 0.3).scale(along / 100, along / 100, along / 100);
}

function lens(shape: unknown, data: Mapping): BufferGeometry {
  const permittivity = (name: unknown, otherwise: number) => {
    const material = isMapping(name) ? name : at(data, "materials", asText(name));
    return asNumber([at(material, "eps")].flat()[0], otherwise);
  };
  const contrast = permittivity(at(shape, "material"), 11.9) / permittivity(data.background, 1);
  const e = Math.min(0.99, asNumber(at(shape, "eccentricity"), contrast ** -0.5 || 0));
  const theta = radians(at(shape, "truncation"), 90);
  const rim = asNumber(at(shape, "diameter")) / 2 / Math.sin(theta); // from the lower focus
  const a = (rim * (1 - e * Math.cos(theta))) / (1 - e * e);
  return cap(a * Math.sqrt(1 - e * e), a, rim * Math.cos(theta) - a * e);
}

export const cuboid = (item: unknown) => new BoxGeometry(...vector(at(item, "size")).toArray());

const SOLIDS: Record<string, (shape: unknown, data: Mapping) => BufferGeometry> = {
  cuboid,
  lens,
  sphere(shape) {
    const radius = asNumber(at(shape, "radius"));
    return cap(radius, radius, radius * Math.cos(radians(at(shape, "truncation"), 180)));
  },
  cylinder(shape) {
    const radius = asNumber(at(shape, "radius"));
    return new CylinderGeometry(radius, radius, asNumber(at(shape, "height")), SEGMENTS).rotateX(
      Math.PI / 2,
    );
  },
  ellipsoid: (shape) =>
    new SphereGeometry(1, SEGMENTS, SEGMENTS / 2)
      .rotateX(Math.PI / 2)
      .scale(...vector(at(shape, "semi_axes")).toArray()),
};

/** Undefined for a shape that cannot be drawn yet. `meshes` holds the STL files by name. */
export function solid(shape: unknown, data: Mapping, meshes: Map<string, BufferGeometry>) {
  const type = asWord(at(shape, "type"));
  const scale = asNumber(at(shape, "scale"), 1);
  const geometry =
    type === "stl"
      ? meshes
          .get(asText(at(shape, "file")))
          ?.clone()
          .scale(scale, scale, scale)
      : Object.hasOwn(SOLIDS, type)
        ? SOLIDS[type](shape, data)
        : undefined;
  return geometry?.getAttribute("position").array.every(Number.isFinite) ? geometry : undefined;
}
