// Text messages from the track: packets 72 and 76 (SUBSET-026 3.12.3, CCS-023).
import { ETCS_LINE_CHARACTERS, EtcsReason } from '../../../generated/etcs';
import { EventKind, Reason } from '../../../generated/events';
import { clock } from '../../../io/clock';
import { record } from '../../../io/events';
import { TABLE_HEAD_BYTES, Table } from '../../../io/memory';
import { position } from '../../../odometry/position';
import { FAR_MM } from '../../../supervision/kinematics';
import { modes } from '../../../unit/mode-machine';
import { modeCode } from '../language/codes';
import {
  NEVER_MS, bits, incoming, origin, readBelow, readDistanceOrFarMm, readScale, readTimeoutMs,
} from '../language/incoming';
import { Demand, brakes } from '../train/brakes';
import { onboard } from '../train/onboard';
import { fixedText, writeText } from '../train/wording';
import { reversing } from './reversing';

const CAPACITY = 5;
const MOST_CHARACTERS = 256;
const PAGE_MS = 3000;
const ANY_MODE = 15;
const ANY_LEVEL = 5;

/** Q_TEXTCONFIRM */
const enum Confirmation { None, Wanted, OrServiceBrake, OrEmergencyBrake }

/** Counts the conditions that were given and those that hold. */
@unmanaged
class Conditions {
  private given: i32;
  private met: i32;

  begin(): Conditions {
    this.given = this.met = 0;
    return this;
  }

  add(isGiven: bool, holds: bool): Conditions {
    this.given += <i32>isGiven;
    this.met += <i32>(isGiven && holds);
    return this;
  }

  hold(needsAll: bool, withoutAny: bool): bool {
    return this.given == 0 ? withoutAny : needsAll ? this.met == this.given : this.met > 0;
  }
}

const conditions = changetype<Conditions>(memory.data(offsetof<Conditions>()));

function readLevel(): i32 {
  const level = readBelow(3, ANY_LEVEL + 1);
  if (level == 1) bits.skip(8);
  return level;
}

@unmanaged
class Text {
  startMm: i64;
  lengthMm: i64;
  durationMs: i64;
  shownMs: i64;
  /** Which of the buffers holds its characters. */
  buffer: i32;
  length: i32;
  startMode: u8;
  startLevel: u8;
  endMode: u8;
  endLevel: u8;
  confirmation: u8;
  isImportant: bool;
  needsAll: bool;
  staysAfterConfirming: bool;

  get characters(): usize {
    return BUFFERS + <usize>(this.buffer * MOST_CHARACTERS);
  }

  get isShown(): bool {
    return this.shownMs != NEVER_MS;
  }

  readConditions(): void {
    readScale();
    this.isImportant = readBelow(2, 2) == 1;
    this.needsAll = bits.readFlag();
    const distanceMm = readDistanceOrFarMm();
    this.startMm = distanceMm == FAR_MM ? FAR_MM : origin.estimatedMm + distanceMm;
    this.startMode = <u8>bits.read(4);
    this.startLevel = <u8>readLevel();
    this.lengthMm = readDistanceOrFarMm();
    this.durationMs = readTimeoutMs();
    this.endMode = <u8>bits.read(4);
    this.endLevel = <u8>readLevel();
    this.confirmation = <u8>readBelow(2, incoming.major == 2 ? 4 : 3);
    this.shownMs = NEVER_MS;
    if (incoming.major != 2 || this.confirmation == Confirmation.None) return;
    this.staysAfterConfirming = bits.readFlag();
    if (bits.readFlag()) bits.skip(32);
  }

  get isDue(): bool {
    return conditions.begin().add(this.startMm != FAR_MM, position.frontMm >= this.startMm)
      .add(this.startMode != ANY_MODE, modeCode(modes.current) == this.startMode)
      .add(this.startLevel != ANY_LEVEL, onboard.level == this.startLevel).hold(this.needsAll, true);
  }

  /** Without any condition, a text that must be confirmed is overdue at once, and another one stays. */
  get isOver(): bool {
    return conditions.begin().add(this.lengthMm != FAR_MM, position.frontMm >= this.startMm + this.lengthMm)
      .add(this.durationMs != NEVER_MS, clock.nowMs - this.shownMs >= this.durationMs)
      .add(this.endMode != ANY_MODE, modeCode(modes.current) != this.endMode)
      .add(this.endLevel != ANY_LEVEL, onboard.level != this.endLevel)
      .hold(this.needsAll, this.confirmation != Confirmation.None);
  }

