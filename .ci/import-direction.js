// Checks that imports in src/ go one way at every level, that the kernel stands alone, and that the library touches no
// files. Imports of types count too, but for those within the front end.
import { readdirSync, readFileSync } from 'node:fs';
import { posix, sep } from 'node:path';

/** The sub-folders of each folder that has several. Each may import only itself and those before it. */
const ORDER = {
  '': 'kernel syntax elaborate run arith smt search refute infer report prove diff library index.ts playground lsp cli',
  kernel: 'terms logic rules read print',
  syntax: 'tokens grammar',
  run: 'machine inputs terms chance',
  arith: 'algebra simplex conditions coefficients witness',
  'arith/witness': 'proofs branch instances cases',
  search: 'terms steps lemmas derive ghosts',
  infer: 'code sizes group facts preconditions amortized costs callees',
  report: 'diagnostics signatures derivation text latex html',
  'playground/page': 'editor views',
  prove: 'verdicts senses certificate groups cache',
  cli: 'start-up files dune project output commands',
};

/**
 * OCaml's modules, expressions and types hold one another, and a scope holds them all. So the front end's folders have no
 * order and its types may name each other, but its code still has no circle other than those below.
 */
const isInFrontEnd = (path) => path.startsWith('elaborate/');

/** Files and folders that import each other because what they define is mutually recursive. */
const MUTUAL = [
  // A substitution rebuilds terms in normal form, and building one instantiates its sorts.
  'kernel/terms/build.ts kernel/terms/substitution.ts kernel/terms/terms.ts',
  // Deriving an expression derives its parts, and rehearses its arguments to find types and ghosts.
  `search/derive/effects.ts search/derive/expressions.ts search/derive/functions.ts search/derive/joins.ts search/derive/synthesis.ts
   search/derive/tails.ts search/derive/type-arguments.ts search/ghosts/ghost-arguments.ts`,
  // A closure holds code, and code holds values.
  `run/value.ts run/show.ts run/containers.ts run/machine/code.ts run/machine/journal.ts run/machine/meter.ts
   run/machine/operators`,
  // Expressions hold applications, functions and statements, and those hold expressions.
  `elaborate/check/expressions.ts elaborate/check/statements.ts elaborate/check/calls/applications.ts
   elaborate/check/calls/functions.ts elaborate/check/calls/labels.ts elaborate/check/effects/handlers.ts
   elaborate/check/effects/loops.ts`,
  'elaborate/lower/expressions.ts elaborate/lower/branches.ts',
  // A type holds terms, a term patterns, and a pattern types.
  'elaborate/claims/types.ts elaborate/claims/terms.ts elaborate/check/data/patterns.ts elaborate/check/effects/exceptions.ts',
  // A module holds items, and an item may be a module.
  `elaborate/items/items.ts elaborate/modules/modules.ts elaborate/modules/functors.ts elaborate/modules/parameters.ts
   elaborate/modules/interface-claims.ts`,
  'library/tasks.ts library/thread.ts',
].map((group) => group.split(/\s+/));

const IMPORT = /(import type [^']*)?\b(?:from|import)\s*\(?\s*'([^'\s]+)'/g;

const isGenerated = (path) => path.split('/').includes('generated');
const groupOf = (path) => MUTUAL.find((group) => group.some((part) => path === part || path.startsWith(`${part}/`)));

/** Why the folders of two files forbid an import, if they do. Below the top, a file beside the folders has no rank. */
function faultOfOrder(file, target) {
  const [from, to] = [file.split('/'), target.split('/')];
  const depth = from.findIndex((part, i) => part !== to[i]);
  if (depth > 0 && (depth === from.length - 1 || depth === to.length - 1 || to[depth] === 'generated'))
    return undefined;
  const folder = from.slice(0, depth).join('/');
  const order = ORDER[folder]?.split(' ') ?? [];
  const unlisted = [from[depth], to[depth]].find((part) => !order.includes(part));
  if (unlisted) return `${posix.join(folder, unlisted)} has no place in the order`;
  return order.indexOf(to[depth]) > order.indexOf(from[depth]) ? `${from[depth]} comes before ${to[depth]}` : undefined;
}

function faultOfPackage(file, specifier) {
  if (file.startsWith('kernel/')) return 'the kernel imports nothing outside itself';
  return /^(node:)?fs\b/.test(specifier) && !file.startsWith('cli/') ? 'the library touches no files' : undefined;
}

/** Each circle in `edges` that a walk meets, as its nodes from the first back to the first. */
function circlesIn(edges) {
  const [circles, finished] = [[], new Set()];
  const visit = (node, path) => {
    if (path.includes(node)) circles.push([...path.slice(path.indexOf(node)), node]);
    else if (!finished.has(node)) {
      for (const next of edges.get(node) ?? []) visit(next, [...path, node]);
      finished.add(node);
    }
  };
  for (const node of edges.keys()) visit(node, []);
  return circles;
}

const files = readdirSync('src', { recursive: true })
  .map((file) => file.replaceAll(sep, '/'))
  .filter((file) => /\.[jt]s$/.test(file) && !isGenerated(file));
const faults = [];
/** Between files, with each mutual group as one. */
const edges = new Map();

for (const file of files) {
  if (!ORDER[''].split(' ').includes(file.split('/')[0])) faults.push(`src/${file} has no place in the order`);
  for (const [, isOfTypes, specifier] of readFileSync(`src/${file}`, 'utf8').matchAll(IMPORT)) {
    const target = specifier.startsWith('.') && posix.join(posix.dirname(file), specifier).replace(/\.js$/, '.ts');
    const [from, to] = [file, target || ''].map((path) => groupOf(path)?.[0] ?? path);
    const isWithinFrontEnd = isInFrontEnd(from) && isInFrontEnd(to);
    if (from === to || (isWithinFrontEnd && isOfTypes)) continue;
    const fault = target ? !isWithinFrontEnd && faultOfOrder(file, target) : faultOfPackage(file, specifier);
    if (fault) faults.push(`src/${file} may not import ${specifier}: ${fault}`);
    else if (target) edges.set(from, (edges.get(from) ?? new Set()).add(to));
  }
}
for (const circle of circlesIn(edges)) faults.push(`these import each other: ${circle.join(' → ')}`);

for (const fault of faults) console.error(fault);
if (faults.length > 0) process.exit(1);
console.log(`imports go one way in ${files.length} files`);
