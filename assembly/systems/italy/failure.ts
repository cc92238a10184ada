// Two losses of annex 4.7 that no contact reports: a unit that reads no more points, and RSC that is not active.
import { Circumstance } from '../../generated/failed-protection';
import { Contact, Lamp } from '../../generated/frames';
import { isClosed } from '../../io/input';
import { output } from '../../io/output';
import { failedProtection } from '../../supervision/failed-protection';
import { UNLIMITED_MM_S } from '../../supervision/kinematics';
import { trackCeiling } from '../../supervision/profile';
import { FallingLimit } from './code-limit';
import { exclusion } from './exclusion';
import { rsc } from './rsc';
import { isSsc } from './settings';

/** The track brings these losses about, so the driver has the time that a change of code gives him. */
const falling = changetype<FallingLimit>(memory.data(offsetof<FallingLimit>()));

@unmanaged
class Failure {
  private lastToldMmS: i32;
  /** Every announced point was lost. It lasts until a point is read. */
  isDeaf: bool;

  powerOn(isDeaf: bool): void {
    this.isDeaf = isDeaf;
    this.lastToldMmS = UNLIMITED_MM_S;
    falling.lift();
  }

  noteDeaf(): void {
    if (!this.isDeaf) this.lastToldMmS = UNLIMITED_MM_S;
    this.isDeaf = true;
  }

  /** The points have been read again, or the driver says that the line has none. */
  end(): void {
    this.isDeaf = false;
  }

  /** A loss raises no limit: where the track data run out, the last limit that they gave goes on. */
  limitMmS(): i32 {
    if (!this.isDeaf || !exclusion.readsPoints) return UNLIMITED_MM_S;
    if (trackCeiling.permittedMmS < UNLIMITED_MM_S) this.lastToldMmS = trackCeiling.permittedMmS;
    return this.lastToldMmS;
  }

  /** Call in each cycle of a train run, after `profile.refresh`. */
  report(): void {
    if (!this.isDeaf && !exclusion.isInForce) return falling.lift();
    // "Active" is switched on and receiving. The annex asks that only of a lone driver.
    const lacksRsc = !isSsc() && !rsc.hasCode && !isClosed(Contact.SecondPerson);
    falling.follow(failedProtection.isActive ? failedProtection.ruledMmS : UNLIMITED_MM_S);
    const losses = (this.isDeaf ? Circumstance.Unprotected : 0) | (lacksRsc ? Circumstance.NoRsc : 0);
    failedProtection.addLosses(losses, falling.speedMmS);
  }

  writeOutputs(): void {
    if (this.isDeaf) output.lamps |= Lamp.Fault;
  }
}

export const failure = changetype<Failure>(memory.data(offsetof<Failure>()));
