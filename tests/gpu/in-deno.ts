// Bundled and run by shaders.test.ts: the cases come on standard input, and the results go to standard output.
import { runCases } from "./shader-cases.ts";

const cases = await new Response(globalThis.Deno.stdin.readable).json();
console.log(JSON.stringify(await runCases(cases)));
globalThis.Deno.exit(0);
