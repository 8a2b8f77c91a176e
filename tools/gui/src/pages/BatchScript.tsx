// Writes the script that runs the project under SLURM.
import { useState } from "preact/hooks";
import { post } from "../api";
import { Input, NumberInput, Row, Section } from "../forms/controls";
import { useRemembered } from "../hooks";
import { useEditor } from "../scene/editor";

export function BatchScript({ save }: { save(): Promise<void> }) {
  const { scene, attempt, problem } = useEditor();
  const [request, setRequest] = useRemembered("sbatch", {
    nodes: 1,
    ranks_per_node: 16,
    time: "02:00:00",
    partition: "",
    account: "",
  });
  const [script, setScript] = useState<{ name: string; text: string }>();
  const write = async () => {
    await save();
    setScript(await post("sbatch", { scene }, request));
  };
  const number = (key: "nodes" | "ranks_per_node", label: string) => (
    <Row label={label}>
      <NumberInput
        label={label}
        value={request[key]}
        onChange={(value) => setRequest({ ...request, [key]: value })}
      />
    </Row>
  );
  const word = (key: "time" | "partition" | "account", label: string) => (
    <Row label={label}>
      <Input
        label={label}
        value={request[key]}
        placeholder="the cluster's default"
        onInput={(value) => setRequest({ ...request, [key]: value.trim() })}
      />
    </Row>
  );
  return (
    <Section title="On a cluster">
      {number("nodes", "Nodes")}
      {number("ranks_per_node", "Ranks a node")}
      {word("time", "Time limit")}
      {word("partition", "Partition")}
      {word("account", "Account")}
      <Row label="">
        <button type="button" disabled={!!problem} onClick={() => attempt(write)}>
          Write the sbatch script
        </button>
      </Row>
      {script && (
        <>
          <p class="hint">Written as {script.name} in the project's folder.</p>
          <pre>{script.text}</pre>
        </>
      )}
    </Section>
  );
}
