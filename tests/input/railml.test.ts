import AdmZip from 'adm-zip';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { loadLine, loadScenario, loadVehicle } from '../../host/input/load.js';
import { noticesOf } from '../../host/input/notices.js';
import { checkLine } from '../../host/jobs/check/check.js';
import { runScenario } from '../../host/jobs/run/run.js';
import { scratch } from '../support/cli.js';
import { lacksShared, sharedPath } from '../support/needs.js';
import { VERSION_2, VERSION_3, railml2, track2 } from './railml-samples.js';
import { VEHICLE, refusal } from './samples.js';

const files = (xml: string | Uint8Array, line = 'import: in.xml') => scratch({ 'in.xml': xml, 'line.yaml': line });
const read = (xml: string | Uint8Array, line?: string) => loadLine(files(xml, line)('line.yaml'));
const said = (line: object) => noticesOf(line).map(({ severity, message }) => `${severity} ${message}`).join('\n');
const to = (id: string, ref: string, more = '') => `<connection id="${id}" ref="${ref}" ${more}/>`;
const points = (pos: number, id: string, ref: string, orientation: string) =>
  `<switch pos="${pos}">${to(id, ref, `orientation="${orientation}"`)}</switch>`;
const signal = (id: string, pos: number, dir = 'up') =>
  `<ocsElements><signals><signal id="${id}" pos="${pos}" dir="${dir}" type="main"/></signals></ocsElements>`;

describe.each([['2', VERSION_2], ['3', VERSION_3]])('the same railway in railML %s', (_, xml) => {
  test('has its tracks, profiles, kilometres and signals', () => {
    const line = read(xml);
    expect(line).toMatchObject({
      name: 'Valley', length_m: 2000, start_km: 20, km_jumps: [{ before_km: 21.5, after_km: 21.6 }],
      gradients: [{ from_m: 0, permille: 12 }, { from_m: 900, permille: 0 }],
      speed_limits: [{ from_m: 0, kmh: 60, down_kmh: 50 }, { from_m: 1500, kmh: 45 }],
      tracks: [{
        name: 'Loop', from_m: 800, to_m: 1200, leaves: 'main', joins: 'main', points_kmh: 30,
        gradients: [{ permille: 3 }], speed_limits: [{ kmh: 60, down_kmh: 50 }],
      }],
      stations: [{ name: 'Au & Berg', from_m: 950, to_m: 1050 }],
      signals: [
        { name: 'A', at_m: 600, direction: 'up', kind: 'entry', distant_at_m: 200, route_kmh: 35, danger_point_m: 800 },
        { name: 'B (b1)', at_m: 1100, danger_point_m: 1170 },
        // Still 90 m before its points, though the loop has lost 10 m.
        { name: 'B (b2)', at_m: 1110, direction: 'up', track: 'Loop' },
        { at_m: 2000, direction: 'up', buffer_stop: true },
      ],
    });
    expect(said(line)).toMatch(/routes: 1.*Loop by -10 m.*left out: 1 signal \(shunting\)/s);
    expect(said(line)).not.toContain('warning');
  });

  test('is the same with a prefix on every element, and zipped', () => {
    const zip = new AdmZip();
    zip.addFile('a.railml', Buffer.from(xml.replace(/<(\/?)(?:x:)?(?=\w)/g, '<$1rail:')));
    expect(read(zip.toBuffer())).toEqual(read(xml));
  });
});

test('a line file changes and adds signals, and its speeds hold on every track', () => {
  const line = read(VERSION_2, `import: in.xml\nspeed_limits: [{ from_km: 20, kmh: 25 }]
signals: [{ name: A, at_km: 20.5, aspect: stop }, { name: Z, at_m: 21+700, direction: down }]`);
  expect(line.signals).toMatchObject([
    { name: 'A', at_m: 500, aspect: 'stop', kind: 'entry' }, { name: 'Z', at_m: 1600 }, {}, {}, { buffer_stop: true },
  ]);
  expect([line.speed_limits.length, line.tracks[0].speed_limits]).toEqual([1, undefined]);
});

