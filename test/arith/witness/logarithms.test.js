import { test } from 'uvu';
import { reasoning } from '../support.js';

const variables = '(a : int) (b : int) (c : int) (n : int)';

reasoning(test, 'logarithms of constants', {
  variables,
  holds: [
    'log2 3 >= 1.5849625 && log2 3 <= 1.5849626',
    'log2 15 = log2 3 + log2 5',
    'n >= 1000 |- log2 n >= 9.96',
    'n <= 1000 |- log2 n <= 9.97',
  ],
  fails: ['log2 3 >= 1.5849626', 'n >= 1000 |- log2 n >= 9.97'],
});

reasoning(test, 'logarithms of products', {
  variables,
  holds: [
    'a >= 1 ; b >= 1 |- log2 (a * b) = log2 a + log2 b',
    'n >= 0 |- log2 (n * n) = 2 * log2 n',
    'a >= 0 ; b >= 0 |- log2 ((a + 1) * (b + 1)) = log2 (a + 1) + log2 (b + 1)',
    'n >= 0 |- log2 (5 * n * n * n) <= 3 * log2 n + 2.33',
  ],
  fails: ['a >= 0 ; b >= 0 |- log2 (a * b) = log2 a + log2 b'],
});

reasoning(test, 'arguments in any ratio', {
  variables,
  holds: [
    'n >= 10 |- 1 + 0.302 * log2 (quot n 10) <= 0.302 * log2 n',
    'n >= 3 |- 1 + 0.631 * log2 (quot n 3) <= 0.631 * log2 n',
    'a >= 1 ; 4 * a <= 3 * b |- 1 + 2.41 * log2 a <= 2.41 * log2 b',
    'b <= 7 * a |- log2 b <= log2 a + 2.81',
  ],
  fails: [
    'n >= 10 |- 1 + 0.301 * log2 (quot n 10) <= 0.301 * log2 n',
    'a >= 1 ; 4 * a <= 3 * b |- 1 + 2.4 * log2 a <= 2.4 * log2 b',
  ],
});

const avl = (k) => `a >= 1 ; b >= 1 ; n <= ${k} * log2 a ; n - 1 <= ${k} * log2 b |- n + 1 <= ${k} * log2 (a + b)`;

reasoning(test, 'weighted sums', {
  variables,
  holds: [
    avl(1.4405),
    'a >= 1 ; b >= 1 ; c >= a + b |- 1 + 0.6441 * log2 a + 0.3982 * log2 b <= 1.0423 * log2 c',
    'a >= 1 ; b >= 1 |- log2 a + 2 * log2 b + 3 * log2 3 - 2 <= 3 * log2 (a + b)',
    'n >= 1 |- n * (log2 (n + 1) - log2 n) >= 1',
    'n >= 0 ; a >= 2 |- quot n a <= n * (log2 a - log2 (a - 1))',
  ],
  fails: [avl(1.44)],
});

reasoning(test, 'powers of two bases', {
  variables,
  holds: [
    'n >= 0 |- 4 ^ n = 2 ^ (2 * n)',
    'n >= 0 |- 9 ^ n = 3 ^ (2 * n)',
    'a >= 0 ; log2 n <= a |- n <= 2 ^ a',
    'a >= 0 ; 1.618 ^ a <= n |- a <= 1.4405 * log2 n',
  ],
  fails: ['a >= 0 ; 1.618 ^ a <= n |- a <= 1.44 * log2 n'],
});

reasoning(test, 'square roots', {
  variables,
  holds: [
    'a * a <= n |- a <= sqrt n',
    'a <= b |- sqrt a <= sqrt b',
    'n >= 0 |- sqrt n <= n',
    'sqrt 2 >= 1.414 && sqrt 2 <= 1.415',
    'a >= 0 ; b >= 0 |- sqrt (a + b) <= sqrt a + sqrt b',
    'n >= 0 |- 2 * sqrt (quot n 4) <= sqrt n',
  ],
  fails: ['sqrt n * sqrt n = n', 'a * a > n |- a > sqrt n'],
});

reasoning(test, 'lemmas about logarithms do not crowd out the laws', {
  variables,
  source: `
    lemma product (a : int | a >= 1) (b : int | b >= 1) : log2 (a * b) = log2 a + log2 b
    lemma square (n : nat) : log2 (n * n) = 2 * log2 n`,
  holds: ['n >= 3 |- 1 + 0.631 * log2 (quot n 3) <= 0.631 * log2 n'],
  fails: [],
});

test.run();
