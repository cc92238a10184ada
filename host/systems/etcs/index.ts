// ETCS, the European Train Control System, in levels 0, 1 and 2.
import type { SystemDescriptor } from '../shared/descriptor.js';
import { failureDuties } from '../shared/duties/failed-protection.js';
import { RADIO_DUTIES } from '../shared/duties/radio.js';
import { SBB_FAILURE_TABLE } from '../shared/sbb-failure-table.js';
import { categoryTable } from './categories.js';
import { checkEtcsLine } from './check.js';
import { etcsCurves } from './curves.js';
import { etcsCab } from './display/cab.js';
import { ETCS_DUTIES } from './duties/index.js';
import { etcsRecipe } from './generator.js';
import { etcsConfiguration } from './model/configuration.js';
import { etcsKeys } from './model/keys.js';
import { etcsRules } from './rules.js';
import { EtcsRun } from './run.js';
import { etcsSearch } from './search.js';
import { tracksideFaults } from './trackside-faults.js';

export const etcs: SystemDescriptor<EtcsRun> = {
  name: 'etcs',
  product: 'etcs',
  keys: etcsKeys,
  failureTable: SBB_FAILURE_TABLE,
  lacksChangeOver: true,
  configuration: (vehicle) => etcsConfiguration(vehicle),
  start: (world) => new EtcsRun(world),
  rules: (world, { plan }) => etcsRules(world, plan),
  duties: [ETCS_DUTIES, failureDuties(SBB_FAILURE_TABLE), RADIO_DUTIES],
  recipe: etcsRecipe,
  search: etcsSearch,
  cab: etcsCab,
  // One radio message holds more than a balise group.
  referenceEquipment: () => ({ etcs: { level: 2 } }),
  curves: etcsCurves,
  checkLine: (line, trains, bench) => checkEtcsLine(line, trains, bench, etcs),
  trainDataTable: categoryTable,
  logAnalysis: tracksideFaults,
};
