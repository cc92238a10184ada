// The track description that the unit must hold, and when the standard deletes each part of it (3.7.3, 4.10, A.3.4).
import { VOLTAGE_WORDS } from '../../../../generated/etcs.js';
import { Mode } from '../../../../generated/frames.js';
import type { Watcher } from '../../../../judge/duty.js';
import type { Witness } from '../../../../judge/witness.js';
import type { Fields } from '../../../../protocol/telegram/layout.js';
import type { Packet } from '../../../../protocol/telegram/packet.js';
import type { Limit, Span } from '../../../../railway/route.js';
import { CRAWL_MS } from '../../../shared/duties/circumstances.js';
import type { ToldLimit } from '../../../shared/duties/told-limits.js';
import { stopAt, type Authority, type Stop } from './authority.js';
import type { Desk } from './desk.js';
import type { Inbox, Letter } from './inbox.js';
import { axleLoadLimits, brakingLimits, excessLoad, staticLimits } from './speed-packets.js';
import { AUTHORITY_MODES, TRAIN_MODES, entriesOf, isAnyBrakeOn, metres } from './terms.js';

const NOT_REVOCABLE = 255;
const AXLE_LOAD = 1;
const GAUGE_BITS = { G1: 1, GA: 2, GB: 4, GC: 8 };
const KEEPING_TEMPORARY: readonly number[] = [...TRAIN_MODES, Mode.TR, Mode.PT];

type Named = ToldLimit & { id?: unknown };
/** `areaM` is where the train may stop in order to go on. */
type CrossingStop = Stop & { id: unknown; areaM: number };

type Held = Record<'speeds' | 'axleLoads' | 'signal' | 'braking' | 'crossings', Named[]> &
  { crossingStops: CrossingStop[]; unsuitable: Stop[]; slippery: Span[] };

const nothing = (): Held => ({
  speeds: [], axleLoads: [], signal: [], braking: [], crossings: [], crossingStops: [], unsuitable: [], slippery: [],
});

export class Description implements Watcher {
  temporary: Named[] = [];
  /** All that goes with the authority. A list that changes is replaced. */
  held = nothing();
  private endM = Infinity;

  constructor(
    private readonly witness: Witness, private readonly desk: Desk, private readonly inbox: Inbox,
    private readonly authority: Authority,
  ) {}

  private told(limits: Limit[]): ToldLimit[] {
    return limits.map((limit) => ({ ...limit, toldS: this.witness.world.timeS }));
  }

  /** A profile replaces the one before from where it begins. One that may have been refused leaves a gap. */
  private replace(kind: 'speeds' | 'axleLoads' | 'braking', letter: Letter, limits: Limit[]): void {
    const { originM, describesTrack } = letter;
    const rearM = this.witness.world.train.alongM - this.witness.world.train.lengthM;
    const kept = this.held[kind].map((limit) => ({ ...limit, toM: Math.min(limit.toM, originM) }))
      .filter(({ fromM, toM }) => fromM < toM && toM > rearM)
      .map((limit) => (limit.toM === originM ? { ...limit, includesLength: false } : limit));
    this.held[kind] = [...kept, ...(describesTrack ? this.told(limits) : [])];
  }

  private readTemporary({ originM, isBinding }: Letter, packet: Packet): void {
    const { NID_PACKET, NID_TSR: id, D_TSR, L_TSR, V_TSR, Q_FRONT } = packet;
    const fromM = originM + metres(packet, D_TSR);
    const limit = { fromM, toM: fromM + metres(packet, L_TSR), kmh: 5 * Number(V_TSR), includesLength: Q_FRONT === 0 };
    const isTaken = NID_PACKET === 65 && isBinding && TRAIN_MODES.includes(this.witness.mode);
    this.temporary = [
      ...this.temporary.filter((other) => other.id !== id || id === NOT_REVOCABLE),
      ...this.told(isTaken ? [limit] : []).map((one) => ({ ...one, id })),
    ];
  }

  private readCrossing({ originM, describesTrack }: Letter, packet: Packet): void {
    const { held, witness: { world: { timeS: toldS } } } = this;
    const { NID_LX: id, D_LX, L_LX, Q_LXSTATUS, V_LX, Q_STOPLX, L_STOPLX } = packet;
    held.crossings = held.crossings.filter((other) => other.id !== id);
    held.crossingStops = held.crossingStops.filter((other) => other.id !== id);
    if (!describesTrack || !Q_LXSTATUS) return;
    const fromM = originM + metres(packet, D_LX);
    const toM = fromM + metres(packet, L_LX);
    held.crossings.push({ id, fromM, toM, kmh: 5 * Number(V_LX), includesLength: false, toldS });
    if (Q_STOPLX) held.crossingStops.push({ ...stopAt(fromM, toldS), id, areaM: fromM - metres(packet, L_STOPLX) });
  }

