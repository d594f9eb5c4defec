// Generated programs whose size is a parameter. Each claim is true and tight.

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join('');

/** Functions of ten lines, with quadratic bounds and size facts. No two are alike, and each calls one before it. */
function functions(count) {
  const walk = `val walk : (xs : int list) -[length xs]-> (r : int list | length r = length xs)
let rec walk xs =
  match xs with
  | [] -> []
  | x :: rest -> tick 1; x :: walk rest
`;
  const one = (index) => {
    const [name, cost] = [`f${index}`, index + 1];
    const earlier = index === 0 ? 'walk' : `f${index - 1}`;
    return `
val ${name} : (xs : int list) -[length xs * (length xs - 1) / 2 + ${cost} * length xs]-> (r : int list | length r = length xs)
let rec ${name} xs =
  match xs with
  | [] -> ${earlier} []
  | x :: rest ->
    tick ${cost};
    let walked = walk rest in
    let tail = ${name} walked in
    if x < ${index} then x :: tail
    else (x + ${index}) :: tail
`;
  };
  return walk + times(count, one);
}

/** One body of this many statements, in turn a tick, a binding and a call. */
function statements(count) {
  const statement = (index) =>
    [`  tick 1;\n`, `  let x${index} = n + ${index} in\n`, `  step x${index - 1};\n`][index % 3];
  const cost = count - Math.floor((count + 1) / 3);
  return `val step : int -[1]-> unit
let step _ = tick 1

val long : int -[${cost}]-> int
let long n =
${times(count, statement)}  n
`;
}

/** Conditionals in a row, outside tail position. */
function branches(count) {
  return `val choose : int -[${2 * count}]-> int
let choose n =
${times(count, (index) => `  (if n > ${index} then tick 2 else tick 1);\n`)}  n
`;
}

/** With no signatures: each function calls the one before it twice. */
function chain(count) {
  const link = (index) => `let f${index + 1} xs = f${index} (f${index} xs)\n`;
  return `let tick _ = ()
let rec f0 xs = match xs with [] -> [] | x :: rest -> tick 1; x :: f0 rest
${times(count - 1, link)}`;
}

/** Writes in turn to a reference, a field and an array. The first two then say how long a loop runs. */
function assignments(count) {
  const assignment = (index) =>
    [`  total := !total + 1;\n`, `  box.count <- !total;\n`, `  marks.(${index % 8}) <- box.count;\n`][index % 3];
  return `type box = { mutable count : int }

val long : (n : nat) -[n + ${Math.floor((count + 1) / 3)}]-> unit
let long n =
  let total = ref n and box = { count = 0 } and marks = Array.make 8 0 in
${times(count, assignment)}  for _ = 1 to box.count do tick 1 done
`;
}

/** Loops in a row, in turn one that counts up, and one that counts a reference down by twos. */
function loops(count) {
  const loop = (index) =>
    [
      `  for i = 1 to n do tick 1; sum := !sum + i done;\n`,
      `  left := 2 * n;\n  while !left > 1 do tick 1; left := !left - 2 done;\n`,
    ][index % 2];
  return `val long : (n : nat) -[${count} * n]-> int
let long n =
  let sum = ref 0 and left = ref 0 in
${times(count, loop)}  !sum
`;
}

export const PROGRAMS = { functions, statements, branches, assignments, loops, chain };
