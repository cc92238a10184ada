// The signals for the juridical recorder (17.7) that no other rule sets.
import { Juridical, Mode } from '../../generated/frames';
import { ZbmsOption } from '../../generated/zbms';
import { clock } from '../../io/clock';
import { output } from '../../io/output';
import { modes } from '../../unit/mode-machine';
import { release } from './release';
import { hasOption } from './settings';

const GROUP_PULSE_MS = 500;

@unmanaged
class Recorder {
  private pulseEndsMs: i64;

  forget(): void {
    this.pulseEndsMs = 0;
  }

  noteGroup(): void {
    this.pulseEndsMs = clock.nowMs + GROUP_PULSE_MS;
  }

  writeOutputs(): void {
    if (modes.current == Mode.SH) output.juridical |= Juridical.Shunting;
    const isSet = hasOption(ZbmsOption.GroupPulse) ? clock.nowMs < this.pulseEndsMs : release.isManual;
    if (isSet) output.juridical |= Juridical.ManualRelease;
  }
}

export const recorder = changetype<Recorder>(memory.data(offsetof<Recorder>(), 8));
