// The telegram of a Euroloop, which has the balises' air-gap code and a header of its own (SUBSET-026, chapter 8).
import { Cab, InputMessage } from '../generated/frames';
import { firstMessage, nextMessage } from './input';
import { Message } from './messages';
import { Medium, TELEGRAM_BYTES, Telegram } from './telegram';

const HEADER_BITS = 33;

const received = changetype<Telegram>(memory.data(TELEGRAM_BYTES, 4));

/** There is one such record. What it holds is good until the next call of `receiveLoop`. */
@unmanaged
export class LoopTelegram {
  /** NID_C × 16384 + NID_LOOP */
  id: i32;

  get telegram(): Telegram {
    return received;
  }

  /** M_VERSION */
  get version(): i32 {
    return received.version;
  }

  /** Also set for an unknown system version. */
  get isMalformed(): bool {
    return !received.isWellFormed;
  }

  /** It holds packet 254, for whichever direction. */
  get isDefault(): bool {
    return received.defaultDirections != 0;
  }
}

const loop = changetype<LoopTelegram>(memory.data(offsetof<LoopTelegram>(), 4));

/** Decodes this frame's last `loop` message from that antenna. Null if there is none, or if it holds no telegram. */
export function receiveLoop(antenna: Cab): LoopTelegram | null {
  let last: Message | null = null;
  let message: Message | null = firstMessage(InputMessage.Loop);
  while (message != null) {
    if (message.channel == antenna) last = message;
    message = nextMessage(message);
  }
  if (antenna == Cab.None || last == null || !received.receive(last)) return null;
  loop.id = received.inspect(Medium.Loop, HEADER_BITS).read(24);
  return loop;
}
