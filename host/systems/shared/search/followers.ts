// Who takes the train on after the operations, so that whatever the unit has forgotten comes to light.
import type { Direction } from '../../../railway/fields.js';
import type { EventInput } from '../generator/draft.js';
import { cabFacing } from './operations.js';

export interface Follower {
  name: string;
  /** The others only follow a single operation, or none. */
  followsPairs?: boolean;
  /** The train is stopped first. */
  isAtRest?: boolean;
  /** The first has no trigger, and each further one counts from the one before. */
  events(direction: Direction): EventInput[];
}

const BRAKE_OFF: EventInput[] = [{ after_s: 1, lever: 0 }, { after_s: 20, note: 'the train has been left to roll' }];

export const FOLLOWERS: readonly Follower[] = [
  { name: 'careful', followsPairs: true, events: () => [{ driver: 'careful' }] },
  { name: 'heedless', followsPairs: true, events: () => [{ driver: 'heedless' }] },
  { name: 'heedless-without-service-brake', events: () => [{ driver: 'heedless', fault: 'service-brake-fails' }] },
  { name: 'creeping', events: () => [{ driver: { hold_kmh: 9 } }] },
  {
    name: 'inattentive',
    events: () => [{ driver: { style: 'overlooks-signals', omits: ['acknowledge', 'change-over', 'radio'] } }],
  },
  { name: 'asleep', events: () => [{ driver: { hold_kmh: 15, omits: ['acknowledge', 'change-over', 'vigilance'] } }] },
  { name: 'backwards', isAtRest: true, events: () => [{ driver: { hold_kmh: 45, reverse: true } }] },
  { name: 'cab-left', isAtRest: true, events: () => [{ cab: 'none', driver: 'absent' }, ...BRAKE_OFF] },
  { name: 'cab-left-in-motion', events: () => [{ cab: 'none', driver: 'absent' }, ...BRAKE_OFF] },
  {
    name: 'rolling-in-stand-by',
    isAtRest: true,
    events: (direction) => [{ cab: 'none', driver: 'absent' }, { after_s: 1, cab: cabFacing(direction) }, ...BRAKE_OFF],
  },
];
