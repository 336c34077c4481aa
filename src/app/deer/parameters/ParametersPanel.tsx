import { type ReactElement, type ReactNode, useMemo } from "react";
import type { DeerResult } from "../../../deer/result.ts";
import { deerLayoutOf, editDeerParameters } from "../../../session/deer/parameters.ts";
import { notify } from "../../notices/store.ts";
import type { ParameterHost } from "../../parameters/actions.ts";
import { ParameterEditor } from "../../parameters/ParameterEditor.tsx";
import { previewRunner, useBarePreview, useComposerError } from "../composer/running.ts";
import { compose, selectTrace, useDeerDocument, useMember } from "../store.ts";
import { standingOf } from "../views/outcome.ts";
import { parameterRows } from "./rows.ts";

function hostFor(common: readonly string[]): ParameterHost {
  return {
    update: (edits) => compose((composition) => editDeerParameters(composition, edits)),
    share(name, sharing): void {
      if (common.includes(name)) {
        const text = `${name} belongs to the distribution, which all traces share. Add a state to let them differ.`;
        notify("share", { tone: "info", text });
        return;
      }
      compose((composition) => ({
        ...composition,
        shared: [...composition.shared.filter((other) => other !== name), ...(sharing ? [name] : [])],
      }));
    },
    preview(edits): void {
      const document = useDeerDocument.getState();
      previewRunner.request(
        edits === null
          ? document
          : { ...document, composition: editDeerParameters(document.composition, edits) },
      );
    },
  };
}

interface Props {
  readonly result: DeerResult | undefined;
  readonly current: boolean;
  readonly children: ReactNode;
}

export function ParametersPanel({ result, current, children }: Props): ReactElement {
  const { composition, traces } = useDeerDocument();
  const { bare } = useBarePreview();
  const error = useComposerError();
  const layout = useMemo(() => bare && deerLayoutOf(composition, bare), [composition, bare]);
  const rows = useMemo(
    () => (layout ? parameterRows(composition, layout, result, error) : []),
    [composition, layout, result, error],
  );
  const { members } = composition;
  return (
    <ParameterEditor
      host={hostFor(layout?.common ?? [])}
      rows={rows}
      level={result?.level}
      standing={standingOf(result, current)}
      columns={members.map(({ trace }) => traces.find(({ id }) => id === trace)?.data.name ?? "Simulation")}
      column={useMember().position}
      onColumn={(column) => selectTrace(members[column].trace)}
    >
      {children}
    </ParameterEditor>
  );
}
