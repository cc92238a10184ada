// National values: their defaults, packets 3 and 203, and where they hold (SUBSET-026 3.18.2, A.3.2).
import { zero } from '../../../io/memory';
import { position } from '../../../odometry/position';
import { FAR_MM } from '../../../supervision/kinematics';
import { CORRECTIONS_BYTES, Corrections } from '../curves/corrections';
import {
  NEVER_MS, bits, incoming, origin, readBelow, readDistanceMm, readDistanceOrFarMm, readPeriodMs, readScale,
  readSpeedMmS,
} from '../language/incoming';

/** M_NVCONTACT and Q_LINKREACTION. */
export const enum Reaction { Trip, ServiceBrake, None }

const KMH_30 = 8333;
const KMH_40 = 11_111;
const KMH_100 = 27_777;
const SLIPPERY_UM_S2 = 700_000;
/** The steps of A_NVMAXREDADH. */
export const DECELERATION_STEP_UM_S2 = 50_000;
export const NATIONAL_SPEEDS = 8;
const COUNTRY_BYTES = 1024 / 8;

/** Its corrections and a bit for each country follow it in memory. */
@unmanaged
export class NationalValues {
  rollAwayMm: i64;
  staffResponsibleMm: i64;
  contactMs: i64;
  // `speedAddress` counts through the eight speeds.
  shuntingMmS: i32;
  staffResponsibleMmS: i32;
  onSightMmS: i32;
  limitedMmS: i32;
  unfittedMmS: i32;
  releaseMmS: i32;
  overrideEntryMmS: i32;
  overrideMmS: i32;
  overrideMm: i32;
  overrideMs: i32;
  postTripMm: i32;
  contactReaction: Reaction;
  locationAccuracyMm: i32;
  /** The most that the emergency brake is trusted with on slippery rails. No special brake is counted on. */
  slipperyPassengerUmS2: i32;
  slipperyFreightUmS2: i32;
  /** Of the packet that gave the distances. */
  unitMm: i32;
  allowsServiceToTargets: bool;
  releasesEmergencyEarly: bool;
  allowsDriverIdWhileRunning: bool;
  allowsDriverAdhesion: bool;
  isDefault: bool;
  hasManyCountries: bool;
  /** They come from before a loss of power, which kept only one of their countries. */
  lacksCountries: bool;

  speedAddress(index: i32): usize {
    return changetype<usize>(this) + offsetof<NationalValues>('shuntingMmS') + <usize>index * 4;
  }

  get corrections(): Corrections {
    return changetype<Corrections>(changetype<usize>(this) + offsetof<NationalValues>());
  }

  private get countries(): usize {
    return changetype<usize>(this.corrections) + CORRECTIONS_BYTES;
  }

  holdsIn(country: i32): bool {
    return this.isDefault || ((<i32>load<u8>(this.countries + <usize>(country >> 3)) >> (country & 7)) & 1) != 0;
  }

  setDefaults(): void {
    memory.fill(changetype<usize>(this), 0, VALUES_BYTES);
    this.shuntingMmS = this.onSightMmS = this.overrideMmS = KMH_30;
    this.staffResponsibleMmS = this.releaseMmS = KMH_40;
    this.unfittedMmS = this.limitedMmS = KMH_100;
    this.rollAwayMm = 2000;
    this.overrideMm = this.postTripMm = 200_000;
    this.overrideMs = 60_000;
    this.staffResponsibleMm = FAR_MM;
    this.contactMs = NEVER_MS;
    this.contactReaction = Reaction.None;
    this.locationAccuracyMm = 12_000;
    this.slipperyPassengerUmS2 = this.slipperyFreightUmS2 = SLIPPERY_UM_S2;
    this.unitMm = 1000;
    this.allowsServiceToTargets = this.allowsDriverIdWhileRunning = this.isDefault = true;
    this.corrections.setDefaults();
  }

  /** Where it is not known which of two sets holds. */
  tightenTo(other: NationalValues): void {
    for (let index = 0; index < NATIONAL_SPEEDS; index++) {
      const address = this.speedAddress(index);
      store<i32>(address, min(load<i32>(address), load<i32>(other.speedAddress(index))));
    }
    this.rollAwayMm = min(this.rollAwayMm, other.rollAwayMm);
    this.staffResponsibleMm = min(this.staffResponsibleMm, other.staffResponsibleMm);
    this.overrideMm = min(this.overrideMm, other.overrideMm);
    this.overrideMs = min(this.overrideMs, other.overrideMs);
    this.postTripMm = min(this.postTripMm, other.postTripMm);
    this.locationAccuracyMm = max(this.locationAccuracyMm, other.locationAccuracyMm);
    this.slipperyPassengerUmS2 = min(this.slipperyPassengerUmS2, other.slipperyPassengerUmS2);
    this.slipperyFreightUmS2 = min(this.slipperyFreightUmS2, other.slipperyFreightUmS2);
    this.releasesEmergencyEarly = this.releasesEmergencyEarly && other.releasesEmergencyEarly;
    this.corrections.tightenTo(other.corrections);
  }

