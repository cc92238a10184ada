// The end of the authority that the unit must hold, as its last line data gave it (8.2, 8.3, 18.12).
import { Mode } from '../../../../generated/frames.js';
import { IDLE, type Idle, type Watcher } from '../../../../judge/duty.js';
import type { GroupPassage, LoopHearing } from '../../../../judge/passages.js';
import type { Witness } from '../../../../judge/witness.js';
import type { Magnets } from './magnets.js';
import { Said, readingOf } from './reading.js';
import { BALISE_GAP_M } from './terms.js';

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
  /** The authority reaches at least this far. */
  reachM = -Infinity;
  private mayHaveStopped = false;

  constructor(private readonly witness: Witness, magnets: Magnets) {
    magnets.listeners.push(({ meaning }) => {
      const isAtSignal = witness.world.train.alongM > (this.end?.atM ?? Infinity) - BALISE_GAP_M;
      if (meaning === 'clear' && isAtSignal && witness.mode === Mode.UN) this.forget();
    });
  }

  private forget(): void {
    [this.end, this.reachM] = [undefined, -Infinity];
  }

  onGroup(passage: GroupPassage): void {
    const { mode, isBraking } = this.witness;
    const reading = readingOf(this.witness, passage);
    if (reading.isConfusing || reading.hasAuthority || reading.is('basic') || isBraking) this.forget();
    const isHeld = (mode === Mode.FS || mode === Mode.UN) && !isBraking && passage.isForwards;
    if (!reading.isBinding || !reading.hasAuthority || reading.is('infill') || !isHeld) return;
    const stop = {
      approachKmh: reading.kmh('V_APPROACH'), release: reading.number('M_RELEASE'),
      zoneM: reading.number('L_RELEASE'), releaseKmh: reading.kmh('V_RELEASE'),
    };
    const atM = reading.originM + reading.number('L_AUTHORITY');
    this.reachM = atM;
    this.end = reading.number('Q_SIGNAL') ? { atM, stop } : { atM, targetKmh: reading.kmh('V_TARGET') };
  }

  onLoop({ telegram }: LoopHearing): void {
    const waits = this.end?.stop?.release === RELEASE.afterStop && !this.mayHaveStopped;
    const said = new Said(telegram.packets);
    if (!said.hasAuthority) return;
    if (said.isStop) this.reachM = -Infinity;
    else if (!waits) this.end = undefined;
  }

  onMode(): void {
    if (this.witness.passages.latest?.endedS !== this.witness.world.timeS) this.forget();
  }

  onBrake(): void {
    if (this.witness.mode === Mode.UN) this.forget();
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
