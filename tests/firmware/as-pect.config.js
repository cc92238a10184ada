export default {
  entries: ['tests/firmware/*.spec.ts'],
  include: [],
  disclude: [/node_modules/],
  instantiate: (memory, createImports, instantiate, binary) => instantiate(binary, createImports({ env: { memory } })),
  outputBinary: false,
  reporter: 'tests/firmware/results-reporter.js',
};
