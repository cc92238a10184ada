// Keeps a drive in step with the wall clock. The unit's clock is the simulator's, so a busy host makes no late cycle.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Scenario } from '../../railway/scenario.js';
import type { Target } from '../../simulator/target.js';
import { Drive } from './drive.js';

const TICK_MS = 10;
/** After this much work the sockets get their turn, however far a slow target lags. */
const MAX_WORK_MS = 30;
/** Wall time that is lost beyond this is not made up for. */
const MAX_LAG_S = 0.25;

export class Pacer {
  drive: Drive;
  /** Simulated seconds in each real one. */
  rate = 1;
  isPaused = false;
  /** Simulated time that has yet to be run. */
  private owedS = 0;
  private wantsRestart = false;
  private isStopped = false;

  constructor(readonly scenario: Scenario, private readonly target: Target) {
    this.drive = new Drive(scenario, target);
  }

  /** Takes effect between two cycles. */
  restart(): void {
    this.wantsRestart = true;
  }

  stop(): void {
    this.isStopped = true;
  }

  /** In a pause, only the cycles run that an input needs to show its effect. */
  private async catchUp(elapsedS: number): Promise<void> {
    const { drive } = this;
    const untilMs = performance.now() + MAX_WORK_MS;
    const dueS = drive.timeS + Math.min(this.owedS + elapsedS * this.rate, MAX_LAG_S * this.rate);
    const isDue = (): boolean => (this.isPaused ? drive.isInputWaiting : drive.timeS < dueS);
    while (drive.ending === undefined && isDue() && performance.now() < untilMs) await drive.cycle();
    this.owedS = this.isPaused || drive.ending !== undefined ? 0 : dueS - drive.timeS;
  }

  /** Runs until `stop`. `publish` is called between cycles, when the drive's state is whole. */
  async run(publish: () => void): Promise<void> {
    let lastMs = performance.now();
    while (!this.isStopped) {
      if (this.wantsRestart) {
        this.drive = new Drive(this.scenario, this.target);
        [this.owedS, this.rate, this.isPaused, this.wantsRestart] = [0, 1, false, false];
      }
      const nowMs = performance.now();
      await this.catchUp((nowMs - lastMs) / 1000);
      lastMs = nowMs;
      publish();
      await sleep(this.owedS > 0 ? 0 : TICK_MS);
    }
  }
}
