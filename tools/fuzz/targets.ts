// Every fuzz target by name. docs/fuzzing.md says what each one sends and checks.
import { airGapTarget } from './air-gap.js';
import { boardLink } from './board-link.js';
import { hostLink } from './host-link.js';
import { logs, recordings } from './logs.js';
import { configuration, persistentState } from './power-on.js';
import type { FuzzTarget } from './property.js';
import { MIXES, unitTarget } from './unit-targets.js';

export const TARGETS: Readonly<Record<string, FuzzTarget>> = {
  'air-gap': airGapTarget(),
  ...Object.fromEntries(Object.entries(MIXES).map(([name, mix]) => [name, unitTarget(mix)])),
  configuration,
  'persistent-state': persistentState,
  'host-link': hostLink,
  'board-link': boardLink,
  logs,
  recordings,
};
