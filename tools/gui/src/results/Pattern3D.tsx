// A pattern as a surface, whose distance from the origin and colour both give the level.
import { useState } from "preact/hooks";
import {
  BufferGeometry,
  Color,
  DoubleSide,
  Float32BufferAttribute,
  Group,
  Mesh,
  MeshLambertMaterial,
  type Object3D,
} from "three";
import { largest, range } from "../arrays";
import { downloadCsv } from "../download";
import { Row, Section } from "../forms/controls";
import { UNIT, label, line } from "../view/marks";
import { Viewer } from "../view/Viewer";
import { LimitsRow, NO_LIMITS } from "./Chart";
import { ColourBar } from "./ColourBar";
import { Derive } from "./Derive";
import { type Pattern, usePattern } from "./patterns";
import { type Run, View } from "./run";

const RAMP = ["#440154", "#3b528b", "#21918c", "#5ec962", "#fde725"];
const RANGE_DB = 30;
const FEWEST_ANGLES = 5;

function colourAt(fraction: number): Color {
  const place = Math.min(fraction * (RAMP.length - 1), RAMP.length - 1.001);
  return new Color(RAMP[Math.floor(place)]).lerp(new Color(RAMP[Math.floor(place) + 1]), place % 1);
}

function surface({ theta, phi, levels }: Pattern, low: number, high: number): Object3D {
  const order = (angles: number[]) => range(angles.length).sort((a, b) => angles[a] - angles[b]);
  const [rows, columns] = [order(theta), order(phi)];
  const gap = 360 - (phi[columns[columns.length - 1]] - phi[columns[0]]);
  if (gap > 1e-6 && gap < 1.5 * (phi[columns[1]] - phi[columns[0]])) columns.push(columns[0]);
  const [positions, colours, faces]: number[][] = [[], [], []];
  rows.forEach((t, row) =>
    columns.forEach((p, column) => {
      const r = Math.max(0, Math.min(1, (levels[t][p] - low) / (high - low) || 0));
      const [polar, azimuth] = [theta[t], phi[p]].map((angle) => (angle * Math.PI) / 180);
      positions.push(
        r * Math.sin(polar) * Math.cos(azimuth),
        r * Math.sin(polar) * Math.sin(azimuth),
        r * Math.cos(polar),
      );
      colours.push(...colourAt(r).toArray());
      const [here, above] = [row, row - 1].map((n) => n * columns.length + column);
      if (row && column) faces.push(above - 1, here - 1, here, above - 1, here, above);
    }),
  );
  const geometry = new BufferGeometry()
    .setIndex(faces)
    .setAttribute("position", new Float32BufferAttribute(positions, 3))
    .setAttribute("color", new Float32BufferAttribute(colours, 3));
  geometry.computeVertexNormals();
  const axes = Object.entries(UNIT).flatMap(([name, along]) => [
    line([along.clone().multiplyScalar(-0.8), along.clone().multiplyScalar(1.1)], "#6b7280"),
    label(name, along.clone().multiplyScalar(1.16), 0.11, "#374151"),
  ]);
  const paint = new MeshLambertMaterial({ vertexColors: true, side: DoubleSide });
  return new Group().add(new Mesh(geometry, paint), ...axes);
}

export function Pattern3D({ run }: { run: Run }) {
  const { pattern, controls, error } = usePattern(run);
  const [typed, setTyped] = useState({ axis: "", limits: NO_LIMITS });
  const limits = typed.axis === pattern?.axis ? typed.limits : NO_LIMITS;
  const high = limits[1] ?? largest(pattern?.levels.map(largest) ?? []);
  const low = limits[0] ?? (pattern?.inDb ? high - RANGE_DB : 0);
  const sparse = pattern && Math.min(pattern.theta.length, pattern.phi.length) < FEWEST_ANGLES;
  const exportData = ({ theta, phi, levels, axis }: Pattern) =>
    downloadCsv("pattern.csv", [
      ["θ (degrees)", "φ (degrees)", axis],
      ...theta.flatMap((polar, t) => phi.map((azimuth, p) => [polar, azimuth, levels[t][p]])),
    ]);
  const panel = (
    <>
      <Section title="3-D pattern">
        {controls}
        <LimitsRow
          label="Limits"
          value={limits}
          onChange={(next) => setTyped({ axis: pattern?.axis ?? "", limits: next })}
        />
        {pattern && (
          <Row label="">
            <button type="button" onClick={() => exportData(pattern)}>
              Export as CSV
            </button>
          </Row>
        )}
      </Section>
      <Derive run={run} />
    </>
  );
  const cutsOnly = "This result holds only a few cuts. A surface needs the whole sphere.";
  return (
    <View controls={panel} error={error ?? (sparse ? cutsOnly : undefined)}>
      {pattern && (
        <Viewer
          name="pattern"
          zoom={1.35}
          build={() => surface(pattern, low, high)}
          inputs={[pattern, low, high]}
        >
          <ColourBar
            title={`${pattern.axis} at ${pattern.title}`}
            colours={RAMP}
            low={low}
            high={high}
          />
        </Viewer>
      )}
    </View>
  );
}
