// The two studies of thermal emission: a body in open space, and a slab in a waveguide.
import { Row, Section } from "../forms/controls";
import {
  ChoiceField,
  MaterialField,
  NumberField,
  Objection,
  SwitchField,
  TextField,
  VectorField,
} from "../forms/fields";
import { ItemList, addItem, freshName, itemsAt } from "../forms/ItemList";
import { SeriesField } from "../forms/SeriesField";
import { asWord, at } from "../scene/data";
import { useEditor } from "../scene/editor";
import { all, remove } from "../scene/edits";
import { lengthLabel } from "../scene/units";

function Warmth({ section }: { section: string }) {
  return (
    <>
      <SeriesField path={[section, "temperature"]} label="Temperature" unit="K" />
      <ChoiceField
        path={[section, "law"]}
        label="Law"
        fallback="planck"
        options={[
          ["planck", "Planck"],
          ["rayleigh_jeans", "Rayleigh-Jeans"],
        ]}
      />
    </>
  );
}

export function Thermal() {
  const { data } = useEditor();
  const method = asWord(at(data, "thermal", "method") ?? "auto");
  return (
    <Section title="Thermal emission">
      <Warmth section="thermal" />
      <ChoiceField
        path={["thermal", "method"]}
        label="Method"
        fallback="auto"
        options={[
          ["auto", "auto: the cheapest"],
          ["trace", "trace: dense, for small bodies"],
          ["modal", "modal: exact at any size"],
          ["monte_carlo", "Monte Carlo"],
        ]}
      />
      {method === "monte_carlo" && (
        <>
          <NumberField path={["thermal", "realizations"]} label="Realizations" fallback="100" />
          <NumberField
            path={["thermal", "target_error"]}
            label="Target error"
            fallback="none"
            hint="Stops early at this relative standard error."
          />
          <NumberField path={["thermal", "seed"]} label="Seed" fallback="1" />
        </>
      )}
      <NumberField
        path={["thermal", "area"]}
        label="Surface area"
        unit={`${lengthLabel(data)}²`}
        fallback="from the shapes"
      />
      <SwitchField
        path={["thermal", "rms_field"]}
        label="RMS field inside the body"
        fallback={method === "monte_carlo"}
      />
      <Objection path={["thermal"]} />
    </Section>
  );
}

export function Waveguide() {
  const editor = useEditor();
  const list = ["waveguide", "sources"];
  const idle = ["shapes", "outputs"].filter((key) => itemsAt(editor.data, [key]).length > 0);
  const add = () =>
    addItem(editor, list, {
      name: freshName(editor.data, list, "source"),
      position: [0, 0, 0],
      moment: [0, 1e-6, 0],
    });
  return (
    <>
      <Section title="Warm slab in a shorted waveguide">
        <NumberField path={["waveguide", "width"]} label="Width" unit="length" />
        <NumberField path={["waveguide", "height"]} label="Height" unit="length" />
        <NumberField
          path={["waveguide", "slab", "thickness"]}
          label="Slab thickness"
          unit="length"
        />
        <MaterialField path={["waveguide", "slab", "material"]} label="Slab material" />
        <Warmth section="waveguide" />
        <Objection path={["waveguide"]} />
        {idle.length > 0 && (
          <Row label="" hint="The slab is this study's only body.">
            <button
              type="button"
              onClick={() => editor.edit(all(...idle.map((key) => remove([key]))))}
            >
              Delete the {idle.join(" and ")}
            </button>
          </Row>
        )}
      </Section>
      <Section
        title="Elementary sources"
        actions={
          <button type="button" onClick={add}>
            + Source
          </button>
        }
      >
        <ItemList
          path={list}
          noun="source"
          form={(path) => (
            <>
              <TextField path={[...path, "name"]} label="Name" />
              <VectorField
                path={[...path, "position"]}
                label="Position"
                unit="length"
                fallback="0"
                hint="From the slab's centre."
              />
              <VectorField path={[...path, "moment"]} label="Moment" unit="A m" />
            </>
          )}
        />
      </Section>
    </>
  );
}
