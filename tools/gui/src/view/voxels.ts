// The rasterised geometry, as the faces of its voxels that can be seen.
import {
  type Box3,
  BufferGeometry,
  Color,
  DataTexture,
  DoubleSide,
  Float32BufferAttribute,
  LinearFilter,
  LinearMipmapLinearFilter,
  Mesh,
  MeshLambertMaterial,
  type Object3D,
  RepeatWrapping,
} from "three";
import type { Values } from "../arrays";

const CORNERS = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 0],
  [1, 1],
  [0, 1],
];

/** White with a darker border, which draws every voxel's edges at no cost. */
function tile(): DataTexture {
  const side = 16;
  const pixels = new Uint8Array(4 * side * side).fill(255);
  for (let i = 0; i < side; i++) {
    for (const pixel of [i, i * side]) pixels.fill(120, 4 * pixel, 4 * pixel + 3);
  }
  return Object.assign(new DataTexture(pixels, side, side), {
    generateMipmaps: true,
    minFilter: LinearMipmapLinearFilter,
    magFilter: LinearFilter,
    wrapS: RepeatWrapping,
    wrapT: RepeatWrapping,
    needsUpdate: true,
  });
}

/** Label 0 is empty. The layers along y before `firstLayer` are cut away. */
export function voxelFaces(
  labels: Values,
  box: Box3,
  colourOf: (label: number) => string,
  firstLayer: number,
): Object3D {
  const [nx, ny, nz] = labels.shape;
  const at = (i: number, j: number, k: number) =>
    i < 0 || j < firstLayer || k < 0 || i >= nx || j >= ny || k >= nz
      ? 0
      : labels.re[(i * ny + j) * nz + k];
  const [positions, colours, uvs]: number[][] = [[], [], []];
  const palette: number[][] = [];
  const face = (cell: number[], axis: number, side: number, label: number) => {
    for (const [u, v] of CORNERS) {
      const point = [...cell];
      point[axis] += side;
      point[(axis + 1) % 3] += u;
      point[(axis + 2) % 3] += v;
      positions.push(...point);
      colours.push(...(palette[label] ??= new Color(colourOf(label)).toArray()));
      uvs.push(u, v);
    }
  };
  for (let i = 0; i < nx; i++) {
    for (let j = firstLayer; j < ny; j++) {
      for (let k = 0; k < nz; k++) {
        const label = at(i, j, k);
        for (let side = 0; label && side < 2; side++) {
          const step = 2 * side - 1;
          if (!at(i + step, j, k)) face([i, j, k], 0, side, label);
          if (!at(i, j + step, k)) face([i, j, k], 1, side, label);
          if (!at(i, j, k + step)) face([i, j, k], 2, side, label);
        }
      }
    }
  }
  const geometry = new BufferGeometry()
    .setAttribute("position", new Float32BufferAttribute(positions, 3))
    .setAttribute("color", new Float32BufferAttribute(colours, 3))
    .setAttribute("uv", new Float32BufferAttribute(uvs, 2));
  const mesh = new Mesh(
    geometry,
    new MeshLambertMaterial({
      vertexColors: true,
      map: tile(),
      side: DoubleSide,
      flatShading: true,
    }),
  );
  mesh.position.copy(box.min);
  mesh.scale.setScalar((box.max.x - box.min.x) / nx);
  return mesh;
}
