// What the display shows, and what the driver has done at it.
import { EtcsAction, EtcsDisplay, EtcsFlag, EtcsRequest } from '../../../../generated/etcs.js';
import { InputMessage, Key, Mode, OutputMessage } from '../../../../generated/frames.js';
import type { Watcher } from '../../../../judge/duty.js';
import type { Witness } from '../../../../judge/witness.js';
import type { Message } from '../../../../protocol/frames/messages.js';
import type { RunEvent } from '../../../../simulator/world.js';

const ACTIONS_OF_KEYS = [
  [Key.Acknowledge | Key.Reset | Key.Enter, EtcsAction.Acknowledge], [Key.Shunting, EtcsAction.Shunting],
  [Key.Release, EtcsAction.Override],
] as const;
/** The display is sent this often. */
export const DISPLAY_S = 0.3;

export class Desk implements Watcher {
  display = new EtcsDisplay();
  /** A `Level`, and when it last changed. */
  level = 0;
  levelSinceS = 0;
  /** When the display last showed override as active, or the driver last asked for it. */
  private overrideS = -Infinity;
  /** The speed for SR that the driver has entered (4.4.11.1.5). */
  staffKmh: number | undefined;
  private enteredS = -Infinity;
  private readonly values = new Map<number, number>();
  private readonly requestsS = new Map<number, number>();

  constructor(private readonly witness: Witness) {}

  /** When the driver last gave this `EtcsAction`. */
  lastS(action: number): number {
    return this.requestsS.get(action) ?? -Infinity;
  }

  gaveNow(action: number): boolean {
    return this.lastS(action) === this.witness.world.timeS;
  }

  /** The value of a limit for SR that the driver has entered in this cycle, unless the unit refused it. */
  enteredNow(action: number): number | undefined {
    return this.gaveNow(action) && this.enteredS === this.witness.world.timeS ? this.values.get(action) : undefined;
  }

  check(): void {
    this.staffKmh = this.enteredNow(EtcsAction.StaffSpeed) ?? this.staffKmh;
  }

  get showsOverride(): boolean {
    return (this.display.flags & EtcsFlag.Override) !== 0;
  }

  /** 5.8.3.6: no order trips the train then. */
  get mayOverride(): boolean {
    return this.witness.world.timeS - Math.max(this.overrideS, this.lastS(EtcsAction.Override)) <= DISPLAY_S;
  }

  private setLevel(level: number): void {
    if (level !== this.level) [this.level, this.levelSinceS] = [level, this.witness.world.timeS];
  }

  onInputMessage({ type, payload }: Message): void {
    if (type !== InputMessage.EtcsRequest) return;
    const { action, value } = EtcsRequest.over(payload);
    this.requestsS.set(action, this.witness.world.timeS);
    this.values.set(action, value);
  }

  onKeys(pressed: number): void {
    const { timeS } = this.witness.world;
    for (const [keys, action] of ACTIONS_OF_KEYS) if (pressed & keys) this.requestsS.set(action, timeS);
  }

  onOutputMessage({ type, payload }: Message): void {
    if (type !== OutputMessage.EtcsDisplay) return;
    this.display = EtcsDisplay.over(payload);
    this.setLevel(this.display.level);
    if (this.showsOverride) this.overrideS = this.witness.world.timeS;
  }

  onUnitEvent({ event, reason, detail }: RunEvent): void {
    if (event === 'track' && reason === 'level-transition') this.setLevel(detail);
    if (event === 'driver' && reason === 'override') this.staffKmh = undefined;
    if (event === 'driver' && reason === 'staff-limit') this.enteredS = this.witness.world.timeS;
  }

  onMode(mode: number): void {
    this.staffKmh = undefined;
    if (mode === Mode.NP) this.display = new EtcsDisplay();
  }
}
