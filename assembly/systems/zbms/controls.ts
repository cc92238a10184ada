// The driver's keys. The display is not trusted, so the unit checks each of them (17.3, 17.10.1).
import { Reason } from '../../generated/events';
import { Key, Lamp, Mode } from '../../generated/frames';
import { ZbmsReason } from '../../generated/zbms';
import { keys } from '../../io/input';
import { output } from '../../io/output';
import { odometer } from '../../odometry/odometer';
import { reactions } from '../../supervision/reactions';
import { cabs } from '../../unit/cabs';
import { modes } from '../../unit/mode-machine';
import { faults } from './faults';
import { release } from './release';
import { LEADING } from './requests';
import { shunting } from './shunting';
import { Question, trainData } from './train-data';
import { warnings } from './warnings';

const ZBMS_KEYS = 0xff;

function isAtRestOrRefused(): bool {
  if (!odometer.isStandstill) faults.refuseKey(ZbmsReason.NotAtRest);
  return odometer.isStandstill;
}

@unmanaged
class Controls {
  /** Reset was pressed, and Enter will release the emergency brake (18.11.3). */
  private isResetArmed: bool;

  forget(): void {
    this.isResetArmed = false;
  }

  read(): void {
    keys.read(cabs.active);
    if (!odometer.isStandstill || !modes.isIn(LEADING) || modes.current == Mode.SH) trainData.abandon();
    if (!odometer.isStandstill || modes.current == Mode.SL) this.isResetArmed = false;
    if (modes.current == Mode.SB && odometer.isStandstill && trainData.question == Question.None) trainData.open();

    const key = keys.pressed & ZBMS_KEYS;
    if (key == 0) return;
    if (popcnt(key) > 1) faults.refuseKey(ZbmsReason.SeveralKeys);
    else if (key == Key.Enter) this.pressEnter();
    else if (key == Key.Reset) this.pressReset();
    else if (key == Key.Acknowledge) this.pressAcknowledge();
    else if (!modes.isIn(LEADING)) faults.refuseKey(ZbmsReason.NotInThisMode);
    else if (key == Key.Test) this.pressTest();
    else if (key == Key.Shunting) shunting.pressShuntingKey();
    else if (key == Key.Release) release.pressReleaseKey();
    else this.pressArrow(key == Key.Up);
  }

  private pressEnter(): void {
    if (this.isResetArmed) reactions.releaseEmergencyBrake(Reason.BrakeReset);
    else if (warnings.isPending) warnings.acknowledge();
    else if (faults.needsAcknowledgement) faults.acknowledge();
    else if (trainData.question != Question.None) trainData.enter();
    else faults.refuseKey(ZbmsReason.NothingToConfirm);
    this.isResetArmed = false;
  }

  private pressReset(): void {
    if (!reactions.isEmergencyBraking) faults.refuseKey(ZbmsReason.NothingToConfirm);
    else this.isResetArmed = isAtRestOrRefused();
  }

  private pressAcknowledge(): void {
    if (warnings.isPending) warnings.acknowledge();
    else faults.refuseKey(ZbmsReason.NothingToConfirm);
  }

  /** 18.15 */
  private pressTest(): void {
    if (isAtRestOrRefused()) reactions.applyEmergencyBrake(Reason.BrakeTest);
  }

  private pressArrow(isUp: bool): void {
    if (modes.current == Mode.SH) shunting.chooseOpenLine(isUp);
    else if (trainData.question != Question.None) trainData.change(isUp ? 1 : -1);
    else if (isAtRestOrRefused()) trainData.open();
  }

  writeOutputs(): void {
    const awaitsEnter = this.isResetArmed || trainData.question != Question.None;
    if (awaitsEnter || (keys.held & Key.Enter) != 0) output.lamps |= Lamp.Enter;
  }
}

export const controls = changetype<Controls>(memory.data(offsetof<Controls>()));
