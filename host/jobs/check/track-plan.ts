// The schematic track plan: tracks, stations, every signal with its name and direction, the balises and the findings.
import { signOf } from '../../railway/fields.js';
import { kilometreAt } from '../../railway/kilometres.js';
import type { Line, Signal } from '../../railway/line.js';
import { DEFAULT_OVERLAP_M, MAIN } from '../../railway/network-keys.js';
import type { Track } from '../../railway/network.js';
import { networkOf } from '../../railway/path.js';
import { platformsOf } from '../../railway/stations.js';
import { isUnsafe, type Finding } from '../../systems/shared/finding.js';
import { CHARACTER_WIDTH, COLOURS, RIGHT, chart, placed, stroke, titled } from '../pages/chart.js';
import { html, type Content, type Markup } from '../pages/html.js';
import { LANDMARK_SYMBOLS, RACK_COLOUR } from '../pages/track-chart.js';
import type { CheckResult } from './check.js';
import { Levels, lanesOf, shapeOf, stripsOf, type Strip } from './plan-layout.js';
import {
  DANGER_POINT, MAST, PLATFORM_COLOUR, SEVERITY_COLOURS, badgeWidth, bufferStopSymbol, findingBadge, label, planLegend,
  signalSymbol,
} from './plan-symbols.js';

const LONGEST_NAME = 36;
const LINE_HEIGHT = 13;
const BADGE_HEIGHT = 19;
/** A strip does not end this near points, so that a station's entry signals stay with it. */
const AROUND_POINTS_M = 220;

const dangerPointM = ({ at_m, danger_point_m, direction }: Signal): number =>
  danger_point_m ?? at_m + signOf(direction) * DEFAULT_OVERLAP_M;
const shortened = (name: string): string =>
  (name.length > LONGEST_NAME ? `${[...name].slice(0, LONGEST_NAME - 1).join('')}…` : name);
const colourOf = (findings: readonly Finding[]): string =>
  (findings.length === 0 ? COLOURS.ink : SEVERITY_COLOURS[findings.some(isUnsafe) ? 'unsafe' : 'warning']);
const onLineM = (line: Line, atM: number): number => Math.min(Math.max(atM, 0), line.length_m);

/** Its left edge, such that it lies on the page. */
function labelAt(middle: number, text: string, levels: Levels, size = 0.9): { left: number; level: number } {
  const width = text.length * CHARACTER_WIDTH * size;
  const left = Math.max(2, Math.min(middle - width / 2, RIGHT + 6 - width));
  return { left, level: levels.place(left - 3, left + width + 3) };
}

class StripDrawing {
  private readonly line: Line;
  private readonly tracks: Track[];
  /** Of each lane, once the labels above it have their room. */
  private readonly ys = new Map<number, number>();
  private y = 4;

  constructor(private readonly result: CheckResult, private readonly strip: Strip, private lanes: Map<Track, number>) {
    this.line = result.line;
    this.tracks = [...lanes.keys()].filter(({ fromM, toM }) => this.overlaps(fromM, toM));
  }

  private overlaps(fromM: number, toM: number): boolean {
    return toM > this.strip.fromM && fromM < this.strip.toM;
  }

  /** What lies where two strips meet is drawn on the later one. */
  private holds(atM: number): boolean {
    return atM >= this.strip.fromM && (atM < this.strip.toM || (atM === this.strip.toM && atM === this.line.length_m));
  }

  private laneOf(name = MAIN): number {
    return this.lanes.get(networkOf(this.line).tracks.get(name) as Track) ?? 0;
  }

  private yOf(track: string | undefined): number {
    return this.ys.get(this.laneOf(track)) ?? this.ys.get(0) ?? this.y;
  }

  private bar(fromM: number, toM: number, y: number, colour: string, width: number): Content {
    const { x } = this.strip;
    return this.overlaps(fromM, toM) && stroke(`M${x(fromM).toFixed(1)} ${y}H${x(toM).toFixed(1)}`, colour, width);
  }

  private stationNames(): Content {
    const levels = new Levels();
    const top = this.y + 12;
    const shown = (this.line.stations ?? []).filter(({ from_m, to_m }) => this.overlaps(from_m, to_m));
    const names = shown.map((station) => {
      const name = shortened(station.name);
      const middle = (this.strip.x(station.from_m) + this.strip.x(station.to_m)) / 2;
      const { left, level } = labelAt(middle, name, levels, 1.15);
      return html`<text x="${left}" y="${top + level * 16}" font-size="13" font-weight="600">${name}</text>`;
    });
    this.y += levels.count * 16 + 2;
    return names;
  }

