// Arrows, labels and outlines.
import {
  Box3,
  BoxGeometry,
  BufferGeometry,
  CanvasTexture,
  ConeGeometry,
  CylinderGeometry,
  EdgesGeometry,
  Group,
  Line,
  LineBasicMaterial,
  LineSegments,
  Mesh,
  MeshBasicMaterial,
  type Object3D,
  SRGBColorSpace,
  Sprite,
  SpriteMaterial,
  Vector3,
} from "three";

export const UNIT = { x: new Vector3(1, 0, 0), y: new Vector3(0, 1, 0), z: new Vector3(0, 0, 1) };

/** Drawn over everything else, as it is often inside a body. */
export function arrow(tail: Vector3, span: Vector3, colour: string): Object3D {
  const length = span.length();
  const paint = new MeshBasicMaterial({ color: colour, depthTest: false, transparent: true });
  const shaft = new CylinderGeometry(0.02, 0.02, 0.75, 8).translate(0, 0.375, 0);
  const head = new ConeGeometry(0.08, 0.25, 12).translate(0, 0.875, 0);
  const group = new Group().add(new Mesh(shaft, paint), new Mesh(head, paint));
  group.scale.setScalar(length);
  group.position.copy(tail);
  group.quaternion.setFromUnitVectors(UNIT.y, span.clone().normalize());
  group.renderOrder = 2;
  return group;
}

export function label(text: string, place: Vector3, height: number, colour: string): Object3D {
  const canvas = document.createElement("canvas");
  const pen = canvas.getContext("2d") as CanvasRenderingContext2D;
  const font = "44px system-ui, sans-serif";
  const short = text.slice(0, 40);
  pen.font = font;
  canvas.width = Math.ceil(pen.measureText(short).width) + 8;
  canvas.height = 64;
  Object.assign(pen, { font, fillStyle: colour, textBaseline: "middle" }).fillText(short, 4, 32);
  const map = Object.assign(new CanvasTexture(canvas), { colorSpace: SRGBColorSpace });
  const sprite = new Sprite(new SpriteMaterial({ map, depthTest: false }));
  sprite.scale.set((height * canvas.width) / canvas.height, height, 1);
  sprite.position.copy(place);
  sprite.renderOrder = 2;
  return sprite;
}

export function axes(length = 1, textHeight = 0.55): Object3D {
  const colours = { x: "#c2410c", y: "#15803d", z: "#1d4ed8" };
  return new Group().add(
    ...(["x", "y", "z"] as const).flatMap((name) => {
      const along = (distance: number) => UNIT[name].clone().multiplyScalar(distance);
      return [
        arrow(new Vector3(), along(length), colours[name]),
        label(name, along(length + textHeight / 2), textHeight, colours[name]),
      ];
    }),
  );
}

export const line = (points: Vector3[], colour: string): Object3D =>
  new Line(new BufferGeometry().setFromPoints(points), new LineBasicMaterial({ color: colour }));

export function outline(box: Box3, colour: string): Object3D {
  const edges = new EdgesGeometry(new BoxGeometry(...box.getSize(new Vector3()).toArray()));
  const lines = new LineSegments(edges, new LineBasicMaterial({ color: colour }));
  box.getCenter(lines.position);
  return lines;
}
