// The main figures, the program's remarks, and the files to take away.
import { useState } from "preact/hooks";
import { address, get, post } from "../api";
import { download } from "../download";
import { bytes } from "../format";
import { Section } from "../forms/controls";
import { useLoad } from "../hooks";
import { useEditor } from "../scene/editor";
import { type Run, View } from "./run";

function Figures({ title, rows }: { title: string; rows: [string, string][] }) {
  return (
    <Section title={title}>
      <table>
        {rows.map(([name, value]) => (
          <tr key={name}>
            <th>{name}</th>
            <td>{value}</td>
          </tr>
        ))}
      </table>
    </Section>
  );
}

function Files({ run }: { run: Run }) {
  const { scene, attempt } = useEditor();
  const [drawing, setDrawing] = useState(false);
  const files =
    useLoad(
      () => get<{ name: string; bytes: number }[]>("result/files", run.query),
      [run.query, drawing],
    ).value ?? [];
  const query = { ...run.query, index: run.index };
  const report = async () => {
    setDrawing(true);
    const { name } = await post<{ name: string }>("result/report", query).finally(() =>
      setDrawing(false),
    );
    download("report.html", address("api/file", { scene, name }));
  };
  return (
    <Section title="Export">
      <div class="adders">
        <button type="button" disabled={drawing} onClick={() => attempt(report)}>
          {drawing ? "Drawing…" : "Report and figures"}
        </button>
        {run.entry.paths.includes("currents/p") && (
          <a class="button" download href={address("api/result/currents", query)}>
            Currents
          </a>
        )}
      </div>
      <table>
        {files.map(({ name, bytes: size }) => (
          <tr key={name}>
            <th>
              <a download href={address("api/file", { scene, name })}>
                {name.split("/").pop()}
              </a>
            </th>
            <td class="detail">{bytes(size)}</td>
          </tr>
        ))}
      </table>
    </Section>
  );
}

export function Summary({ run }: { run: Run }) {
  return (
    <View
      controls={
        <>
          <Section title="Result">{run.chooser}</Section>
          <Files run={run} />
        </>
      }
    >
      <div class="summary">
        {run.warnings.map((text) => (
          <p key={text} class="warning">
            {text}
          </p>
        ))}
        <div class="summary-tables">
          <Figures title={`At ${run.label}`} rows={run.entry.figures} />
          <Figures title="The run" rows={run.figures} />
        </div>
        {run.notes.length > 0 && (
          <Section title="Notes">
            {run.notes.map((text) => (
              <p key={text} class="hint">
                {text}
              </p>
            ))}
          </Section>
        )}
      </div>
    </View>
  );
}
