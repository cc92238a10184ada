// The emergency brake is never released while the train moves, except by isolation or by a system's own rules.
import { msToKmh } from '../base/units.js';
import { Contact } from '../generated/frames.js';
import type { Watch } from './checker.js';

/** Under a weak brake a train may creep away, and has gained less than this before its wheels give two pulses. */
const CREEPING_MS = 1;

export class BrakeRelease {
  constructor(private readonly watch: Watch) {}

  /** Call in the cycle of a release, while the exemptions still know the brake as applied. */
  check(): void {
    const { world: { train, cabs }, rules, findings, exemptions } = this.watch;
    if (train.speedMs === 0 || cabs.isClosed(Contact.Isolation) || rules.mayReleaseMoving()) return;
    const message = (): string => `the emergency brake was released at ${msToKmh(train.speedMs).toFixed(2)} km/h`;
    const exemption = train.speedMs < CREEPING_MS ? exemptions.forBraking : undefined;
    findings.report('brake-release', 'moving', message, exemption);
  }
}
