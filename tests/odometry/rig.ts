// Drives the firmware's odometer with simulated wheels, and checks every cycle against the true motion.
import { Random } from '../../host/base/random.js';
import { Fitted, VehicleSettings } from '../../host/generated/configuration.js';
import { LogRecord, REASON_WORDS } from '../../host/generated/events.js';
import { Contact, InputFrame, OutputFrame } from '../../host/generated/frames.js';
import { outputMessages } from '../../host/protocol/frames/output.js';
import { Wheels } from '../../host/simulator/wheels.js';
import { compile } from '../../tools/firmware/compile.js';

const budget = { moduleBytes: 16384, stateBytes: 8192 };
const { release } = await compile({ entry: 'tests/firmware/odometer-entry.ts', budget });
const module = new WebAssembly.Module(release);

export const TRACTION_MS2 = 1;
export const BRAKE_MS2 = 1.2;

const DEFAULTS = {
  cycleUs: 20_000, jitter: 0, pulsesPerTurn: 200, hasRack: false, speedMS: 0, errorsPercent: [0, 0], seed: 1,
  // Both wrap within the first seconds of every run.
  startUs: 2 ** 32 - 3_000_000, startCount: 2 ** 32 - 500,
};

export class Rig {
  positionM = 0;
  events = [];
  /** The first promise of the odometer that was broken. */
  violation = undefined;
  mostOutsideMm = 0;
  checksSpeed = true;
  // The tightest that any earlier fix binds the present: see `checkPosition`.
  #leastAheadMm = Infinity;
  #leastBehindMm = Infinity;

  constructor(options = {}) {
    this.options = { ...DEFAULTS, ...options };
    const { pulsesPerTurn, startCount, startUs, errorsPercent, speedMS, seed } = this.options;
    this.unit = new WebAssembly.Instance(module).exports;
    this.view = new DataView(this.unit.memory.buffer);
    this.input = new InputFrame(this.view, this.unit.inputAddress());
    this.output = new OutputFrame(this.view, this.unit.outputAddress());
    this.readings = [this.input.wheels(0), this.input.wheels(1)];
    this.random = new Random(seed, 7);
    this.wheels = options.wheels ?? new Wheels({ diameterMm: 810, pulsesPerTurn, startCount });
    if (!options.wheels) errorsPercent.forEach((percent, sensor) => this.wheels.setDiameterError(percent, sensor));
    this.pulseM = (Math.PI * 0.81) / pulsesPerTurn;
    this.speedMS = speedMS;
    this.timeUs = startUs;
    this.#configure();
    this.step(true);
  }

  get timeS() { return (this.timeUs - this.options.startUs) / 1e6; }
  get now() { return this.fix(this.unit.now()); }
  get reasons() { return this.events.map(({ reason }) => reason); }

  fix(address) {
    const field = (offset) => this.view.getInt32(address + offset + 4, true) * 2 ** 32 +
      this.view.getUint32(address + offset, true);
    return { distanceMm: field(0), towardsAMm: field(8), towardsBMm: field(16) };
  }

