// Static storage. The firmware never allocates: every record and table is laid over bytes reserved at compile time.

/** Sets every field of a record to zero. */
export function zero<T>(record: T): void {
  memory.fill(changetype<usize>(record), 0, offsetof<T>());
}

export function copy<T>(to: T, from: T): void {
  memory.copy(changetype<usize>(to), changetype<usize>(from), offsetof<T>());
}

/** Bytes to reserve before a table's rows. */
export const TABLE_HEAD_BYTES = 8;

/** A list of records with a fixed capacity. Reserve `TABLE_HEAD_BYTES + capacity * offsetof<T>()` for it. */
@unmanaged
export class Table<T> {
  count: i32;
  capacity: i32;

  static over<T>(storage: usize, capacity: i32): Table<T> {
    const table = changetype<Table<T>>(storage);
    table.capacity = capacity;
    return table;
  }

  get isFull(): bool {
    return this.count == this.capacity;
  }

  get last(): T {
    return this.at(this.count - 1);
  }

  at(index: i32): T {
    assert(<u32>index < <u32>this.count);
    return this.within(index);
  }

  /** For the hottest loops, whose bounds already keep the index within the table. */
  within(index: i32): T {
    return changetype<T>(changetype<usize>(this) + TABLE_HEAD_BYTES + <usize>index * offsetof<T>());
  }

  /** Adds a zeroed row. The caller decides beforehand what a full table means. */
  append(): T {
    const row = this.extend();
    zero<T>(row);
    return row;
  }

  /** As `append`, for a caller that sets every field. */
  @inline
  extend(): T {
    assert(!this.isFull);
    return this.within(this.count++);
  }

  /** Keeps the order of the other rows. */
  remove(index: i32): void {
    const row = changetype<usize>(this.at(index));
    this.count--;
    memory.copy(row, row + offsetof<T>(), <usize>(this.count - index) * offsetof<T>());
  }

  /** Inserts a copy of a row after it. */
  duplicate(index: i32): void {
    assert(!this.isFull);
    const row = changetype<usize>(this.at(index));
    memory.copy(row + offsetof<T>(), row, <usize>(this.count - index) * offsetof<T>());
    this.count++;
  }

  clear(): void {
    this.count = 0;
  }
}
