// The emergency brake is never released while the train moves, except by isolation or by a system's own rules.
import { msToKmh } from '../../base/units.js';
import { Contact } from '../../generated/frames.js';
import { EVERY_MODE, type Duty } from '../duty.js';

/** Under a weak brake a train may creep away, and has gained less than this before its wheels give two pulses. */
const CREEPING_MS = 1;

export const brakeRelease: Duty = {
  name: 'brake-release',
  checker: 'brake-release',
  clause: 'ZBMS 18.11.3',
  owes: "The emergency brake does not end while the train is `moving`, except where the system's own rules allow it.",
  modes: EVERY_MODE,
  watch: ({ world: { train, cabs }, rules, exemptions }, verdict) => ({
    onBrake(isBraking) {
      if (isBraking || train.speedMs === 0 || cabs.isClosed(Contact.Isolation) || rules.mayReleaseMoving()) return;
      const message = (): string => `the emergency brake was released at ${msToKmh(train.speedMs).toFixed(2)} km/h`;
      verdict.breach(message, train.speedMs < CREEPING_MS ? exemptions.forBraking : undefined, 'moving');
    },
  }),
};
