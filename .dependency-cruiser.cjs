/** Top to bottom. A folder imports only from the rows below its own; docs/architecture.md explains each. */
const LAYERS = [
  ['cli'],
  ['pool', 'io', 'plot'],
  ['index.ts'],
  ['approximation'],
  ['rational'],
  ['factorization'],
  ['response'],
  ['analysis'],
  ['transform'],
  ['pencil'],
  ['equations'],
  ['model'],
  ['slicot'],
  ['lapack'],
  ['options'],
  ['matrix'],
  ['wasm'],
  ['errors.ts'],
];

const downwardOnly = LAYERS.flatMap((row, depth) =>
  row.map((name) => {
    const closed = LAYERS.slice(0, depth + 1)
      .flat()
      .filter((other) => other !== name);
    return {
      name: `layer-${name}`,
      severity: 'error',
      from: { path: `^src/${name}` },
      to: { path: `^src/(${closed.join('|')})(/|$)` },
    };
  }),
);

module.exports = {
  forbidden: [
    ...downwardOnly,
    {
      name: 'no-cycle',
      severity: 'error',
      from: {},
      to: { circular: true, viaOnly: { dependencyTypesNot: ['type-only'] } },
    },
    { name: 'in-a-layer', severity: 'error', from: { pathNot: `^src/(${LAYERS.flat().join('|')})(/|$)` }, to: {} },
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
  },
};
