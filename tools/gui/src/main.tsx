import { render } from "preact";
import { useEffect, useState } from "preact/hooks";
import { type Workspace, get } from "./api";
import { useLoad } from "./hooks";
import { StartPage } from "./shell/StartPage";
import { Workbench } from "./shell/Workbench";
import "./styles/base.css";
import "./styles/forms.css";
import "./styles/pages.css";

/** The open scene and page are in the address, so that a reload comes back to them. */
function usePlace(): [URLSearchParams, (place: Record<string, string>) => void] {
  const [hash, setHash] = useState(location.hash);
  useEffect(() => addEventListener("hashchange", () => setHash(location.hash)), []);
  return [
    new URLSearchParams(hash.slice(1)),
    (place) => {
      location.hash = String(new URLSearchParams(place));
      setHash(location.hash);
    },
  ];
}

async function load(wanted: string | null) {
  const workspace = await get<Workspace>("workspace");
  const scene = wanted ?? workspace.start ?? "";
  const text = scene ? (await get<{ text: string }>("scene", { scene })).text : "";
  return { workspace, scene, text };
}

function App() {
  const [place, go] = usePlace();
  const { value, error } = useLoad(() => load(place.get("scene")), [place.get("scene")]);
  if (error) {
    return (
      <p class="placeholder" role="alert">
        {error} <a href="#scene=">All projects</a>
      </p>
    );
  }
  if (!value) return null;
  const { workspace, scene, text } = value;
  const open = (name: string) => go({ scene: name });
  if (!scene) return <StartPage workspace={workspace} open={open} />;
  return (
    <Workbench
      key={scene}
      workspace={workspace}
      scene={scene}
      opened={text}
      open={open}
      page={place.get("page") ?? "Geometry"}
      goTo={(page) => go({ scene, page })}
    />
  );
}

render(<App />, document.body);
