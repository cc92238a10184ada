// ZBMS, the train protection of the Swiss metre-gauge and rack railways.
import type { SystemDescriptor } from '../shared/descriptor.js';
import { failureDuties } from '../shared/duties/failed-protection.js';
import { RADIO_DUTIES } from '../shared/duties/radio.js';
import { SBB_FAILURE_TABLE } from '../shared/sbb-failure-table.js';
import { checkZbmsLine } from './check/check.js';
import { zbmsCurves } from './curves.js';
import { zbmsCab } from './display/cab.js';
import { ZBMS_DUTIES } from './duties/index.js';
import { zbmsFullTables } from './full-tables.js';
import { zbmsRecipe } from './generator.js';
import { zbmsConfiguration } from './model/configuration.js';
import { zbmsKeys } from './model/keys.js';
import { ZBMS_PAYLOAD, ZBMS_USER } from './model/packet44.js';
import { zbmsReferenceEquipment } from './reference.js';
import { zbmsRules } from './rules.js';
import { ZbmsRun } from './run.js';
import { zbmsSearch } from './search.js';

export const zbms: SystemDescriptor<ZbmsRun> = {
  name: 'zbms',
  product: 'zbms',
  radioProduct: 'zbms-radio',
  lacksTrainNumber: true,
  keys: zbmsKeys,
  payloads: { [ZBMS_USER]: ZBMS_PAYLOAD },
  failureTable: SBB_FAILURE_TABLE,
  configuration: zbmsConfiguration,
  start: (world) => new ZbmsRun(world),
  rules: (world, { plan }) => zbmsRules(world, plan),
  duties: [ZBMS_DUTIES, failureDuties(SBB_FAILURE_TABLE), RADIO_DUTIES],
  recipe: zbmsRecipe,
  search: zbmsSearch,
  cab: zbmsCab,
  referenceEquipment: zbmsReferenceEquipment,
  fullTables: zbmsFullTables,
  curves: zbmsCurves,
  checkLine: (line, trains, bench) => checkZbmsLine(line, trains, bench, {
    system: zbms, layOut: (world, plan, groups, leu) => new ZbmsRun(world, plan, groups, leu),
  }),
};
