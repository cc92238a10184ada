// The targets that send wild and refused input to a running unit.
import { Random } from '../../host/base/random.js';
import {
  driveOn, enterTrainData, getMessages, hearLoop, hearRbc, passGroup, pressKey, senseNonsense, throwSwitch,
  type Happening,
} from './happenings.js';
import { hearModem, pressRadioKeys } from './modem.js';
import type { FuzzTarget, Tally } from './property.js';
import {
  brokenGroup, corruptFrame, garbledLine, poisonedGroup, poisonedLoop, poisonedRbcMessage, strayMessage, type Refusal,
} from './refusals.js';
import { Ride, checkAlike, eventsOf } from './ride.js';
import { journeysOf, type Journey } from './starts.js';

const REFUSED_SHARE = 0.15;
/** At the end of each case, so that what was stored for later comes to light. */
const LAST_CYCLES = 20;

export interface Mix {
  journeys(): Promise<Journey[]>;
  happenings: readonly Happening[];
  refusals: readonly Refusal[];
}

export function unitTarget({ journeys, happenings, refusals }: Mix): FuzzTarget {
  function play(ride: Ride, steps: readonly Random[], isTwin: boolean, tally?: Tally): boolean {
    let hasRefusal = false;
    for (const random of steps) {
      if (!random.chance(REFUSED_SHARE)) {
        // Most starts lie at a balise group, which would otherwise be missed.
        (ride.sights.length === 0 && random.chance(0.7) ? passGroup : random.pick(happenings))(ride, random);
        continue;
      }
      const refusal = random.pick(refusals);
      refusal(ride, random, isTwin);
      hasRefusal = true;
      const faults = eventsOf(ride.sights.at(-1)?.output ?? new Uint8Array()).filter((one) => one.startsWith('fault'));
      tally?.add(`refused: ${refusal.name}${faults.length > 0 ? ', with a fault' : ''}`);
    }
    ride.wait(LAST_CYCLES);
    return hasRefusal;
  }

  return {
    cases: 2000,
    mostSteps: 16,
    async prepare() {
      const all = await journeys();
      return (setting, steps, tally) => {
        const journey = setting.pick(all);
        const start = setting.pick(journey.starts);
        const twinSteps = steps.map((random) => Object.assign(new Random(0), random));
        const ride = new Ride(journey, start, tally);
        if (!play(ride, steps, false, tally)) return;
        const twin = new Ride(journey, start);
        play(twin, twinSteps, true);
        checkAlike(ride.sights, twin.sights);
      };
    },
  };
}

const ON_TRACK = [passGroup, passGroup, passGroup, driveOn, driveOn, pressKey];
const TRACK_REFUSALS = [poisonedGroup, poisonedGroup, brokenGroup, strayMessage];

export const MIXES = {
  zbms: {
    journeys: () => journeysOf('zbms'),
    happenings: [...ON_TRACK, hearLoop],
    refusals: [...TRACK_REFUSALS, poisonedLoop],
  },
  etcs: {
    journeys: () => journeysOf('etcs'),
    happenings: [...ON_TRACK, hearLoop, hearRbc, hearRbc, hearRbc, getMessages, enterTrainData],
    refusals: [...TRACK_REFUSALS, poisonedLoop, poisonedRbcMessage, poisonedRbcMessage],
  },
  italy: { journeys: () => journeysOf('italy'), happenings: ON_TRACK, refusals: TRACK_REFUSALS },
  modem: {
    journeys: async () => (await journeysOf()).filter(({ hasRadio }) => hasRadio),
    happenings: [hearModem, hearModem, hearModem, pressRadioKeys, pressRadioKeys, driveOn],
    refusals: [garbledLine],
  },
  frames: {
    journeys: () => journeysOf(),
    happenings: [getMessages, getMessages, getMessages, senseNonsense, throwSwitch, pressKey, driveOn, passGroup],
    refusals: [strayMessage, strayMessage, corruptFrame],
  },
} as const satisfies Record<string, Mix>;
