// What the desk shows of the code and of an exclusion. Duties see to it that each has its cause.
import { Contact, Key, Lamp } from '../../../generated/frames.js';
import { RscCode } from '../../../generated/italy.js';
import type { Watcher } from '../../../judge/duty.js';
import type { Witness } from '../../../judge/witness.js';
import { shownCode } from '../display/code-lamps.js';
import { CODE_NAMES } from '../model/keys.js';
import { RUNNING_MODES } from './terms.js';

export class Desk implements Watcher {
  /** An `RscCode`, now and in the cycle before; none while RSC is off. */
  code: number | undefined;
  codeBefore: number | undefined;
  exclusion: 'signal' | 'stretch' | 'failure' | 'uncaused' | undefined;
  private lamps = 0;

  constructor(private readonly witness: Witness) {}

  get hasCode(): boolean {
    return (this.code ?? RscCode.Absent) !== RscCode.Absent;
  }

  get isExcludedByOrder(): boolean {
    return this.exclusion === 'signal' || this.exclusion === 'stretch';
  }

  /** The unit must heed the points. */
  get isProtecting(): boolean {
    const { mode, modeBefore, world: { cabs, output } } = this.witness;
    return RUNNING_MODES.includes(mode) && RUNNING_MODES.includes(modeBefore) && this.exclusion === undefined &&
      !(output.lamps & Lamp.Excluded) && !cabs.isClosed(Contact.ProtectionFailed);
  }

  private get cause(): Desk['exclusion'] {
    const { keys, world: { cabs } } = this.witness;
    if (cabs.isClosed(Contact.ProtectionFailed)) return 'failure';
    return keys & Key.ExcludeStretch ? 'stretch' : keys & Key.ExcludeSignal ? 'signal' : 'uncaused';
  }

  check(): void {
    const { output: { lamps }, cabs } = this.witness.world;
    this.codeBefore = this.code;
    if (this.exclusion && cabs.isClosed(Contact.ProtectionFailed)) this.exclusion = 'failure';
    if (lamps === this.lamps) return;
    this.lamps = lamps;
    const shown = shownCode(lamps);
    this.code = shown && CODE_NAMES.indexOf(shown);
    this.exclusion = lamps & Lamp.Excluded ? (this.exclusion ?? this.cause) : undefined;
  }
}