test("a route's danger point is that of its exit signal", () => {
  const xml = VERSION_3.replace('</routeExit></route>', `<hasDangerPoint ref="p1"/></routeExit></route>
<dangerPoint id="p1" distance="25"/>`);
  expect(read(xml).signals[2]).toMatchObject({ name: 'B (b2)', danger_point_m: 1135 });
});

test("the file's balises are used if most signals have one, or if the line file says so", () => {
  const withBalises = (...places: number[]) => VERSION_2.replace('</signals>', `</signals><balises>${
    places.map((pos) => `<balise pos="${pos}"/>`).join('')}</balises>`);
  expect(read(withBalises(590, 593, 1090)).balises).toMatchObject([{ at_m: 590 }, { at_m: 1090 }]);
  expect(read(withBalises(590)).balises).toBeUndefined();
  expect(said(read(withBalises(590)))).toContain("left out: the file's 1 balise groups (1 of 3 signals");
  expect(read(withBalises(590), 'import: { file: in.xml, balises: true }').balises).toMatchObject([{ at_m: 590 }]);
});

describe('topology', () => {
  const crossed = (type: string) => read(railml2(
    track2('a', 2000, '', '', `<crossing pos="1000" type="${type}">${to('x1', 'b', 'orientation="incoming"')}${
      to('x2', 'c', 'orientation="outgoing"')}</crossing>`) +
    track2('b', 300, '', to('b', 'x1')) + track2('c', 200, to('c', 'x2'), ''))).tracks;

  test('a diamond connects nothing, and a slip everything', () => {
    expect(crossed('simpleCrossing')).toEqual([{ name: 'b', from_m: 0, to_m: 500, open: true }]);
    expect(crossed('doubleSwitchCrossing')).toMatchObject([
      { name: 'b', from_m: 700, to_m: 1000, joins: 'main' }, { name: 'c', from_m: 1000, to_m: 1200, leaves: 'main' },
    ]);
  });

  test('a reversing loop and a ring are cut open', () => {
    const loop = read(railml2(track2('a', 900, '', to('e', 's'), points(300, 's', 'e', 'outgoing'))));
    const ring = read(railml2(track2('a', 900, to('b', 'e'), to('e', 'b'))));
    expect([loop.length_m, ring.length_m]).toEqual([900, 900]);
    expect(said(loop)).toContain('left out: connections that turn a train round');
    expect(said(ring)).toContain('left out: the connection that closes a ring');
  });

  test('a second line lies beside the first, and `via` chooses one', () => {
    const xml = railml2(track2('long', 900, '', '') + track2('short', 500, '', '', '', signal('s', 100)));
    expect(read(xml)).toMatchObject({ length_m: 900, signals: [{ track: 'short', at_m: 100 }] });
    const chosen = read(xml, 'import: { file: in.xml, via: short }');
    expect([chosen.length_m, chosen.tracks, chosen.signals[0].track]).toEqual([500, undefined, undefined]);
  });

  test('any tangle of tracks becomes a valid line that has all its signals', () => {
    const side = fc.record({ host: fc.nat(), share: fc.constantFrom(0, 0.2, 0.5, 0.9, 1), isOutgoing: fc.boolean() });
    const branch = fc.record({ lengthM: fc.integer({ min: 20, max: 900 }), ends: fc.array(side, { maxLength: 2 }) });
    fc.assert(fc.property(fc.array(branch, { minLength: 1, maxLength: 9 }), (tracks) => {
      const junctions = tracks.map(() => '');
      const ends = tracks.map((track, index) => track.ends.map(({ host, share, isOutgoing }, end) => {
        const [id, on] = [`c${index}-${end}`, host % tracks.length];
        junctions[on] += points(share * tracks[on].lengthM, `s${id}`, id, isOutgoing ? 'outgoing' : 'incoming');
        return to(id, `s${id}`);
      }));
      const line = read(railml2(tracks.map(({ lengthM }, index) => track2(
        `t${index}`, lengthM, ends[index][0] ?? '', ends[index][1] ?? '', junctions[index], signal(`s${index}`, 7),
      )).join('')));
      expect(line.signals).toHaveLength(tracks.length);
    }), { numRuns: 60, seed: 1 });
  });
});

