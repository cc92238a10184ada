// Lets a system try its firmware in Node.
import { scenarioSchema } from '../../systems/schemas.js';
import type { Bench } from '../../systems/shared/bench.js';
import { NodeTarget } from '../../targets/node.js';

export const NODE_BENCH: Bench = {
  openUnit: (product) => new NodeTarget(product),
  parse: (input) => scenarioSchema.parse(input),
};
