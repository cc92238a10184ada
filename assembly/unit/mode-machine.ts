// The only place where the mode changes. Rules raise requests, and a system's two tables settle them: the first says
// which mode follows, and the second what that change forgets. docs/modes.md is generated from those tables.
import { EventKind } from '../generated/events';
import { Mode } from '../generated/frames';
import { record } from '../io/events';

// Sets of modes, for `modes.isIn` and for the first column of a table of transitions.
export const NP = 1 << Mode.NP;
export const SL = 1 << Mode.SL;
export const SB = 1 << Mode.SB;
export const NL = 1 << Mode.NL;
export const SH = 1 << Mode.SH;
export const SR = 1 << Mode.SR;
export const FS = 1 << Mode.FS;
export const UN = 1 << Mode.UN;
export const OS = 1 << Mode.OS;
export const LS = 1 << Mode.LS;
export const TR = 1 << Mode.TR;
export const PT = 1 << Mode.PT;
export const RV = 1 << Mode.RV;
export const ANY = 0xffff;
/** The vehicle leads a train that may run forwards. */
export const TRAIN_RUN = FS | SR | UN | OS | LS;

/** The requests that every system has. A system numbers its own from `FirstOwn`, and may have 32 in all. */
export const enum Shared {
  /** The unit is switched on */
  PowerOn,
  /** A cab is occupied */
  CabOpened,
  /** The cab is left; ZBMS, SCMT and SSC first brake a supervised train to rest */
  CabClosed,
  /** The non-leading contact is closed */
  NonLeading,
  /** The non-leading contact is open */
  Leading,
  /** The isolation switch is thrown */
  Isolation,
  /** The unit has a system fault, and the isolation switch is not thrown */
  SystemFault,
  FirstOwn,
}

/** In the condition's column: the request alone is enough. */
export const ALWAYS = 0;
/** Closes a table of transitions. */
export const END = 0;

/** A row of the first table. */
@unmanaged
class Transition {
  from: i32;
  request: i32;
  condition: i32;
  to: i32;
  /** Its row in the second table. */
  change: i32;

  get next(): Transition {
    return changetype<Transition>(changetype<usize>(this) + offsetof<Transition>());
  }
}

/** A row of the second table. */
@unmanaged
class Forgetting {
  change: i32;
  records: i32;
}

const REQUEST_CAPACITY = 32;
const REASONS = memory.data(REQUEST_CAPACITY * sizeof<u16>(), 2);

let mode: Mode = Mode.NP;
/** A bit for each request that waits. */
let raised = 0;

@unmanaged
class Modes {
  get current(): Mode {
    return mode;
  }

  isIn(set: i32): bool {
    return ((1 << mode) & set) != 0;
  }

  powerOff(): void {
    mode = Mode.NP;
    raised = 0;
  }

  /** `reason` goes into the record of the change. Nothing happens until the unit calls `settle`. */
  raise(request: i32, reason: i32): void {
    assert(<u32>request < <u32>REQUEST_CAPACITY);
    raised |= 1 << request;
    store<u16>(<usize>request * sizeof<u16>(), reason, REASONS);
  }

  /**
   * Takes the waiting requests in the order of their numbers, each from the mode that the one before has left. The
   * first row that fits decides, and a request without one lapses. `tables` is a record with these members:
   *
   * - `transitions`: the address of the first table.
   * - `forgettings`: that of the second, whose rows are in the order of the changes' numbers.
   * - `holds(condition): bool`
   * - `forget(records)`: drops the records whose bits are set.
   * - `detailOf(request): i32`, which is optional: the detail for the record of the change.
   */
  @inline
  settle<Tables>(tables: Tables): void {
    if (raised != 0) takeRequests<Tables>(tables);
  }
}

/** Apart from `settle`, so that the usual cycle without a request costs one test and no call. */
function takeRequests<Tables>(tables: Tables): void {
  do takeRequest<Tables>(tables);
  while (raised != 0);
}

function takeRequest<Tables>(tables: Tables): void {
  const request = ctz(raised);
  raised &= raised - 1;
  for (let row = changetype<Transition>(tables.transitions); row.from != END; row = row.next) {
    if (row.request != request || !modes.isIn(row.from)) continue;
    if (row.condition != ALWAYS && !tables.holds(row.condition)) continue;
    const detail = isDefined(tables.detailOf) ? tables.detailOf(request) : 0;
    if (row.to != mode) record(EventKind.Mode, load<u16>(<usize>request * sizeof<u16>(), REASONS), detail);
    mode = row.to;
    const forgetting = changetype<Forgetting>(tables.forgettings + <usize>row.change * offsetof<Forgetting>());
    assert(forgetting.change == row.change);
    tables.forget(forgetting.records);
    return;
  }
}

export const modes = changetype<Modes>(memory.data(1));
