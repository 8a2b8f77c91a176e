// A stage with its buttons.
import type { ComponentChildren } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { Object3D } from "three";
import { download } from "../download";
import { Stage, VIEWPOINTS } from "./Stage";

export function Viewer(props: {
  name: string;
  /** Called again when `inputs` change. */
  build: () => Object3D;
  inputs: unknown[];
  /** Above 1 for a round thing, which leaves the corners of its box empty. */
  zoom?: number;
  onPick?: (keys: string[]) => void;
  children?: ComponentChildren;
}) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const pressed = useRef([0, 0]);
  const [stage, setStage] = useState<Stage | null>();
  useEffect(() => {
    try {
      const made = new Stage(canvas.current as HTMLCanvasElement, props.zoom ?? 1);
      setStage(made);
      return () => made.destroy();
    } catch {
      setStage(null);
    }
  }, []);
  useEffect(() => stage?.show(props.build()), [stage, ...props.inputs]);

  const release = ({ offsetX: x, offsetY: y }: PointerEvent) => {
    const dragged = Math.hypot(x - pressed.current[0], y - pressed.current[1]) > 4;
    if (stage && !dragged) props.onPick?.(stage.pick(x, y));
  };
  return (
    <div class="viewer">
      <canvas
        ref={canvas}
        aria-label={`3-D view of the ${props.name}`}
        onPointerUp={release}
        onPointerDown={(event) => (pressed.current = [event.offsetX, event.offsetY])}
      />
      {stage === null && <p class="placeholder">The 3-D view needs a browser with WebGL.</p>}
      <div class="viewer-tools">
        <div class="segments">
          {Object.entries(VIEWPOINTS).map(([name, from]) => (
            <button
              key={name}
              type="button"
              title={name === "3-D" ? "Fit" : `Look along ${name}`}
              onClick={() => stage?.look(from)}
            >
              {name}
            </button>
          ))}
        </div>
        <button
          type="button"
          title="Export the picture"
          onClick={() => stage && download(`${props.name}.png`, stage.picture())}
        >
          PNG
        </button>
      </div>
      {props.children}
    </div>
  );
}
