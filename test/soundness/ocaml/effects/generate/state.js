// Each kind of state, as templates (see generator.js): how it is made and written, what number can be `read` of it, and
// how else it can `steer` a cost. `use` and `visit` are functions on it that are no `fun`, and `size` is what a
// claim may say of it.

const counter = {
  text: 'int ref',
  size: '!$',
  plain: '(ref 0)',
  make: ['ref <int>', 'ref <int>', 'ref 0', '{ contents = <int> }'],
  read: [
    '!$',
    '!$',
    '!$',
    '!$',
    '$.contents',
    'if $ == <T> then 2 else 0',
    'match $ with { contents = @x } -> <unit>; @x',
  ],
  write: [
    '$ := <int>',
    '$ := <int>',
    '$ := !$ + 2',
    'incr $',
    'incr $',
    'decr $',
    '$ := 0',
    '$.contents <- <int>',
    'assign $ <int>',
    'swap $ <T>',
  ],
  steer: [
    'while !$ > 0 do STEP decr $; TICK done',
    'while !$ > 0 do STEP decr $; TICK; <unit> done',
    'while !$ < n do STEP TICK; <unit>; incr $ done',
    'while (decr $; !$ >= 0) do STEP TICK done',
    'let @f @a @b @x = @b := 0; @a := @x; spend !@b in @f <T> $ <int>',
    'overwrite <T> $ <int>',
    'while !$ > 1 do STEP $ := !$ / 2; TICK done',
    'let rec @f () = STEP if !$ > 0 then (decr $; TICK; <unit>; @f ()) in @f ()',
    'match $ with { contents = 0 } -> <unit> | { contents = @x } -> <unit>; for _ = 1 to @x do STEP TICK done',
  ],
  use: ['incr', 'decr'],
  visit: ['(:=) $'],
};

const flag = {
  text: 'bool ref',
  plain: '(ref true)',
  make: ['ref <bool>', 'ref true', 'ref false'],
  read: ['if !$ then 2 else 0'],
  write: ['$ := <bool>', '$ := not !$', '$ := true', '$ := false'],
  steer: ['if !$ then TICK', 'if not !$ then TICK', 'while !$ do STEP $ := false; TICK; <unit> done'],
};

const pile = {
  text: 'int list ref',
  size: 'length !$',
  plain: '(ref [0])',
  make: ['ref <ints>', 'ref xs', 'ref [1]'],
  read: ['List.length !$', 'match !$ with [] -> 0 | _ :: _ -> 2'],
  write: [
    '$ := <int> :: !$',
    '$ := 1 :: !$',
    '$ := <ints>',
    '$ := []',
    '$ := List.tl !$',
    '$ := xs @ !$',
    '$ := !<T>',
    'swap $ <T>',
  ],
  steer: [
    'List.iter (fun _ -> STEP TICK) !$',
    'List.iter (fun @x -> STEP TICK; <unit @x:int>) !$',
    'while !$ <> [] do STEP $ := List.tl !$; TICK; <unit> done',
    'let rec @f () = STEP match !$ with [] -> () | _ :: @l -> $ := @l; TICK; <unit>; @f () in @f ()',
  ],
};

const record = {
  text: 'account',
  size: '$.low',
  plain: '{ low = 0; high = 0; fixed = 0 }',
  make: [
    '{ low = <int>; high = <int>; fixed = 1 }',
    '{ fixed = <int>; high = 0; low = <int> }',
    '{ <T> with fixed = <int> }',
    '{ <T> with high = <int> }',
  ],
  read: ['$.low', '$.low', '$.high', '$.low + $.fixed', 'let { low = @x; _ } = $ in <unit>; @x'],
  write: ['$.low <- <int>', '$.low <- $.low + 1', '$.high <- <int>', '$.low <- <T>.high', '$.high <- $.low + 2'],
  steer: [
    'while $.low > 0 do STEP $.low <- $.low - 1; TICK; <unit> done',
    'while $.low < $.high do STEP $.low <- $.low + 1; TICK done',
    'match $ with { low = 0; _ } -> <unit> | { high = @x; _ } -> <unit>; for _ = 1 to @x do STEP TICK done',
    'match $ with { low = @x; _ } when @x > 1 -> <unit>; TICK | { high = @y; _ } -> if @y > 1 then TICK',
    '(fun { low = @x; _ } () -> for _ = 1 to @x do STEP TICK done) $ <unit>',
    'let @f = (fun { low = @x; _ } () -> for _ = 1 to @x do STEP TICK done) $ in <unit>; @f ()',
  ],
};

