// A cut through the field, or through the emission.
import { useEffect, useState } from "preact/hooks";
import { Section } from "../forms/controls";
import { useLoad } from "../hooks";
import { NO_LIMITS } from "./Chart";
import { CutControls, type Settings, VOLUMES } from "./CutControls";
import { CutMap } from "./CutMap";
import { fetchCut } from "./cuts";
import { type Run, View } from "./run";

const FRAME_MS = 90;
const FRAME_DEGREES = 15;

export function NearField({ run }: { run: Run }) {
  const [settings, setSettings] = useState<Settings>({
    path: (VOLUMES.find(([path]) => run.entry.paths.includes(path)) ?? VOLUMES[0])[0],
    axis: "y",
    component: "all",
    part: "Magnitude",
    phase: 0,
    animated: false,
    inDb: false,
    outlined: true,
    u: NO_LIMITS,
    v: NO_LIMITS,
    colour: NO_LIMITS,
  });
  const change = (part: Partial<Settings>) => setSettings((before) => ({ ...before, ...part }));
  const { path, axis, position, animated, phase } = settings;
  const query = {
    ...run.query,
    index: run.index,
    path,
    axis,
    position: position && position * run.length.size,
  };
  const { value: cut, error } = useLoad(() => fetchCut(query), [query]);
  // Each frame is asked for once the last is drawn, so a slow browser is not flooded.
  useEffect(() => {
    if (!animated) return;
    const timer = setTimeout(() => change({ phase: (phase + FRAME_DEGREES) % 360 }), FRAME_MS);
    return () => clearTimeout(timer);
  }, [animated, phase]);
  const controls = (
    <>
      <CutControls run={run} settings={settings} change={change} />
      {cut && cut.stride > 1 && (
        <Section title="Large grid">
          <p class="hint">
            One voxel in {cut.stride} is drawn along each side. The CSV has them all.
          </p>
        </Section>
      )}
    </>
  );
  return (
    <View controls={controls} error={error}>
      {cut && (
        <CutMap
          run={run}
          cut={cut}
          settings={settings}
          whole={() => fetchCut({ ...query, whole: true })}
        />
      )}
    </View>
  );
}
