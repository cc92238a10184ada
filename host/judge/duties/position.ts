// The true front of the train is inside the confidence interval of every output frame.
import { Cab, Mode, NO_GROUP } from '../../generated/frames.js';
import { EVERY_MODE, type Duty, type Watcher } from '../duty.js';
import type { Verdict } from '../verdict.js';
import type { Witness } from '../witness.js';

class Position implements Watcher {
  /** Where the unit counts from; NaN while that is not known. */
  private originM = NaN;
  private facing = 1;
  private cab: number = Cab.None;

  constructor(private readonly witness: Witness, private readonly verdict: Verdict) {}

  onReference(id: number): void {
    if (id !== NO_GROUP) this.originM = this.witness.passages.over(id)?.originM ?? NaN;
    else if (this.witness.world.output.activeCab === this.cab) this.originM = NaN;
  }

  /** Until its first group, a unit counts from where the antenna was when the cab was opened. */
  private noteCab(cab: number): void {
    const { train, output } = this.witness.world;
    this.cab = cab;
    if (cab === Cab.None) return;
    this.facing = cab === Cab.A ? 1 : -1;
    if (output.referenceGroup === NO_GROUP) this.originM = cab === Cab.A ? train.antennaAM : train.antennaBM;
  }

  check(): void {
    const { output, train } = this.witness.world;
    const { mode, activeCab } = output;
    // These modes give no position.
    if (mode === Mode.NP || mode === Mode.SF || mode === Mode.IS) [this.originM, this.cab] = [NaN, Cab.None];
    else if (activeCab !== this.cab) this.noteCab(activeCab);
    const frontM = this.facing === 1 ? train.endAM : train.endAM - train.lengthM;
    const trueMm = (frontM - this.originM) * this.facing * 1000;
    if (trueMm < output.frontMinMm || trueMm > output.frontMaxMm) this.report(trueMm);
  }

  private report(trueMm: number): void {
    const { world: { output: { frontMinMm, frontMaxMm } }, exemptions } = this.witness;
    const message = (): string =>
      `the front is ${trueMm.toFixed(0)} mm from the reference, and the unit says ${frontMinMm} to ${frontMaxMm} mm`;
    this.verdict.breach(message, exemptions.forPosition, trueMm < frontMinMm ? 'behind' : 'ahead');
  }
}

export const position: Duty = {
  name: 'position',
  checker: 'position',
  clause: 'ZBMS 17.6, 18.5.3',
  owes: 'The true front of the train is neither `ahead` of the confidence interval nor `behind` it.',
  modes: EVERY_MODE,
  watch: (witness, verdict) => new Position(witness, verdict),
};
