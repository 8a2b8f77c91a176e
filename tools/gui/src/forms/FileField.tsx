// A file in the project's folder, chosen among those there or imported.
import { get, request } from "../api";
import { useLoad } from "../hooks";
import { asText, at } from "../scene/data";
import { useEditor } from "../scene/editor";
import { set } from "../scene/edits";
import { FileButton, Select } from "./controls";
import { Field, type FieldProps } from "./fields";

/** Copies a file into the project, and returns the name that it got there. */
export async function upload(scene: string, file: File): Promise<string> {
  const response = await request("file", { scene, name: file.name }, { method: "PUT", body: file });
  return (await response.json()).name;
}

export function FileField(props: FieldProps & { matching?: RegExp }) {
  const { scene, data, edit, attempt } = useEditor();
  const value = asText(at(data, ...props.path));
  const files = useLoad(() => get<string[]>("files", { scene }), [scene, value]).value ?? [];
  const choose = (name: string) => edit(set(props.path, name || undefined));
  const offered = files.filter((name) => props.matching?.test(name) ?? true);
  return (
    <Field {...props}>
      <Select
        label={props.label}
        value={value}
        options={[["", "none"], ...offered]}
        onChange={choose}
      />
      <FileButton
        label="Import…"
        onFile={(file) => attempt(async () => choose(await upload(scene, file)))}
      />
    </Field>
  );
}
