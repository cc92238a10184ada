// The end of the authority that the unit must hold, as its last line data gave it (8.2, 8.3, 18.12).
import { Mode } from '../../../../generated/frames.js';
import { IDLE, type Idle, type Watcher } from '../../../../judge/duty.js';
import type { GroupPassage, LoopHearing } from '../../../../judge/passages.js';
import type { Witness } from '../../../../judge/witness.js';
import { Said, readingOf } from './reading.js';

export const RELEASE = { manual: 1, atOnce: 2, afterStop: 3 };
/** A unit may take a train to stand that crawls as slowly as this. */
const CRAWL_MS = 0.2;

export interface End {
  /** Along the route. */
  atM: number;
  /** Left out at a signal at stop. */
  targetKmh?: number;
  /** Left out unless a signal at stop stands there. */
  stop?: { approachKmh: number; release: number; zoneM: number; releaseKmh: number };
}

export class Authority implements Watcher {
  /** Left out while the unit has none, or may have taken a further one by infill. */
  end: End | undefined;
  private mayHaveStopped = false;

  constructor(private readonly witness: Witness) {}

  onGroup(passage: GroupPassage): void {
    const { mode, isBraking } = this.witness;
    const reading = readingOf(this.witness, passage);
    if (reading.isConfusing || reading.hasAuthority || reading.is('basic') || isBraking) this.end = undefined;
    const isHeld = (mode === Mode.FS || mode === Mode.UN) && !isBraking && passage.isForwards;
    if (!reading.isBinding || !reading.hasAuthority || reading.is('infill') || !isHeld) return;
    const stop = {
      approachKmh: reading.kmh('V_APPROACH'), release: reading.number('M_RELEASE'),
      zoneM: reading.number('L_RELEASE'), releaseKmh: reading.kmh('V_RELEASE'),
    };
    const atM = reading.originM + reading.number('L_AUTHORITY');
    this.end = reading.number('Q_SIGNAL') ? { atM, stop } : { atM, targetKmh: reading.kmh('V_TARGET') };
  }

  onLoop({ telegram }: LoopHearing): void {
    const waits = this.end?.stop?.release === RELEASE.afterStop && !this.mayHaveStopped;
    if (this.end && !waits && !new Said(telegram.packets).isStop) this.end = undefined;
  }

  onMode(): void {
    if (this.witness.passages.latest?.endedS !== this.witness.world.timeS) this.end = undefined;
  }

  onBrake(): void {
    if (this.witness.mode === Mode.UN) this.end = undefined;
  }

  check(): Idle {
    const { end } = this;
    // 8.3: under point supervision the curve ends at its signal.
    if (end && this.witness.mode === Mode.UN && !(this.witness.nearFrontM < end.atM)) this.end = undefined;
    if (end?.stop?.release !== RELEASE.afterStop) return this.witness.mode === Mode.UN ? undefined : IDLE;
    const { alongM, speedMs } = this.witness.world.train;
    this.mayHaveStopped = alongM >= end.atM - end.stop.zoneM && (this.mayHaveStopped || speedMs < CRAWL_MS);
  }
}
