import * as assert from 'uvu/assert';
import { execute } from '../support/cli.js';
import { temporaryFolder } from '../support/folders.js';
import { run } from './support.js';

/** Has OCaml compare each of the file's `result_…` with the value that amor gives it. */
export function assertAgreement(text, describe = (name) => name) {
  const names = [...text.matchAll(/^let (result_\w+)/gm)].map(([, name]) => name);
  const { value } = run(text, `(${names})`, { file: 'a.ml' });
  const checks = [
    `let (${names.map((name) => `amor_${name}`)}) = ${value}`,
    ...names.map((name) => `let () = print_endline (if ${name} = amor_${name} then "same" else "${name} differs")`),
  ];
  const cwd = temporaryFolder({ 'a.ml': [text, ...checks].join('\n') });
  const { stdout, stderr } = execute('ocaml', ['-w', '-a', 'a.ml'], { cwd });
  const report = stdout.replace(/result_\w+/g, describe);
  assert.is(stderr + report, 'same\n'.repeat(names.length));
}
