// `npm run build [PRODUCT...]`: layouts, then the host, then every firmware module whose sources have changed.
import { createHash } from 'node:crypto';
import { copyFileSync, existsSync, mkdirSync, readFileSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { build as transpile } from 'esbuild';
import { filesBelow, writeIfChanged } from './files.js';
import { readProducts, type Product } from './firmware/products.js';
import { generateLayouts } from './layouts/generate.js';
import { generateModePage } from './modes/generate.js';

const TOOLCHAIN = [
  ...filesBelow('tools/firmware').filter((path) => path.endsWith('.ts')),
  'asconfig.json', 'boards/wasi/entry.wat', 'host/boards/wasi.ts', 'host/binaryen.ts',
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
    const { addWasiEntry } = await import('../host/boards/wasi.js');
    writeIfChanged(`build/${name}.wasi.wasm`, addWasiEntry({ bytes: release, stateBytes }));
  }
  writeIfChanged(stampPath, JSON.stringify({ sources, hash: fingerprint(product, sources) }));
  console.error(`build/${name}.wasm: ${release.length} bytes, state ${stateBytes} bytes`);
}

async function buildHost(): Promise<void> {
  rmSync('dist', { recursive: true, force: true });
  const files = filesBelow('host');
  const entryPoints = files.filter((path) => path.endsWith('.ts'));
  await transpile({ entryPoints, outdir: 'dist', outbase: 'host', format: 'esm', target: 'es2023' });
  for (const asset of files.filter((path) => !path.endsWith('.ts'))) {
    const copy = asset.replace(/^host/, 'dist');
    mkdirSync(dirname(copy), { recursive: true });
    copyFileSync(asset, copy);
  }
}

try {
  generateLayouts();
  generateModePage();
  // The schemas import what the layouts have just generated.
  (await import('./formats/generate.js')).generateFormats();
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
