// A module hook: whatever the tests import from vitest or from the firmware's compiler, they get from harness.ts.
const HARNESS = new URL('harness.ts', import.meta.url).href;

export function resolve(specifier, context, next) {
  const isReplaced = specifier === 'vitest' || specifier.endsWith('/firmware/compile.js');
  return isReplaced && context.parentURL !== HARNESS ? { url: HARNESS, shortCircuit: true } : next(specifier, context);
}
