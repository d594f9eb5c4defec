/**
 * Small dune projects. In each, `bin/main.ml` computes `expression`. `value` is what that gives when dune builds it.
 * `reason` is what amor says where it cannot tell.
 */

const n = (value) => `let n = ${value}\n`;
const library = (name, more = '') => `(library (name ${name}) ${more})\n`;
const main = (libraries, more = '') => `(executable (name main) (libraries ${libraries}) ${more})\n`;

const SHOP = { 'shop/dune': library('shop'), 'shop/util.ml': n(1), 'shop/cart.ml': n('10 * Util.n') };
const BANK = { 'bank/dune': library('bank'), 'bank/util.ml': n(2), 'bank/loan.ml': n('100 * Util.n') };
/** Has a module that hides the standard `Int`, whose `one` is 1. */
const BARE = { 'bare/dune': library('bare', '(wrapped false)'), 'bare/int.ml': 'let one = 7\n' };
const MIDDLE = { ...BARE, 'middle/dune': library('middle', '(libraries bare)'), 'middle/m.ml': n(0) };
const NOT_TRANSITIVE = { 'dune-project': '(lang dune 2.7)\n(implicit_transitive_deps false)\n' };

const CASES = {
  'two wrapped libraries each have a util.ml': [
    { ...SHOP, ...BANK, 'bin/dune': main('shop bank'), 'bin/util.ml': n(5000) },
    'Shop.Cart.n + Bank.Loan.n + Shop.Util.n + Bank.Util.n + Util.n',
    5213,
  ],
  'a library can be opened and renamed': [
    { ...SHOP, ...BANK, 'bin/dune': main('shop bank'), 'bin/util.ml': n(5) },
    'let module B = Bank in let open Shop in Util.n + B.Loan.n',
    201,
  ],
  'a wrapped library does not hide the standard library': [
    { ...SHOP, 'shop/int.ml': 'let one = 7\n', 'bin/dune': main('shop') },
    'Int.one + Shop.Int.one',
    8,
  ],
  'a main module is the library': [
    { ...SHOP, 'shop/shop.ml': 'module Util = Cart\nlet n = 3\n', 'bin/dune': main('shop') },
    'Shop.Util.n + Shop.n',
    13,
  ],
  'an unwrapped library hides the standard library': [{ ...BARE, 'bin/dune': main('bare') }, 'Int.one', 7],
  'a library that is no dependency is not seen': [{ ...BARE, ...SHOP, 'bin/dune': main('shop') }, 'Int.one', 1],
  'dependencies are transitive': [{ ...MIDDLE, 'bin/dune': main('middle') }, 'Int.one', 7],
  'unless the project says otherwise': [{ ...MIDDLE, ...NOT_TRANSITIVE, 'bin/dune': main('middle') }, 'Int.one', 1],
  'and then a re-exported one is still seen': [
    {
      ...MIDDLE,
      ...NOT_TRANSITIVE,
      'middle/dune': library('middle', '(libraries (re_export bare))'),
      'bin/dune': main('middle'),
    },
    'Int.one',
    7,
  ],
  'a private module is not seen': [
    {
      ...BARE,
      'bare/dune': library('bare', '(wrapped false) (private_modules int)'),
      'bare/b.ml': n(0),
      'bin/dune': main('bare'),
    },
    'Int.one',
    1,
  ],
  'a file beside the source belongs to another stanza': [
    {
      'bin/dune': main('', '(modules (:standard \\ Int))') + library('other', '(modules int)'),
      'bin/int.ml': 'let one = 7\n',
    },
    'Int.one',
    1,
  ],
  'a library in the same folder is wrapped all the same': [
    {
      'bin/dune': main('shop', '(modules main)') + library('shop', '(modules :standard \\ main)'),
      'bin/util.ml': n(4),
    },
    'Shop.Util.n',
    4,
  ],
  'a public name finds a library of an inner project, and a private one does not': [
    {
      ...SHOP,
      'inner/dune-project': '(lang dune 2.7)\n',
      'inner/far.opam': '',
      'inner/a/dune': library('near', '(public_name far.away) (libraries shop)'),
      'inner/a/near.ml': n('Shop.Util.n'),
      'inner/b/dune': library('shop', '(public_name far.shop)'),
      'inner/b/util.ml': n(9),
      'bin/dune': main('far.away'),
    },
    'Near.n',
    9,
  ],
  'included subfolders give their modules, unless they opt out or are ignored': [
    {
      'bin/dune': `(include_subdirs unqualified)\n(dirs :standard \\ da*)\n${main('')}`,
      'bin/a/b/deep.ml': n('Other.n + 1'),
      'bin/c/other.ml': n(20),
      'bin/out/dune': '(include_subdirs no)\n',
      'bin/out/int.ml': 'let one = 7\n',
      'bin/data/int.ml': 'let one = 8\n',
      'bin/_old/int.ml': 'let one = 9\n',
    },
    'Deep.n + Int.one',
    22,
  ],
  'a subfolder gives none by default': [{ 'bin/dune': main(''), 'bin/a/int.ml': 'let one = 7\n' }, 'Int.one', 1],
  'qualified subfolders are modules, and the nearest name wins': [
    {
      'dune-project': '(lang dune 3.7)\n',
      'shop/dune': `(include_subdirs qualified)\n${library('shop')}`,
      'shop/util.ml': n(1),
      'shop/a/util.ml': n(20),
      'shop/a/user.ml': n('Util.n + B.n'),
      'shop/b/b.ml': n('300 * Util.n'),
      'bin/dune': main('shop'),
    },
    'Shop.A.User.n + Shop.Util.n',
    321,
  ],
  'stanzas may be included, or given from above': [
    {
      'shop/util.ml': n(1),
      dune: `(subdir shop ${library('shop')})`,
      'bin/dune': '; a ( comment\n(include more.inc)',
      'bin/more.inc': main('"shop"'),
    },
    'Shop.Util.n',
    1,
  ],
  'the copy in _build is not the library': [
    { ...SHOP, '_build/old/dune': library('shop'), '_build/old/util.ml': n(99), 'bin/dune': main('shop') },
    'Shop.Util.n',
    1,
  ],
  'a flag opens a module, also over values': [
    {
      ...SHOP,
      'shop/util.ml': 'let n = 1\nlet succ x = x + 50\n',
      'bin/dune': main('shop', '(flags (:standard -open Shop -open Util))'),
    },
    'succ Cart.n',
    60,
  ],
  'so does a flag from an env': [
    {
      ...SHOP,
      'shop/int.ml': 'let one = 7\n',
      'bin/dune': `(env (_ (flags (:standard -open Shop))))\n${main('shop')}`,
    },
    'Int.one',
    7,
  ],
  'but not in a stanza that replaces the standard flags': [
    {
      ...SHOP,
      'shop/int.ml': 'let one = 7\n',
      'bin/dune': `(env (_ (flags (:standard -open Shop))))\n${main('shop', '(flags -w -a)')}`,
    },
    'Int.one',
    1,
  ],
  'a sibling hides what a flag opens': [
    { ...SHOP, 'bin/util.ml': n(5), 'bin/dune': main('shop', '(flags (:standard -open Shop))') },
    'Util.n',
    5,
  ],
  'except where siblings are not wrapped': [
    {
      ...SHOP,
      'dune-project': '(lang dune 1.11)\n',
      'bin/util.ml': n(5),
      'bin/dune': main('shop', '(flags (:standard -open Shop))'),
    },
    'Util.n',
    1,
  ],
  'an .amor file does not stand in for a module that dune has': [
    { 'bin/dune': main(''), 'bin/util.ml': n(1), 'bin/util.amor': n(20), 'bin/int.amor': 'let one = 300\n' },
    'Util.n + Int.one',
    2,
  ],
  'a flag opens an installed library': [
    { 'bin/dune': main('base', '(flags :standard -open Base)') },
    'Int.one',
    'this may come from `Base`, which a flag of the build opens',
  ],
  'the build computes the flags': [
    { 'bin/dune': main('', '(flags (:include flags.sexp))') },
    'Int.one',
    'amor cannot tell which modules the flags of the build open',
  ],
  'a lexer hides the standard library': [
    { 'bin/dune': `${main('')}(ocamllex int)` },
    'Int.one',
    'the build generates it',
  ],
  'a parser has an old copy in the tree': [
    { 'bin/dune': `${main('')}(menhir (modules util))`, 'bin/util.ml': n(1) },
    'Util.n',
    'the build generates it',
  ],
  'an included folder of data has a module': [
    {
      'bin/dune': `(include_subdirs unqualified)\n(data_only_dirs da*)\n${main('')}`,
      'bin/data/int.ml': 'let one = 8\n',
    },
    'Int.one',
    'only some versions of dune',
  ],
  'a rule writes a module': [
    { 'bin/dune': `${main('')}(rule (with-stdout-to int.ml (echo "let one = 7")))` },
    'Int.one',
    'the build generates it',
  ],
  'a generated module has an interface': [
    { 'bin/dune': `${main('')}(rule (targets int.ml) (action (run gen)))`, 'bin/int.mli': 'val one : int\n' },
    'Int.one',
    'amor finds only the interface of `Int`',
  ],
  'a module is copied in': [
    { ...BARE, 'bin/dune': `${main('')}(copy_files ../bare/*.ml)` },
    'Int.one',
    'the build generates it',
  ],
  'a module is selected': [
    { 'bin/dune': main('(select int.ml from (unix -> int.a.ml) (-> int.b.ml))') },
    'Int.one',
    'the build generates it',
  ],
  'a dependency is selected': [
    { ...BARE, 'bin/dune': main('(select x.ml from (bare -> x.a.ml) (-> x.b.ml))') },
    'Int.one',
    'it depends on which libraries are installed',
  ],
  'a module is in Reason': [
    { 'bin/dune': main(''), 'bin/int.re': 'let one = 7;' },
    'Int.one',
    'it is made from int.re',
  ],
  'two libraries have one name': [
    { ...SHOP, ...BANK, 'bank/dune': library('shop'), 'bin/dune': main('shop') },
    'Shop.Util.n',
    'two libraries have a module of that name',
  ],
  'two stanzas take the source': [
    { ...BARE, 'bin/dune': main('bare') + main('') },
    'Int.one',
    'main.ml is in two stanzas, which do not agree on it',
  ],
  'the build computes the list of modules': [
    { 'bin/dune': main('', '(modules (:include list.sexp))'), 'bin/util.ml': n(1) },
    'Util.n',
    'only a build can tell which modules go together',
  ],
  'the dune file is a program': [
    { 'bin/dune': '(* -*- tuareg -*- *)\nlet () = ()', 'bin/util.ml': n(1) },
    'Util.n',
    'dune is unreadable (it is a program)',
  ],
  'the dune file is cut short': [
    { 'bin/dune': '(executable (name main)', 'bin/util.ml': n(1) },
    'Util.n',
    'its brackets do not match',
  ],
  'the dune file is nested without end': [
    { 'bin/dune': '('.repeat(100_000), 'bin/util.ml': n(1) },
    'Util.n',
    'nested more than 200 deep',
  ],
  'the dune file includes itself': [
    { 'bin/dune': '(include dune)(include dune)', 'bin/util.ml': n(1) },
    'Util.n',
    'amor cannot read what',
  ],
  'a module of a wrapped library is named without it': [
    { ...SHOP, 'bin/dune': main('shop') },
    'Util.n',
    'the library `Util`',
  ],
};

export const PROJECTS = Object.entries(CASES).map(([title, [files, expression, outcome]]) => ({
  title,
  files: {
    'dune-project': '(lang dune 2.7)\n',
    'bin/main.ml': `let answer () = ${expression}\nlet () = print_int (answer ())\n`,
    ...files,
  },
  [typeof outcome === 'number' ? 'value' : 'reason']: outcome,
}));
