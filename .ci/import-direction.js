// Checks that imports in src/ go one way, that the kernel stands alone, and that the library touches no files.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';

/** Each may import only itself and those before it. */
const LAYERS = 'kernel syntax elaborate run smt arith search refute infer report prove library index lsp cli'.split(
  ' ',
);
const IMPORT = /\b(?:from|import)\s*\(?\s*'([^'\s]+)'/g;

const layerOf = (path) => path.split(sep)[0].replace(/\.[jt]s$/, '');
const rankOf = (path) => LAYERS.indexOf(layerOf(path));

function faultOf(file, specifier) {
  if (specifier.startsWith('.')) {
    const target = join(dirname(file), specifier);
    if (rankOf(target) < 0) return 'it is in no layer';
    return rankOf(target) > rankOf(file) ? `${layerOf(file)} comes before ${layerOf(target)}` : undefined;
  }
  if (layerOf(file) === 'kernel') return 'the kernel imports nothing outside itself';
  const touchesFiles = /^(node:)?fs\b/.test(specifier) && rankOf(file) < LAYERS.indexOf('cli');
  return touchesFiles ? 'the library touches no files' : undefined;
}

const files = readdirSync('src', { recursive: true }).filter((file) => /\.[jt]s$/.test(file));
const faults = files.flatMap((file) => {
  if (rankOf(file) < 0) return [`src/${file} is in no layer`];
  if (file.split(sep).includes('generated')) return [];
  return [...readFileSync(join('src', file), 'utf8').matchAll(IMPORT)].flatMap(([, specifier]) => {
    const fault = faultOf(file, specifier);
    return fault ? [`src/${file} may not import ${specifier}: ${fault}`] : [];
  });
});
for (const fault of faults) console.error(fault);
if (faults.length > 0) process.exit(1);
console.log(`imports go one way in ${files.length} files`);
