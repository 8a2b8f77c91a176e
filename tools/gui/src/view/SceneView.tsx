// The 3-D view beside the design pages.
import { useMemo, useRef, useState } from "preact/hooks";
import type { BufferGeometry } from "three";
import { STLLoader } from "three/examples/jsm/loaders/STLLoader.js";
import { type Check, post, request } from "../api";
import { type Packed, unpack } from "../arrays";
import { Segments } from "../forms/controls";
import { itemsAt } from "../forms/ItemList";
import { useLoad } from "../hooks";
import { asText, asWord, at } from "../scene/data";
import { useEditor } from "../scene/editor";
import { lookOf } from "../scene/materials";
import { studyOf } from "../scene/studies";
import { annotate, bodies, gridBox, waveguide } from "./model";
import { Viewer } from "./Viewer";
import { voxelFaces } from "./voxels";

type Voxels = Pick<Check, "grid" | "units"> & { labels: Packed; materials: string[] };

/** The STL files by name. One that cannot be read is left out, and the program says why. */
function useMeshes(scene: string, names: string[]): Map<string, BufferGeometry> | undefined {
  const cache = useRef(new Map<string, BufferGeometry>());
  const load = async (name: string) => {
    const response = await request("file", { scene, name: name.replaceAll("\\", "/") });
    const mesh = new STLLoader().parse(await response.arrayBuffer());
    mesh.computeVertexNormals();
    cache.current.set(name, mesh);
  };
  return useLoad(async () => {
    await Promise.allSettled(names.filter((name) => !cache.current.has(name)).map(load));
    return new Map(cache.current);
  }, names).value;
}

export function SceneView({ reveal }: { reveal(key: string): void }) {
  const { scene, text, data, check, selected } = useEditor();
  const [mode, setMode] = useState<"shapes" | "voxels">("shapes");
  const [cutAway, setCutAway] = useState(0);
  const shapes = itemsAt(data, ["shapes"]).map(({ value }) => value);
  const typed = (type: string) => shapes.filter((shape) => asWord(at(shape, "type")) === type);
  const meshes = useMeshes(
    scene,
    typed("stl").map((shape) => asText(at(shape, "file"))),
  );
  const guided = studyOf(data) === "waveguide";
  const wanted = mode === "voxels" && !guided;
  const loaded = useLoad(
    async () => (wanted ? post<Voxels>("voxels", { scene }, { text }) : null),
    [wanted && text],
    300,
  );
  const voxels = wanted ? loaded.value : null;
  const labels = useMemo(() => voxels && unpack(voxels.labels), [voxels]);

  const build = () => {
    if (guided) return annotate(waveguide(data), data, undefined);
    const box = gridBox(voxels ?? check);
    const group = bodies(data, meshes ?? new Map(), selected, !!labels);
    if (labels && box) {
      const colourOf = (label: number) => lookOf(data, voxels?.materials[label - 1]).colour;
      group.add(voxelFaces(labels, box, colourOf, Math.floor(cutAway * labels.shape[1])));
    }
    return annotate(group, data, box);
  };
  // A second click on the same spot goes on to the body behind.
  const pick = (keys: string[]) => reveal(keys[(keys.indexOf(selected) + 1) % keys.length] ?? "");
  const hint = wanted
    ? (loaded.error ?? (loaded.busy ? "Rasterising…" : ""))
    : typed("voxels").length
      ? "Voxel lists appear in the voxel view."
      : "";
  return (
    <Viewer
      name="geometry"
      build={build}
      onPick={pick}
      inputs={[text, selected, meshes, labels, cutAway, JSON.stringify(check?.grid)]}
    >
      {!guided && (
        <div class="viewer-modes">
          <Segments
            label="Show"
            value={mode}
            onChange={setMode}
            options={[
              ["shapes", "Shapes"],
              ["voxels", "Voxels"],
            ]}
          />
          {wanted && (
            <label>
              Cut away
              <input
                type="range"
                min={0}
                max={0.98}
                step={0.02}
                value={cutAway}
                onInput={({ currentTarget }) => setCutAway(currentTarget.valueAsNumber)}
              />
            </label>
          )}
          <span class="detail">{hint}</span>
        </div>
      )}
      {!guided && shapes.length === 0 && <p class="placeholder">Add a shape to begin.</p>}
    </Viewer>
  );
}
