// The balise plan as a table: each balise and loop, with every telegram that it sends.
import { plain } from '../../../base/text.js';
import { hexOf, type UserBits } from '../../../protocol/telegram/bits.js';
import { shape } from '../../../protocol/telegram/shape.js';
import { BALISE_SPACING_M } from '../../../simulator/trackside/balise-field.js';
import { Leu } from '../trackside/leu.js';
import type { Plan } from '../trackside/plan.js';
import { groupCases, loopsOf } from './aspects.js';

const COLUMNS = ['device', 'nid_c', 'nid', 'n_pig', 'at_m', 'aspects', 'format', 'user_hex', 'shaped_hex'];
type Row = (string | number)[];

/** A row for each case, or a single one for a device whose telegram never changes. */
function rowsOf(device: Row, cases: readonly { name: string; telegram: UserBits }[]): Row[] {
  const isFixed = cases.every(({ telegram }) => telegram.user === cases[0]?.telegram.user);
  return cases.slice(0, isFixed ? 1 : undefined).map(({ name, telegram }) =>
    [...device, isFixed ? 'any' : plain(name), telegram.format, hexOf(telegram.user), hexOf(shape(telegram).shaped)]);
}

export function balisePlan(plan: Plan): Row[] {
  const { country } = plan.line;
  const balises = plan.groups.flatMap((group) => {
    const cases = groupCases(plan, group)
      .map(({ name, aspectOf }) => ({ name, ...new Leu(plan, aspectOf).groupTelegrams(group) }));
    return Array.from({ length: group.count }, (_, place) => rowsOf(
      ['balise', country, group.id % 16_384, place, group.atM + place * BALISE_SPACING_M],
      cases.map(({ name, telegrams }) => ({ name, telegram: telegrams[place] as UserBits })),
    )).flat();
  });
  const loops = loopsOf(plan).flatMap(({ route, routeSignal, cases }) => rowsOf(
    ['loop', country, plan.loopNumber(routeSignal.signal), '', routeSignal.signal.at_m],
    cases.map(({ name, aspectOf }) => ({ name, ...new Leu(plan, aspectOf).loopTelegram(route, routeSignal) })),
  ));
  return [COLUMNS, ...balises, ...loops];
}
