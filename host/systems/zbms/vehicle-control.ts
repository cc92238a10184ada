// The vehicle's own control system, which keeps a vehicle out of track that it is unfit for (ZBMS 7.6, 17.10.2).
// All that it knows of the line comes from the unit's `system-boundary` messages.
import { msToKmh } from '../../base/units.js';
import { BoundaryKind, OutputMessage, SystemBoundary } from '../../generated/frames.js';
import type { Message } from '../../protocol/frames/messages.js';
import { voltage } from '../../railway/fields.js';
import { emergencyStopM } from '../../simulator/trackside/stopping.js';
import { WHEEL_TOLERANCE_PERCENT } from '../../simulator/wheels.js';
import type { World } from '../../simulator/world.js';

const MARGIN_M = 15;
const CHECK_EVERY_S = 0.1;

export class VehicleControl {
  private barrier: { atM: number; facing: number } | undefined;
  private isHolding = false;
  private checksAtS = 0;

  constructor(private readonly world: World) {}

  receive({ type, payload }: Message): void {
    if (type !== OutputMessage.SystemBoundary) return;
    const { kind, voltage: code, distanceMm } = SystemBoundary.over(payload);
    const { train, consist: { vehicle } } = this.world;
    const isFit = kind === BoundaryKind.RackBegins
      ? vehicle.rack !== undefined
      : vehicle.voltages?.some((usable) => usable === voltage.options[code]) ?? true;
    const atM = train.alongM + (distanceMm / 1000) * (1 - WHEEL_TOLERANCE_PERCENT / 100);
    const isNearer = this.barrier?.facing !== train.facing || atM < this.barrier.atM + MARGIN_M;
    if (!isFit && isNearer) this.barrier = { atM, facing: train.facing };
  }

  /** Overrules the driver's lever with the full service brake. */
  act(): void {
    const { barrier, world: { train, route, consist, timeS } } = this;
    if (barrier === undefined) return;
    if (barrier.facing !== train.facing || train.reverser === -1) {
      this.isHolding = false;
    } else if (!this.isHolding && timeS >= this.checksAtS) {
      this.checksAtS = timeS + CHECK_EVERY_S;
      const { service } = consist.adhesionBrakes;
      const byService = { ...consist, adhesionBrakes: { service, emergency: service } };
      const limitM = barrier.atM - MARGIN_M;
      this.isHolding = emergencyStopM(route, byService, train.alongM, limitM, msToKmh(train.speedMs) + 1) >= limitM;
    }
    if (this.isHolding) train.lever = -1;
  }
}
