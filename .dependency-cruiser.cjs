module.exports = {
  forbidden: [
    {
      name: 'codec-stands-alone',
      severity: 'error',
      from: { path: '^codec/' },
      to: { path: '^(rtl-model|sim)/' },
    },
    {
      name: 'syntax-computes-no-samples',
      comment: 'The layer that both implementations share must not reach the golden one.',
      severity: 'error',
      from: { path: '^codec/syntax/' },
      to: { path: '^codec/', pathNot: '^codec/syntax/' },
    },
    {
      name: 'model-shares-only-syntax',
      severity: 'error',
      from: { path: '^rtl-model/' },
      to: { path: '^(codec|sim)/', pathNot: '^codec/syntax/' },
    },
    {
      name: 'only-sim-touches-the-system',
      severity: 'error',
      from: { path: '^(codec|rtl-model)/', pathNot: '^codec/kernels/build.mjs$' },
      to: { dependencyTypes: ['core'], pathNot: '^(node:)?crypto$' },
    },
    {
      name: 'no-cycles',
      severity: 'error',
      from: {},
      to: { circular: true, viaOnly: { dependencyTypesNot: ['type-only'] } },
    },
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
  },
};
