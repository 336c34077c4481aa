/** A layer may import only from those before it. The folders of one layer do not import one another. */
const LAYERS = [
  ["base/"],
  ["numerics/"],
  ["formula/"],
  ["backends/"],
  ["solve/"],
  ["inference/"],
  ["parameters/"],
  ["curves/", "deer/", "learn/"],
  ["formats/"],
  ["session/"],
  ["workers/"],
  ["library/"],
  ["app/", "cli/", "index\\.ts$"],
];

const within = (places) => `^src/(${places.join("|")})`;

const layerRules = LAYERS.flatMap((layer, index) =>
  layer.map((place) => ({
    name: "layer-order",
    from: { path: within([place]) },
    to: { path: "^src/", pathNot: within([place, ...LAYERS.slice(0, index).flat()]) },
  })),
);

const WORKSPACES = "^src/app/(curves|deer|learn)/";

const rules = [
  ...layerRules,
  { name: "has-a-layer", from: { path: "^src/", pathNot: within(LAYERS.flat()) }, to: {} },
  // Imports on demand count too.
  { name: "no-cycles", from: { path: "^src/" }, to: { circular: true } },
  {
    name: "only-the-root-knows-workspaces",
    from: { path: "^src/app/", pathNot: [WORKSPACES, "^src/app/main\\.tsx$"] },
    to: { path: WORKSPACES },
  },
  {
    name: "workspaces-stand-apart",
    from: { path: WORKSPACES },
    to: { path: WORKSPACES, pathNot: "^src/app/$1/" },
  },
  // Only Vite resolves the address of an asset, and its build fails if it cannot.
  { name: "resolvable", from: { path: "^src/" }, to: { couldNotResolve: true, pathNot: "\\?url$" } },
  {
    name: "interface-only-in-app",
    from: { path: "^src/", pathNot: "^src/app/" },
    to: { path: "(^|node_modules/)(@types/)?(react|react-dom|zustand|plotly\\.js)(/|$)" },
  },
  {
    name: "node-only-in-node-code",
    from: { path: "^src/", pathNot: "^src/(cli/|workers/node-)" },
    to: { dependencyTypes: ["core"] },
  },
];

export default {
  forbidden: rules.map((rule) => ({ severity: "error", ...rule })),
  options: {
    doNotFollow: { path: "node_modules" },
    // Imports of types count too.
    tsPreCompilationDeps: true,
    enhancedResolveOptions: {
      exportsFields: ["exports"],
      conditionNames: ["import", "require", "node", "default", "types"],
      mainFields: ["module", "main", "types"],
    },
  },
};
