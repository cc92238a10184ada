// Builds dist/ from host/: file for file, except for the cab's page, which is one script.
import { copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { build } from 'esbuild';
import { filesBelow } from './files.js';

const PAGE = 'jobs/cab/page';

const isSource = (path: string): boolean => path.endsWith('.ts');
const isSystemStyle = (path: string): boolean => path.startsWith('host/systems/') && path.endsWith('.css');

/** The page holds the systems' descriptors, so this fails if anything from systems/ down imports a module of Node. */
async function buildPage(styles: string[]): Promise<void> {
  await build({
    entryPoints: [`host/${PAGE}/main.ts`], outdir: `dist/${PAGE}`, bundle: true, minify: true,
    platform: 'browser', format: 'esm', target: 'es2023',
    banner: { js: `/*! Includes zod.\n${readFileSync('node_modules/zod/LICENSE', 'utf8')}*/` },
  });
  writeFileSync(`dist/${PAGE}/systems.css`, styles.map((path) => readFileSync(path, 'utf8')).join('\n'));
}

export async function buildHost(): Promise<void> {
  rmSync('dist', { recursive: true, force: true });
  const files = filesBelow('host');
  const entryPoints = files.filter((path) => isSource(path) && !path.startsWith(`host/${PAGE}/`));
  await build({ entryPoints, outdir: 'dist', outbase: 'host', format: 'esm', target: 'es2023' });
  await buildPage(files.filter(isSystemStyle));
  for (const asset of files.filter((path) => !isSource(path) && !isSystemStyle(path))) {
    const copy = asset.replace(/^host/, 'dist');
    mkdirSync(dirname(copy), { recursive: true });
    copyFileSync(asset, copy);
  }
}
