// Which file may import which. `npm run lint:imports` checks it, and docs/developing.md draws it.
import { readdirSync } from 'node:fs';

/** From the top down. A layer imports only from those after it. Folders that share a layer do not import each other. */
const LAYERS = {
  assembly: ['products', 'systems|radio', 'unit', 'supervision', 'odometry', 'io', 'generated'],
  host: [
    'cli', 'jobs', 'targets', 'input', 'files',
    'systems', 'judge', 'simulator', 'railway', 'protocol', 'base', 'generated',
  ],
};

const IN_BROWSER = `^host/(${LAYERS.host.slice(LAYERS.host.indexOf('systems')).join('|')}|jobs/cab/page)/`;

const SYSTEMS = Object.keys(LAYERS).flatMap((root) => readdirSync(`${root}/systems`, { withFileTypes: true }))
  .filter((entry) => entry.isDirectory() && !['shared', 'generated'].includes(entry.name))
  .map(({ name }) => name).join('|');

/** A system's folder, and the layout that is generated for it. */
const PART_OF_A_SYSTEM = `^(host|assembly)/(systems/(${SYSTEMS})/|generated/(${SYSTEMS})\\.ts$)`;

const DRIVERS = '^host/(simulator|systems/[^/]+)/driver/';

const rule = (name, comment, from, to) => ({ name, comment, severity: 'error', from, to });

function layerRules([root, layers]) {
  return layers.flatMap((layer, index) => layer.split('|').map((folder) => rule(
    'layers',
    'A folder imports only from the layers below it.',
    { path: `^${root}/${folder}/` },
    { path: `^${root}/`, pathNot: `^${root}/(${[folder, ...layers.slice(index + 1)].join('|')})/` },
  )));
}

export default {
  forbidden: [
    ...Object.entries(LAYERS).flatMap(layerRules),
    ...Object.entries(LAYERS).map(([root, layers]) => rule(
      'folder-without-layer',
      'Give a new folder its place in LAYERS.',
      {},
      { path: `^${root}/[^/]+/`, pathNot: `^${root}/(${layers.join('|')})/` },
    )),
    rule('file-circle', 'Imports of types count too.', {}, { circular: true }),
    rule('unresolved', 'Has `npm run build` generated the layouts?', {}, { couldNotResolve: true }),
    rule('firmware-alone', 'The firmware has no dependencies.', { path: '^assembly/' }, { pathNot: '^assembly/' }),
    rule(
      'host-alone',
      'The host shares no code with the firmware, and the package holds no tools or tests.',
      { path: '^host/' },
      { dependencyTypes: ['local'], pathNot: '^host/' },
    ),
    rule(
      'no-node-in-browser',
      'From systems/ down, the host also runs in a browser.',
      { path: IN_BROWSER },
      { dependencyTypes: ['core'] },
    ),
    rule(
      'systems-apart',
      'No system imports another. What they have in common belongs in host/systems/shared or assembly/unit.',
      { path: `^(host|assembly)/systems/(${SYSTEMS})/` },
      { path: PART_OF_A_SYSTEM, pathNot: '^$1/(systems/$2/|generated/$2\\.ts$)' },
    ),
    rule(
      'driver-without-second-sight',
      'A driver knows only what host/simulator/driver/view.ts and his papers give him.',
      { path: DRIVERS },
      { pathNot: [DRIVERS, '^host/(base|generated)/', '^host/railway/(route|line|scenario)\\.ts$'] },
    ),
    rule(
      'no-particular-system',
      'Only host/systems/index.ts and assembly/products name a system. Ask its descriptor.',
      { pathNot: [PART_OF_A_SYSTEM, '^host/systems/index\\.ts$', '^assembly/products/', '/generated/'] },
      { path: PART_OF_A_SYSTEM },
    ),
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'node', 'default', 'types'] },
  },
};
