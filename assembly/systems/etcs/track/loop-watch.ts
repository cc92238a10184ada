// Packet 134 announces a Euroloop. A loop that then stays silent or sends its fault telegram is recorded (CCS-026).
import { EtcsReason } from '../../../generated/etcs';
import { EventKind } from '../../../generated/events';
import { record } from '../../../io/events';
import { zero } from '../../../io/memory';
import { Passing } from '../../../io/telegram';
import { position } from '../../../odometry/position';
import { FAR_MM } from '../../../supervision/kinematics';
import { bits, incoming, origin, readDistanceOrFarMm, readScale } from '../language/incoming';
import { readsLoops } from '../train/settings';

@unmanaged
class LoopWatch {
  /** Where a loop that has not been heard counts as silent. It is listened to wherever the train is (3.9.2.12). */
  private endMm: i64;
  /** NID_C × 16384 + NID_LOOP */
  id: i32;
  direction: Passing;
  isAnnounced: bool;
  private isAwaited: bool;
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
    if (!this.isAnnounced || id != this.id) {
      this.stopWaiting();
      this.isAnnounced = this.isAwaited = true;
      this.isFaulty = false;
    }
    this.id = id;
    this.direction = direction;
    this.endMm = min(origin.minMm + distanceMm + lengthMm, FAR_MM);
  }

  noteMessage(isFaulty: bool): void {
    if (isFaulty && !this.isFaulty) record(EventKind.Fault, EtcsReason.LoopFaulty, this.id);
    this.isAwaited = false;
    this.isFaulty = isFaulty;
  }

  private stopWaiting(): void {
    if (this.isAwaited) record(EventKind.Fault, EtcsReason.LoopSilent, this.id);
    this.isAwaited = false;
  }

  update(): void {
    if (this.isAwaited && position.antennaMinMm > this.endMm) this.stopWaiting();
  }
}

export const loopWatch = changetype<LoopWatch>(memory.data(offsetof<LoopWatch>(), 8));
