// The speed on a rack while the unit has no line data (ZBMS 18.14). The driver has it from the vehicle's manual.
import { Contact } from '../../../generated/frames.js';
import { firstIndex, type Limit } from '../../../railway/route.js';
import { BOARD_MARGIN_M } from '../../../simulator/driver/rule-of-thumb.js';
import type { View } from '../../../simulator/driver/view.js';
import type { Papers } from './papers.js';

const NONE: readonly Limit[] = [];

export class RackSpeeds {
  private wasSwitched: boolean | undefined;
  /** The higher speed is for a climb that he has run into from adhesion, without a restart or a change of ends. */
  private hasRunIntoClimb = false;
  /** Where he last was in rack operation, as a position on the line. */
  private switchedAtM = Infinity;

  constructor(private readonly view: View, private readonly papers: Papers) {}

  forget(): void {
    this.hasRunIntoClimb = false;
  }

  private get rack(): View['book']['racks'][number] | undefined {
    const { book: { racks }, frontM } = this.view;
    return racks[firstIndex(racks, ({ toM }) => toM > frontM)];
  }

  /** Call in each thought. It holds in rack operation, and until the rear is past the place where that ended. */
  ceilingKmh(): number {
    const { view: { desk, frontM, facing, speedMs, train }, papers: { rackKmh } } = this;
    const isSwitched = desk.isClosed(Contact.RackRegime);
    if (isSwitched && this.wasSwitched === false) this.hasRunIntoClimb = speedMs > 0 && this.rack?.isDownhill === false;
    this.wasSwitched = isSwitched;
    // The middle of the train stays where it is when he changes ends.
    const middleM = facing * (frontM - train.lengthM / 2);
    if (isSwitched) this.switchedAtM = middleM;
    if (Math.abs(middleM - this.switchedAtM) > train.lengthM + BOARD_MARGIN_M) return Infinity;
    return this.hasRunIntoClimb ? rackKmh.uphill : rackKmh.downhill;
  }

  /** For the next rack. */
  limits(): readonly Limit[] {
    const { rack, papers: { rackKmh } } = this;
    if (!rack) return NONE;
    const kmh = rack.isDownhill ? rackKmh.downhill : rackKmh.uphill;
    return [{ fromM: rack.fromM, toM: rack.toM, kmh, includesLength: true }];
  }
}
