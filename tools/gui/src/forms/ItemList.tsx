// A list of mappings, such as the shapes, as cards of which one is open.
import type { ComponentChildren } from "preact";
import {
  type Mapping,
  type Path,
  asList,
  asText,
  at,
  isMapping,
  spell,
  unusedName,
} from "../scene/data";
import { type Editor, concerns, useEditor } from "../scene/editor";
import { type Edit, all, insert, move, remove, wrapInList } from "../scene/edits";
import { IconButton } from "./controls";
import { Objection } from "./fields";

export interface Item {
  path: Path;
  value: unknown;
}

/** A lone mapping counts as a list of one. */
export function itemsAt(data: Mapping, path: Path): Item[] {
  const list = at(data, ...path);
  if (isMapping(list)) return [{ path, value: list }];
  return asList(list).map((value, index) => ({ path: [...path, index], value }));
}

function insertAt(data: Mapping, path: Path, index: number, value: unknown): Edit {
  const add = insert(path, index, value);
  return isMapping(at(data, ...path)) ? all(wrapInList(path), add) : add;
}

export const append = (data: Mapping, path: Path, value: unknown): Edit =>
  insertAt(data, path, itemsAt(data, path).length, value);

export const freshName = (data: Mapping, path: Path, stem: string) =>
  unusedName(
    stem,
    itemsAt(data, path).map(({ value }) => asText(at(value, "name"))),
  );

/** Appends an item and opens it. */
export function addItem(editor: Editor, path: Path, value: Mapping, ...first: Edit[]): void {
  editor.edit(all(...first, append(editor.data, path, value)));
  editor.select(spell([...path, itemsAt(editor.data, path).length]));
}

export function Card(props: {
  path: Path;
  title: string;
  detail?: string;
  colour?: string;
  actions?: ComponentChildren;
  children: ComponentChildren;
}) {
  const { problem, selected, select } = useEditor();
  const key = spell(props.path);
  const open = selected === key;
  const wrong = concerns(problem, props.path, true);
  return (
    <li class={`card${open ? " open" : ""}${wrong ? " wrong" : ""}`}>
      <div class="card-head">
        <button
          type="button"
          class="card-title"
          aria-expanded={open}
          onClick={() => select(open ? "" : key)}
        >
          {props.colour && <span class="swatch" style={{ background: props.colour }} />}
          <b>{props.title}</b>
          <span class="detail">{props.detail}</span>
        </button>
        <span class="card-actions">{props.actions}</span>
      </div>
      {open && (
        <div class="card-body">
          {props.children}
          <Objection path={props.path} />
        </div>
      )}
    </li>
  );
}

export function ItemList(props: {
  path: Path;
  noun: string;
  empty?: string;
  describe?: (value: unknown, index: number) => { detail?: string; colour?: string };
  form: (path: Path, index: number) => ComponentChildren;
}) {
  const { data, edit, select } = useEditor();
  const items = itemsAt(data, props.path);
  const act = (change: Edit, open?: number) => () => {
    edit(change);
    select(open === undefined ? "" : spell([...props.path, open]));
  };
  const card = ({ path, value }: Item, i: number) => {
    const name = asText(at(value, "name"));
    const title = name || `${props.noun} ${i + 1}`;
    const duplicate = () => {
      const named = name ? { name: freshName(data, props.path, name) } : {};
      act(insertAt(data, props.path, i + 1, { ...(value as Mapping), ...named }), i + 1)();
    };
    const actions = (
      <>
        <IconButton
          label={`Move ${title} up`}
          icon="up"
          disabled={i === 0}
          onClick={act(move(props.path, i, i - 1), i - 1)}
        />
        <IconButton
          label={`Move ${title} down`}
          icon="down"
          disabled={i === items.length - 1}
          onClick={act(move(props.path, i, i + 1), i + 1)}
        />
        <IconButton label={`Duplicate ${title}`} icon="copy" onClick={duplicate} />
        <IconButton
          label={`Delete ${title}`}
          icon="remove"
          onClick={act(remove(items.length > 1 ? path : props.path))}
        />
      </>
    );
    return (
      <Card key={i} path={path} title={title} actions={actions} {...props.describe?.(value, i)}>
        {props.form(path, i)}
      </Card>
    );
  };
  return (
    <>
      {items.length ? (
        <ul class="cards">{items.map(card)}</ul>
      ) : (
        props.empty && <p class="hint">{props.empty}</p>
      )}
      {items[0]?.path !== props.path && <Objection path={props.path} />}
    </>
  );
}
