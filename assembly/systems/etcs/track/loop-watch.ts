// Packet 134 announces a Euroloop. A loop that then stays silent or sends its fault telegram is recorded (CCS-026).
import { EtcsReason } from '../../../generated/etcs';
import { EventKind } from '../../../generated/events';
import { Passing } from '../../../io/balise-group';
import { record } from '../../../io/events';
import { zero } from '../../../io/memory';
import { position } from '../../../odometry/position';
import { FAR_MM } from '../../../supervision/kinematics';
import { readsLoops } from '../settings';
import { bits, incoming, origin, readDistanceOrFarMm, readScale } from './incoming';

@unmanaged
class LoopWatch {
  private endMm: i64;
  /** NID_C × 16384 + NID_LOOP */
  id: i32;
  direction: Passing;
  isAnnounced: bool;
  private isHeard: bool;
  private isFaulty: bool;

  forget(): void {
    zero<LoopWatch>(this);
  }

  /** Packet 134. */
  readMarker(): void {
    readScale();
    const id = (incoming.country << 14) | bits.read(14);
    const distanceMm = readDistanceOrFarMm();
    const lengthMm = readDistanceOrFarMm();
    const direction = bits.read(1);
    bits.skip(4);
    if (!incoming.isApplying || !readsLoops()) return;
    if (!this.isAnnounced || id != this.id) this.conclude();
    this.isAnnounced = true;
    this.id = id;
    this.direction = direction;
    this.endMm = min(origin.minMm + distanceMm + lengthMm, FAR_MM);
  }

  noteMessage(isFaulty: bool): void {
    if (isFaulty && !this.isFaulty) record(EventKind.Fault, EtcsReason.LoopFaulty, this.id);
    this.isHeard = true;
    this.isFaulty = isFaulty;
  }

  private conclude(): void {
    if (this.isAnnounced && !this.isHeard) record(EventKind.Fault, EtcsReason.LoopSilent, this.id);
    this.forget();
  }

  update(): void {
    if (this.isAnnounced && position.antennaMinMm > this.endMm) this.conclude();
  }
}

export const loopWatch = changetype<LoopWatch>(memory.data(offsetof<LoopWatch>(), 8));
