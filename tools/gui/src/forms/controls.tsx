// Plain controls, which know nothing of scenes.
import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { parseNumber } from "../format";

interface InputProps {
  label: string;
  value: string;
  placeholder?: string;
  disabled?: boolean;
  onInput?: (text: string) => void;
  onDone?: (text: string) => void;
}

/** Shows what was typed until the focus leaves, so that "1." does not jump to "1". */
export function Input({ label, value, placeholder, disabled, onInput, onDone }: InputProps) {
  const [typed, setTyped] = useState<string>();
  const done = () => {
    setTyped(undefined);
    if (typed !== undefined) onDone?.(typed);
  };
  return (
    <input
      type="text"
      aria-label={label}
      value={typed ?? value}
      placeholder={placeholder}
      disabled={disabled}
      spellcheck={false}
      autocomplete="off"
      onBlur={done}
      onKeyDown={(event) => event.key === "Enter" && done()}
      onInput={({ currentTarget }) => {
        setTyped(currentTarget.value);
        onInput?.(currentTarget.value);
      }}
    />
  );
}

export function NumberInput(props: {
  label: string;
  value: number | undefined;
  placeholder?: string;
  disabled?: boolean;
  onChange: (value: number | undefined) => void;
}) {
  return (
    <Input
      {...props}
      value={String(props.value ?? "")}
      onInput={(text) => props.onChange(parseNumber(text))}
    />
  );
}

/** A value, or a value and its label. */
export type Option<T> = T | readonly [T, string];

function unpack<T extends string>(options: readonly Option<T>[]): (readonly [T, string])[] {
  return options.map((option) => (typeof option === "string" ? [option, option] : option));
}

interface ChoiceProps<T> {
  label: string;
  value: T;
  options: readonly Option<T>[];
  onChange: (value: T) => void;
}

/** A value that is no option is shown as it is. */
export function Select<T extends string>({ label, value, options, onChange }: ChoiceProps<T>) {
  const pairs = unpack(options);
  if (!pairs.some(([option]) => option === value)) pairs.unshift([value, value]);
  return (
    <select
      aria-label={label}
      value={value}
      onChange={({ currentTarget }) => onChange(currentTarget.value as T)}
    >
      {pairs.map(([option, text]) => (
        <option key={option} value={option}>
          {text}
        </option>
      ))}
    </select>
  );
}

export function Segments<T extends string>({ label, value, options, onChange }: ChoiceProps<T>) {
  return (
    <div class="segments" role="radiogroup" aria-label={label}>
      {unpack(options).map(([option, text]) => (
        <button
          key={option}
          type="button"
          role="radio"
          aria-checked={option === value}
          onClick={() => option !== value && onChange(option)}
        >
          {text}
        </button>
      ))}
    </div>
  );
}

export function Checkbox(props: { label: string; value: boolean; onChange(on: boolean): void }) {
  return (
    <label class="checkbox">
      <input
        type="checkbox"
        checked={props.value}
        onChange={({ currentTarget }) => props.onChange(currentTarget.checked)}
      />
      {props.label}
    </label>
  );
}

export function Row(props: {
  label: string;
  unit?: string;
  hint?: string;
  error?: string;
  children: ComponentChildren;
}) {
  return (
    <div class={props.error ? "row invalid" : "row"}>
      <span class="label">{props.label}</span>
      <div class="controls">{props.children}</div>
      <span class="unit">{props.unit}</span>
      {props.error && (
        <p class="error" role="alert">
          {props.error}
        </p>
      )}
      {props.hint && <p class="hint">{props.hint}</p>}
    </div>
  );
}

export function Section(props: {
  title: string;
  actions?: ComponentChildren;
  children: ComponentChildren;
}) {
  return (
    <section aria-label={props.title}>
      <header>
        <h2>{props.title}</h2>
        {props.actions}
      </header>
      {props.children}
    </section>
  );
}

export function FileButton(props: { label: string; title?: string; onFile(file: File): void }) {
  return (
    <label class="button" title={props.title}>
      {props.label}
      <input
        type="file"
        class="hidden"
        onChange={({ currentTarget }) => {
          const file = currentTarget.files?.[0];
          if (file) props.onFile(file);
          currentTarget.value = "";
        }}
      />
    </label>
  );
}

export function IconButton(props: {
  label: string;
  icon: keyof typeof ICONS;
  disabled?: boolean;
  onClick: () => void;
}) {
  return (
    <button
      type="button"
      class="icon"
      aria-label={props.label}
      title={props.label}
      disabled={props.disabled}
      onClick={props.onClick}
    >
      <svg viewBox="0 0 16 16" aria-hidden="true">
        <path d={ICONS[props.icon]} />
      </svg>
    </button>
  );
}

const ICONS = {
  up: "M4 10l4-4 4 4",
  down: "M4 6l4 4 4-4",
  copy: "M6 6h7v7H6zM3 10V3h7",
  remove: "M4 4l8 8M12 4l-8 8",
  undo: "M6 3L3 6l3 3M3 6h6.5a3.5 3.5 0 0 1 0 7H6",
  redo: "M10 3l3 3-3 3M13 6H6.5a3.5 3.5 0 0 0 0 7H10",
};
