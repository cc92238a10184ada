// One cycle of the ZBMS unit.
import { ConfigurationHeader } from '../../generated/configuration';
import { Juridical, Mode, System } from '../../generated/frames';
import { output } from '../../io/output';

@unmanaged
export class ZbmsUnit {
  mode: Mode;

  get system(): System {
    return System.Zbms;
  }

  forget(): void {
    this.mode = Mode.SL;
  }

  powerOn(configuration: ConfigurationHeader): bool {
    return configuration.system == System.Zbms;
  }

  step(): void {
    output.mode = this.mode;
  }

  showSystemFault(_reason: i32, _isInputIntact: bool): void {
    output.mode = Mode.SF;
    output.juridical = Juridical.EmergencyBrake;
  }
}

export const unit = changetype<ZbmsUnit>(memory.data(offsetof<ZbmsUnit>()));