const inlineRecord = {
  text: 'slot',
  plain: '(Full { load = 0; mark = 0 })',
  make: [
    'Full { load = <int>; mark = 1 }',
    'Full { mark = <int>; load = <int> }',
    'if <bool> then Vacant else Full { load = <int>; mark = 0 }',
    'match <T> with Full @r -> Full { @r with mark = 2 } | Vacant -> Vacant',
    'match <T> with Full @r -> Full @r | Vacant -> Vacant',
  ],
  read: ['match $ with Full @r -> @r.load | Vacant -> 0', 'match $ with Full { load = @x; _ } -> <unit>; @x | _ -> 1'],
  write: [
    'match $ with Full @r -> @r.load <- <int> | Vacant -> ()',
    'match $ with Full @r -> @r.load <- @r.load + 1 | Vacant -> ()',
  ],
  steer: ['match $ with Full @r -> @r.load <- 1; <unit>; for _ = 1 to @r.load do STEP TICK done | Vacant -> ()'],
};

/** Its links may form a circle. */
const node = {
  text: 'node',
  size: '$.value',
  plain: '{ value = 0; next = None }',
  make: [
    '{ value = <int>; next = None }',
    '{ value = <int>; next = Some <T> }',
    'let @a = { value = <int>; next = None } in @a.next <- Some @a; @a',
    'match <T>.next with Some @a -> @a | None -> <T>',
  ],
  read: ['$.value', 'if $ != <T> then 2 else 0', '$.value', 'match $.next with Some @a -> @a.value | None -> 0'],
  write: [
    '$.value <- <int>',
    '$.value <- $.value + 1',
    '$.next <- Some <T>',
    '$.next <- None',
    'match $.next with Some @a -> @a.value <- <int> | None -> ()',
  ],
  steer: [
    'let rec @f @a = STEP TICK; match @a.next with Some @b -> <unit @b:T>; @f @b | None -> () in @f $',
    'match $ with { next = Some { value = @x; _ }; _ } -> <unit>; spend @x | _ -> TICK',
    'let @c = ref $ in while !@c.value > 0 do STEP !@c.value <- 0; TICK; @c := Option.value !@c.next ~default:$ done',
  ],
};

const array = {
  text: 'int array',
  size: 'total (fun x -> max 0 x) (Array.to_list $)',
  plain: '[| 0; 0 |]',
  make: [
    '[| <int>; <int> |]',
    'Array.make 2 <int>',
    'Array.make (<int> + 2) 1',
    'Array.init 2 (fun @i -> <int @i:int>)',
    'Array.of_list (1 :: <ints>)',
    'Array.copy <T>',
    'Array.map (fun @x -> STEP <int @x:int>) <T>',
  ],
  read: ['$.(0)', '$.(0)', '$.(1)', '$.(<int>)', 'Array.length $'],
  write: [
    '$.(0) <- <int>',
    '$.(0) <- $.(0) + 1',
    '$.(1) <- <int>',
    '$.(<int>) <- <int>',
    'Array.fill $ 0 1 <int>',
    'Array.blit <T> 0 $ 1 1',
  ],
  steer: [
    'Array.iter (fun @x -> STEP TICK; <unit @x:int>) $',
    'Array.iteri (fun @i @x -> STEP <unit @i:int>; if @x > 1 then TICK) $',
    'ignore (Array.fold_left (fun @y @x -> STEP TICK; <int @x:int @y:int>) 0 $)',
    'for @i = 0 to Array.length $ - 1 do STEP if $.(@i) > 0 then ($.(@i) <- 0; TICK; <unit>) done',
    'while $.(0) > 0 do STEP $.(0) <- $.(0) - 1; TICK done',
  ],
  visit: ['Array.set $ 0'],
};

