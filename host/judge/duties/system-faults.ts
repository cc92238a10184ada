// A unit that can no longer trust itself stops the train, and it never traps.
import { Contact, InputFlag, Mode } from '../../generated/frames.js';
import { EVERY_MODE, IDLE, type Duty } from '../duty.js';

export const systemFault: Duty = {
  name: 'system-fault',
  clause: 'ZBMS 9.1.4, 18.16.4',
  owes: 'A corrupt, lost or late frame, two occupied cabs or the end of isolation brakes until the next power-on.',
  modes: EVERY_MODE.filter((mode) => mode !== Mode.NP),
  watch(witness, verdict) {
    const { world } = witness;
    const isOverdue = verdict.patience();
    let cause: string | undefined;
    return {
      onScenarioEvent({ fault, isolation }) {
        if (witness.mode === Mode.NP) return;
        if (fault === 'corrupt-frame' || fault === 'lost-frame' || fault === 'late-cycle') cause = `a ${fault}`;
        if (fault === 'both-cab-contacts' && witness.mode !== Mode.IS) cause = 'two occupied cabs';
        if (isolation === false && witness.mode === Mode.IS) cause = 'isolation';
      },
      onMode(mode) {
        if (mode === Mode.NP) cause = undefined;
      },
      check() {
        if (cause === undefined) return IDLE;
        if (world.input.frame.flags & InputFlag.PowerOn) cause = undefined;
        if (!isOverdue(!witness.isBraking && !world.cabs.isClosed(Contact.Isolation))) return;
        verdict.breach(() => `no emergency brake after ${cause?.replace('-', ' ')}, and no restart since`);
      },
    };
  },
};

/** Slide lasts up to 10 s, and until then silent wheels could be locked ones (docs/odometry.md). */
const LONGEST_LOCK_S = 12;
/** Wheels that fall silent at a lower speed could have come to rest. */
const SURELY_MOVING_MS = 5;

export const lostOdometry: Duty = {
  name: 'lost-odometry',
  clause: 'ZBMS 17.6, 18.16.4',
  owes: 'When the last pulse sensor dies at speed, the emergency brake comes as soon as no slide can explain it.',
  modes: EVERY_MODE.filter((mode) => mode !== Mode.NP && mode !== Mode.IS),
  watch({ world }, verdict) {
    const dead = new Set<number>();
    return {
      onScenarioEvent({ fault, sensor = 1 }) {
        if (fault !== 'sensor-dead' || dead.has(sensor) || dead.add(sensor).size < 2) return;
        const dueS = world.timeS + LONGEST_LOCK_S;
        if (world.train.speedMs < SURELY_MOVING_MS) return;
        verdict.demand({ failure: 'no emergency brake with both sensors dead', isDue: () => world.timeS > dueS });
      },
    };
  },
};

export const trap: Duty = {
  name: 'trap',
  checker: 'trap',
  clause: 'ZBMS 7.7',
  owes: 'The firmware never traps, and its output frames are intact.',
  modes: EVERY_MODE,
  watch: (_, verdict) => ({
    onUnitEvent({ reason }) {
      if (reason === 'trap') verdict.breach(() => 'the firmware trapped or fell silent');
    },
  }),
};
