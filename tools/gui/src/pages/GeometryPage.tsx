// The shapes, in the order in which they overwrite each other.
import { request } from "../api";
import { digits, plural } from "../format";
import { FileButton, Section } from "../forms/controls";
import { Field, MaterialField, NumberField, TextField, VectorField } from "../forms/fields";
import { FileField, upload } from "../forms/FileField";
import { ItemList, addItem, freshName } from "../forms/ItemList";
import { Placement } from "../forms/Placement";
import { type Mapping, type Path, asList, asText, asWord, at, isMapping } from "../scene/data";
import { type Editor, useEditor } from "../scene/editor";
import { all, remove, set } from "../scene/edits";
import { lookOf, materialNames } from "../scene/materials";
import { SHAPES, type ShapeKey, shapeKind } from "../scene/shapes";
import { steps, studyOf } from "../scene/studies";
import { importShapes } from "../scene/transfer";
import { lengthLabel } from "../scene/units";
import { Materials } from "./Materials";

function Dimension({ path, spec }: { path: Path; spec: ShapeKey }) {
  const props = { path: [...path, spec.key], label: spec.label, fallback: spec.fallback };
  if (spec.kind === "file") return <FileField {...props} />;
  if (spec.kind === "lengths") return <VectorField {...props} unit="length" />;
  return <NumberField {...props} unit={{ length: "length", angle: "°", number: "" }[spec.kind]} />;
}

/** An HDF5 array holds its own permittivity, and a voxel list may number several materials. */
const isArray = (file: unknown) => /\.(h5|hdf5?)$/i.test(asText(file));

function Filling({ path }: { path: Path }) {
  const { data, edit } = useEditor();
  const shape = at(data, ...path);
  if (isArray(at(shape, "file"))) {
    return (
      <TextField path={[...path, "dataset"]} label="Dataset" fallback="the only one, or eps" />
    );
  }
  const numbered = asList(at(shape, "materials"));
  const addNumber = () => {
    const list = numbered.length ? numbered : [at(shape, "material")];
    edit(all(set([...path, "materials"], [...list, list[0]]), remove([...path, "material"])));
  };
  return (
    <>
      {numbered.length === 0 && <MaterialField path={[...path, "material"]} label="Material" />}
      {numbered.map((_, i) => (
        <MaterialField key={i} path={[...path, "materials", i]} label={`Material ${i + 1}`} />
      ))}
      {asWord(at(shape, "type")) === "voxels" && (
        <Field path={[...path, "materials"]} label="" alone>
          <button type="button" class="link" onClick={addNumber}>
            Add a material number
          </button>
        </Field>
      )}
    </>
  );
}

function ShapeForm({ path, index }: { path: Path; index: number }) {
  const { data, check, problem } = useEditor();
  const type = asWord(at(data, ...path, "type"));
  const solid = problem ? undefined : check?.shapes?.[index];
  const volume = solid && check?.units && solid.volume_m3 / check.units.length_m ** 3;
  return (
    <>
      <TextField path={[...path, "name"]} label="Name" />
      {shapeKind(type)?.keys.map((spec) => (
        <Dimension key={spec.key} path={path} spec={spec} />
      ))}
      <Filling path={path} />
      {(studyOf(data) === "thermal" || at(data, ...path, "temperature") !== undefined) && (
        <NumberField
          path={[...path, "temperature"]}
          label="Temperature"
          unit="K"
          fallback="the scene's"
        />
      )}
      <Placement path={path} />
      {solid && (
        <p class="hint">
          On the grid: {plural(Math.round(solid.voxels), "voxel")}, {digits(volume ?? 0)}{" "}
          {lengthLabel(data)}³
        </p>
      )}
    </>
  );
}

function addShape(editor: Editor, type: string, stem: string, keys: Mapping): void {
  const { data } = editor;
  const [material] = materialNames(data);
  const name = freshName(data, ["shapes"], stem);
  if (isArray(keys.file)) return addItem(editor, ["shapes"], { name, type, ...keys });
  addItem(
    editor,
    ["shapes"],
    { name, type, ...keys, material: material ?? "dielectric" },
    ...(material ? [] : [set(["materials", "dielectric"], { eps: 4 })]),
  );
}

async function importFile(editor: Editor, file: File): Promise<void> {
  if (/\.(ya?ml|json)$/i.test(file.name)) {
    const { text } = await (await request("decode", {}, { method: "POST", body: file })).json();
    return editor.edit(importShapes(editor.data, text));
  }
  const type = /\.stl$/i.test(file.name) ? "stl" : "voxels";
  const stem = file.name.replace(/\.[^.]*$/, "");
  addShape(editor, type, stem, { file: await upload(editor.scene, file) });
}

export function GeometryPage() {
  const editor = useEditor();
  const { data } = editor;
  const describe = (shape: unknown) => {
    const material = at(shape, "material");
    const words = [asWord(at(shape, "type")), isMapping(material) ? "" : asText(material)];
    return { detail: words.filter(Boolean).join(", "), colour: lookOf(data, material).colour };
  };
  const importer = (
    <FileButton
      label="Import…"
      title="An STL mesh, a voxel list, or the shapes of another scene"
      onFile={(file) => editor.attempt(() => importFile(editor, file))}
    />
  );
  return (
    <>
      <Section title="Shapes" actions={importer}>
        <div class="adders">
          {Object.entries(SHAPES).map(
            ([type, { label, start }]) =>
              start && (
                <button
                  key={type}
                  type="button"
                  aria-label={`Add ${type}`}
                  onClick={() => addShape(editor, type, type, start(steps(data, 20)))}
                >
                  + {label}
                </button>
              ),
          )}
        </div>
        <ItemList
          path={["shapes"]}
          noun="shape"
          describe={describe}
          form={(path, index) => <ShapeForm path={path} index={index} />}
        />
        <p class="hint">
          Later shapes overwrite earlier ones, so one made of the background cuts a hole.
        </p>
      </Section>
      <Materials />
    </>
  );
}