  /** Texts to confirm come first, then important ones. */
  get rank(): i32 {
    return 2 * <i32>(this.confirmation != Confirmation.None) + <i32>this.isImportant;
  }
}

const BUFFERS = memory.data(CAPACITY * MOST_CHARACTERS);
const texts = Table.over<Text>(memory.data(TABLE_HEAD_BYTES + CAPACITY * offsetof<Text>(), 8), CAPACITY);
const checked = changetype<Text>(memory.data(offsetof<Text>(), 8));

/** In a full table the oldest text of the lowest rank gives way. */
function addText(): Text {
  if (texts.isFull) {
    let weakest = 0;
    for (let index = 1; index < CAPACITY; index++) if (texts.at(index).rank < texts.at(weakest).rank) weakest = index;
    texts.remove(weakest);
    record(EventKind.Fault, Reason.TableFull);
  }
  let usedBuffers = 0;
  for (let index = 0; index < texts.count; index++) usedBuffers |= 1 << texts.at(index).buffer;
  const text = texts.append();
  text.buffer = ctz(~usedBuffers);
  return text;
}

/** Packet 72 if `isPlain`, else 76. */
export function readText(isPlain: bool): void {
  const text = incoming.isApplying ? addText() : checked;
  text.readConditions();
  const code = isPlain ? bits.read(8) : readBelow(8, 2);
  if (!incoming.isApplying) {
    bits.skip(isPlain ? code * 8 : 0);
  } else if (isPlain) {
    text.length = code;
    for (let index = 0; index < code; index++) store<u8>(text.characters + <usize>index, bits.read(8));
  } else {
    text.length = writeText(text.characters, fixedText(code));
  }
}

export function forgetTexts(): void {
  texts.clear();
}

export function updateTexts(): void {
  /** A bit for each kind of confirmation that has not come in time. */
  let overdue = 0;
  for (let index = texts.count - 1; index >= 0; index--) {
    const text = texts.at(index);
    if (!text.isShown) {
      if (!text.isDue) continue;
      text.shownMs = clock.nowMs;
      text.startMm = min(text.startMm, position.frontMm);
      record(EventKind.Track, EtcsReason.TextShown);
    }
    if (!text.isOver) continue;
    if (text.confirmation == Confirmation.None) texts.remove(index);
    else if (text.confirmation != Confirmation.Wanted && !reversing.forbidsBrakes) overdue |= 1 << text.confirmation;
  }
  if (overdue & (1 << Confirmation.OrEmergencyBrake)) brakes.applyEmergency(EtcsReason.AcknowledgementMissing);
  const needsService = (overdue & (1 << Confirmation.OrServiceBrake)) != 0;
  brakes.demandService(Demand.Text, needsService, EtcsReason.AcknowledgementMissing);
}

/** The newest of the highest rank, or -1. */
function shownIndex(): i32 {
  let best = -1;
  for (let index = 0; index < texts.count; index++) {
    if (texts.at(index).isShown && (best < 0 || texts.at(index).rank >= texts.at(best).rank)) best = index;
  }
  return best;
}

export function isTextToConfirm(): bool {
  const index = shownIndex();
  return index >= 0 && texts.at(index).confirmation != Confirmation.None;
}

export function confirmText(): void {
  const index = shownIndex();
  if (texts.at(index).staysAfterConfirming) texts.at(index).confirmation = <u8>Confirmation.None;
  else texts.remove(index);
}

/** Writes one line of the text in front, and returns whether it is important. */
export function showText(line: usize): bool {
  const index = shownIndex();
  if (index < 0) return false;
  const text = texts.at(index);
  const pages = max((text.length + ETCS_LINE_CHARACTERS - 1) / ETCS_LINE_CHARACTERS, 1);
  const first = <i32>((<u32>(clock.nowMs - text.shownMs) / PAGE_MS) % <u32>pages) * ETCS_LINE_CHARACTERS;
  memory.copy(line, text.characters + <usize>first, min(text.length - first, ETCS_LINE_CHARACTERS));
  return text.isImportant;
}
