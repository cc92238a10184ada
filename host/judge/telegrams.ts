// A corrupt telegram is never accepted: the unit takes neither its position nor a release from one, and it never names
// a group that it has not passed.
import { NO_GROUP } from '../generated/frames.js';
import type { RunEvent } from '../simulator/world.js';
import type { Checker, Watch } from './checker.js';

export class Telegrams implements Checker {
  private isLoopWhole = false;

  constructor(private readonly watch: Watch) {}

  private report(rule: string, message: string): void {
    this.watch.findings.report('telegram', rule, () => message);
  }

  onLoop(_id: number, isWhole: boolean): void {
    this.isLoopWhole = isWhole;
  }

  onUnitEvent({ event, reason, detail }: RunEvent): void {
    if (reason === 'loop-release' && !this.isLoopWhole) {
      this.report('loop', 'the unit took a release from a corrupt loop telegram');
    }
    if (event === 'balise-group' && !this.watch.passages.over(detail)) {
      this.report('invented', `the unit read group ${detail}, which it had not passed`);
    }
  }

  onReference(id: number): void {
    const passage = this.watch.passages.over(id);
    if (id === NO_GROUP || (passage?.isWhole && !passage.isForeign)) return;
    const flaw = passage?.isForeign ? 'has a foreign packet 44' : 'did not arrive whole';
    this.report('group', `the unit accepted group ${id}, which ${flaw}`);
  }
}
