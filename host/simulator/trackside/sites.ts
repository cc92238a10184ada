// Finds places for balise groups: first where something needs one, then enough between them to keep a spacing.
import type { Section } from '../../railway/network.js';
import { firstIndex, type Span } from '../../railway/route.js';
import { BALISE_SPACING_M } from './balise-field.js';

/** Positions are whole metres, so that linking distances are exact. */
export interface Site { atM: number; count: number; section?: Section | undefined }

export const lastBaliseM = ({ atM, count }: Site): number => atM + (count - 1) * BALISE_SPACING_M;

/** A site whose last balise, for a train running with `sign`, lies at or just before `atM`. */
export function siteEndingAt(atM: number, sign: number, count: number): Site {
  return { atM: sign > 0 ? Math.floor(atM) - (count - 1) * BALISE_SPACING_M : Math.ceil(atM), count };
}

export class Sites<T extends Site> {
  /** `all` is by position. */
  constructor(readonly all: T[] = []) {}

  /** Adds the site unless another lies within `clearM` of it. Returns the one that serves the place. */
  claim(site: T, clearM = BALISE_SPACING_M): T {
    const index = firstIndex(this.all, (other) => lastBaliseM(other) + clearM > site.atM);
    const neighbour = this.all[index];
    if (neighbour && neighbour.atM - clearM < lastBaliseM(site)) return neighbour;
    this.all.splice(index, 0, site);
    return site;
  }

  /** Spreads further sites evenly over the gaps in a range. Its ends get one within half the spacing. */
  fill({ fromM, toM }: Span, spacingM: number, make: (atM: number) => T): void {
    const first = firstIndex(this.all, ({ atM }) => atM >= fromM - 20);
    const inside = this.all.slice(first, firstIndex(this.all, ({ atM }) => atM > toM + 20));
    const marks = [fromM - spacingM / 2, ...inside.map(({ atM }) => atM), toM + spacingM / 2];
    marks.forEach((startM, index) => {
      const gapM = (marks[index + 1] ?? startM) - startM;
      // Rounding the sites to whole metres can widen a gap by one.
      const parts = Math.ceil(gapM / (spacingM - 1));
      for (let part = 1; part < parts; part++) {
        const atM = Math.round(startM + (gapM * part) / parts);
        if (atM >= fromM && atM <= toM) this.claim(make(atM));
      }
    });
  }
}
