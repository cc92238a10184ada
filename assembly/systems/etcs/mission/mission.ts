// The start of mission and what the driver has entered for it (SUBSET-026 5.4; CCS-022, CCS-032).
import { EtcsOption, EtcsReason, Level, Prompt } from '../../../generated/etcs';
import { EventKind } from '../../../generated/events';
import { Mode } from '../../../generated/frames';
import { record } from '../../../io/events';
import { zero } from '../../../io/memory';
import { modes } from '../../../unit/mode-machine';
import { incoming, readWord } from '../language/incoming';
import { RequestReason, reports } from '../radio/reports';
import { Due, Role } from '../radio/session';
import { sessions } from '../radio/sessions';
import { onboard } from '../train/onboard';
import { hasOption } from '../train/settings';
import { trainData } from '../train/train-data';
import { modeTerms } from './mode-terms';

@unmanaged
class Mission {
  driverId: i32;
  runningNumber: i32;
  /** Rises with each change of the number. */
  runningNumberEdition: i32;
  /** Bit p is set once the `Prompt` p is answered. */
  private answered: i32;
  /** The RBC has been asked for SH. */
  wantsShunting: bool;

  powerOn(): void {
    zero<Mission>(this);
  }

  /** Asks for everything again. What was entered is kept as a proposal. */
  begin(): void {
    this.answered = 0;
    this.wantsShunting = false;
  }

  answer(prompt: Prompt): void {
    this.answered |= 1 << prompt;
  }

  isAnswered(prompt: Prompt): bool {
    return ((this.answered >> prompt) & 1) != 0;
  }

  get hasOrientation(): bool {
    return !hasOption(EtcsOption.SingleCab) || this.isAnswered(Prompt.Orientation);
  }

  /** Enough for SH and NL. */
  get isIdentified(): bool {
    return this.hasOrientation && this.isAnswered(Prompt.DriverId) && this.isAnswered(Prompt.Level);
  }

  get isComplete(): bool {
    return this.isIdentified && trainData.isValid && this.isAnswered(Prompt.RunningNumber);
  }

  get prompt(): Prompt {
    if (modes.current != Mode.SB && modes.current != Mode.PT) {
      return trainData.isProposing ? Prompt.TrainData : Prompt.None;
    }
    if (!this.hasOrientation) return Prompt.Orientation;
    if (!this.isAnswered(Prompt.DriverId)) return Prompt.DriverId;
    if (!this.isAnswered(Prompt.Level)) return Prompt.Level;
    const isByRadio = onboard.level == Level.L2;
    if (isByRadio && sessions.withRole(Role.Supervising) == null) return Prompt.Rbc;
    if (!trainData.isValid || trainData.isProposing) return Prompt.TrainData;
    if (!this.isAnswered(Prompt.RunningNumber)) return Prompt.RunningNumber;
    if (modeTerms.offered != Mode.NP) return Prompt.None;
    return isByRadio && !this.mayAskRbc ? Prompt.Waiting : Prompt.Start;
  }

  private get mayAskRbc(): bool {
    const session = sessions.current;
    if (session == null || session.awaitsTrainDataAnswer || (session.due & Due.TrainData) != 0) return false;
    const hasAsked = this.wantsShunting || (reports.requestReasons & RequestReason.Start) != 0;
    return !hasAsked && (modes.current != Mode.PT || modeTerms.isTripExitRecognised);
  }

  start(): void {
    if (onboard.level == Level.L2) reports.request(RequestReason.Start);
    else modeTerms.offerStart();
  }

  setDriverId(id: i32): void {
    this.driverId = id;
    this.answer(Prompt.DriverId);
  }

  setRunningNumber(value: i32): void {
    this.runningNumber = value;
    this.runningNumberEdition++;
    this.answer(Prompt.RunningNumber);
    sessions.sendToAll(Due.PositionReport);
    record(EventKind.Driver, EtcsReason.RunningNumber, value);
  }

  /** Packet 140: up to eight decimal digits, filled with F. */
  readRunningNumber(): void {
    let value = 0;
    let digits = readWord();
    for (let left = 8; left > 0 && digits >> 28 <= 9; left--) {
      value = value * 10 + <i32>(digits >> 28);
      digits = (digits << 4) | 15;
    }
    incoming.expect(digits == u32.MAX_VALUE && value != 0);
    if (incoming.isApplying && value != trainRunningNumber()) this.setRunningNumber(value);
  }

  /** False if there is no RBC to ask. */
  askRbcForShunting(): bool {
    const session = sessions.current;
    if (session != null) session.due |= Due.ShuntingRequest;
    this.wantsShunting = session != null;
    return this.wantsShunting;
  }

  noteShuntingAnswer(): void {
    this.wantsShunting = false;
  }
}

export const mission = changetype<Mission>(memory.data(offsetof<Mission>()));

/** CCS-032: the one number that the RBC and the cab radio both get. Zero until it is entered. */
export function trainRunningNumber(): i32 {
  return mission.isAnswered(Prompt.RunningNumber) ? mission.runningNumber : 0;
}
