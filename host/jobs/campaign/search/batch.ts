// Some cases of one site. What ends a case early also ends all that begin like it, so those need not run.
import { systemNamed } from '../../../systems/index.js';
import { scenarioSchema } from '../../../systems/schemas.js';
import { attempt, beginningsOf, type Attempt } from './attempt.js';
import type { Case } from './cases.js';
import type { Site } from './sites.js';

export interface Batch { site: Site; cases: readonly Case[] }

export function runBatch({ site, cases }: Batch): Attempt[] {
  const parsed = scenarioSchema.parse(site.scenario);
  const { operations } = systemNamed(parsed.system).search;
  const decided = new Map<string, Attempt>();
  return cases.map((searched) => {
    const beginnings = beginningsOf(searched, operations);
    const index = beginnings.findIndex((beginning) => decided.has(beginning));
    const earlier = decided.get(beginnings[index] ?? '');
    if (!earlier) {
      const result = attempt(site, parsed, searched);
      if (result.decidedBy !== undefined && (result.violation || result.shortfall?.why !== 'no-effect')) {
        decided.set(result.decidedBy, result);
      }
      return result;
    }
    // Each step has two beginnings: the journey to it, and the step itself.
    const operation = searched.steps[Math.ceil(index / 2)]?.operation ?? '';
    return { ...earlier, seconds: 0, shortfall: earlier.shortfall && { operation, why: earlier.shortfall.why } };
  });
}
