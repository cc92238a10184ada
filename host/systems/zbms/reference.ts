// The balise groups of the reference workload of `zbms profile`.
import type { ScenarioInput } from '../../railway/scenario.js';
import type { ReferencePlaces } from '../shared/workloads.js';

/** Another user's data, so that the telegram which closes a group is a long one. */
const FILLER = { NID_PACKET: 44, Q_DIR: 2, NID_XUSER: 9, DATA: '01'.repeat(100) };

/** A group's data reach beyond the next group, so the one at the origin gives everything. */
export function zbmsReferenceEquipment({ startM, originM, endM }: ReferencePlaces): Partial<ScenarioInput['line']> {
  return { balises: [startM + 5, originM, endM - 20].map((at_m) => ({ at_m, count: 4, packets: [FILLER] })) };
}
