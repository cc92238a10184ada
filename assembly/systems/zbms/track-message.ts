// What a balise group or a loop tells a train in one direction (8.4.1), whatever the layout of its packets.
// It is read in full before any of it is used, so a refused message changes nothing.
import { Regime } from '../../generated/zbms';
import { TABLE_HEAD_BYTES, Table, zero } from '../../io/memory';

/** 14.1.2 */
export const enum PayloadType { Basic = 1, Odometry, Infill, LoopAnnouncement, Repositioning }

/** Of the signal at this group, or at the end of this loop. */
export const enum Aspect { NoSignal, Stop, Proceed, Warning }

/** Of the signal at this group (18.10). */
const enum SignalKind { Unstated, Entry, Exit, Block }

/**
 * The kind of supervision from here on (8.3). No telegram says `Doubtful`: it is where the unit's sources disagree, so
 * that it keeps to the speed of SR and also obeys magnets.
 */
export const enum Area { Unstated, Continuous, Point, Unsupervised, Doubtful }

/** 18.12. An infill balise releases as a loop does. */
export const enum ReleaseKind { None, Manual, AtOnce, AfterStop }

export const enum LinkReaction { EmergencyBrake, None }
export const enum SwitchAction { Pulse1, On2, Off2 }

/** In a link: the next group is one of several, and repositions the train (6.2.16). */
export const ANY_GROUP = 16_383;

/** The speed limits come first. */
export const enum ItemKind {
  /** `value` in mm/s for this train's category; `flag` if it includes the train's length. */
  Speed,
  /** `value` in mm/s for this train's rack category. */
  Rack,
  /** `value` in mm/s. */
  FaultyCrossing,
  /** `value` in mm/s, from an auxiliary aspect to the next signal (9.2.2). */
  Auxiliary,
  /** `distanceMm` is to its signal, `value` its identity; `flag` if it is for the direction of passing. */
  Loop,
  /** `value` is the identity of the loop that ends here. */
  LoopEnd,
  /** `value` is a `SwitchAction`. */
  Switch,
  /** `value` is a `Voltage`; `flag` if a rack begins instead. */
  Boundary,
}

/** Something at a distance from the message's origin. */
@unmanaged
export class Item {
  distanceMm: i32;
  lengthMm: i32;
  value: i32;
  kind: u16;
  flag: bool;
  private unused: u8;

  get isLimit(): bool {
    return <ItemKind>this.kind <= ItemKind.Auxiliary;
  }
}

const ITEM_CAPACITY = 48;
export const items = Table.over<Item>(
  memory.data(TABLE_HEAD_BYTES + ITEM_CAPACITY * offsetof<Item>(), 4), ITEM_CAPACITY);

/** `value` in parts per million. They are kept apart, since they are many and only the authority reads them. */
const GRADIENT_CAPACITY = 62;
export const gradientItems = Table.over<Item>(
  memory.data(TABLE_HEAD_BYTES + GRADIENT_CAPACITY * offsetof<Item>(), 4), GRADIENT_CAPACITY);

@unmanaged
export class TrackMessage {
  /** Bit t is set if there is a packet of `PayloadType` t. */
  types: i32;
  /** Differs between messages of different content. */
  check: i32;
  /** NID_C × 16384 of the sender. */
  country: i32;
  /** How far this group may lie from its planned place. */
  toleranceMm: i32;
  aspect: Aspect;
  signalKind: SignalKind;
  area: Area;
  regime: Regime;
  /** Zero if there is no speed check. */
  speedCheckMmS: i32;

  authorityMm: i32;
  targetMmS: i32;
  overlapMm: i32;
  approachMmS: i32;
  release: ReleaseKind;
  releaseZoneMm: i32;
  releaseMmS: i32;
  /** The speed profile is known up to here. */
  speedsEndMm: i32;

  linkMm: i32;
  linkGroup: i32;
  linkDirection: i32;
  linkReaction: LinkReaction;
  linkToleranceMm: i32;

  hasAuthority: bool;
  endsAtSignal: bool;
  hasLink: bool;
  /** It came with a fault telegram, so its signal has no aspect (13.2). */
  isDark: bool;
  stopsShunting: bool;
  warnsOfRestriction: bool;
  /** The rack that falls from here also falls somewhere for a train in the other direction. */
  rackFallsBothWays: bool;
  hasRestrictions: bool;
  hasRevocations: bool;

  clear(senderId: i32): void {
    zero<TrackMessage>(this);
    items.clear();
    gradientItems.clear();
    this.country = senderId & ~ANY_GROUP;
  }

  /** Infill tells of a signal further on; only type 1 stands at the signal itself. */
  get isSignalAtStop(): bool {
    return this.aspect == Aspect.Stop && this.has(PayloadType.Basic);
  }

  /** 18.10 */
  get leadsOntoOpenLine(): bool {
    return this.signalKind >= SignalKind.Exit;
  }

  has(type: PayloadType): bool {
    return (this.types & (1 << type)) != 0;
  }
}

export const message = changetype<TrackMessage>(memory.data(offsetof<TrackMessage>(), 4));
