// What outlasts a loss of power: running on sight (4.5, 5.7), and failed protection with its ban (4.7, 5.9).
import { InputMessage, OutputMessage, Urgency } from '../../generated/frames';
import {
  ITALY_PERSISTENT_STATE_BYTES, ITALY_STATE_VERSION, ItalyPersistentState, KeptFlag,
} from '../../generated/italy';
import { firstMessage } from '../../io/input';
import { appendMessage } from '../../io/output';
import { isSealed, seal } from '../../io/sealed';
import { failedProtection } from '../../supervision/failed-protection';
import { failure } from './failure';
import { restart } from './restart';

/** The first four bytes as last stored, which hold all but the check. Zero without a sound configuration. */
let stored: u32 = 0;

const present = changetype<ItalyPersistentState>(memory.data(ITALY_PERSISTENT_STATE_BYTES, 4));

function gather(): u32 {
  present.version = ITALY_STATE_VERSION;
  present.onSightCab = restart.onSightCab;
  present.lostSignal = restart.keptKind;
  present.flags = (failure.isDeaf ? KeptFlag.ReadsNoPoints : 0) |
    (failedProtection.hasReachedStation ? KeptFlag.ReachedStation : 0);
  return load<u32>(changetype<usize>(present));
}

export function forgetKeptState(): void {
  stored = 0;
}

export function restoreKeptState(): void {
  memory.fill(changetype<usize>(present), 0, ITALY_PERSISTENT_STATE_BYTES);
  const found = firstMessage(InputMessage.PersistentState);
  let state = present;
  if (found != null && found.lengthBytes == ITALY_PERSISTENT_STATE_BYTES &&
    isSealed(found.payload, found.lengthBytes)) {
    const given = changetype<ItalyPersistentState>(found.payload);
    if (given.version == ITALY_STATE_VERSION && given.isInRange()) state = given;
  }
  restart.restore(state.onSightCab, state.lostSignal);
  failure.powerOn((state.flags & KeptFlag.ReadsNoPoints) != 0);
  failedProtection.hasReachedStation = (state.flags & KeptFlag.ReachedStation) != 0;
  stored = gather();
}

export function storeKeptState(): void {
  const now = gather();
  if (now == stored || stored == 0) return;
  stored = now;
  const address = appendMessage(OutputMessage.PersistentState, Urgency.Essential, ITALY_PERSISTENT_STATE_BYTES);
  store<u32>(address, now);
  seal(address, ITALY_PERSISTENT_STATE_BYTES);
}
