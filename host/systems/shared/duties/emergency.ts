// What the radio must impose, from the true state of the network and the keys that the driver pressed (RFI annex 3).
import { Cab, InputMessage, Mode, OutputMessage } from '../../../generated/frames.js';
import { CallKind, EMERGENCY_LIMIT_KMH, NO_RADIO_LIMIT, RadioDisplay, RadioKey } from '../../../generated/radio.js';
import type { Watcher } from '../../../judge/duty.js';
import type { Witness } from '../../../judge/witness.js';
import type { Message } from '../../../protocol/frames/messages.js';
import type { ScenarioEvent } from '../../../railway/scenario.js';
import type { OneToOne } from '../../../simulator/radio/mobile.js';
import type { GroupCall } from '../../../simulator/radio/network.js';
import type { Scene } from '../../../simulator/radio/scene.js';
import type { RunEvent } from '../../../simulator/world.js';
import { CRAWL_MS, SURE_REST_S } from './circumstances.js';

const RESTART_KEYS: readonly number[] = [RadioKey.RestartOrder, RadioKey.ReadBack, RadioKey.ControlNumber];

export class Emergency implements Watcher {
  /** What the panel shows: its limit, and its `RadioLamp` bits. */
  shownKmh = Infinity;
  lamps = 0;
  /** An emergency has begun for this train, and nobody has ended it. */
  isLimited = false;
  stop: 'none' | 'own-call' | 'ordered' | 'held' = 'none';
  /** The driver's emergency call has not got through yet. */
  isCalling = false;
  /** Since when the radio has had power, a cab, one area and a sound modem; Infinity while it lacks one. */
  soundSinceS = Infinity;
  /** The open emergency call of the train's area. */
  call: GroupCall | undefined;
  private showsEmergencyCall = false;
  /** The call with one party that was in progress when the driver pressed the key, or when the power failed. */
  private earlierCall: OneToOne | undefined;
  private mayEnd = false;
  private mayRestart = false;
  private restartSteps = 0;
  private joined: GroupCall | undefined;
  /** Those that were open in the train's area while the panel showed their limit. */
  private readonly alerts = new Set<GroupCall>();

  constructor(private readonly witness: Witness, readonly scene: Scene) {}

  get limitKmh(): number {
    if (this.stop === 'ordered' || this.stop === 'held') return 0;
    return this.isLimited ? EMERGENCY_LIMIT_KMH : Infinity;
  }

  get isWithController(): boolean {
    const { modem: { mobile: { call } }, network: { plan } } = this.scene;
    const number = call?.number ?? '';
    const isController = number === plan.controller_number || number.startsWith(plan.controller_prefix || 'none');
    return isController || this.joined !== undefined;
  }

  /** The tries of the driver's call wait for a call with the controller, but only for one that began after them. */
  get mayPauseCalling(): boolean {
    return this.isWithController && this.scene.modem.mobile.call !== this.earlierCall;
  }

  private press(key: number): void {
    if (key === RadioKey.Emergency) {
      [this.isLimited, this.mayEnd, this.isCalling] = [true, false, true];
      this.earlierCall = this.scene.modem.mobile.call;
      if (this.stop === 'none') this.stop = 'own-call';
    }
    if (key === RadioKey.StopOrder) [this.stop, this.mayRestart] = [this.stop === 'held' ? 'held' : 'ordered', false];
    if (key === RadioKey.EmergencyEnded && this.isWithController) this.mayEnd = true;
    if (!RESTART_KEYS.includes(key)) return;
    // I.3 and III.7: each step of the authorisation in its turn, at rest and in a call with the controller.
    const isValid = this.isWithController && this.witness.world.train.speedMs < CRAWL_MS;
    if (isValid && key === RESTART_KEYS[this.restartSteps]) this.restartSteps++;
    if (this.restartSteps === RESTART_KEYS.length) [this.restartSteps, this.mayRestart] = [0, true];
  }

