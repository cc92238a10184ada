import { relative } from 'node:path';
import { expect, it } from 'vitest';
import { packagePath } from '../host/files/paths.js';
import { findScenarios } from '../host/input/find.js';
import { runScenario } from '../host/jobs/run/run.js';

const examples = findScenarios([packagePath('examples')]).map((found) => [
  relative(packagePath(''), found.file),
  found,
]);

it.each(examples)('%s expects something, and meets it', async (_, { scenario, error }) => {
  if (error) throw error;
  expect(Object.values(scenario.expect).flat().length).toBeGreaterThan(0);
  expect((await runScenario(scenario)).failures).toEqual([]);
});