  /** The findings at one place and signal share a badge. Returns what draws them, once the lanes have their places. */
  private badges(): () => Content {
    const alike = new Map<string, { finding: Finding; number: number }[]>();
    this.result.findings.forEach((finding, index) => {
      const key = `${finding.at_m} ${finding.signal}`;
      if (!this.holds(onLineM(this.line, finding.at_m))) return;
      alike.set(key, [...(alike.get(key) ?? []), { finding, number: index + 1 }]);
    });
    const [levels, top] = [new Levels(), this.y + 10];
    const badges = [...alike.values()].map((own) => {
      const findings = own.map(({ finding }) => finding);
      const text = own.slice(0, 4).map(({ number }) => number).join(', ') + (own.length > 4 ? '…' : '');
      const { at_m: atM, signal: name } = findings[0] as Finding;
      const [x, half] = [this.strip.x(atM), badgeWidth(text) / 2];
      const middle = Math.min(x, RIGHT + 16 - half);
      const y = top + BADGE_HEIGHT * levels.place(middle - half - 1, middle + half + 1);
      return { findings, text, x, middle, y, track: this.line.signals.find((one) => one.name === name)?.track };
    });
    this.y += levels.count * BADGE_HEIGHT;
    return () => [
      badges.map(({ findings, x, y, track }) =>
        html`<path d="M${x} ${y}V${this.yOf(track)}" stroke="${colourOf(findings)}" stroke-dasharray="2 3"/>`),
      badges.map(({ findings, text, middle, y }) => titled(findings.map(({ message }) => message).join(' '),
        placed(middle, y, findingBadge(text, colourOf(findings))))),
    ];
  }

  /** Gives a lane its place, with the names of its signals above and below it. */
  private signalsOf(lane: number): Content {
    const levels = { up: new Levels(), down: new Levels() };
    const named = this.line.signals.filter(({ at_m, track }) => this.holds(at_m) && this.laneOf(track) === lane)
      .sort((a, b) => a.at_m - b.at_m)
      .map((signal) =>
        ({ signal, ...labelAt(this.strip.x(signal.at_m), shortened(signal.name), levels[signal.direction]) }));
    const room = ({ count }: Levels): number => (count > 0 ? MAST + 8 + count * LINE_HEIGHT : 16);
    const y = this.y + room(levels.up);
    this.ys.set(lane, y);
    this.y = y + room(levels.down);
    return named.map(({ signal: { name, at_m: atM, direction, buffer_stop: isBufferStop }, left, level }) => {
      const [sign, x] = [signOf(direction), this.strip.x(atM)];
      const colour = colourOf(this.result.findings.filter(({ signal }) => signal === name));
      const out = MAST + 13 + level * LINE_HEIGHT;
      return titled(`${name}, for trains running ${direction}, at ${atM} m`, [
        level > 0 && stroke(`M${x.toFixed(1)} ${y}v${-sign * (out - 5)}`, COLOURS.frame, 1),
        placed(x, y, (isBufferStop ? bufferStopSymbol : signalSymbol)(sign, colour)),
        label(left, y - sign * out + 4, shortened(name), colour),
      ]);
    });
  }

  private track(track: Track): Content {
    const { x } = this.strip;
    const { fromM, toM, slants } = shapeOf(track);
    const y = this.yOf(track.name);
    const legs = slants.filter(({ toeM, endM }) => this.overlaps(Math.min(toeM, endM), Math.max(toeM, endM)))
      .map(({ toeM, endM, through }) => `M${x(toeM).toFixed(1)} ${this.yOf(through)}L${x(endM).toFixed(1)} ${y}`);
    const racks = (track.entry?.rack_sections ?? this.line.rack_sections).map(({ from_m, to_m }) =>
      to_m > fromM && from_m < toM && this.bar(Math.max(from_m, fromM), Math.min(to_m, toM), y, RACK_COLOUR, 5));
    return titled(`Track ${track.name}`,
      [stroke(legs.join(''), COLOURS.faint, 2), this.bar(fromM, toM, y, COLOURS.faint, 2), racks]);
  }

  /** At a place of a track, which may be on the slant of its points. */
  private symbol(name: string | undefined, atM: number, symbol: Markup): Markup {
    const { x } = this.strip;
    const y = this.yOf(name);
    const track = networkOf(this.line).tracks.get(name ?? MAIN);
    const slant = track && shapeOf(track).slants.find(({ toeM, endM }) => (atM - toeM) * (atM - endM) < 0);
    if (!slant) return placed(x(atM), y, symbol);
    const share = (x(atM) - x(slant.endM)) / (x(slant.toeM) - x(slant.endM));
    return placed(x(atM), y + share * (this.yOf(slant.through) - y), symbol);
  }

