import { useEffect } from "preact/hooks";
import { IconButton } from "../forms/controls";
import { useEditor } from "../scene/editor";
import { PAGES } from "./pages";
import { ProjectMenu } from "./ProjectMenu";
import { projectName } from "./StartPage";
import type { SceneDocument } from "./useDocument";

function useShortcuts(file: SceneDocument, save: () => void, editing: boolean): void {
  useEffect(() => {
    const press = (event: KeyboardEvent) => {
      const key = event.ctrlKey || event.metaKey ? event.key.toLowerCase() : "";
      const action = { s: save, z: event.shiftKey ? file.redo : file.undo, y: file.redo }[key];
      if (!action || (key !== "s" && !editing)) return;
      event.preventDefault();
      if (key !== "s" && event.target instanceof HTMLInputElement) event.target.blur();
      action();
    };
    addEventListener("keydown", press);
    return () => removeEventListener("keydown", press);
  });
}

export function TopBar(props: {
  file: SceneDocument;
  page: string;
  running: boolean;
  goTo(page: string): void;
  open(scene: string): void;
  run(): void;
}) {
  const { file, page, running, goTo, run } = props;
  const { scene, problem, attempt } = useEditor();
  useShortcuts(file, () => attempt(file.save), page !== "Results");
  document.title = `${file.dirty ? "• " : ""}${projectName(scene)} – vmom`;
  return (
    <header class="bar">
      <a class="logo" href="#scene=" title="All projects">
        vmom
      </a>
      <ProjectMenu file={file} open={props.open} />
      <nav role="tablist">
        {Object.keys(PAGES).map((name) => (
          <button
            key={name}
            type="button"
            role="tab"
            aria-selected={name === page}
            onClick={() => goTo(name)}
          >
            {name}
            {name === "Run" && running && <span class="activity" />}
          </button>
        ))}
      </nav>
      <span class="project-name" title={scene}>
        {projectName(scene)}
      </span>
      <IconButton label="Undo" icon="undo" disabled={!file.canUndo} onClick={file.undo} />
      <IconButton label="Redo" icon="redo" disabled={!file.canRedo} onClick={file.redo} />
      <button type="button" disabled={!file.dirty} onClick={() => attempt(file.save)}>
        {file.dirty ? "Save" : "Saved"}
      </button>
      <button
        type="button"
        class="primary"
        disabled={!!problem}
        onClick={run}
        title={problem?.message ?? "Save the scene and solve it"}
      >
        Solve
      </button>
    </header>
  );
}
