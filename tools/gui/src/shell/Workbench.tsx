// An open project: the bar on top, one page, and the status below.
import { useMemo, useRef, useState } from "preact/hooks";
import { type Check, type Problem, type Workspace, isActive, messageOf, post } from "../api";
import { IconButton } from "../forms/controls";
import { useLoad, useRemembered } from "../hooks";
import { ExcitationPage } from "../pages/ExcitationPage";
import { GeometryPage } from "../pages/GeometryPage";
import { RunPage } from "../pages/RunPage";
import { SetupPage } from "../pages/SetupPage";
import { TextPage } from "../pages/TextPage";
import { ResultsPage } from "../results/ResultsPage";
import { readData } from "../scene/data";
import { type Editor, EditorContext, useEditor } from "../scene/editor";
import { SceneView } from "../view/SceneView";
import { TEXT_PAGE, placeOf } from "./pages";
import { StatusBar } from "./StatusBar";
import { TopBar } from "./TopBar";
import { type SceneDocument, useDocument } from "./useDocument";
import { type Jobs, useJobs } from "./useJobs";

function useCheck(scene: string, text: string, ranks: number) {
  const passed = useRef<Check>();
  const { value, error, busy } = useLoad(
    () => post<Check>("check", { scene }, { text, ranks }),
    [text, ranks],
    250,
  );
  if (value?.valid) passed.current = value;
  const problem: Problem | undefined = error
    ? { message: error, reason: error, key: null, line: null }
    : value?.error;
  return { check: passed.current, problem, busy };
}

function useEditorOf(scene: string, file: SceneDocument, ranks: number) {
  const { text, edit, endGesture } = file;
  const data = useMemo(() => readData(text), [text]);
  const { check, problem, busy } = useCheck(scene, text, ranks);
  const [selected, select] = useState("");
  const [aside] = useState({});
  const [notice, setNotice] = useState("");
  const attempt = (action: () => Promise<unknown>) => {
    setNotice("");
    action().catch((error) => setNotice(messageOf(error)));
  };
  const editor: Editor = {
    scene,
    text,
    data: data ?? {},
    edit,
    endGesture,
    check,
    problem,
    selected,
    select,
    aside,
    attempt,
  };
  const banner = notice && (
    <div class="notice" role="alert">
      <span>{notice}</span>
      <IconButton label="Dismiss" icon="remove" onClick={() => setNotice("")} />
    </div>
  );
  return { editor, busy, banner, readable: data !== undefined };
}

/** The pages that share the 3-D view. */
function Design({ page, jobs, reveal }: { page: string; jobs: Jobs; reveal(key: string): void }) {
  const { select } = useEditor();
  return (
    <main class="split">
      {page === TEXT_PAGE ? (
        <TextPage />
      ) : (
        <div class="panel" key={page}>
          {page === "Setup" && <SetupPage jobs={jobs} />}
          {page === "Geometry" && <GeometryPage />}
          {page === "Excitation" && <ExcitationPage />}
        </div>
      )}
      <SceneView reveal={page === TEXT_PAGE ? select : reveal} />
    </main>
  );
}

export function Workbench(props: {
  workspace: Workspace;
  scene: string;
  opened: string;
  page: string;
  goTo(page: string): void;
  open(scene: string): void;
}) {
  const { workspace, scene, goTo } = props;
  const file = useDocument(workspace.root, scene, props.opened);
  const [ranks, setRanks] = useRemembered("ranks", 1);
  const { editor, busy, banner, readable } = useEditorOf(scene, file, ranks);
  const jobs = useJobs(scene, ranks, file.save);
  const [result, setResult] = useState<string>();

  const page = readable || props.page === "Results" ? props.page : TEXT_PAGE;
  const reveal = (key: string, otherwise = page) => {
    goTo(placeOf(key).page ?? otherwise);
    editor.select(placeOf(key).card);
  };
  const { key, reason } = editor.problem ?? {};
  const showProblem = () => reveal(reason?.includes("unknown key") ? "" : (key ?? ""), TEXT_PAGE);
  const run = async () => {
    await jobs.start("run");
    setResult(undefined);
    goTo("Run");
  };
  const showResult = (name: string) => {
    setResult(name);
    goTo("Results");
  };
  return (
    <EditorContext.Provider value={editor}>
      <TopBar
        {...props}
        file={file}
        page={page}
        running={jobs.list.some(isActive)}
        run={() => editor.attempt(run)}
      />
      {banner}
      {page === "Results" && <ResultsPage jobs={jobs} chosen={result} choose={setResult} />}
      {page === "Run" && (
        <RunPage
          jobs={jobs}
          cores={workspace.cores}
          setRanks={setRanks}
          save={file.save}
          showResult={showResult}
        />
      )}
      {page !== "Results" && page !== "Run" && <Design page={page} jobs={jobs} reveal={reveal} />}
      <StatusBar busy={busy} ranks={ranks} showProblem={showProblem} />
    </EditorContext.Provider>
  );
}
