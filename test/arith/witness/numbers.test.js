import { test } from 'uvu';
import { reasoning } from '../support.js';

const variables = '(x : int) (y : int) (z : int) (n : int) (b : bool) (d : bool)';

reasoning(test, 'linear facts', {
  variables,
  holds: [
    'x >= 1 |- x >= 1',
    'x >= y ; y >= z + 2 |- x > z',
    'x = y + 1 ; y = z + 1 |- x - z = 2',
    'x >= y ; y >= x |- x = y',
    'x <> 0 ; x >= 0 |- x >= 1',
    'x > y ; y > x |- z = 7',
    'x + y <= 3 ; x - y <= 1 |- x <= 2 && 2 * x <= 4',
  ],
  fails: ['x >= y |- x > y', 'x <> 0 |- x >= 1', 'x >= 0 |- false'],
});

reasoning(test, 'costs, which need not be whole', {
  variables: '(c : cost) (e : cost)',
  holds: ['c > 0 ; e > c |- e > 0', 'c < 1 / 1000 ; e < c |- c + e < 1 / 500', 'c * c + e * e >= 2 * c * e'],
  fails: ['c > 0 |- c >= 1', 'c > 0 ; c < 1 / 1000 |- false', 'c * c >= c'],
});

reasoning(test, 'disjunctions and booleans', {
  variables,
  holds: [
    'x = 1 || x = 2 |- x >= 1 && x <= 2',
    'b = (x < y) ; not b |- y <= x',
    'b = d ; d = (x > 0) ; x = 3 |- b',
    'b && x = 1 && y = 5 || not b && x = 5 && y = 1 |- x + y = 6',
    'b <> d ; b |- not d',
    'b || not b',
  ],
  fails: ['x = 1 || x = 2 |- x = 1', 'b || d |- b'],
});

reasoning(test, 'min, max, abs and if', {
  variables,
  holds: [
    'n > 0 |- max 0 n = 1 + max 0 (n - 1)',
    'max x y + min x y = x + y',
    'abs (x + y) <= abs x + abs y',
    'min (x + 1) (y + 1) = 1 + min x y',
    '(if x < y then 1 else 0) + (if y <= x then 1 else 0) = 1',
    'n >= 0 ; x >= 0 ; y >= 0 |- n * max x y <= n * x + n * y',
  ],
  fails: ['max 0 n = 1 + max 0 (n - 1)', 'abs (x + y) = abs x + abs y'],
});

reasoning(test, 'whole numbers', {
  variables,
  holds: [
    '2 * x >= 1 |- x >= 1',
    '2 * x = 2 * y + 1 |- false',
    'x = 2 * y ; x = 2 * z + 1 |- false',
    '3 * x + 5 * y = 7 ; x >= 0 |- y < 0',
    'n >= 0 ; x = n mod 2 ; y = (n + 1) mod 2 |- x + y = 1',
    'n mod 6 = 0 |- n mod 3 = 0',
    'x <> y ; y <> z ; x <> z ; x >= 0 ; y >= 0 ; z >= 0 |- x + y + z >= 3',
  ],
  fails: ['2 * x >= 1 |- x >= 2', 'n mod 2 >= 0', 'n mod 3 = 0 |- n mod 6 = 0'],
});

reasoning(test, 'remainders by a variable', {
  variables,
  holds: [
    'x >= 0 ; y >= 1 |- x mod y < y && x mod y <= x',
    'y >= 1 ; x >= y |- 2 * (x mod y) < x',
    'x = z |- x mod y = z mod y',
  ],
  fails: ['x >= 0 |- x mod y >= 0', 'x >= 0 ; y >= 1 |- x mod y < x'],
});

reasoning(test, 'products and squares', {
  variables,
  holds: [
    'x >= y ; n >= 0 |- n * x >= n * y',
    'x >= 0 ; y >= 0 ; n = x + y |- n * n >= x * x + y * y',
    'n * (n - 1) >= 0',
    '(x - y) * (x - y - 1) >= 0',
    '4 * x * x + 9 * y * y >= 12 * x * y',
    'x * x + y * y + z * z >= x * y + y * z + z * x',
    'n >= 0 |- n * (n - 1) * (n - 2) >= 0',
    'n >= 0 |- n * (n - 1) * (n - 2) * (n - 3) >= 0',
    '0 <= x ; x <= y |- x * (x - 1) * (x - 2) <= y * (y - 1) * (y - 2)',
    '0 <= x ; x <= y |- x * (x - 1) * (x - 2) * (x - 3) <= y * (y - 1) * (y - 2) * (y - 3)',
    'x >= 0 ; y >= 0 ; x * x < y * y |- x < y',
    'x * y = 0 ; x > 0 |- y = 0',
  ],
  fails: ['x >= y |- n * x >= n * y', 'n * (n - 2) >= 0', 'n * (n - 1) * (n - 2) >= 0', 'x * x + y * y >= 3 * x * y'],
});

reasoning(test, 'logarithms', {
  variables,
  holds: [
    'x <= y |- log2 x <= log2 y',
    'n >= 2 ; 2 * x <= n |- 1 + log2 x <= log2 n',
    'x >= 1 ; y >= 1 |- 2 + log2 x + log2 y <= 2 * log2 (x + y)',
    'n >= 2 ; n = x + y ; y <= x ; x <= y + 1 |- x * clog2 x + y * clog2 y + n <= n * clog2 n',
    'n >= 1000 |- clog2 n >= 10',
    'n <= 1000 |- log2 n <= 10',
    'n >= 1 |- log2 (4 * n) = 2 + log2 n',
    'log2 n <= clog2 n',
    'n >= 0 |- n * log2 n <= n * n',
  ],
  fails: ['2 * x <= n |- 1 + log2 x <= log2 n', 'n >= 1000 |- clog2 n >= 11', 'x < y |- clog2 x < clog2 y'],
});

reasoning(test, 'powers', {
  variables,
  holds: [
    'n >= 1 |- 2 ^ n = 2 * 2 ^ (n - 1)',
    'n >= 2 |- 2 ^ (n - 1) + 2 ^ (n - 2) < 2 ^ n',
    'x >= 0 ; x < n |- 3 * 3 ^ x <= 3 ^ n',
    'n >= 5 |- 2 ^ n >= 32',
    'n < 2 ^ n',
    '2 ^ n <= 3 ^ n',
    'x >= 0 ; y >= 0 |- 2 ^ (x + y) = 2 ^ x * 2 ^ y',
    '2 ^ x <= n |- x <= log2 n',
    'n <= 2 ^ clog2 n',
  ],
  fails: ['2 ^ n = 2 * 2 ^ (n - 1)', '3 ^ n <= 2 ^ n'],
});

reasoning(test, 'powers of a fraction', {
  variables,
  holds: [
    'n >= 2 |- 1.62 ^ (n - 1) + 1.62 ^ (n - 2) <= 1.62 ^ n',
    'n >= 2 |- 1.5 ^ n >= 2.25',
    'n <= 3 |- 1.5 ^ n <= 3.375',
    '1.5 ^ n <= 2 ^ n',
    '1 + n / 100 <= 1.01 ^ n',
  ],
  fails: ['n >= 2 |- 1.61 ^ (n - 1) + 1.61 ^ (n - 2) <= 1.61 ^ n', '1.5 ^ n > 1 |- 1.5 ^ n >= 2'],
});

test.run();