/** The elements of such an array are followed, since they may say what has been paid for. */
const marks = {
  text: 'bool array',
  size: 'total (fun x -> if x then 0 else 1) (Array.to_list $)',
  plain: '(Array.make 3 false)',
  make: [
    'Array.make 3 false',
    'Array.make 3 <bool>',
    'Array.make (<int> + 2) false',
    '[| <bool>; false; true |]',
    'Array.copy <T>',
  ],
  read: ['if $.(0) then 2 else 0', 'if $.(1) then 0 else 3', 'if $.(<int>) then 0 else 2'],
  write: ['$.(0) <- true', '$.(1) <- not $.(1)', '$.(<int>) <- <bool>', '$.(0) <- <T>.(1)', 'Array.fill $ 0 2 <bool>'],
  steer: [
    'if not $.(0) then ($.(0) <- true; TICK)',
    'for @i = 0 to Array.length $ - 1 do STEP if not $.(@i) then ($.(@i) <- true; TICK; <unit>) done',
    'let rec @f @i = STEP if not $.(@i) then ($.(@i) <- true; TICK; <unit>; @f (1 - @i)) in @f 0',
    'Array.iter (fun @b -> STEP if @b then TICK; <unit>) $',
  ],
};

const bytes = {
  text: 'bytes',
  plain: "(Bytes.make 2 'a')",
  make: ["Bytes.make 2 'a'", "Bytes.make (<int> + 1) 'b'", 'Bytes.copy <T>', 'Bytes.of_string "ab"'],
  read: ['Bytes.length $', "if Bytes.get $ 0 = 'a' then 0 else 3"],
  write: ["Bytes.set $ 0 'b'", "Bytes.set $ <int> 'a'", "Bytes.fill $ 0 1 'c'"],
  steer: ['Bytes.iter (fun _ -> STEP TICK; <unit>) $', "if Bytes.get $ 0 <> 'a' then TICK"],
};

/** A queue or a stack. */
const collection = (M, more) => ({
  text: `int ${M}.t`,
  size: `${M}.length $`,
  plain: `(${M}.create ())`,
  make: [`${M}.create ()`, `let @q = ${M}.create () in ${M}.push <int> @q; @q`, `${M}.copy <T>`],
  read: [`${M}.length $`, `${M}.length $`, `if ${M}.is_empty $ then 0 else ${M}.top $`],
  write: [
    `${M}.push <int> $`,
    `${M}.push 1 $`,
    `${M}.push 2 $; ${M}.push 0 $`,
    `List.iter (fun @x -> STEP ${M}.push @x $) xs`,
    `ignore (${M}.pop $)`,
    `if not (${M}.is_empty $) then ignore (${M}.pop $)`,
    `${M}.clear $`,
    ...more,
  ],
  steer: [
    `${M}.iter (fun _ -> STEP TICK) $`,
    `${M}.iter (fun @x -> STEP TICK; <unit @x:int>) $`,
    `ignore (${M}.fold (fun @y @x -> STEP TICK; <int @x:int @y:int>) 0 $)`,
    `while not (${M}.is_empty $) do STEP ignore (${M}.pop $); TICK done`,
    `while ${M}.length $ > 0 do STEP let @x = ${M}.pop $ in TICK; <unit @x:int> done`,
    `try while true do STEP ignore (${M}.pop $); TICK; <unit> done with ${M}.Empty -> <unit>`,
  ],
  use: [`${M}.clear`, `${M}.push 1`],
});

const buffer = {
  text: 'Buffer.t',
  size: 'Buffer.length $',
  plain: '(Buffer.create 1)',
  make: ['Buffer.create 1'],
  read: ['Buffer.length $', 'Buffer.length $', 'String.length (Buffer.contents $)'],
  write: [
    "Buffer.add_char $ 'a'",
    'Buffer.add_string $ "abc"',
    'Buffer.add_buffer $ SHORT<T>',
    'Buffer.clear $',
    'Buffer.reset $',
    'Buffer.truncate $ <int>',
    'Printf.bprintf $ "%d;" <int>',
    'Printf.bprintf $ "a%a%s" (fun @b @x -> <unit @b:self>; Printf.bprintf @b "%d" @x) <int> "b"',
    'Printf.bprintf $ "%t!" (fun @b -> <unit @b:self>)',
    'let @f = Printf.bprintf $ "x%d" in <unit>; @f 1; @f <int>',
    'Printf.kbprintf (fun @b -> <unit @b:self>) $ "%c%d" \'a\' <int>',
    'Printf.ibprintf $ "%d" <int>',
  ],
  steer: [
    'String.iter (fun _ -> STEP TICK) (Buffer.contents $)',
    "while Buffer.length $ < n do STEP Buffer.add_char $ 'b'; TICK; <unit> done",
  ],
  use: ['Buffer.clear'],
};

