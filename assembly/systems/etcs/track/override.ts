// Override: passing an end of authority or a stop order with permission (SUBSET-026 5.8).
import { Reason } from '../../../generated/events';
import { Mode } from '../../../generated/frames';
import { clock } from '../../../io/clock';
import { position } from '../../../odometry/position';
import { FAR_MM } from '../../../supervision/kinematics';
import { modes } from '../../../unit/mode-machine';
import { national } from '../train/national-values';
import { onboard } from '../train/onboard';
import { authority, terms } from './authority';

@unmanaged
class Override {
  private endsMs: i64;
  private endsMm: i64;
  /** The end of the authority that the train had; `FAR_MM` for none. */
  private formerEndMm: i64;
  isActive: bool;

  forget(): void {
    this.isActive = false;
    this.formerEndMm = FAR_MM;
  }

  begin(): void {
    this.isActive = true;
    this.endsMs = clock.nowMs + national.overrideMs;
    this.endsMm = position.travelledMm + national.overrideMm;
    if (authority.isHeld) this.formerEndMm = terms.endMm;
    else if (modes.current == Mode.SB || modes.current == Mode.PT) this.formerEndMm = position.frontMm;
  }

  /** Trips the train, unless the override is active. An override passes one stop order and then ends. */
  meetStopOrder(reason: i32, detail: i32 = 0): void {
    if (!this.isActive) onboard.orderTrip(reason, detail);
    // One group may hold several stop orders, so the override lasts to the end of the cycle.
    this.endsMs = clock.nowMs;
    this.formerEndMm = FAR_MM;
  }

  update(): void {
    // In every level the antenna counts, which has yet to read the signal's stop order (5.8.4.1 c).
    const hasPassed = position.antennaMinMm > this.formerEndMm;
    if (modes.current == Mode.SR && hasPassed) this.meetStopOrder(Reason.AuthorityOverrun);
    if (clock.nowMs >= this.endsMs || position.travelledMm > this.endsMm) this.isActive = false;
  }
}

export const overriding = changetype<Override>(memory.data(offsetof<Override>(), 8));
