// What `zbms log` works out from the records. To add an analysis, write its file and list it here.
import type { Analysis } from '../../protocol/log/entries.js';
import { SYSTEMS } from '../../systems/index.js';
import { boardFailures } from './board-failures.js';
import { breaches } from './breaches.js';
import { clockJumps } from './clock-jumps.js';
import { overview } from './overview.js';

export const ANALYSES: readonly Analysis[] = [
  clockJumps,
  boardFailures,
  breaches,
  overview,
  ...SYSTEMS.flatMap(({ logAnalysis }) => logAnalysis ?? []),
];
