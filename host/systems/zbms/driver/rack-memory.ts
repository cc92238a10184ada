// What a driver knows of the unit's rack regime. A unit that started on a rack, or whose train has changed ends there,
// may take the rack for a descent, and may keep the regime beyond it until the track says otherwise (ZBMS 18.14).
import { Output } from '../../../generated/frames.js';
import type { World } from '../../../simulator/world.js';

/** Of the train's length, as the unit's wheels may measure it. */
const LENGTH_DOUBT = 1.05;
const MARGIN_M = 10;

export class RackMemory {
  private wasRack = false;
  /** Which way the train faced when it ran into the regime; zero if it did not. */
  private enteredFacing = 0;
  private unsureAtM = Infinity;

  constructor(private readonly world: World) {}

  /** Call whenever the driver thinks. */
  isUnsure(): boolean {
    const { train, output } = this.world;
    const isRack = (output.outputs & Output.RackRegime) !== 0;
    if (isRack && !this.wasRack) this.enteredFacing = train.speedMs > 0 ? train.facing : 0;
    this.wasRack = isRack;
    if (isRack && train.facing !== this.enteredFacing) [this.enteredFacing, this.unsureAtM] = [0, train.endAM];
    return Math.abs(train.endAM - this.unsureAtM) < train.lengthM * LENGTH_DOUBT + MARGIN_M;
  }
}