  onInputMessage({ type, channel, payload }: Message): void {
    const { occupied } = this.witness.world.cabs;
    if (type === InputMessage.RadioKeys && channel === occupied && occupied !== Cab.None) {
      for (const key of payload) this.press(key);
    }
  }

  onOutputMessage({ type, payload }: Message): void {
    if (type !== OutputMessage.RadioDisplay) return;
    const { limitKmh, lamps, call } = RadioDisplay.over(payload);
    this.showsEmergencyCall = call === CallKind.Emergency;
    [this.shownKmh, this.lamps] = [limitKmh === NO_RADIO_LIMIT ? Infinity : limitKmh, lamps];
  }

  /** A unit may hold the train after a shorter stop than the judge is sure of. It must then keep it held. */
  onUnitEvent({ event, reason }: RunEvent): void {
    const holds = event === 'radio' && reason === 'restart-not-authorised';
    if (holds && this.stop !== 'none' && this.witness.world.train.speedMs < CRAWL_MS) this.stop = 'held';
  }

  onScenarioEvent({ radio }: ScenarioEvent): void {
    if ((typeof radio === 'string' ? radio : radio?.what) === 'modem-restart') this.soundSinceS = Infinity;
  }

  onMode(mode: number): void {
    if (mode !== Mode.NP) return;
    [this.shownKmh, this.lamps, this.showsEmergencyCall] = [Infinity, 0, false];
    this.earlierCall = this.scene.modem.mobile.call;
  }

  private followCalls(): void {
    const { network, modem: { mobile } } = this.scene;
    // III.6: the controller closes the call that the train is in, and no other one has alerted it. He cannot have
    // meant a call of the driver's that has not reached him.
    if (this.joined?.isOpen === false) {
      this.mayEnd ||= this.alerts.delete(this.joined) && this.alerts.size === 0 && !this.isCalling;
    }
    this.joined = mobile.group && network.isEmergency(mobile.group) ? mobile.group : undefined;
    this.call = network.calls.length === 0 || mobile.isRoaming ? undefined :
      network.find(mobile.area, network.plan.emergency_group);
    if (this.joined) this.isCalling = false;
    // The radio does not know at once of a call that its modem joined by itself. `emergency-heard` times that.
    const knowsOfJoining = this.joined !== undefined && (this.joined !== mobile.unrung || this.showsEmergencyCall);
    const hasNoticed = knowsOfJoining || (!this.isLimited && this.shownKmh === EMERGENCY_LIMIT_KMH);
    if (!this.call || !hasNoticed || this.alerts.has(this.call)) return;
    // A unit cannot tell a new call from an earlier one in the same area.
    for (const earlier of this.alerts) if (earlier.area === this.call.area) this.alerts.delete(earlier);
    this.alerts.add(this.call);
    [this.isLimited, this.mayEnd] = [true, false];
  }

  private followEnds(): void {
    if (this.stop !== 'none' && this.witness.restS > SURE_REST_S) this.stop = 'held';
    if (this.mayRestart) [this.stop, this.mayRestart] = ['none', false];
    if (!this.mayEnd) return;
    [this.isLimited, this.isCalling, this.mayEnd] = [false, false, false];
    this.alerts.clear();
    if (this.stop === 'own-call') this.stop = 'none';
  }

  check(): void {
    const { mode, world: { timeS, cabs } } = this.witness;
    const { faults: { silent, errors, noise }, mobile } = this.scene.modem;
    const isSound = mode !== Mode.NP && cabs.occupied !== Cab.None && mobile.area !== undefined && !mobile.isRoaming &&
      timeS >= Math.max(silent, errors, noise);
    this.soundSinceS = isSound ? Math.min(this.soundSinceS, timeS) : Infinity;
    if (cabs.occupied === Cab.None) this.isCalling = false;
    this.followCalls();
    this.followEnds();
  }
}
