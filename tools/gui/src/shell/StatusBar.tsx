// What the program says of the scene as it stands.
import { useState } from "preact/hooks";
import type { Check } from "../api";
import { bytes, count, digits, plural } from "../format";
import { useEditor } from "../scene/editor";

function Figures({ check, ranks }: { check: Check; ranks: number }) {
  const { grid, memory, voxels_per_wavelength: sampling } = check;
  const short = memory && memory.bytes_total > memory.bytes_available;
  return (
    <>
      {grid && grid.unknowns > 0 && (
        <>
          <span>
            <b>{grid.cells.join(" × ")}</b> voxels
          </span>
          <span>
            <b data-figure="unknowns">{count(grid.unknowns)}</b> unknowns
          </span>
        </>
      )}
      {!!sampling && (
        <span>
          <b>{digits(sampling, 3)}</b> voxels per wavelength
        </span>
      )}
      {!!memory?.bytes_total && (
        <span
          class={short ? "short" : ""}
          title={`${bytes(memory.bytes_available)} are available here`}
        >
          <b>{bytes(memory.bytes_total)}</b> on {plural(ranks, "rank")}
        </span>
      )}
    </>
  );
}

export function StatusBar(props: { busy: boolean; ranks: number; showProblem(): void }) {
  const { check, problem } = useEditor();
  const [open, setOpen] = useState(false);
  const warnings = problem ? [] : (check?.warnings ?? []);
  const notes = problem ? [] : (check?.notes ?? []);
  const remarks = [
    [warnings.length, "warning"],
    [notes.length, "note"],
  ] as const;
  const summary = remarks
    .filter(([n]) => n)
    .map(([n, noun]) => plural(n, noun))
    .join(", ");
  return (
    <footer aria-busy={props.busy}>
      {open && summary && (
        <div class="remarks">
          {warnings.map((text) => (
            <p key={text} class="warning">
              {text}
            </p>
          ))}
          {notes.map((text) => (
            <p key={text}>{text}</p>
          ))}
        </div>
      )}
      <div class="status" role="status">
        {problem ? (
          <button type="button" class="problem" onClick={props.showProblem} title={problem.message}>
            {problem.message}
          </button>
        ) : (
          check && <Figures check={check} ranks={props.ranks} />
        )}
        {summary && (
          <button
            type="button"
            aria-expanded={open}
            onClick={() => setOpen(!open)}
            class={warnings.length ? "remarks-button warning" : "remarks-button"}
          >
            {summary}
          </button>
        )}
      </div>
    </footer>
  );
}