  #configure() {
    const vehicle = new VehicleSettings(this.view, this.unit.vehicleAddress());
    Object.assign(vehicle, {
      cycleUs: this.options.cycleUs, tractionUmS2: TRACTION_MS2 * 1e6, brakeModelCount: 1,
      hasRack: Number(this.options.hasRack), fitted: this.options.hasContacts ? Fitted.Braking | Fitted.Traction : 0,
    });
    vehicle.brakeModels(0).emergency.stepCount = 1;
    vehicle.brakeModels(0).emergency.steps(0).decelerationUmS2 = BRAKE_MS2 * 1e6;
    for (const sensor of [0, 1]) vehicle.wheels(sensor).pulseNm = Math.round(this.pulseM * 1e9);
  }

  setEffort({ isBraking, isPulling }) {
    this.input.contacts = (isBraking ? Contact.Braking : 0) | (isPulling ? Contact.Traction : 0);
    return this;
  }

  step(isPowerOn = false) {
    this.input.timeUs = this.timeUs >>> 0;
    this.wheels.write(this.readings);
    this.unit.step(isPowerOn);
    for (const { payload } of outputMessages(this.output)) {
      const { reason, detail } = LogRecord.over(payload);
      this.events.push({ reason: REASON_WORDS[reason], detail, timeS: this.timeS });
    }
  }

  /** Runs one cycle in which the signed speed changes at this rate; a train that reaches rest stays there. */
  cycle(accelerationMS2) {
    const { cycleUs, jitter } = this.options;
    const elapsedUs = Math.round(cycleUs * (1 + this.random.between(-jitter, jitter)));
    const instantUs = this.timeUs + this.random.integer(0, elapsedUs);
    const endUs = this.timeUs + elapsedUs;
    this.#move(accelerationMS2, Math.round((this.timeUs + instantUs) / 2));
    this.#move(accelerationMS2, instantUs);
    const instantM = this.positionM;
    this.midCycle?.();
    this.#move(accelerationMS2, Math.round((instantUs + endUs) / 2));
    this.#move(accelerationMS2, endUs);
    this.step();
    this.#checkPosition(this.fix(this.unit.fixAt(instantUs >>> 0)), instantM);
    this.#checkPosition(this.now, this.positionM);
    if (this.checksSpeed) this.#checkSpeed();
  }

  run(seconds, accelerationMS2 = 0, eachCycle = undefined) {
    for (const endS = this.timeS + seconds; this.timeS < endS;) {
      this.cycle(accelerationMS2);
      eachCycle?.();
    }
    return this;
  }

  #move(accelerationMS2, toUs) {
    let seconds = (toUs - this.timeUs) / 1e6;
    let endMS = this.speedMS + accelerationMS2 * seconds;
    if (accelerationMS2 * this.heading < 0 && endMS * this.heading <= 0) {
      seconds = Math.abs(this.speedMS / accelerationMS2);
      endMS = 0;
    }
    const distanceM = ((this.speedMS + endMS) / 2) * seconds;
    this.wheels.roll(distanceM, this.timeUs, toUs);
    this.positionM += distanceM;
    this.speedMS = endMS;
    this.timeUs = toUs;
  }

  /** The way that the train goes when it starts. */
  get heading() { return Math.sign(this.speedMS) || this.options.heading || 1; }

  #fail(what) { this.violation ??= `${what} at ${this.timeS.toFixed(3)} s and ${this.speedMS.toFixed(3)} m/s`; }

  /** The promise of fix.ts, between this fix and every earlier one. */
  #checkPosition({ distanceMm, towardsAMm, towardsBMm }, trueM) {
    const aheadMm = trueM * 1000 - distanceMm - towardsAMm;
    const behindMm = distanceMm - towardsBMm - trueM * 1000;
    const unsettledMm = this.unit.unsettledMm() * this.unit.direction();
    const outsideMm = Math.max(
      aheadMm - this.#leastAheadMm - Math.max(0, unsettledMm),
      behindMm - this.#leastBehindMm + Math.min(0, unsettledMm),
    ) - this.unit.resolutionMm();
    this.mostOutsideMm = Math.max(this.mostOutsideMm, outsideMm);
    if (outsideMm > 0) this.#fail(`position ${outsideMm.toFixed(0)} mm outside`);
    this.#leastAheadMm = Math.min(this.#leastAheadMm, aheadMm);
    this.#leastBehindMm = Math.min(this.#leastBehindMm, behindMm);
  }

  #checkSpeed() {
    const trueMS = Math.abs(this.speedMS);
    // What 5 m/s² gives within two pulses.
    if (trueMS ** 2 <= 20 * this.pulseM) return;
    if (this.unit.isStandstill()) this.#fail('standstill');
    // Until both sensors have given two edges after power-on, the speed is a count.
    if (this.timeS < (3 * this.options.cycleUs) / 1e6 + (3 * this.pulseM) / trueMS) return;
    if (this.unit.maxSpeedMmS() < trueMS * 1000) this.#fail(`maximum speed ${this.unit.maxSpeedMmS()} mm/s`);
    if (this.unit.direction() !== this.heading) this.#fail('wrong direction');
  }
}
