// The check of frames, configurations and log records. See docs/layouts/frames.md.

const CHECK_OFFSET = 4;
const BODY_OFFSET = 8;

function checkOf(view: DataView, base: number, lengthBytes: number): number {
  let hash = view.getInt32(base, true);
  for (let at = base + BODY_OFFSET; at < base + lengthBytes; at += 4) {
    const word = Math.imul(view.getInt32(at, true), 0xcc9e2d51);
    hash ^= Math.imul((word << 15) | (word >>> 17), 0x1b873593);
    hash = (Math.imul((hash << 13) | (hash >>> 19), 5) + 0xe6546b64) | 0;
  }
  hash ^= lengthBytes - BODY_OFFSET;
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}

export function seal(view: DataView, lengthBytes: number, base = 0): void {
  view.setInt32(base + CHECK_OFFSET, checkOf(view, base, lengthBytes), true);
}

export function isSealed(view: DataView, lengthBytes: number, base = 0): boolean {
  return lengthBytes >= BODY_OFFSET && lengthBytes % 4 === 0 && base + lengthBytes <= view.byteLength &&
    view.getInt32(base + CHECK_OFFSET, true) === checkOf(view, base, lengthBytes);
}