test('what has no place on a track is a warning, which check calls unsafe', () => {
  const line = read(VERSION_3.replace('netElementRef="m" applicationDirection="normal"', 'netElementRef="gone"'));
  expect(said(line)).toMatch(/warning \S+in.xml:\d+: these have no place on a track of the file.*"b1"/);
  expect(said(read(VERSION_2.replace('pos="1100"', 'pos="11000"')))).toMatch(/warning .*beyond their track.*"b1"/);
});

test.each([
  [`<!DOCTYPE r [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]>\n<railml>&b;</railml>`, 'in.xml:1: has a DOCTYPE with'],
  ['<!DOCTYPE railml SYSTEM "line.yaml"><railml/>', 'or an outside source'],
  ['<railml>\n<a name="&nbsp;"/></railml>', 'in.xml:2: is not valid XML'],
  [VERSION_2.slice(0, 900), 'is not valid XML'],
  ['<a>'.repeat(100), 'nested deeper than the limit of 64'],
  [`<railml>${' '.repeat(9 * 2 ** 20)}</railml>`, 'larger than the limit of 8 MiB'],
  ['<railml><timetable/></railml>', 'has no infrastructure'],
  ['<svg/>', 'in.xml is neither railML'],
  [VERSION_2.replace('pos="600"', 'pos="6oo"'), 'in.xml:22: signal: pos must be a number'],
  [VERSION_2.replace('slope="12"', 'slope="1200"'), 'gradients[0].permille: must be at most 500'],
])('refused %#', (xml, message) => {
  const path = files(xml);
  expect(refusal(path, () => loadLine(path('line.yaml')))).toContain(message);
});

/** A heedless driver meets the signal at stop, and must be stopped before its danger point. */
async function checkAndDrive(file: string, name: string) {
  const path = scratch({
    'v.yaml': VEHICLE,
    's.yaml': `vehicle: v.yaml\ndriver: overlooks-signals\nroute: ["${name}"]
line: { import: "${file}", signals: [{ name: "${name}", aspect: stop }] }`,
  });
  const scenario = loadScenario(path('s.yaml'));
  const { at_m: atM, danger_point_m: dangerPointM = atM + 40 } = scenario.line.signals[0];
  const { end } = await runScenario(scenario);
  expect([end.speed_kmh, end.position_m > atM - 100, end.position_m < dangerPointM]).toEqual([0, true, true]);
  const line = loadLine(file);
  const { signals, findings } = checkLine(line, [loadVehicle(path('v.yaml'))]);
  expect(signals.map((result) => result.signal)).toContain(name);
  expect(findings.filter(({ rule }) => rule === 'implausible-data')).toEqual([]);
  return line;
}

test('an imported line is checked and driven', () => checkAndDrive(files(VERSION_3)('in.xml'), 'B (b1)'));

describe.skipIf(lacksShared('the railML samples'))('exports of other tools', () => {
  // Counted in the files: main signals, less those at a buffer stop, and buffer stops.
  test.each([
    ['simplest-2.4.xml', 'L201', 2, 1], ['simple-2.4.xml', '69A', 12, 5],
    ['layout-1-3.1.railml', 'S12', 19, 3], ['layout-5-3.1.railml', 'S11', 16, 4],
  ])('%s', async (name, atStop, signalCount, stopCount) => {
    const { signals } = await checkAndDrive(sharedPath(`data/railml/${name}`), atStop);
    const stops = signals.filter(({ buffer_stop }) => buffer_stop);
    expect([signals.length - stops.length, stops.length]).toEqual([signalCount, stopCount]);
  });
});
