// The balise plan as a table: each balise and loop, with every telegram that it sends.
import { plain } from '../../../base/text.js';
import { hexOf, type UserBits } from '../../../protocol/telegram/bits.js';
import { shape } from '../../../protocol/telegram/shape.js';
import { MAIN } from '../../../railway/network-keys.js';
import type { Span } from '../../../railway/route.js';
import { BALISE_SPACING_M } from '../../../simulator/trackside/balise-field.js';
import { Leu } from '../trackside/leu.js';
import { groupsOn, loopsOn, type PlannedWay } from './aspects.js';

const COLUMNS = ['device', 'nid_c', 'nid', 'n_pig', 'at_m', 'aspects', 'format', 'user_hex', 'shaped_hex'];
/** On a line with more than one track. */
const NETWORK_COLUMNS = ['track', 'route'];
type Row = (string | number)[];

interface Sent { aspects: string; route: string; telegram: UserBits }
interface Device { cells: Row; track: string; sent: Sent[] }

/** The tracks off the main one that the points lead over, as far as a device's data reach. */
function routeName({ way }: PlannedWay, { fromM, toM }: Span): string {
  const taken = way.detours.filter((section) => section.toM > fromM && section.fromM < toM);
  return [...new Set(taken.map(({ track }) => track.name))].join(', ') || MAIN;
}

function devicesOn(planned: PlannedWay): Device[] {
  const { plan, plan: { line: { country } } } = planned;
  const balises = groupsOn(planned).flatMap(({ group, cases, range }) => {
    const all = cases.map(({ name, aspectOf }) => ({ name, ...new Leu(plan, aspectOf).groupTelegrams(group) }));
    const route = routeName(planned, range);
    return Array.from({ length: group.count }, (_, place) => ({
      cells: ['balise', country, group.id % 16_384, place, group.atM + place * BALISE_SPACING_M],
      track: group.section?.track.name ?? MAIN,
      sent: all.map(({ name, telegrams }) => ({ aspects: name, route, telegram: telegrams[place] as UserBits })),
    }));
  });
  const loops = loopsOn(planned).map(({ route, routeSignal, cases, range }) => ({
    cells: ['loop', country, plan.loopNumber(routeSignal.signal), '', routeSignal.signal.at_m],
    track: routeSignal.signal.track ?? MAIN,
    sent: cases.map(({ name, aspectOf }) => ({
      aspects: name, route: routeName(planned, range), ...new Leu(plan, aspectOf).loopTelegram(route, routeSignal),
    })),
  }));
  return [...balises, ...loops];
}

/** A row for each case that another route has not given already, or a single one if the telegram never changes. */
function rowsOf({ cells, track, sent }: Device, isNetwork: boolean): Row[] {
  const isFixed = sent.every(({ telegram }) => telegram.user === sent[0]?.telegram.user);
  const isNew = (one: Sent): boolean =>
    sent.find(({ aspects, telegram }) => aspects === one.aspects && telegram.user === one.telegram.user) === one;
  return sent.slice(0, isFixed ? 1 : undefined).filter(isNew).map(({ aspects, route, telegram }) => [
    ...cells, isFixed ? 'any' : plain(aspects), telegram.format, hexOf(telegram.user), hexOf(shape(telegram).shaped),
    ...(isNetwork ? [plain(track), isFixed ? 'any' : plain(route)] : []),
  ]);
}

export function balisePlan(ways: readonly PlannedWay[]): Row[] {
  const devices = new Map<string, Device>();
  for (const device of ways.flatMap(devicesOn)) {
    const key = JSON.stringify([device.cells, device.track]);
    devices.set(key, { ...device, sent: [...(devices.get(key)?.sent ?? []), ...device.sent] });
  }
  const isNetwork = ways.length > 1;
  return [
    [...COLUMNS, ...(isNetwork ? NETWORK_COLUMNS : [])],
    ...[...devices.values()].flatMap((device) => rowsOf(device, isNetwork)),
  ];
}
