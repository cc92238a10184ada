// The last three messages that came before their level or their RBC took over (SUBSET-026 4.8.5).
import { RBC_MESSAGE_BYTES } from '../../../generated/etcs';
import { zero } from '../../../io/memory';
import { Session } from './session';

const CAPACITY = 3;
/** A length, the message, and room for a bit reader to look ahead. */
const SLOT_BYTES = 4 + RBC_MESSAGE_BYTES + 8;
const SLOTS = memory.data(CAPACITY * SLOT_BYTES, 4);

@unmanaged
class TransitionBuffer {
  sender: Session | null;
  count: i32;
  /** A bit for each slot with an authority. */
  private authorities: i32;

  forget(): void {
    zero<TransitionBuffer>(this);
  }

  get hasAuthority(): bool {
    return this.authorities != 0;
  }

  payload(index: i32): usize {
    return SLOTS + <usize>(index * SLOT_BYTES + 4);
  }

  lengthBytes(index: i32): i32 {
    return load<i32>(this.payload(index) - 4);
  }

  keep(sender: Session, payload: usize, lengthBytes: i32, isAuthority: bool): void {
    if (sender != this.sender) this.forget();
    this.sender = sender;
    if (this.count == CAPACITY) {
      memory.copy(SLOTS, SLOTS + SLOT_BYTES, (CAPACITY - 1) * SLOT_BYTES);
      this.count--;
      this.authorities >>= 1;
    }
    this.authorities |= <i32>isAuthority << this.count;
    store<i32>(this.payload(this.count) - 4, lengthBytes);
    memory.copy(this.payload(this.count++), payload, lengthBytes);
  }
}

export const transitionBuffer = changetype<TransitionBuffer>(memory.data(offsetof<TransitionBuffer>()));
