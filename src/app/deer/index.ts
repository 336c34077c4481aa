import "./session.ts";

export { DeerWorkspace as View } from "./DeerWorkspace.tsx";
export { examples } from "./examples.ts";
export { open } from "./open.ts";
