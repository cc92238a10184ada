// Packets 49 and 63: the balise groups that a train in SH or SR may pass.
import { bits, incoming, readGroup } from '../language/incoming';

const CAPACITY = 31;

/** The identities follow it in memory. */
@unmanaged
class GroupList {
  /** -1 without a list. */
  private count: i32;

  private entry(index: i32): usize {
    return changetype<usize>(this) + offsetof<GroupList>() + <usize>index * 4;
  }

  forget(): void {
    this.count = -1;
  }

  read(): void {
    const count = bits.read(5);
    if (incoming.isApplying) this.count = count;
    for (let index = 0; index < count; index++) {
      const group = readGroup();
      if (incoming.isApplying) store<i32>(this.entry(index), group);
    }
  }

  names(group: i32): bool {
    for (let index = 0; index < this.count; index++) if (load<i32>(this.entry(index)) == group) return true;
    return false;
  }

  forbids(group: i32): bool {
    return this.count >= 0 && !this.names(group);
  }
}

const LIST_BYTES = <i32>offsetof<GroupList>() + CAPACITY * 4;

export const shuntingGroups = changetype<GroupList>(memory.data(LIST_BYTES, 4));
export const staffResponsibleGroups = changetype<GroupList>(memory.data(LIST_BYTES, 4));
