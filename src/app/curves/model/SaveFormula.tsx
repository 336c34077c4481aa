import { type ReactElement, useState } from "react";
import { Button, QuietButton, RemoveButton } from "../../controls/buttons.tsx";
import { notify } from "../../notices/store.ts";

async function save(name: string, components: readonly string[]): Promise<void> {
  const { myFormulas } = await import("./my-formulas.ts");
  const taken = new Set(myFormulas.read().formulas.map((formula) => formula.name));
  let free = name;
  for (let number = 2; taken.has(free); number++) free = `${name} ${number}`;
  const { problem } = myFormulas.change((formulas) => [
    { name: free, components: [...components] },
    ...formulas,
  ]);
  const text = `${free} is in the catalogue, under My formulas. ${problem ?? ""}`;
  notify("formulas", { tone: problem === null ? "info" : "warning", text });
}

export function SaveFormula({ components }: { readonly components: readonly string[] }): ReactElement {
  const [name, setName] = useState<string | null>(null);
  if (name === null)
    return (
      <QuietButton title="Keep this model in the catalogue, in this browser" onClick={() => setName("")}>
        Save…
      </QuietButton>
    );
  return (
    <form
      className="input-row save-formula"
      onSubmit={(event) => {
        event.preventDefault();
        save(name.trim(), components);
        setName(null);
      }}
    >
      <input
        // biome-ignore lint/a11y/noAutofocus: it takes the place of the button that had the focus
        autoFocus
        type="text"
        className="input input-text"
        aria-label="Name to save under"
        placeholder="Name"
        value={name}
        onChange={(event) => setName(event.target.value)}
        onKeyDown={(event) => event.key === "Escape" && setName(null)}
      />
      <Button type="submit" disabled={name.trim() === ""}>
        Save
      </Button>
      <RemoveButton what="this field" onClick={() => setName(null)} />
    </form>
  );
}
