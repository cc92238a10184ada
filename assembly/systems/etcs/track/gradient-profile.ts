// Packets 21 and 141 (SUBSET-026 3.11.12), and this project's own packet for rack sections.
import { RACK_TAG } from '../../../generated/etcs';
import { vehicle } from '../../../io/configuration';
import { position } from '../../../odometry/position';
import { gradients } from '../../../supervision/gradients';
import { FAR_MM } from '../../../supervision/kinematics';
import { profile } from '../../../supervision/profile';
import { train } from '../../../supervision/train';
import { bits, entriesLeft, incoming, origin, readDistanceMm, readScale } from '../language/incoming';
import { gradientCoverage } from './coverage';

const PROFILE_ENDS = 255;
/** A.3.1 */
const KEPT_BEHIND_MM = 300_000;

function toPpm(isUphill: bool, permille: i32): i32 {
  return (isUphill ? permille : -permille) * 1000;
}

@unmanaged
class GradientProfile {
  /** Assumed where no profile is known. */
  private defaultPpm: i32;

  powerOn(): void {
    this.defaultPpm = 0;
  }

  forget(): void {
    profile.forgetGradients(this.defaultPpm);
    gradientCoverage.forget();
  }

  /** Packet 141. A climb is never assumed. */
  readDefault(): void {
    const isUphill = bits.readFlag();
    const ppm = toPpm(isUphill, bits.read(8));
    if (!incoming.isApplying) return;
    this.defaultPpm = min(ppm, 0);
    if (gradientCoverage.toMm == -FAR_MM) this.forget();
  }

  /** Packet 21. */
  read(): void {
    readScale();
    let atMm = origin.estimatedMm;
    let startMm = FAR_MM;
    let hasEnded = false;
    if (incoming.isApplying) gradients.forgetBefore(position.frontMinMm - train.lengthMm - KEPT_BEHIND_MM);
    for (let left = -1; left != 0; left = entriesLeft(left)) {
      incoming.expect(!hasEnded);
      atMm += readDistanceMm();
      startMm = min(startMm, atMm);
      const isUphill = bits.readFlag();
      const permille = bits.read(8);
      hasEnded = permille == PROFILE_ENDS;
      if (!incoming.isApplying) continue;
      if (hasEnded) gradients.endAt(atMm);
      else gradients.add(atMm, toPpm(isUphill, permille));
    }
    if (!incoming.isApplying) return;
    gradientCoverage.replace(startMm, hasEnded ? atMm : FAR_MM);
    profile.gradientsChanged();
  }

  /** The payload of packet 44 for `RACK_USER`. Another user's payload under that number is passed over. */
  readRacks(): void {
    if (bits.remainingBits < 16 || bits.read(16) != RACK_TAG) {
      bits.skip(bits.remainingBits);
      return;
    }
    readScale();
    for (let left = bits.read(5); left > 0; left--) {
      const startMm = readDistanceMm();
      const toMm = origin.minMm + startMm + readDistanceMm();
      if (!incoming.isApplying || vehicle.hasRack == 0) continue;
      // Without room for a section, nothing is known from there on.
      const fromMm = origin.maxMm + startMm;
      if (!gradients.addRack(fromMm, toMm)) gradientCoverage.toMm = min(gradientCoverage.toMm, fromMm);
      profile.gradientsChanged();
    }
  }
}

export const gradientProfile = changetype<GradientProfile>(memory.data(offsetof<GradientProfile>()));
