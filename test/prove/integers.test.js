import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { readCertificate } from '../../src/kernel/read/certificate.js';
import { verifyCertificate } from '../../src/kernel/verify.js';
import { compareWithSource } from '../../src/prove/certificate/compare.js';
import { messagesOf, proveText, statuses } from './support.js';

const FIB = `measure fib (n : int) = if n < 2 then 1 else fib (n - 1) + fib (n - 2)
val naive : (n : nat) -[fib n]-> int
let rec naive n = if n < 2 then (tick 1; n) else naive (n - 1) + naive (n - 2)
`;

const PROVED = {
  'two steps back': `${FIB}lemma up (n : nat) : fib n <= 2 ^ n\nlemma ten : fib 10 = 89`,
  'a step that works only from 4 on': 'lemma cube (n : nat) : n * n <= 2 ^ n + 1',
  'a sum': `measure tri (n : int) = if n <= 0 then 0 else n + tri (n - 1)
    lemma gauss (n : nat) : 2 * tri n = n * (n + 1)`,
  'a remainder': `measure steps (a : int) (b : int) = if b = 0 then 0 else 1 + steps b (a mod b)
    lemma few (a : nat) (b : nat) : steps a b <= b
    val gcd : (a : int) -> (b : int) -[steps a b]-> int
    let rec gcd a b = if b = 0 then a else (tick 1; gcd b (a mod b))`,
  halving: `measure bits (n : int) = if n <= 1 then 0 else 1 + bits (quot n 2)
    lemma few (n : nat) : bits n <= log2 n`,
  'counting up': `measure range (i : int) (j : int) = if i >= j then 0 else 1 + range (i + 1) j
    lemma exact (i : int) (j : int | j >= i) : range i j = j - i`,
  'two measures': `measure even (n : int) = n = 0 || (n > 0 && odd (n - 1))
    and odd (n : int) = n > 0 && even (n - 1)
    lemma either (n : nat) : even n || odd n`,
  'an argument that is passed on': `measure f (n : int) = if n <= 0 then 0 else g n
    and g (n : int) = if n <= 0 then 0 else 1 + f (n - 1)
    lemma three : f 3 = 3`,
  'an accumulator': `measure sum (n : int) (acc : int) = if n <= 0 then acc else sum (n - 1) (acc + 2)
    lemma closed (n : nat) (acc : int) : sum n acc = acc + 2 * n`,
};

for (const [name, text] of Object.entries(PROVED)) {
  test(`recursion and induction on integers: ${name}`, async () => {
    const result = await proveText(text);
    assert.is(messagesOf(result), '');
    assert.is(verifyCertificate(result.certificate).status, 'valid');
    const comparison = await compareWithSource(readCertificate(result.certificate), text, { file: 'a.amor' });
    assert.is(comparison.difference, undefined);
  });
}

test('a measure that may not end is refused at its name', async () => {
  const bodies = ['1 + m n', 'm (n - 1)', 'if n = 0 then 0 else m (n - 1)', 'if n <= 0 then 0 else m (m (n - 1))'];
  for (const body of [...bodies, 'if n <= 0 then 0 else m (n + 1)', 'if n < 0 then 0 else 1 + m (quot n 2)']) {
    const message = messagesOf(await proveText(`let one = 1\nmeasure m (n : int) = ${body}`));
    assert.match(message, 'a.amor:2:9: error: the measure `m` is not total: no integer gets smaller');
  }
});

test('what is false of such a measure is refuted by its values', async () => {
  const result = await proveText(`${FIB}lemma linear (n : nat) : fib n <= n + 5
    val less : (n : nat) -[fib n - 1]-> int
    let less n = naive n`);
  assert.equal(statuses(result), { naive: 'proved', linear: 'refuted', less: 'refuted' });
});

test('a step with no case to start from proves nothing', async () => {
  const result = await proveText(`${FIB}lemma endless (n : int) : fib n <= n + 2 ^ n + 1000000`);
  assert.is.not(statuses(result).endless, 'proved');
});

test('an inferred bound may use such a measure of a callee', async () => {
  const { claims } = await proveText(`${FIB}let five () = naive 5
    let both n = if n >= 0 then naive n + naive n else 0`);
  assert.equal(
    claims.slice(1).map(({ type }) => type),
    ['unit -[8]-> int', '(n : int) -[2 * fib n]-> int'],
  );
});

test.run();
