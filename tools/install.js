// Installs the dependencies unless they are already there, so that `npm start` and `npm test` work on a fresh clone.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const read = (path) => JSON.parse(readFileSync(path, 'utf8'));
const { dependencies, devDependencies } = read('package.json');
const locked = read('package-lock.json').packages;

function isInstalled(name) {
  const folder = `node_modules/${name}`;
  return existsSync(`${folder}/package.json`) && read(`${folder}/package.json`).version === locked[folder]?.version;
}

// npm would link the command to its temporary clone, delete that, and report success.
const { npm_config_global: isGlobal, npm_config_install_links: makesCopy } = process.env;
if (isGlobal === 'true' && makesCopy !== 'true' && /git-clone\w+$/.test(process.cwd())) {
  console.error('zbms-onboard: a global install from a git URL needs the option --install-links');
  process.exit(1);
}

if (!Object.keys({ ...dependencies, ...devDependencies }).every(isInstalled)) {
  const install = spawnSync('npm ci --global=false --include=dev --ignore-scripts', { stdio: 'inherit', shell: true });
  process.exitCode = install.status ?? 1;
}
