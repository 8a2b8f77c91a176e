import { useRef } from "preact/hooks";
import { get, post, request } from "../api";
import { downloadData } from "../download";
import { useEditor } from "../scene/editor";
import { STUDY_KEYS } from "../scene/studies";
import { excerpt } from "../scene/transfer";
import type { SceneDocument } from "./useDocument";

export function ProjectMenu({ file, open }: { file: SceneDocument; open(scene: string): void }) {
  const { scene, text, attempt } = useEditor();
  const menu = useRef<HTMLDetailsElement>(null);
  const close = () => menu.current?.removeAttribute("open");
  const item = (label: string, action: () => unknown) => (
    <button
      type="button"
      onClick={() => {
        close();
        attempt(async () => action());
      }}
    >
      {label}
    </button>
  );
  const saveAs = async () => {
    const name = prompt("Name of the new project's folder");
    if (name === null) return;
    const copy = await post<{ scene: string }>("save-as", { scene }, { name: name.trim(), text });
    file.forget();
    open(copy.scene);
  };
  const revert = async () => file.revert((await get<{ text: string }>("scene", { scene })).text);
  const exportVoxels = async () => {
    const headers = { "Content-Type": "application/json" };
    const init = { method: "POST", headers, body: JSON.stringify({ text }) };
    downloadData("voxels.txt", await (await request("export-voxels", { scene }, init)).blob());
  };
  const exportPart = (name: string, keys: string[]) => () =>
    downloadData(name, excerpt(text, ["units", ...keys]));
  return (
    <details class="menu" ref={menu} onKeyDown={(event) => event.key === "Escape" && close()}>
      <summary>Project</summary>
      <div class="backdrop" onClick={close} />
      <div class="menu-items">
        {item("New or open…", () => open(""))}
        {item("Save", file.save)}
        {item("Save as…", saveAs)}
        {item("Revert to the saved file", revert)}
        <hr />
        {item("Export the scene", () => downloadData("scene.yaml", text))}
        {item("Export the geometry", exportPart("geometry.yaml", ["materials", "shapes"]))}
        {item("Export the excitation", exportPart("excitation.yaml", STUDY_KEYS))}
        {item("Export the voxels", exportVoxels)}
      </div>
    </details>
  );
}
