// Where a shape or a port is: its rotations in order, and then its displacement.
import { type Path, asWord, at, isMapping } from "../scene/data";
import { useEditor } from "../scene/editor";
import { move, remove, set } from "../scene/edits";
import { IconButton, Select } from "./controls";
import { Box, Field, VectorField, typedValue } from "./fields";
import { append, itemsAt } from "./ItemList";

export function Placement({ path }: { path: Path }) {
  const { data, edit } = useEditor();
  const list = [...path, "rotate"];
  const turns = itemsAt(data, list);
  const hint = "Counter-clockwise about the fixed axes, in this order, before the displacement.";
  return (
    <>
      <VectorField path={[...path, "center"]} label="Centre" unit="length" fallback="0" />
      {turns.map(({ path: turn, value }, i) => (
        <Field key={i} path={turn} label={`Rotation ${i + 1}`} unit="°">
          <Select
            label={`Rotation ${i + 1} axis`}
            value={asWord(at(value, "axis"))}
            options={["x", "y", "z"]}
            onChange={(axis) => edit(set([...turn, "axis"], axis))}
          />
          <IconButton
            label={`Apply rotation ${i + 1} earlier`}
            icon="up"
            disabled={i === 0}
            onClick={() => edit(move(list, i, i - 1))}
          />
          <IconButton
            label={`Delete rotation ${i + 1}`}
            icon="remove"
            onClick={() => edit(remove(turns.length > 1 ? turn : list))}
          />
          <Box
            path={[...turn, "angle"]}
            label={`Rotation ${i + 1} angle`}
            read={typedValue}
            value={at(value, "angle")}
          />
        </Field>
      ))}
      <Field
        path={list}
        alone={!isMapping(at(data, ...list))}
        label=""
        hint={turns.length ? hint : undefined}
      >
        <button
          type="button"
          class="link"
          onClick={() => edit(append(data, list, { axis: "x", angle: 90 }))}
        >
          Add rotation
        </button>
      </Field>
    </>
  );
}
