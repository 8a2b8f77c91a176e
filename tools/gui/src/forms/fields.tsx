// Controls tied to a key of the scene. None validates: what is typed goes into the scene, and the
// program's objection comes back to the field that it names.
import type { ComponentChildren } from "preact";
import { parseNumber } from "../format";
import { type Path, asList, asText, asWord, at, spell } from "../scene/data";
import { concerns, useEditor } from "../scene/editor";
import { set } from "../scene/edits";
import { BUILT_IN, materialNames } from "../scene/materials";
import { frequencyLabel, lengthLabel } from "../scene/units";
import { Checkbox, Input, type Option, Row, Select } from "./controls";

export interface FieldProps {
  path: Path;
  label: string;
  /** "length" and "frequency" stand for the scene's units. */
  unit?: string;
  hint?: string;
  /** What the program takes when the key is absent. */
  fallback?: string;
}

export const typedValue = (text: string) => parseNumber(text) ?? (text.trim() || undefined);

/** Large and small numbers as the scene spells them. */
export function shown(value: unknown): string {
  const extreme =
    typeof value === "number" && value !== 0 && (Math.abs(value) >= 1e6 || Math.abs(value) < 1e-4);
  return extreme ? value.toExponential().replace("e+", "e") : asText(value);
}

export function Field(props: FieldProps & { alone?: boolean; children: ComponentChildren }) {
  const { data, problem } = useEditor();
  const unit =
    props.unit === "length"
      ? lengthLabel(data)
      : props.unit === "frequency"
        ? frequencyLabel(data)
        : props.unit;
  const error = concerns(problem, props.path, !props.alone) ? problem?.reason : undefined;
  return (
    <Row label={props.label} unit={unit} hint={props.hint} error={error}>
      {props.children}
    </Row>
  );
}

/** An objection to a whole mapping or list. */
export function Objection({ path }: { path: Path }) {
  const { problem } = useEditor();
  if (!concerns(problem, path, false)) return null;
  return (
    <p class="error" role="alert">
      {problem?.reason}
    </p>
  );
}

/** A text box that sets `path` to whatever `read` makes of its text. */
export function Box(props: {
  path: Path;
  label: string;
  value: unknown;
  fallback?: string;
  read: (text: string) => unknown;
}) {
  const { edit, endGesture } = useEditor();
  const gesture = `${spell(props.path)} ${props.label}`;
  return (
    <Input
      label={props.label}
      value={shown(props.value)}
      placeholder={props.fallback}
      onInput={(text) => edit(set(props.path, props.read(text)), gesture)}
      onDone={endGesture}
    />
  );
}

export function NumberField(props: FieldProps) {
  const value = at(useEditor().data, ...props.path);
  return (
    <Field {...props}>
      <Box {...props} value={value} read={typedValue} />
    </Field>
  );
}

export function TextField(props: FieldProps) {
  const value = at(useEditor().data, ...props.path);
  return (
    <Field {...props}>
      <Box {...props} value={value} read={(text) => text || undefined} />
    </Field>
  );
}

/** One box for each part of a list. An empty box is zero, unless all are empty. */
function Parts(props: FieldProps & { names: string[]; pack: (parts: unknown[]) => unknown }) {
  const value = at(useEditor().data, ...props.path);
  const parts = Array.isArray(value) ? value : [value];
  const read = (index: number) => (text: string) => {
    const next = props.names.map((_, i) => (i === index ? typedValue(text) : parts[i]));
    const emptied = next[index] === undefined && next.every((part) => !part);
    return emptied ? undefined : props.pack(next.map((part) => part ?? 0));
  };
  const fallbacks = props.fallback?.split(" ") ?? [];
  return (
    <Field {...props}>
      {props.names.map((name, i) => (
        <span class="part" data-name={name} key={name}>
          <Box
            path={props.path}
            label={`${props.label} ${name}`}
            value={parts[i]}
            read={read(i)}
            fallback={fallbacks[i] ?? fallbacks[0]}
          />
        </span>
      ))}
    </Field>
  );
}

export function VectorField(props: FieldProps) {
  // A complex part is typed as the scene spells it: [re, im].
  const part = (value: unknown) => {
    const pair = /^\[(.*),(.*)\]$/.exec(typeof value === "string" ? value : "");
    return pair ? pair.slice(1).map((text) => typedValue(text) ?? 0) : value;
  };
  return <Parts {...props} names={["x", "y", "z"]} pack={(parts) => parts.map(part)} />;
}

export function ComplexField(props: FieldProps) {
  return (
    <Parts
      {...props}
      names={["re", "im"]}
      fallback={`${props.fallback ?? 0} 0`}
      pack={([re, im]) => (im === 0 ? re : [re, im])}
    />
  );
}

export function ChoiceField(props: FieldProps & { options: readonly Option<string>[] }) {
  const { data, edit } = useEditor();
  const value = asWord(at(data, ...props.path) ?? props.fallback);
  return (
    <Field {...props}>
      <Select {...props} value={value} onChange={(word) => edit(set(props.path, word))} />
    </Field>
  );
}

export function SwitchField(props: Omit<FieldProps, "fallback"> & { fallback: boolean }) {
  const { data, edit } = useEditor();
  const value = /^(true|yes|on)$/.test(asWord(at(data, ...props.path) ?? props.fallback));
  return (
    <Field {...props} label="" fallback="">
      <Checkbox label={props.label} value={value} onChange={(on) => edit(set(props.path, on))} />
    </Field>
  );
}

export function MaterialField(props: FieldProps & { builtIn?: string[] }) {
  const { data, edit } = useEditor();
  const options = [...materialNames(data), ...(props.builtIn ?? BUILT_IN)];
  return (
    <Field {...props}>
      <Select
        label={props.label}
        value={asText(at(data, ...props.path) ?? props.fallback)}
        options={options}
        onChange={(name) => edit(set(props.path, name))}
      />
    </Field>
  );
}

/** Values apart by spaces, or by a comma and a space. "11,9" stays whole, for the program to
 * explain. */
export function ListField(props: FieldProps) {
  const value = at(useEditor().data, ...props.path);
  const read = (text: string) => {
    const values = text
      .replace(/[,;]\s*$/, "")
      .split(/[,;]?\s+|;/)
      .filter(Boolean)
      .map(typedValue);
    return values.length > 1 ? values : values[0];
  };
  const text = Array.isArray(value) ? asList(value).map(shown).join(", ") : value;
  return (
    <Field {...props}>
      <Box {...props} value={text} read={read} />
    </Field>
  );
}