  /** 3.12.2.3. The codes for traction of version 1 are national, and not judged. */
  private isUnsuitable(entry: Fields): boolean {
    const { loading_gauge: gauge, voltages = [] } = this.witness.world.consist.vehicle.etcs;
    const { Q_SUITABILITY, M_LINEGAUGE, M_VOLTAGE } = entry;
    if (Q_SUITABILITY === AXLE_LOAD) return excessLoad(entry, this.desk.display.trainData) > 0;
    if (M_VOLTAGE !== undefined) return !voltages.includes(VOLTAGE_WORDS[Number(M_VOLTAGE)] ?? '');
    return M_LINEGAUGE !== undefined && !(gauge && Number(M_LINEGAUGE) & GAUGE_BITS[gauge]);
  }

  private readSuitability({ originM, describesTrack }: Letter, packet: Packet): void {
    this.held.unsuitable = entriesOf(packet, originM, 'D_SUITABILITY')
      .filter(([entry]) => this.isUnsuitable(entry))
      .flatMap(([, atM]) => (describesTrack ? stopAt(atM, this.witness.world.timeS) : []));
  }

  private read(letter: Letter, packet: Packet): void {
    const { held, desk: { display: { trainData } }, witness: { world: { consist } } } = this;
    const { originM, describesTrack } = letter;
    switch (packet.NID_PACKET) {
      case 27: return this.replace('speeds', letter, staticLimits(packet, originM, trainData));
      case 51: return this.replace('axleLoads', letter, axleLoadLimits(packet, originM, trainData));
      case 52: return this.replace('braking', letter, brakingLimits(packet, originM, consist));
      case 65: case 66: return this.readTemporary(letter, packet);
      case 70: case 207: return this.readSuitability(letter, packet);
      case 88: return this.readCrossing(letter, packet);
      case 12: case 15: {
        const limit = { fromM: originM, toM: Infinity, kmh: 5 * Number(packet.V_MAIN), includesLength: false };
        held.signal = this.told(describesTrack && limit.kmh > 0 ? [limit] : []);
        break;
      }
      case 71: {
        const fromM = originM + metres(packet, packet.D_ADHESION);
        const isSlippery = describesTrack && packet.M_ADHESION === 0;
        held.slippery = isSlippery ? [{ fromM, toM: fromM + metres(packet, packet.L_ADHESION) }] : [];
        break;
      }
      default:
    }
  }

  /** What lies beyond an authority that has become shorter is deleted with it. */
  private shorten(endM: number): void {
    const { held } = this;
    const within = <T extends Span>(spans: T[]): T[] =>
      spans.filter(({ fromM }) => fromM < endM).map((span) => ({ ...span, toM: Math.min(span.toM, endM) }));
    const before = <T extends Stop>(stops: T[]): T[] => stops.filter(({ atM }) => atM < endM);
    this.held = {
      ...held, axleLoads: within(held.axleLoads), braking: within(held.braking), crossings: within(held.crossings),
      slippery: within(held.slippery), crossingStops: before(held.crossingStops), unsuitable: before(held.unsuitable),
    };
  }

  onMode(mode: number): void {
    if (!KEEPING_TEMPORARY.includes(mode)) this.temporary = [];
    if (!AUTHORITY_MODES.includes(mode)) [this.held, this.endM] = [nothing(), -Infinity];
  }

  /** 5.16.2: a stop before a crossing lets the train go on. One that the unit forced may have cut the authority. */
  private followRest(): void {
    const { held, witness, witness: { world: { train: { alongM } } } } = this;
    if (held.crossingStops.length > 0) {
      held.crossingStops = held.crossingStops.filter(({ areaM }) => alongM + witness.doubtM < areaM);
    }
    if (isAnyBrakeOn(witness) && !witness.isBraking && this.endM > alongM) this.shorten((this.endM = alongM));
  }

  check(): void {
    const { inbox, authority: { end }, witness: { world: { train } } } = this;
    if (train.speedMs < CRAWL_MS) this.followRest();
    if (inbox.letters.length === 0) return;
    if (end && end.atM < this.endM) this.shorten(end.atM);
    this.endM = end?.atM ?? -Infinity;
    for (const letter of inbox.letters) for (const packet of letter.packets) this.read(letter, packet);
    if (inbox.isMisled) [this.held, this.temporary] = [nothing(), []];
  }
}
