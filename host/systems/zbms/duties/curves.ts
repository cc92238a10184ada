// The order of the unit's answers before a target. Where the emergency curve lies is the business of `danger-point`.
import { kmhToMs } from '../../../base/units.js';
import { Mode, Output, Sound, Status } from '../../../generated/frames.js';
import type { Duty } from '../../../judge/duty.js';
import type { Told } from './told/index.js';

/** New data, a key or a slip can put a train above all curves at once. After this long it has met them in turn. */
const SETTLED_S = 5;

export const serviceCurve: Duty<Told> = {
  name: 'service-curve',
  clause: '18.5.4, 18.11.1, 18.11.2',
  owes: 'A train that runs into the emergency curve to a known target has had the warning and the service brake first.',
  modes: [Mode.FS],
  watch(witness, verdict, { authority, racks }) {
    const { world } = witness;
    let newsS = 0;
    let wasAnswered = false;
    const noteNews = (): void => void (newsS = world.timeS);
    return {
      onBalise: noteNews,
      onLoop: noteNews,
      onKeys: noteNews,
      onBrake: noteNews,
      onScenarioEvent: noteNews,
      onUnitEvent({ event, reason }) {
        if (event !== 'emergency-brake' || !reason.endsWith('-target') || world.timeS - newsS < SETTLED_S) return;
        // 18.13: an approach has no service curve. On a rack the tolerances are too close to be met in turn.
        const { approachKmh = 0, releaseKmh = 0 } = authority.end?.stop ?? {};
        const { emergency: toleranceKmh } = world.consist.vehicle.zbms.tolerance_kmh;
        // A speed that the telegram does not give reads as NaN.
        const approachMs = kmhToMs(Math.max(approachKmh || 0, releaseKmh || 0) + toleranceKmh);
        if (wasAnswered || !witness.isBraking || !authority.end || racks.isNear) return;
        if (world.train.speedMs < approachMs) return;
        verdict.breach(() => 'the emergency curve was reached without a warning and the service brake before it');
      },
      check() {
        const { status, sounds } = world.output;
        if (status & Status.Slipping) noteNews();
        wasAnswered = (witness.outputs & Output.ServiceReleased) === 0 && (sounds & Sound.Buzzer) !== 0;
      },
    };
  },
};
