// Keeps an emergency over a loss of power. A board stores only one block of state, so the block holds the unit's state
// and after it a tail with the radio's. The tail has the form of a message, so that a reader of the frame can skip it.
import { InputMessage, MESSAGE_HEADER_BYTES, OUTPUT_FRAME_BYTES, OutputMessage, Urgency } from '../generated/frames';
import { RADIO_STATE_BYTES, RadioState, StopState } from '../generated/radio';
import { STATE_CAPACITY_BYTES } from '../generated/storage';
import { firstMessage } from '../io/input';
import { Message, findMessage, padded } from '../io/messages';
import { OUTPUT_ADDRESS, appendMessage, output, outputRoomBytes } from '../io/output';
import { emergency } from './emergency';

const TAIL_BYTES = MESSAGE_HEADER_BYTES + RADIO_STATE_BYTES;
const UNIT_CAPACITY_BYTES = STATE_CAPACITY_BYTES - TAIL_BYTES;
/** No reader knows this type, so each skips it. */
const UNKNOWN_TYPE = 0;

const UNIT_STATE = memory.data(UNIT_CAPACITY_BYTES, 4);
/** The radio's eight bytes as they were last stored. */
let stored: u64 = 0;
let isUnitStateNew = false;
let hasEssentialChange = false;

function present(): u64 {
  return load<u64>(changetype<usize>(emergency));
}

export function forgetKeptState(): void {
  memory.fill(changetype<usize>(emergency), 0, RADIO_STATE_BYTES);
  stored = 0;
  isUnitStateNew = false;
  hasEssentialChange = false;
}

function keepUnitState(message: Message): void {
  memory.copy(UNIT_STATE, message.payload, message.lengthBytes);
  emergency.unitBytes = message.lengthBytes;
}

/** Call before the unit's power-on. Takes the tail off the input's message, so that the unit finds only its part. */
export function restoreKeptState(): void {
  const message = firstMessage(InputMessage.PersistentState);
  if (message == null) return;
  const unitRoomBytes = message.lengthBytes - TAIL_BYTES;
  if (unitRoomBytes >= 0) {
    const tail = changetype<Message>(message.payload + <usize>unitRoomBytes);
    const state = changetype<RadioState>(tail.payload);
    const isRadioTail = tail.type == UNKNOWN_TYPE && tail.lengthBytes == RADIO_STATE_BYTES &&
      state.unitBytes <= UNIT_CAPACITY_BYTES && padded(state.unitBytes) == unitRoomBytes &&
      state.stop <= StopState.Held;
    if (isRadioTail) {
      memory.copy(changetype<usize>(emergency), tail.payload, RADIO_STATE_BYTES);
      message.lengthBytes = state.unitBytes;
      if (state.unitBytes == 0) message.type = UNKNOWN_TYPE;
    }
  }
  if (message.lengthBytes <= UNIT_CAPACITY_BYTES) keepUnitState(message);
  stored = present();
}

/**
 * Call after the unit's step. Replaces the unit's own state message by one with both parts. If the board stored the
 * unit's first, a power cut just then would lose the radio's part.
 */
export function storeKeptState(): void {
  const end = OUTPUT_ADDRESS + <usize>output.lengthBytes;
  let own = findMessage(OutputMessage.PersistentState, OUTPUT_ADDRESS + OUTPUT_FRAME_BYTES, end);
  while (own != null) {
    assert(own.lengthBytes <= UNIT_CAPACITY_BYTES);
    keepUnitState(own);
    own.type = UNKNOWN_TYPE;
    isUnitStateNew = true;
    if (own.channel != Urgency.Dispensable) hasEssentialChange = true;
    own = findMessage(OutputMessage.PersistentState, own.end, end);
  }
  if ((!isUnitStateNew && present() == stored) || outputRoomBytes() < STATE_CAPACITY_BYTES) return;
  const unitRoomBytes = padded(emergency.unitBytes);
  const urgency = hasEssentialChange || present() != stored ? Urgency.Essential : Urgency.Dispensable;
  const payload = appendMessage(OutputMessage.PersistentState, urgency, unitRoomBytes + TAIL_BYTES);
  memory.copy(payload, UNIT_STATE, emergency.unitBytes);
  const tail = changetype<Message>(payload + <usize>unitRoomBytes);
  tail.lengthBytes = RADIO_STATE_BYTES;
  memory.copy(tail.payload, changetype<usize>(emergency), RADIO_STATE_BYTES);
  stored = present();
  isUnitStateNew = false;
  hasEssentialChange = false;
}
