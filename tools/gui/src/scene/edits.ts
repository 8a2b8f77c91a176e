// Changes to a scene's text that leave the rest of it, comments included, as it was typed.
//
// Documents are parsed with the failsafe schema, in which every scalar is its own text. So 1.0e7
// is written back as 1.0e7.
import {
  type Document,
  type Node,
  Pair,
  Scalar,
  YAMLMap,
  YAMLSeq,
  isAlias,
  isCollection,
  isMap,
  isNode,
  isScalar,
  isSeq,
  parseDocument,
  visit,
} from "yaml";
import { type Path, isMapping, matchKey, readData } from "./data";

export type Edit = (text: string) => string;
type Collection = YAMLMap | YAMLSeq;

function parse(text: string): Document {
  const document = parseDocument(text, { schema: "failsafe", logLevel: "error" });
  // A comment beside a key is parsed as one above its value, and would be printed there.
  visit(document, {
    Pair(_, { key, value }) {
      if (!isScalar(key) || !key.range || !isNode(value) || !value.commentBefore) return;
      if (!/^ *: +#/.test(text.slice(key.range[1]))) return;
      const [beside, ...above] = value.commentBefore.split("\n");
      key.comment = beside;
      value.commentBefore = above.join("\n") || undefined;
    },
  });
  return document;
}

function spellNumber(value: number): string {
  const size = Math.abs(value);
  const extreme = size !== 0 && (size < 1e-4 || size >= 1e6);
  return extreme ? value.toExponential().replace(/^(-?\d)e/, "$1.0e") : String(value);
}

const needsQuotes = (text: string) =>
  !/^[\p{L}_][\p{L}\p{N}_./-]*$/u.test(text) || /^(true|false|null|yes|no|on|off)$/i.test(text);

/** A list of mappings gets a line for each, and everything else shares a line. */
function build(value: unknown): Node {
  if (Array.isArray(value)) {
    const list = new YAMLSeq();
    list.items = value.map(build);
    list.flow = !value.some(isMapping);
    return list;
  }
  if (isMapping(value)) {
    const map = new YAMLMap();
    map.items = Object.entries(value).map(([key, item]) => new Pair(build(key), build(item)));
    map.flow = true;
    return map;
  }
  const scalar = new Scalar(typeof value === "number" ? spellNumber(value) : String(value));
  scalar.type = typeof value === "string" && needsQuotes(value) ? "QUOTE_DOUBLE" : "PLAIN";
  return scalar;
}

function indexOf(parent: Collection, step: string | number): number {
  if (isSeq(parent)) return typeof step === "number" && step < parent.items.length ? step : -1;
  return matchKey(
    parent.items.map((pair) => String(pair.key)),
    String(step),
  );
}

function childOf(parent: unknown, step: string | number): Node | undefined {
  if (!isCollection(parent)) return undefined;
  const index = indexOf(parent, step);
  const child = isSeq(parent) ? parent.items[index] : parent.items[index]?.value;
  return isNode(child) ? child : undefined;
}

function copyOf(node: Node): Node {
  const copy = node.clone() as Node;
  visit(copy, { Value: (_, part) => void delete part.anchor });
  return copy;
}

/** Gives the aliases of the anchors in `node` their own copies, before it moves or goes. */
function releaseAliases(document: Document, node: Node): void {
  const anchored = new Set<Node>();
  visit(node, { Value: (_, part) => void (part.anchor && anchored.add(part)) });
  visit(document, {
    Alias(_, alias) {
      const source = alias.resolve(document);
      if (!source || !anchored.has(source)) return undefined;
      const { comment, commentBefore } = alias;
      return Object.assign(copyOf(source), { comment, commentBefore });
    },
  });
}

function put(document: Document, parent: Collection, step: string | number, node: Node): void {
  const old = childOf(parent, step);
  if (old) {
    releaseAliases(document, old);
    const { comment, commentBefore, spaceBefore } = old;
    Object.assign(node, { comment, commentBefore, spaceBefore });
  }
  const index = indexOf(parent, step);
  if (isSeq(parent)) parent.items[index < 0 ? parent.items.length : index] = node;
  else if (index >= 0) parent.items[index].value = node;
  else parent.items.push(new Pair(build(step), node));
}

/** A child that belongs elsewhere: it is an alias, or the key "<<" lends it. */
function borrowed(document: Document, parent: unknown, step: string | number): Node | undefined {
  const resolved = (node: unknown) => (isAlias(node) ? node.resolve(document) : node);
  const own = childOf(parent, step);
  if (own) return isAlias(own) ? own.resolve(document) : undefined;
  const lenders = childOf(parent, "<<");
  return (isSeq(lenders) ? lenders.items : lenders ? [lenders] : [])
    .map(resolved)
    .map((lender) => borrowed(document, lender, step) ?? childOf(lender, step))
    .find(Boolean);
}

/** The collection at a path, made if need be. What is borrowed on the way becomes a copy, so that
 * an edit changes only what it names. */
function reach(document: Document, path: Path, list: boolean): Collection {
  if (!isMap(document.contents)) document.contents = new YAMLMap();
  let parent = document.contents as Collection;
  path.forEach((step, depth) => {
    const wantsList = depth + 1 < path.length ? typeof path[depth + 1] === "number" : list;
    const found = childOf(parent, step);
    const source = borrowed(document, parent, step);
    let child = source ? copyOf(source) : found;
    if (!(wantsList ? isSeq(child) : isMap(child))) {
      child = Object.assign(wantsList ? new YAMLSeq() : new YAMLMap(), { flow: depth > 0 });
    }
    if (child !== found) put(document, parent, step, child as Node);
    parent = child as Collection;
    if (depth === 0 && parent.items.length === 0 && wantsList) parent.flow = false;
  });
  return parent;
}

/** Prints a changed document. Each line that differs from one of `before` only in its spacing is
 * given that spacing back. */
function print(document: Document, before: string): string {
  const text = document.toString({ lineWidth: 0, flowCollectionPadding: false });
  const essence = (line: string) =>
    /^\s*#/.test(line) ? line.trim() : line.replace(/(\S)\s+/g, "$1");
  const typed = new Map(before.split("\n").map((line) => [essence(line), line]));
  const respaced = text
    .split("\n")
    .map((line) => typed.get(essence(line)) ?? line)
    .join("\n");
  return JSON.stringify(readData(respaced)) === JSON.stringify(readData(text)) ? respaced : text;
}

const change =
  (action: (document: Document) => void): Edit =>
  (text) => {
    const document = parse(text);
    action(document);
    return print(document, text);
  };

function splice(text: string, old: unknown, node: Node): string | undefined {
  if (!isScalar(old) || !isScalar(node) || !old.range || old.anchor || old.value === "") return;
  if (old.type === "BLOCK_FOLDED" || old.type === "BLOCK_LITERAL") return;
  const spelt = node.type === "PLAIN" ? String(node.value) : JSON.stringify(node.value);
  return text.slice(0, old.range[0]) + spelt + text.slice(old.range[1]);
}

/** An undefined value removes the key. */
export const set =
  (path: Path, value: unknown): Edit =>
  (text) => {
    if (value === undefined) return remove(path)(text);
    const old = path.reduce<unknown>(childOf, parse(text).contents);
    const last = path[path.length - 1];
    return (
      splice(text, old, build(value)) ??
      change((document) => {
        put(
          document,
          reach(document, path.slice(0, -1), typeof last === "number"),
          last,
          build(value),
        );
      })(text)
    );
  };

export const insert = (path: Path, index: number, value: unknown): Edit =>
  change((document) => {
    (reach(document, path, true) as YAMLSeq).items.splice(index, 0, build(value));
  });

/** Leaves the comments of a removed key with what follows it. */
function keepComments(document: Document, parent: YAMLMap, index: number, gone: Pair): void {
  const said = [gone.key, gone.value].filter(isNode).flatMap((n) => [n.commentBefore, n.comment]);
  const next = parent.items[index]?.key;
  const join = (...parts: (string | null | undefined)[]) => parts.filter(Boolean).join("\n");
  if (!join(...said)) return;
  if (isNode(next)) next.commentBefore = join(...said, next.commentBefore);
  else if (parent === document.contents) document.comment = join(...said, document.comment);
  else parent.comment = join(...said, parent.comment);
}

export const remove =
  (path: Path): Edit =>
  (text) => {
    const last = path[path.length - 1];
    const original = parse(text);
    const holder = path
      .slice(0, -1)
      .reduce<unknown>(
        (node, step) => borrowed(original, node, step) ?? childOf(node, step),
        original.contents,
      );
    if (!isCollection(holder) || indexOf(holder, last) < 0) return text;
    return change((document) => {
      const parent = reach(document, path.slice(0, -1), typeof last === "number");
      const child = childOf(parent, last);
      if (child) releaseAliases(document, child);
      const index = indexOf(parent, last);
      const [gone] = parent.items.splice(index, 1);
      if (isMap(parent)) keepComments(document, parent, index, gone as Pair);
    })(text);
  };

export const move = (path: Path, from: number, to: number): Edit =>
  change((document) => {
    const list = reach(document, path, true) as YAMLSeq;
    releaseAliases(document, list);
    list.items.splice(to, 0, ...list.items.splice(from, 1));
  });

export const renameKey = (path: Path, name: string): Edit =>
  change((document) => {
    const map = reach(document, path.slice(0, -1), false) as YAMLMap;
    const { key } = map.items[indexOf(map, path[path.length - 1])];
    const { value, type } = build(name) as Scalar;
    Object.assign(key as Scalar, { value, type });
  });

/** Makes a lone item the first of a list. */
export const wrapInList = (path: Path): Edit =>
  change((document) => {
    const parent = reach(document, path.slice(0, -1), false) as YAMLMap;
    const pair = parent.items[indexOf(parent, path[path.length - 1])];
    pair.value = Object.assign(new YAMLSeq(), { items: [pair.value] });
  });

export const all =
  (...edits: Edit[]): Edit =>
  (text) =>
    edits.reduce((changed, edit) => edit(changed), text);
