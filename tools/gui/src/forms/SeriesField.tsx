// A number, a list of numbers, or an evenly spaced range.
import { asNumber, at, isMapping } from "../scene/data";
import { useEditor } from "../scene/editor";
import { set } from "../scene/edits";
import { Segments } from "./controls";
import { Box, Field, type FieldProps, ListField, typedValue } from "./fields";

type Range = { start: number; stop: number; points: number };

const around = (value: number): Range => ({
  start: Number((0.9 * value).toPrecision(3)),
  stop: Number((1.1 * value).toPrecision(3)),
  points: 11,
});

export function SeriesField(props: FieldProps & { range?: Range }) {
  const { data, edit } = useEditor();
  const { path, label, unit } = props;
  const value = at(data, ...path);
  const switchTo = (form: string) => {
    const values = (
      isMapping(value) ? [at(value, "start"), at(value, "stop")] : [value].flat()
    ).map((item) => asNumber(item));
    const [start, stop] = [Math.min(...values), Math.max(...values)];
    const range = props.range ?? (start < stop ? { start, stop, points: 11 } : around(start));
    edit(set(path, form === "range" ? range : (start + stop) / 2));
  };
  const part = (key: string, name: string) => (
    <span class="part" data-name={name}>
      <Box
        path={[...path, key]}
        label={`${label} ${key}`}
        value={at(value, key)}
        read={typedValue}
      />
    </span>
  );
  return (
    <>
      <Field path={[]} label={label} alone>
        <Segments
          label={`${label} given as`}
          value={isMapping(value) ? "range" : "list"}
          options={[
            ["list", "Values"],
            ["range", "Range"],
          ]}
          onChange={switchTo}
        />
      </Field>
      <div class="continued">
        {isMapping(value) ? (
          <Field path={path} label={label} unit={unit} hint={props.hint}>
            {part("start", "from")}
            {part("stop", "to")}
            {at(value, "step") === undefined ? part("points", "n") : part("step", "by")}
          </Field>
        ) : (
          <ListField {...props} fallback={props.fallback ?? "one value, or several"} />
        )}
      </div>
    </>
  );
}
