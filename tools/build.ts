// `npm run build [PRODUCT...]`: layouts, then the host, then every firmware module whose sources have changed.
import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { generateEtcsCatalogue } from './etcs-catalogue.js';
import { filesBelow, writeIfChanged } from './files.js';
import { readProducts, type Product } from './firmware/products.js';
import { buildHost } from './host.js';
import { generateLayouts } from './layouts/generate.js';
import { generateModePage } from './modes/generate.js';
import { generateReasons } from './reasons.js';

const TOOLCHAIN = [
  ...filesBelow('tools/firmware').filter((path) => path.endsWith('.ts')),
  'asconfig.json', 'boards/wasi/entry.wat', 'host/targets/boards/wasi.ts', 'host/targets/boards/binaryen.ts',
];

function fingerprint(product: Product, sources: string[]): string {
  const hash = createHash('sha256').update(JSON.stringify(product));
  for (const path of [...TOOLCHAIN, ...sources]) hash.update(existsSync(path) ? readFileSync(path) : 'absent');
  return hash.digest('hex');
}

async function buildFirmware(name: string, product: Product): Promise<void> {
  const stampPath = `build/stamps/${name}.json`;
  if (existsSync(stampPath) && existsSync(`build/${name}.wasm`)) {
    const stamp = JSON.parse(readFileSync(stampPath, 'utf8')) as { sources: string[]; hash: string };
    if (stamp.hash === fingerprint(product, stamp.sources)) return;
  }
  const { compile } = await import('./firmware/compile.js');
  const { release, named, stateBytes, sources } = await compile(product);
  writeIfChanged(`build/${name}.wasm`, release);
  writeIfChanged(`build/named/${name}.wasm`, named);
  const exported = WebAssembly.Module.exports(new WebAssembly.Module(Uint8Array.from(release)));
  if (exported.some((item) => item.name === 'step')) {
    const { addWasiEntry } = await import('../host/targets/boards/wasi.js');
    writeIfChanged(`build/${name}.wasi.wasm`, addWasiEntry({ bytes: release, stateBytes }));
  }
  writeIfChanged(stampPath, JSON.stringify({ sources, hash: fingerprint(product, sources) }));
  console.error(`build/${name}.wasm: ${release.length} bytes, state ${stateBytes} bytes`);
}

try {
  generateLayouts();
  generateModePage();
  generateEtcsCatalogue();
  generateReasons();
  // The schemas import what the layouts have just generated.
  (await import('./formats/generate.js')).generateFormats();
  (await import('./duties.js')).generateDutyPage();
  await buildHost();
  const wanted = process.argv.slice(2);
  const products = readProducts();
  for (const name of wanted.filter((other) => !(other in products))) {
    console.error(`note: "${name}" is no product; there are ${Object.keys(products).join(', ')}`);
  }
  for (const [name, product] of Object.entries(products)) {
    if (wanted.length === 0 || wanted.includes(name)) await buildFirmware(name, product);
  }
} catch (error) {
  console.error(`build failed: ${error instanceof Error ? error.message : String(error)}`);
  process.exitCode = 1;
}
