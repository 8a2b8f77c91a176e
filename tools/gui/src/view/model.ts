// A scene as things to draw: shapes, ports, sources and the grid's box.
import {
  Box3,
  BoxGeometry,
  BufferGeometry,
  DoubleSide,
  EdgesGeometry,
  Group,
  Line,
  LineBasicMaterial,
  LineSegments,
  type Material,
  Mesh,
  MeshBasicMaterial,
  MeshPhongMaterial,
  type Object3D,
  Vector3,
} from "three";
import type { Check } from "../api";
import { digits } from "../format";
import { itemsAt } from "../forms/ItemList";
import { type Mapping, asNumber, asText, asWord, at, spell } from "../scene/data";
import { type Look, PORT_COLOUR, lookOf } from "../scene/materials";
import { lengthLabel } from "../scene/units";
import { UNIT, arrow, label, line, outline } from "./marks";
import { cuboid, placement, radians, solid, vector } from "./solids";

const SELECTED_COLOUR = "#0b3d91";
const MOST_EDGED_POINTS = 150_000;
const OPACITY = { metal: 1, dielectric: 0.2, void: 0.25 };

/** How many of its sides are not zero: 2 for a sheet, and 1 for a wire. */
function dimensions(geometry: BufferGeometry): number {
  geometry.computeBoundingBox();
  const size = (geometry.boundingBox as Box3).getSize(new Vector3());
  return size.toArray().filter((side) => side > 1e-9 * size.length()).length;
}

function paint(look: Look, flat: boolean, selected: boolean): Material {
  // A slot is shown as the gap that it leaves in a sheet.
  const slot = flat && look.kind === "void";
  const opacity = slot ? 1 : Math.min(1, OPACITY[look.kind] + (selected ? 0.14 : 0));
  // Of surfaces in one plane, a port lies before a slot, that before a metal, and so on.
  const depth = look.colour === PORT_COLOUR ? -1 : slot ? 0 : look.kind === "metal" ? 1 : 2;
  const Kind = flat ? MeshBasicMaterial : MeshPhongMaterial;
  return new Kind({
    color: slot ? "white" : look.colour,
    opacity,
    transparent: !flat || opacity < 1,
    depthWrite: opacity === 1,
    side: DoubleSide,
    polygonOffset: true,
    polygonOffsetFactor: depth,
    polygonOffsetUnits: 40 * depth,
  });
}

function body(geometry: BufferGeometry, look: Look, key: string, selected: boolean): Object3D {
  const extent = dimensions(geometry);
  const mesh = new Mesh(geometry, paint(look, extent < 3, selected));
  mesh.userData.key = key;
  // A feed is drawn after the dielectric around it, which would turn it grey.
  if (look.kind === "metal" && extent === 3) mesh.renderOrder = 1;
  const pen = new LineBasicMaterial({ color: selected ? SELECTED_COLOUR : look.colour });
  if (!selected) pen.color.multiplyScalar(0.55);
  const { min, max } = geometry.boundingBox as Box3;
  const size = max.clone().sub(min);
  if (extent < 2) {
    return mesh.add(new Line(new BufferGeometry().setFromPoints([min, max]), pen)); // a wire
  }
  if (geometry.getAttribute("position").count > MOST_EDGED_POINTS) return mesh;
  // Found at a fixed size, since edges are matched by an absolute distance.
  const scale = 100 / size.length();
  const edges = new LineSegments(
    new EdgesGeometry(geometry.clone().scale(scale, scale, scale), 25),
    pen,
  );
  edges.scale.setScalar(1 / scale);
  return mesh.add(edges);
}

function placed(object: Object3D, item: unknown): Object3D {
  object.applyMatrix4(placement(item));
  return object;
}

/** With `flatOnly`, just the ports, and the sheets and wires, which fill no voxel. */
export function bodies(
  data: Mapping,
  meshes: Map<string, BufferGeometry>,
  selected: string,
  flatOnly: boolean,
): Group {
  const group = new Group();
  for (const section of ["shapes", "ports"]) {
    for (const { path, value } of itemsAt(data, [section])) {
      const geometry = section === "ports" ? cuboid(value) : solid(value, data, meshes);
      if (!geometry || (flatOnly && section === "shapes" && dimensions(geometry) === 3)) continue;
      const look: Look =
        section === "ports"
          ? { colour: PORT_COLOUR, kind: "metal" }
          : lookOf(data, at(value, "material"));
      group.add(placed(body(geometry, look, spell(path), spell(path) === selected), value));
    }
  }
  return group;
}

