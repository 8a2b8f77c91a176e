// The scene's named materials.
import { Checkbox, IconButton, Input, Row, Section } from "../forms/controls";
import { NumberField, Objection, shown } from "../forms/fields";
import { FileField } from "../forms/FileField";
import { Card, append, itemsAt } from "../forms/ItemList";
import { type Mapping, type Path, at, isMapping, keysOf, spell, unusedName } from "../scene/data";
import { useEditor } from "../scene/editor";
import { all, remove, set } from "../scene/edits";
import { BUILT_IN, lookOf, materialNames, renameMaterial, usesOf } from "../scene/materials";

type Key = [key: string, label: string, unit?: string, fallback?: string];

/** The terms that add to a permittivity. */
const MODELS: Record<string, { label: string; keys: Key[]; start: Mapping }> = {
  silicon: {
    label: "Silicon",
    keys: [
      ["electrons", "Electrons", "m⁻³"],
      ["tau", "Scattering time", "s", "from the doping"],
      ["mass", "Effective mass", "mₑ", "0.29"],
    ],
    start: { electrons: 1e21 },
  },
  drude: {
    label: "Drude",
    keys: [
      ["sigma_dc", "DC conductivity", "S/m"],
      ["tau", "Scattering time", "s"],
    ],
    start: { sigma_dc: 100, tau: 2e-13 },
  },
  debye: {
    label: "Debye",
    keys: [
      ["delta_eps", "Strength Δε"],
      ["tau", "Relaxation time", "s"],
    ],
    start: { delta_eps: 1, tau: 1e-12 },
  },
  lorentz: {
    label: "Lorentz",
    keys: [
      ["delta_eps", "Strength Δε"],
      ["frequency", "Resonance", "frequency"],
      ["damping", "Damping", "frequency"],
    ],
    start: { delta_eps: 1, frequency: 1000, damping: 10 },
  },
};

function Terms({ path, model }: { path: Path; model: string }) {
  const { data, edit } = useEditor();
  const list = [...path, model];
  const terms = itemsAt(data, list);
  return (
    <>
      {terms.map((term, i) => (
        <fieldset key={i}>
          <legend>
            {MODELS[model].label}
            <IconButton
              label={`Delete the ${MODELS[model].label} term`}
              icon="remove"
              onClick={() => edit(remove(terms.length > 1 ? term.path : list))}
            />
          </legend>
          {MODELS[model].keys.map(([key, label, unit, fallback]) => (
            <NumberField
              key={key}
              path={[...term.path, key]}
              label={label}
              unit={unit}
              fallback={fallback}
            />
          ))}
        </fieldset>
      ))}
    </>
  );
}

function MaterialForm({ name }: { name: string }) {
  const { data, edit, select, attempt } = useEditor();
  const path = ["materials", name];
  const has = (key: string) => at(data, ...path, key) !== undefined;
  const rename = async (typed: string) => {
    const others = [...BUILT_IN, ...materialNames(data).filter((other) => other !== name)];
    if (!typed || typed === name) return;
    if (unusedName(typed, others) !== typed) throw new Error(`The name ${typed} is taken.`);
    edit(renameMaterial(data, name, typed));
    select(spell(["materials", typed]));
  };
  const add = (model: string) => {
    const { start } = MODELS[model];
    // A new material's permittivity of 1 would otherwise stand in for silicon's.
    const plain = model === "silicon" && at(data, ...path, "eps") === 1;
    const term = has(model) ? append(data, [...path, model], start) : set([...path, model], start);
    edit(plain ? all(term, remove([...path, "eps"])) : term);
  };
  return (
    <>
      <Row label="Name">
        <Input label="Name" value={name} onDone={(typed) => attempt(() => rename(typed.trim()))} />
      </Row>
      <NumberField
        path={[...path, "eps"]}
        label="Permittivity"
        fallback={has("file") ? "from the table" : has("silicon") ? "silicon's" : "1"}
      />
      <NumberField path={[...path, "eps_loss"]} label="Loss ε″" fallback="0" />
      <NumberField path={[...path, "tan_delta"]} label="Loss tangent" fallback="0" />
      <NumberField path={[...path, "sigma"]} label="Conductivity" unit="S/m" fallback="0" />
      <FileField path={[...path, "file"]} label="Table" matching={/\.(ya?ml|csv|txt|dat|tsv)$/i} />
      {has("file") && (
        <Row label="">
          <Checkbox
            label="Ignore its loss"
            value={at(data, ...path, "ignore_loss") === true}
            onChange={(on) => edit(set([...path, "ignore_loss"], on || undefined))}
          />
        </Row>
      )}
      {Object.keys(MODELS).map((model) => (
        <Terms key={model} path={path} model={model} />
      ))}
      <Row label="Add a term">
        {Object.entries(MODELS).map(([model, { label }]) => (
          <button
            key={model}
            type="button"
            class="link"
            onClick={() => add(model)}
            disabled={model === "silicon" && has(model)}
          >
            {label}
          </button>
        ))}
      </Row>
    </>
  );
}

const summary = (material: unknown) =>
  !isMapping(material)
    ? shown(material)
    : keysOf(material)
        .map((key) => {
          const value = at(material, key);
          return isMapping(value) || Array.isArray(value) ? key : `${key} ${shown(value)}`;
        })
        .join(", ");

export function Materials() {
  const { data, edit, select } = useEditor();
  const names = materialNames(data);
  const add = () => {
    const path = ["materials", unusedName("material", names)];
    edit(set(path, { eps: 1 }));
    select(spell(path));
  };
  const adder = (
    <button type="button" aria-label="Add material" onClick={add}>
      + Material
    </button>
  );
  return (
    <Section title="Materials" actions={adder}>
      <ul class="cards">
        {names.map((name, index) => {
          const used = usesOf(data, name).length > 0;
          const actions = (
            <IconButton
              label={used ? `${name} is in use` : `Delete ${name}`}
              icon="remove"
              disabled={used}
              onClick={() => edit(remove(["materials", name]))}
            />
          );
          return (
            <Card
              key={index}
              path={["materials", name]}
              title={name}
              actions={actions}
              detail={summary(at(data, "materials", name))}
              colour={lookOf(data, name).colour}
            >
              <MaterialForm name={name} />
            </Card>
          );
        })}
      </ul>
      <Objection path={["materials"]} />
    </Section>
  );
}
