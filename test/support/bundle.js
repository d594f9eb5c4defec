// A test file starts faster, and runs faster, as one bundle than as hundreds of modules that are translated one by one.
import { readFileSync, symlinkSync } from 'node:fs';
import { SourceMap } from 'node:module';
import { dirname, extname, join, relative, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { temporaryFolder } from './folders.js';
import { ROOT } from './paths.js';

/** What the build made is loaded from where it lies, and each module still knows its own address. */
const inPlace = {
  name: 'in-place',
  setup(bundler) {
    bundler.onResolve({ filter: /^\.[./]*\/dist\// }, ({ path, resolveDir }) => ({
      path: pathToFileURL(resolve(resolveDir, path)).href,
      external: true,
    }));
    bundler.onLoad({ filter: /\.[jt]s$/ }, ({ path }) => ({
      contents: readFileSync(path, 'utf8').replace(/\bimport\.meta\.url\b/g, () => JSON.stringify(pathToFileURL(path))),
      loader: extname(path).slice(1),
    }));
  },
};

/** Bundles each of `files`, which are relative to the root, with the sources that it imports. Gives where a file's is. */
export async function bundleAll(files, sourcemap = false) {
  const outdir = temporaryFolder();
  symlinkSync(join(ROOT, 'node_modules'), join(outdir, 'node_modules'));
  await build({
    absWorkingDir: ROOT,
    entryPoints: files,
    outbase: ROOT,
    outdir,
    outExtension: { '.js': '.mjs' },
    bundle: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    target: 'node20',
    sourcemap: sourcemap && 'external',
    logLevel: 'error',
    plugins: [inPlace],
  });
  return (file) => join(outdir, file.replace(/\.js$/, '.mjs'));
}

/** What the bundle of `file` printed, with each place in that bundle changed to its place in the sources. */
export async function withSourcePlaces(output, file) {
  const bundle = (await bundleAll([file], true))(file);
  const map = new SourceMap(JSON.parse(readFileSync(`${bundle}.map`, 'utf8')));
  return output.replace(/(?:file:\/\/)?\/[^\s(]*\.test\.mjs:(\d+)(?::(\d+))?/g, (place, line, column = 1) => {
    const { originalSource, originalLine, originalColumn } = map.findEntry(line - 1, column - 1);
    if (!originalSource) return place;
    return `${relative(ROOT, resolve(dirname(bundle), originalSource))}:${originalLine + 1}:${originalColumn + 1}`;
  });
}
