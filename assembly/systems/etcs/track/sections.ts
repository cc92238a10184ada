// Where the sections of an authority end. Only repositioning needs to know (SUBSET-026 3.8.5.2).
import { TABLE_HEAD_BYTES, Table } from '../../../io/memory';

/** A packet has at most 31 sections and its end section. */
export const SECTION_CAPACITY = 32;

@unmanaged
class SectionEnd {
  atMm: i64;
}

const TABLE_BYTES = TABLE_HEAD_BYTES + SECTION_CAPACITY * <i32>offsetof<SectionEnd>();
export const offeredEnds = Table.over<SectionEnd>(memory.data(TABLE_BYTES, 8), SECTION_CAPACITY);
const ends = Table.over<SectionEnd>(memory.data(TABLE_BYTES, 8), SECTION_CAPACITY);

/** The offered sections replace those from `fromMm` on. False if there was no room for all of them. */
export function takeSections(fromMm: i64, isInfill: bool): bool {
  while (ends.count > 0 && !(isInfill && ends.last.atMm < fromMm)) ends.count--;
  if (ends.count + <i32>isInfill + offeredEnds.count > SECTION_CAPACITY) return false;
  if (isInfill) ends.append().atMm = fromMm;
  for (let index = 0; index < offeredEnds.count; index++) ends.append().atMm = offeredEnds.at(index).atMm;
  return true;
}

/** Of the section that a place lies in, in an authority that ends at `lastMm`. */
export function sectionEndMm(placeMm: i64, lastMm: i64): i64 {
  for (let index = 0; index < ends.count; index++) {
    if (ends.at(index).atMm > placeMm) return min(ends.at(index).atMm, lastMm);
  }
  return lastMm;
}

export function shiftSections(fromMm: i64, byMm: i64): void {
  for (let index = 0; index < ends.count; index++) if (ends.at(index).atMm >= fromMm) ends.at(index).atMm += byMm;
}
