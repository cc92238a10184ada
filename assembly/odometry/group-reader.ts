// Turns the `balise` messages of each frame into balise groups.
import { AIR_GAP_BITS_BYTES, AirGapBits, Cab, InputMessage } from '../generated/frames';
import { BALISE_BYTES, Balise } from '../io/balise';
import { firstMessage, hasMessages, input, nextMessage } from '../io/input';
import { zero } from '../io/memory';
import { Message } from '../io/messages';
import { BaliseGroup } from './balise-group';
import { OdometerFix } from './fix';
import { GroupCollector } from './group-collector';
import { odometer } from './odometer';

const collector = changetype<GroupCollector>(memory.data(offsetof<GroupCollector>(), 8));
const arrival = changetype<Balise>(memory.data(BALISE_BYTES, 4));
const arrivalFix = changetype<OdometerFix>(memory.data(offsetof<OdometerFix>(), 8));

@unmanaged
class Groups {
  private antenna: Cab;
  private unread: Message | null;
  /** `arrival` is decoded, and waits until the group before it has been handed out. */
  private isArrivalWaiting: bool;

  powerOn(): void {
    zero<Groups>(this);
    collector.forget();
  }

  /** Call after the odometer's update. A change of antenna drops a half-read group. */
  beginCycle(antenna: Cab): void {
    if (antenna != this.antenna) this.powerOn();
    this.antenna = antenna;
    this.unread = antenna == Cab.None || !hasMessages() ? null : firstMessage(InputMessage.Balise);
  }

  /** A group has begun and is not closed yet, so it is too early to call one missed. */
  get isReading(): bool {
    return collector.isOpen;
  }

  /** Call until it returns null, in every cycle. */
  @inline
  next(): BaliseGroup | null {
    const isIdle = this.unread == null && !this.isArrivalWaiting && collector.isIdle;
    return isIdle ? null : this.collect();
  }

  private collect(): BaliseGroup | null {
    let group = collector.takeUnreadable();
    while (group == null && (this.isArrivalWaiting || this.unread != null)) {
      if (this.advance()) group = collector.close();
    }
    if (group != null) return group;
    return collector.moveTo(odometer.now.distanceMm) ? collector.close() : null;
  }

  /** Takes one passage. Returns true if the open group is due to be closed. */
  private advance(): bool {
    if (!this.isArrivalWaiting) {
      const message = changetype<Message>(this.unread);
      this.unread = nextMessage(message);
      if (message.channel != this.antenna) return false;
      const hasTime = message.lengthBytes >= AIR_GAP_BITS_BYTES;
      odometer.fixAt(hasTime ? changetype<AirGapBits>(message.payload).timeUs : input.timeUs, arrivalFix);
      if (!arrival.telegram.receive(message)) return collector.addUnreadable(arrivalFix);
      arrival.readHeader();
    }
    this.isArrivalWaiting = collector.isOfAnotherGroup(arrival);
    return this.isArrivalWaiting || collector.add(arrival, arrivalFix);
  }
}

export const groups = changetype<Groups>(memory.data(offsetof<Groups>(), 4));