/** A slab against the short, with its centre at the origin, and a length of the guide above. */
export function waveguide(data: Mapping): Group {
  const guide = at(data, "waveguide");
  const [width, height, thickness] = [
    at(guide, "width"),
    at(guide, "height"),
    at(guide, "slab", "thickness"),
  ].map((length) => asNumber(length));
  const corner = new Vector3(width, height, thickness).divideScalar(2);
  const mouth = corner.clone().add(new Vector3(0, 0, 1.5 * Math.max(width, height)));
  const wall = new BoxGeometry(width, height, 0).translate(0, 0, -corner.z);
  return new Group().add(
    body(
      new BoxGeometry(width, height, thickness),
      lookOf(data, at(guide, "slab", "material")),
      "waveguide",
      false,
    ),
    body(wall, lookOf(data, "pec"), "waveguide", false),
    outline(new Box3(corner.clone().negate(), mouth), "#8a6a1f"),
  );
}

/** A vector, or an axis with an optional sign. */
function heading(value: unknown): Vector3 {
  const word = asWord(value);
  const axis = at(UNIT, word.replace(/^[-+]/, "")) as Vector3 | undefined;
  return axis?.clone().multiplyScalar(word.startsWith("-") ? -1 : 1) ?? vector(value);
}

function portMarks(port: unknown, size: number): Object3D {
  const span = heading(at(port, "direction")).setLength(0.1 * size);
  const pointer = placed(arrow(span.clone().multiplyScalar(-0.5), span, PORT_COLOUR), port);
  const below = vector(at(port, "center")).addScaledVector(UNIT.z, -0.05 * size);
  return new Group().add(pointer, label(asText(at(port, "name")), below, size / 26, PORT_COLOUR));
}

function waveMarks(wave: unknown, centre: Vector3, size: number): Object3D {
  const [theta, phi] = [radians(at(wave, "theta"), 180), radians(at(wave, "phi"))];
  const direction = (polar: number) =>
    new Vector3(Math.sin(polar) * Math.cos(phi), Math.sin(polar) * Math.sin(phi), Math.cos(polar));
  const real = (key: string, otherwise: number) => asNumber([at(wave, key)].flat()[0], otherwise);
  const field = direction(theta + Math.PI / 2)
    .multiplyScalar(real("e_theta", at(wave, "e_phi") === undefined ? 1 : 0))
    .addScaledVector(new Vector3(-Math.sin(phi), Math.cos(phi), 0), real("e_phi", 0))
    .setLength(0.16 * size);
  const tail = centre.clone().addScaledVector(direction(theta), 0.62 * size);
  const travel = direction(theta).multiplyScalar(-0.2 * size);
  const mark = (span: Vector3, name: string, colour: string) => [
    arrow(tail, span, colour),
    label(name, tail.clone().addScaledVector(span, 1.2), size / 18, colour),
  ];
  return new Group().add(
    ...mark(travel, "k", "#374151"),
    ...(field.length() > 0 ? mark(field, "E", PORT_COLOUR) : []),
  );
}

export function gridBox(check: Pick<Check, "grid" | "units"> | undefined): Box3 | undefined {
  if (!check?.grid?.unknowns || !check.units) return undefined;
  const { cells, origin_m, step_m } = check.grid;
  const low = new Vector3(...origin_m).divideScalar(check.units.length_m);
  const size = new Vector3(...cells).multiplyScalar(step_m / check.units.length_m);
  return new Box3(low, low.clone().add(size));
}

function gridMarks(data: Mapping, box: Box3, size: number): Object3D {
  const { min, max } = box;
  const middle = box.getCenter(new Vector3());
  const gap = 0.045 * size;
  const side = (length: number, x: number, y: number, z: number) =>
    label(`${digits(length)} ${lengthLabel(data)}`, new Vector3(x, y, z), size / 32, "#6b7280");
  return new Group().add(
    outline(box, "#b6bec9"),
    side(max.x - min.x, middle.x, min.y - gap, min.z - gap / 2),
    side(max.y - min.y, max.x + gap, middle.y, min.z - gap / 2),
    side(max.z - min.z, min.x - gap, min.y - gap, middle.z),
  );
}

/** Adds what is sized by the things already in `group`. */
export function annotate(group: Group, data: Mapping, grid: Box3 | undefined): Group {
  const box = new Box3().setFromObject(group, true).union(grid ?? new Box3());
  const size = box.getSize(new Vector3()).length();
  if (!(size > 0)) return group;
  const centre = box.getCenter(new Vector3());
  const each = (...path: string[]) =>
    itemsAt(data, path)
      .slice(0, 50)
      .map(({ value }) => value);
  const marks = [
    ...(grid ? [gridMarks(data, grid, size)] : []),
    ...each("ports").map((port) => portMarks(port, size)),
    ...[...each("plane_wave"), ...each("gaussian_beam")].map((w) => waveMarks(w, centre, size)),
    ...[...each("dipoles"), ...each("waveguide", "sources")].map((dipole) => {
      const span = heading(at(dipole, "direction") ?? at(dipole, "moment")).setLength(0.1 * size);
      return arrow(vector(at(dipole, "position")).addScaledVector(span, -0.5), span, PORT_COLOUR);
    }),
    ...each("outputs", "lines").map((probe) =>
      line([vector(at(probe, "from")), vector(at(probe, "to"))], "#7048e8"),
    ),
  ];
  return marks.length ? group.add(...marks) : group;
}
