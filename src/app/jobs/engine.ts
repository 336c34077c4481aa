import { InputError } from "../../base/errors.ts";
import { createEngine, type Engine } from "../../workers/engine.ts";
import { reloadIfOutdated } from "../offline/outdated.ts";

const client = createEngine();

/** The one engine that all workspaces share. It loads its parts on demand, so a failure may be an update's doing. */
export const engine: Pick<Engine, "run"> = {
  run: (name, input, control) =>
    client.run(name, input, control).catch((error: unknown) => {
      if (!(error instanceof InputError || control?.signal?.aborted)) reloadIfOutdated();
      throw error;
    }),
};
