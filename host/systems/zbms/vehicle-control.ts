// The vehicle's own control system, which keeps a vehicle out of track that it is unfit for (ZBMS 7.6, 17.10.2).
// All that it knows of the line comes from the unit's messages about system boundaries.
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
  /** By the sign of a direction, as distances along its route. */
  private readonly barriersM = new Map<number, number>();
  /** The sign of the direction in which the vehicle is being held, or 0. */
  private heldSign = 0;
  private checksAtS = 0;

  constructor(private readonly world: World) {}

  /** The end that leads in this direction, along its route. */
  private leadingM(sign: number): number {
    const { train, consist } = this.world;
    return sign === train.facing ? train.alongM : consist.lengthM - train.alongM;
  }

  receive({ type, payload }: Message): void {
    if (type !== OutputMessage.SystemBoundary && type !== OutputMessage.SystemBoundaryBehind) return;
    const { kind, voltage: code, distanceMm } = SystemBoundary.over(payload);
    const { train, consist: { vehicle } } = this.world;
    const isFit = kind === BoundaryKind.RackBegins
      ? vehicle.rack !== undefined
      : vehicle.voltages?.some((usable) => usable === voltage.options[code]) ?? true;
    const sign = type === OutputMessage.SystemBoundary ? train.facing : -train.facing;
    const atM = this.leadingM(sign) + (distanceMm / 1000) * (1 - WHEEL_TOLERANCE_PERCENT / 100);
    if (!isFit && atM < (this.barriersM.get(sign) ?? Infinity) + MARGIN_M) this.barriersM.set(sign, atM);
  }

  /** Overrules the driver's lever with the full service brake. */
  act(): void {
    if (this.barriersM.size === 0) return;
    const { train, routes, consist, timeS } = this.world;
    const sign = train.facing * train.reverser;
    const barrierM = this.barriersM.get(sign);
    if (sign !== this.heldSign) this.heldSign = 0;
    if (barrierM !== undefined && this.heldSign === 0 && timeS >= this.checksAtS) {
      this.checksAtS = timeS + CHECK_EVERY_S;
      const { service } = consist.adhesionBrakes;
      const byService = { ...consist, adhesionBrakes: { service, emergency: service } };
      const limitM = barrierM - MARGIN_M;
      const route = sign === 1 ? routes.up : routes.down;
      const stopM = emergencyStopM(route, byService, this.leadingM(sign), limitM, msToKmh(train.speedMs) + 1);
      if (stopM >= limitM) this.heldSign = sign;
    }
    if (this.heldSign !== 0) train.lever = -1;
  }
}
