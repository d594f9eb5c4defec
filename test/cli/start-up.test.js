import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { execute } from '../support/cli.js';
import { ROOT } from '../support/paths.js';

for (const name of ['cli', 'yaml']) {
  test(`V8 takes the code cache that the build made for the ${name} bundle`, () => {
    const script = `const source = fs.readFileSync('dist/${name}.bundle', 'latin1');
const { cachedDataRejected } = new vm.Script(source, { cachedData: fs.readFileSync('dist/${name}.cache') });
console.log(cachedDataRejected, /[^\\0-\\x7f]/.test(source));`;
    assert.is(execute(process.execPath, ['-e', script], { cwd: ROOT }).stdout, 'false false\n');
  });
}

test.run();