const lexer = {
  text: 'Lexing.lexbuf',
  plain: '(Lexing.from_string "abc")',
  make: ['Lexing.from_string "abc"', 'Lexing.from_string "abc"', 'Lexing.from_string ~with_positions:false "ab"'],
  read: [
    '$.Lexing.lex_curr_pos',
    '$.Lexing.lex_abs_pos',
    '(Lexing.lexeme_end_p $).Lexing.pos_lnum',
    'Lexing.lexeme_end $',
    'Lexing.lexeme_start $',
    'String.length (Lexing.lexeme $)',
    'Char.code (Lexing.lexeme_char $ <int>) - 96',
    'if Lexing.with_positions $ then 2 else 0',
  ],
  write: [
    '$.Lexing.lex_curr_pos <- <int>',
    '$.Lexing.lex_start_pos <- <int>',
    '$.Lexing.lex_start_p <- <T>.Lexing.lex_curr_p',
    'Lexing.new_line $',
    'Lexing.set_position $ { Lexing.dummy_pos with Lexing.pos_cnum = <int> }',
    'Lexing.set_filename $ "f"',
  ],
  steer: [
    'while $.Lexing.lex_curr_pos < n do STEP $.Lexing.lex_curr_pos <- $.Lexing.lex_curr_pos + 1; TICK; <unit> done',
  ],
  use: ['Lexing.new_line'],
};

const ramlArray = {
  text: 'int Rarray.t',
  plain: '(Rarray.make 2 0)',
  make: ['Rarray.make 2 <int>', 'Rarray.create <int> 1', '[| <int>; 1 |]'],
  read: ['Rarray.get $ 0', 'Rarray.get $ <int>', 'Rarray.length $'],
  write: ['Rarray.set $ 0 <int>', 'Rarray.set $ <int> <int>', '$.(0) <- 3'],
  steer: ['while Rarray.get $ 0 > 0 do STEP Rarray.set $ 0 (Rarray.get $ 0 - 1); TICK done'],
};

/** The order of a table's bindings is unspecified, and so is a write to it during a walk. */
const table = {
  text: '(int, int) Hashtbl.t',
  size: 'Hashtbl.length $',
  plain: '(Hashtbl.create 1)',
  make: ['Hashtbl.create 1', 'Hashtbl.create 1', 'Hashtbl.copy <T>'],
  read: [
    'Hashtbl.length $',
    'Hashtbl.length $',
    'match Hashtbl.find_opt $ 1 with Some @x -> @x | None -> 0',
    'List.length (Hashtbl.find_all $ 1)',
    'Hashtbl.find $ <int>',
  ],
  write: [
    'Hashtbl.add $ <int> <int>',
    'Hashtbl.add $ 1 2',
    'Hashtbl.replace $ <int> <int>',
    'Hashtbl.remove $ <int>',
    'Hashtbl.reset $',
  ],
  steer: [
    'Hashtbl.iter (fun _ _ -> STEP TICK) $',
    'ignore (Hashtbl.fold (fun _ _ @x -> STEP TICK; @x + 1) $ 0)',
    'if Hashtbl.mem $ 1 then TICK',
  ],
  use: ['Hashtbl.clear'],
  visit: ['Hashtbl.add $ 1'],
};

/** As often as each is to be drawn. */
export const STATES = [
  ...Array(9).fill(counter),
  ...Array(4).fill(record),
  ...Array(2).fill(pile),
  ...Array(2).fill(marks),
  array,
  ...Array(2).fill(collection('Queue', ['Queue.transfer <T> $', 'ignore (Queue.take_opt $)'])),
  collection('Stack', ['ignore (Stack.pop_opt $)']),
  flag,
  node,
  inlineRecord,
  bytes,
  buffer,
  lexer,
  ramlArray,
  table,
];
