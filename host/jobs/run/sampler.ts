// Takes a sample of a run about every 0.1 s and at every event, with the speeds of the four curves.
import { mmSToKmh } from '../../base/units.js';
import { NO_GROUP, Output } from '../../generated/frames.js';
import { Curve } from '../../generated/supervision.js';
import { displayText } from '../../protocol/frames/output.js';
import type { Observer, Simulation } from '../../simulator/simulation.js';
import { UnitFailure } from '../../simulator/target.js';
import type { Moment, RunEvent } from '../../simulator/world.js';
import { NodeTarget } from '../../targets/node.js';

const SAMPLE_PERIOD_S = 0.1;
const CURVES = [Curve.Permitted, Curve.Warning, Curve.Service, Curve.Emergency];

export interface Sample {
  moment: Moment;
  /** 1 while the train moves up, -1 while it moves down, 0 at rest. */
  heading: number;
  facing: 1 | -1;
  /** In the order of `Curve`; undefined where no speed is supervised. */
  curvesKmh: (number | undefined)[];
  /** Where the unit takes the front to be, from its reference group. */
  estimate?: { group: number; frontM: number; minM: number; maxM: number };
  isServiceBrakeOn: boolean;
  isEmergencyBrakeOn: boolean;
  isTractionCut: boolean;
  display: string;
  events: readonly RunEvent[];
}

/** Reads the curves from a second unit that gets the same input frames, so it works on any target and disturbs none. */
export class Sampler implements Observer {
  private readonly mirror: NodeTarget;
  private isMirrorSound = true;
  private period = -1;
  private eventCount = 0;
  private unsampled: Simulation | undefined;

  constructor(
    product: string,
    private readonly take: (sample: Sample) => void,
  ) {
    this.mirror = new NodeTarget(product);
  }

  onInput(frame: Uint8Array): void {
    this.mirror.input.set(frame);
    try {
      this.mirror.step();
      this.isMirrorSound = true;
    } catch (error) {
      if (!(error instanceof UnitFailure)) throw error;
      this.isMirrorSound = false;
    }
  }

  onCycle(simulation: Simulation): void {
    const { timeS, events } = simulation.world;
    const period = Math.floor(timeS / SAMPLE_PERIOD_S + 1e-6);
    this.unsampled = simulation;
    if (period === this.period && events.length === this.eventCount) return;
    this.period = period;
    this.finish();
  }

  /** Samples the last cycle, unless that has been done. */
  finish(): void {
    if (this.unsampled) this.take(this.sample(this.unsampled));
    this.unsampled = undefined;
  }

  private sample({ world, moment, hasUnitFailed }: Simulation): Sample {
    const { output, train } = world;
    const isRunning = world.isPowered && !hasUnitFailed && this.isMirrorSound;
    const events = world.events.slice(this.eventCount);
    this.eventCount = world.events.length;
    return {
      moment,
      heading: Math.sign(train.velocityMs),
      facing: train.facing,
      curvesKmh: CURVES.map((curve) => (isRunning ? this.mirror.inspectCurve(curve) : -1)).map((mmS) =>
        mmS < 0 ? undefined : mmSToKmh(mmS),
      ),
      estimate:
        isRunning && output.referenceGroup !== NO_GROUP
          ? {
              group: output.referenceGroup,
              frontM: output.frontMm / 1000,
              minM: output.frontMinMm / 1000,
              maxM: output.frontMaxMm / 1000,
            }
          : undefined,
      isServiceBrakeOn: (output.outputs & Output.ServiceReleased) === 0,
      isEmergencyBrakeOn: (output.outputs & Output.EmergencyReleased) === 0,
      isTractionCut: (output.outputs & Output.TractionAllowed) === 0,
      display: displayText(output),
      events,
    };
  }
}
