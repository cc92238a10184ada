// Lays balise groups over a whole network with a planner that knows only lines of one track. It plans the main path
// first, and then as many more as it takes to reach every section, each time around the groups that lie there already.
import { flatLine } from '../../railway/flat-line.js';
import type { Line } from '../../railway/line.js';
import type { Section } from '../../railway/network.js';
import { networkOf, sectionOn, type Path } from '../../railway/path.js';
import { coveringPaths } from '../../railway/signal-routes.js';
import { Sites, lastBaliseM, type Site } from './sites.js';

/** A group that lies across the toe of points is on the track before them, which every train there runs over. */
function sectionOf(path: Path, site: Site): Section | undefined {
  const isPastBuffers = (site.atM > path.toM && path.toM < path.line.length_m) ||
    (lastBaliseM(site) < path.fromM && path.fromM > 0);
  const [lower, upper] = [sectionOn(path, site.atM), sectionOn(path, lastBaliseM(site))];
  return isPastBuffers ? undefined : lower.next.up.length > 1 ? lower : upper;
}

export function sitesOn<T extends Site>(path: Path, all: readonly T[]): T[] {
  const sections = new Set<Section | undefined>(path.sections);
  return all.filter(({ section }) => sections.has(section));
}

/** All sites by position, each with its section. `first` is planned before any other path. */
export function layOverNetwork<T extends Site>(first: Path, plan: (line: Line, sites: Sites<T>) => void): T[] {
  const others = networkOf(first.line).sections.map((section) => ({ sections: [section] }));
  const all: T[] = [];
  for (const path of new Set([first, ...coveringPaths(first.line, others).map((share) => share.path)])) {
    const sites = new Sites(sitesOn(path, all));
    plan(flatLine(path), sites);
    for (const site of sites.all.filter(({ section }) => section === undefined)) {
      site.section = sectionOf(path, site);
      if (site.section) all.push(site);
    }
    all.sort((a, b) => a.atM - b.atM);
  }
  return all;
}