  addCountry(country: i32): void {
    const address = this.countries + <usize>(country >> 3);
    store<u8>(address, <i32>load<u8>(address) | (1 << (country & 7)));
  }

  private readCountries(): void {
    const count = incoming.major == 2 ? -1 : bits.read(5);
    if (count == 0) this.addCountry(incoming.country);
    if (count < 0) this.addCountry(bits.read(10));
    const further = count < 0 ? bits.read(5) : count;
    this.hasManyCountries = further > <i32>(count >= 0);
    for (let left = further; left > 0; left--) this.addCountry(bits.read(10));
  }

  /** Packet 3 after D_VALIDNV. What version 1 lacks keeps its default. */
  read(): void {
    const isVersion2 = incoming.major == 2;
    this.setDefaults();
    this.isDefault = false;
    this.unitMm = incoming.unitMm;
    this.readCountries();
    this.shuntingMmS = readSpeedMmS();
    this.staffResponsibleMmS = readSpeedMmS();
    this.onSightMmS = readSpeedMmS();
    if (isVersion2) this.limitedMmS = readSpeedMmS();
    this.unfittedMmS = readSpeedMmS();
    this.releaseMmS = readSpeedMmS();
    this.rollAwayMm = readDistanceOrFarMm();
    this.allowsServiceToTargets = bits.readFlag();
    this.releasesEmergencyEarly = bits.readFlag();
    if (isVersion2) bits.skip(CURVE_PERMISSION_BITS);
    this.readReactions();
    if (!isVersion2) return;
    this.readSlipperyDecelerations();
    this.locationAccuracyMm = bits.read(6) * 1000;
    this.corrections.read();
  }

  readSlipperyDecelerations(): void {
    bits.skip(6);
    this.slipperyPassengerUmS2 = bits.read(6) * DECELERATION_STEP_UM_S2;
    this.slipperyFreightUmS2 = bits.read(6) * DECELERATION_STEP_UM_S2;
  }

  private readReactions(): void {
    this.overrideEntryMmS = readSpeedMmS();
    this.overrideMmS = readSpeedMmS();
    this.overrideMm = readDistanceMm();
    this.overrideMs = bits.read(8) * 1000;
    this.postTripMm = readDistanceMm();
    this.contactReaction = readBelow(2, 3);
    this.contactMs = readPeriodMs();
    this.allowsDriverIdWhileRunning = bits.readFlag();
    this.staffResponsibleMm = readDistanceOrFarMm();
    this.allowsDriverAdhesion = bits.readFlag();
  }
}

/** Permissions to relax the curves, which this unit never uses. */
const CURVE_PERMISSION_BITS = 3;
const VALUES_BYTES = <i32>offsetof<NationalValues>() + CORRECTIONS_BYTES + COUNTRY_BYTES;

export const national = changetype<NationalValues>(memory.data(VALUES_BYTES, 8));
const coming = changetype<NationalValues>(memory.data(VALUES_BYTES, 8));
const checked = changetype<NationalValues>(memory.data(VALUES_BYTES, 8));

@unmanaged
class NationalChanges {
  private comingAtMm: i64;
  /** NID_C of the last balise group. */
  country: i32;
  /** Rises with each change of the values or the country. */
  edition: i32;
  private isComing: bool;
  private haveChanged: bool;

  forget(): void {
    zero<NationalChanges>(this);
    national.setDefaults();
  }

  /** Packet 3. */
  readValues(): void {
    readScale();
    const distanceMm = readDistanceOrFarMm();
    (incoming.isApplying ? coming : checked).read();
    if (!incoming.isApplying) return;
    this.isComing = true;
    this.comingAtMm = distanceMm == FAR_MM ? -FAR_MM : origin.minMm + distanceMm;
  }

  /** Packet 203 of version 1, which completes a packet 3. */
  readCorrections(): void {
    const values = incoming.isApplying ? coming : checked;
    bits.skip(CURVE_PERMISSION_BITS);
    values.readSlipperyDecelerations();
    values.corrections.read();
  }

  /** When locations are counted anew, values that were announced hold at once. */
  loseLocation(): void {
    this.comingAtMm = -FAR_MM;
  }

  update(): void {
    if (!this.isComing || position.frontMm < this.comingAtMm) return;
    this.isComing = false;
    if (memory.compare(changetype<usize>(national), changetype<usize>(coming), VALUES_BYTES) == 0) return;
    memory.copy(changetype<usize>(national), changetype<usize>(coming), VALUES_BYTES);
    this.haveChanged = true;
    this.edition++;
  }

  /** Whether other values have come into force since the last call. */
  takeChange(): bool {
    const haveChanged = this.haveChanged;
    this.haveChanged = false;
    return haveChanged;
  }

  enterCountry(country: i32): void {
    if (country != this.country) this.edition++;
    this.country = country;
    if (national.holdsIn(country)) return;
    if (national.lacksCountries) {
      checked.setDefaults();
      national.tightenTo(checked);
      national.addCountry(country);
    } else {
      national.setDefaults();
    }
    this.haveChanged = true;
    this.edition++;
  }
}

export const nationalChanges = changetype<NationalChanges>(memory.data(offsetof<NationalChanges>(), 8));
