import "./session.ts";

export { examples } from "./examples.ts";
export { LearnWorkspace as View } from "./LearnWorkspace.tsx";
export { open } from "./open.ts";
