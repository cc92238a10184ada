// The Eurobalise receiver (SUBSET-036 4.3.4): from the raw bits of a passage to the user bits of its telegram.
import {
  LONG_BITS, LONG_EXTRA_BITS, LONG_F, LONG_G, LONG_USER_BITS, Reception, SCRAMBLER_SEED_FACTOR, SHORT_BITS,
  SHORT_EXTRA_BITS, SHORT_F, SHORT_G, SHORT_USER_BITS, TelegramFormat,
} from '../../generated/air-gap';
import { INVALID_WORD, blockOf } from './alphabet';
import { CyclicCode, PARITY_FAILED, REMAINDER_TABLE_BYTES, SYNC_FAILED } from './cyclic-code';
import { NO_WINDOW, WindowSearch, bitsAt } from './stream';

/** Bounds the work on any stream. Each bit error spoils about one window; giving up early only loses a telegram. */
const MAX_WINDOWS = 4;
const WORD_BITS = 11;
/** Control, scrambling, extra shaping and check bits. */
const TAIL_WORDS = 10;
const KNOWN_CONTROL_BITS: u32 = 0b001;

export const USER_BYTES = 104;

const CODE_BYTES = <i32>offsetof<CyclicCode>() + REMAINDER_TABLE_BYTES;
const longCode = CyclicCode.over(memory.data(CODE_BYTES, 4), LONG_BITS, LONG_F, LONG_G);
const shortCode = CyclicCode.over(memory.data(CODE_BYTES, 4), SHORT_BITS, SHORT_F, SHORT_G);
const longSearch = changetype<WindowSearch>(memory.data(offsetof<WindowSearch>(), 4));
const shortSearch = changetype<WindowSearch>(memory.data(offsetof<WindowSearch>(), 4));

@unmanaged
class Receiver {
  /** Of the telegram last accepted. */
  userBitCount: i32;
  isInverted: bool;
  private stream: usize;
  private windowBit: i32;
  private lengthBits: i32;

  /**
   * Decodes the last telegram in a stream, which after a switch is the one in force, into `USER_BYTES` at `userBits`.
   * The five bytes after the stream must be readable memory.
   */
  receive(stream: usize, bitCount: i32, formats: i32, userBits: usize): Reception {
    this.stream = stream;
    longSearch.begin(stream, formats & TelegramFormat.Long ? bitCount : 0, LONG_BITS, LONG_EXTRA_BITS);
    shortSearch.begin(stream, formats & TelegramFormat.Short ? bitCount : 0, SHORT_BITS, SHORT_EXTRA_BITS);
    let furthest = Reception.ExtraBits;
    for (let tried = 0; tried < MAX_WINDOWS; tried++) {
      const isLong = longSearch.windowBit > shortSearch.windowBit;
      const search = isLong ? longSearch : shortSearch;
      if (search.windowBit == NO_WINDOW) break;
      this.windowBit = search.windowBit;
      this.userBitCount = isLong ? LONG_USER_BITS : SHORT_USER_BITS;
      furthest = max(furthest, this.decodeWindow(isLong ? longCode : shortCode, userBits));
      // Bits that pass parity and synchronisation are what the balise sends: another window would be no better.
      if (furthest > Reception.Sync) break;
      search.next();
    }
    return furthest;
  }

  /** The 32 bits from a place in the telegram's cycle. The extra bits cover those that lie past the window's end. */
  private cycleBits(offsetBits: i32): u32 {
    return bitsAt(this.stream, this.windowBit + offsetBits % this.lengthBits);
  }

  private decodeWindow(code: CyclicCode, userBits: usize): Reception {
    const startBit = code.findStart(this.stream, this.windowBit);
    if (startBit == PARITY_FAILED) return Reception.Parity;
    if (startBit == SYNC_FAILED) return Reception.Sync;
    this.lengthBits = code.lengthBits;
    const tailBit = startBit + code.lengthBits - TAIL_WORDS * WORD_BITS;
    for (let word = 0; word < TAIL_WORDS; word++) {
      if (blockOf(this.cycleBits(tailBit + word * WORD_BITS)) == INVALID_WORD) return Reception.Alphabet;
    }
    const received = this.cycleBits(tailBit);
    const inversion = <u32>(<i32>received >> 31);
    const tail = received ^ inversion;
    this.isInverted = inversion != 0;
    const scramblingBits = (tail >> 17) & 0xfff;
    if (!this.descramble(startBit, inversion, scramblingBits, userBits)) return Reception.Alphabet;
    return tail >> 29 == KNOWN_CONTROL_BITS ? Reception.Accepted : Reception.ControlBits;
  }

  /** Steps 8 to 10, ten bits at a time. False if a word is not valid. */
  private descramble(startBit: i32, inversion: u32, scramblingBits: u32, userBits: usize): bool {
    const lengthBits = this.lengthBits;
    const windowBit = this.windowBit;
    const stream = this.stream;
    const endBit = this.userBitCount;
    let wordBit = startBit;
    let state = scramblingBits * SCRAMBLER_SEED_FACTOR;
    let sum: u32 = 0;
    let blocks: u32 = 0;
    for (let bit = 0; bit < endBit; bit += 10) {
      const at = windowBit + wordBit % lengthBits;
      wordBit += WORD_BITS;
      const word = (bswap<u32>(load<u32>(stream + <usize>(at >> 3))) << <u32>(at & 7)) ^ inversion;
      const scrambled = <u32>inline.always(blockOf(word));
      if (<i32>scrambled == INVALID_WORD) return false;
      // The block times the terms x^32, x^31, x^30, x^29, x^27 and x^25 of the scrambler's polynomial, over x^25.
      const doubled = scrambled ^ (scrambled << 1);
      const feedback = doubled ^ (doubled << 1) ^ (doubled << 4) ^ (doubled << 6);
      const block = (state >> 22) ^ (feedback >> 7);
      state = (state << 10) ^ (feedback << 25) ^ scrambled;
      sum += block;
      // A block always spans two bytes, and shares the first with the block before it.
      blocks = (blocks << 10) | block;
      const pair = blocks << <u32>(6 - (bit & 7));
      const byte = userBits + <usize>(bit >> 3);
      store<u8>(byte, pair >> 8);
      store<u8>(byte, pair, 1);
    }
    const head = <u32>bswap<u16>(load<u16>(userBits));
    const firstBlock = (head >> 6) * 2 - sum;
    store<u16>(userBits, bswap<u16>(<u16>((firstBlock << 6) | (head & 0x3f))));
    return true;
  }
}

export const receiver = changetype<Receiver>(memory.data(offsetof<Receiver>(), 4));