  private equipment(): Content {
    const { tracks } = networkOf(this.line);
    const landmarks = this.result.landmarks.map(({ kind, atM, toM, label: name, track }) => {
      if (toM !== undefined && kind !== 'level-crossing') {
        const [below, colour] = kind === 'loop' ? [7, COLOURS.blue] : [-7, COLOURS.faint];
        const bar = this.bar(atM, toM, this.yOf(track) + below, colour, 2);
        const note = kind === 'other' && label(this.strip.x(atM) + 2, this.yOf(track) - 11, name, COLOURS.faint);
        return bar && titled(name, [bar, note]);
      }
      return this.holds(atM) && titled(`${name} at ${atM} m`, this.symbol(track, atM, LANDMARK_SYMBOLS[kind]));
    });
    const dangerPoints = this.line.signals.filter((signal) => !signal.buffer_stop).map((signal) => {
      const atM = onLineM(this.line, dangerPointM(signal));
      const { fromM = 0, toM = 0, entry } = tracks.get(signal.track ?? MAIN) ?? {};
      const track = atM >= toM ? entry?.joins : atM <= fromM ? entry?.leaves : signal.track;
      return this.holds(atM) && titled(`Danger point of ${signal.name} at ${dangerPointM(signal)} m`,
        this.symbol(track ?? signal.track, atM, DANGER_POINT));
    });
    return [landmarks, dangerPoints];
  }

  /** The positions of the ends, the signals and the findings, as far as there is room. */
  private positions(): Content {
    const { line, strip: { x, fromM, toM } } = this;
    const levels = new Levels();
    const placesM = [...line.signals, ...this.result.findings].map(({ at_m }) => at_m).filter((atM) => this.holds(atM));
    const top = this.y + 2;
    this.y += 24;
    return [stroke(`M${x(fromM)} ${top}H${x(toM)}`, COLOURS.grid, 1), [fromM, toM, ...placesM].map((atM) => {
      const km = kilometreAt(line, atM);
      const text = km === undefined ? `${Math.round(atM)} m` : `km ${km.toFixed(3)}`;
      const { left, level } = labelAt(x(atM), text, levels);
      return level === 0 &&
        [stroke(`M${x(atM).toFixed(1)} ${top}v4`, COLOURS.frame, 1), label(left, top + 15, text, COLOURS.faint)];
    })];
  }

  draw(): Markup {
    const names = this.stationNames();
    const badges = this.badges();
    const lanes = [...new Set([0, ...this.tracks.map(({ name }) => this.laneOf(name))])].sort((a, b) => b - a);
    const signals = lanes.map((lane) => this.signalsOf(lane));
    const platforms = (this.line.stations ?? []).flatMap(platformsOf)
      .map(({ fromM, toM, track }) => this.bar(fromM, toM, this.yOf(track), PLATFORM_COLOUR, 12));
    const content = [
      platforms, this.tracks.map((track) => this.track(track)), badges(), this.equipment(), signals, names,
      this.positions(),
    ];
    return chart(`Track plan from ${this.strip.fromM} m to ${this.strip.toM} m`, this.y + 6, content);
  }
}

export function trackPlan(result: CheckResult): Markup {
  const { line, landmarks, findings } = result;
  const network = networkOf(line);
  const platforms = (line.stations ?? []).flatMap(platformsOf);
  const placesM = [
    0, line.length_m,
    ...[...network.tracks.values(), ...platforms].flatMap(({ fromM, toM }) => [fromM, toM]),
    ...network.points.map(({ clearanceMarkM }) => clearanceMarkM),
    ...line.signals.flatMap((signal) => [signal.at_m, dangerPointM(signal)]),
    ...line.rack_sections.flatMap(({ from_m, to_m }) => [from_m, to_m]),
    ...landmarks.flatMap(({ atM, toM = atM }) => [atM, toM]),
    ...findings.map(({ at_m }) => at_m),
  ];
  const wholes = [...[...network.tracks.values()].filter(({ entry }) => entry), ...platforms]
    .map(({ fromM, toM }) => ({ fromM: fromM - AROUND_POINTS_M, toM: toM + AROUND_POINTS_M }));
  const lanes = lanesOf(network);
  const key = planLegend({
    kinds: new Set(landmarks.filter(({ kind, toM }) => kind !== 'other' || toM === undefined).map(({ kind }) => kind)),
    hasBuffers: line.signals.some(({ buffer_stop }) => buffer_stop),
    hasRack: line.rack_sections.length > 0,
    hasPlatform: platforms.length > 0,
  });
  const strips = stripsOf(placesM.map((atM) => onLineM(line, atM)), wholes);
  return html`${chart('Key to the track plan', 48, key)}${
    strips.map((strip) => new StripDrawing(result, strip, lanes).draw())}`;
}
