import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { prove } from '../../dist/index.js';
import { listingOf } from '../../src/elaborate/stdlib/interfaces.js';
import { read } from '../docs/pages.js';
import { interfaceOf } from '../soundness/ocaml/compare/toolchain.js';
import { asName } from '../soundness/ocaml/generate/scope.js';
import { needing } from '../support/tools.js';
import { elaborated, unsupportedOf } from './support.js';

/** The page has a row for each modelled module, with the members that the prelude lacks. */
const [, TABLE] = read('docs/reference/standard-library.md').split('\n## ');
const ROWS = [...TABLE.matchAll(/^\| (`[A-Z].*?) \| (.*) \|$/gm)];
const namesIn = (cell) => [...cell.matchAll(/`([^`]+)`/g)].map(([, name]) => name);
const LACKING = new Map(ROWS.flatMap(([, modules, cell]) => namesIn(modules).map((name) => [name, namesIn(cell)])));

const HASHED = 'struct type t = int let equal = Int.equal let hash = abs end';
const applied = (module) =>
  module.endsWith('.Make') ? `${module} (${/Hashtbl/.test(module) ? HASHED : 'Int'})` : module;
const headOf = (module) => `module M = ${applied(module)}\n`;
const listedIn = (module) =>
  [...listingOf(module).keys()].flatMap((key) => (key.startsWith('value ') ? [key.slice('value '.length)] : []));

/** Naming one of these makes other members unsupported. */
const HOOK = /at_exit|register_printer|make_.*formatter|formatter_of_out_functions|set_.*formatter_.*_functions/;

function modelledIn(module) {
  const among = (names) => {
    const text = headOf(module) + names.map((name) => `let _ = M.${asName(name)}\n`).join('');
    const lines = unsupportedOf(elaborated(text, { file: 'a.ml' })).map(({ at }) => at.line);
    return names.filter((_, i) => !lines.includes(i + 2));
  };
  const names = listedIn(module);
  return [names.filter((name) => !HOOK.test(name)), names.filter((name) => HOOK.test(name))].flatMap(among);
}

needing(test, 'ocamlc')("the prelude knows each name of ocamlc's interfaces", () => {
  for (const module of LACKING.keys()) {
    const declared = [...interfaceOf(`include ${applied(module)}`).keys()].filter((name) => !/^[A-Z.]/.test(name));
    const listed = listedIn(module);
    // OCaml 4.13 has no In_channel and no Out_channel.
    assert.ok(declared.length > 0 || module.endsWith('_channel'), module);
    assert.equal(
      declared.filter((name) => !listed.includes(name)),
      [],
      module,
    );
  }
});

test('the manual lists exactly the members that the prelude lacks', () => {
  assert.ok(LACKING.size > 20);
  for (const [module, lacking] of LACKING) {
    const matches = (name) =>
      lacking.some((each) => new RegExp(`^${each.replace(/[\^!]/g, '\\$&').replaceAll('*', '.*')}$`).test(name));
    const names = listedIn(module);
    const modelled = modelledIn(module);
    assert.equal(
      names.filter((name) => !modelled.includes(name)),
      names.filter(matches),
      module,
    );
  }
});

/** Their work depends on what they read, or on the value that they give back. */
const UNBOUNDED = ['fold_lines', 'format_of_string'];

/** Their work depends on what a container holds, so prelude/bounds.test.js has them where that is known. */
const BY_CONTENTS = {
  Stack: /^(iter|fold)$/,
  Queue: /^(iter|fold|copy)$/,
  Hashtbl: /^(iter|fold|copy|rebuild|stats|find_all|filter_map_inplace)$/,
  'Hashtbl.Make': /^(?!create|clear|reset|length|to_seq)/,
};

/** These take minutes, so they have their own command: `npm run library-bounds`. */
const SLOW = /^(Array|Buffer|Bytes|Format|Hashtbl|List|Map|MoreLabels|Seq|Set|String)\b/;
const isChosen = (name) => SLOW.test(name) === process.argv.includes('--slow');

for (const module of [...LACKING.keys()].filter((name) => isChosen(name) && !/Labels($|\.Hashtbl)/.test(name))) {
  test(`each function of ${module} that is modelled has a bound`, async () => {
    const names = modelledIn(module).filter((name) => !BY_CONTENTS[module]?.test(name));
    const uses = names.filter((name) => !UNBOUNDED.includes(name)).map((name, i) => `let f${i} = M.${asName(name)}\n`);
    const { claims } = await prove(headOf(module) + uses.join(''), { file: 'a.ml', metric: 'calls' });
    assert.ok(claims.length >= uses.length);
    assert.equal(
      claims.flatMap(({ status, message }) => (status === 'proved' ? [] : [message])),
      [],
    );
  });
}

test.run();
