// Templates (see generator.js) that are about no one kind of state. A program has only some of the groups.

/** `any` is for every type `self`, and `alias` for state, containers and functions. */
export const BASIC = {
  any: ['if <bool> then <self> else <self>', '<unit>; <self>'],
  unit: ['if <bool> then <unit>', '<unit>; <unit>'],
  int: [
    'SMALL(<int> + <int>)',
    '<int> + 1',
    '<int> - 1',
    'SMALL(<int> - <int>)',
    'max <int> <int>',
    'List.length <ints>',
  ],
  bool: ['<bool> && <bool>', '<bool> || <bool>', 'not <bool>', '<T> == <T>'],
  ints: ['<int> :: <ints>', '[<int>; <int>]'],
};

export const GROUPS = {
  aliases: {
    alias: [
      'id <self>',
      'Fun.id <self>',
      'pick <bool> <self> <self>',
      'fst (<self>, <int>)',
      'let @a = <self> in <unit @a:self>; @a',
      'match <self>, <self> with @a, @b -> if <bool> then @a else @b',
      'match <int>, <self>, <self> with 0, @a, _ | _, _, @a -> @a',
      '(fun @a () -> @a) <self> <unit>',
      'List.fold_left (fun @a _ -> STEP <self @a:self>) <self> xs',
    ],
    unit: [
      'let (@a as @b) = <T> in <unit @a:T>; <unit @b:T>',
      'let @a = <T> and @b = <T> in <unit @a:T>; <unit @b:T>',
      'let rec @f @a @b @i = STEP if @i > 0 then (<unit @a:T @b:T>; @f @b @a (@i - 1)) in @f <T> <T> <int>',
      'let rec @f @a @b @i = STEP if @i > 0 then (<unit @a:T>; <unit @b:T>; @f @a @a (@i - 1)) in @f <T> <T> 2',
    ],
  },
  loops: {
    unit: [
      'for @i = 1 to <int> do STEP <unit @i:int> done',
      'for @i = 1 to 2 do STEP <unit @i:int>; <unit> done',
      'for @i = <int> downto <int> do STEP <unit @i:int> done',
      'for _ = 1 to n do STEP <unit>; <unit> done',
      'let @i = ref 0 in while !@i < <int> do STEP <unit>; incr @i done',
      'let @i = ref <int> in while (<unit>; !@i > 0) do STEP decr @i; <unit> done',
      'let rec @f @i = STEP if @i > 0 then (<unit @i:int>; @f (@i - 1); <unit>) in @f <int>',
      'let rec @f = function [] -> <unit> | @x :: @l -> STEP <unit @x:int>; @f @l in @f <ints>',
      'let rec @f @i = STEP if @i > 0 then (<unit>; @g (@i - 1)) and @g @i = <unit>; @f @i in @f <int>',
    ],
  },
  closures: {
    unit: [
      'List.iter <visit> <ints>',
      'List.iter (fun @x -> STEP <unit @x:int>) xs',
      'List.iteri (fun @i _ -> STEP <unit @i:int>) <ints>',
      'ignore (List.map (fun @x -> STEP <int @x:int>) <ints>)',
      'ignore (List.filter (fun @x -> STEP <unit>; <bool @x:int>) <ints>)',
      'Array.iter <visit> [| 1; 2 |]',
      'twice <action>',
      'each <visit> <ints>',
      'apply <use> <T>',
      '<T> |> <use>',
      'let @f = <action> in <unit>; @f (); <unit @f:action>',
      'let @f = ref <action> in <unit>; @f := <action>; !@f ()',
      'let @l = lazy <unit> in <unit>; Lazy.force @l; <unit>; Lazy.force @l',
      'let @s = Seq.map <visit> (List.to_seq xs) in <unit>; Seq.iter ignore @s',
    ],
    int: [
      'List.fold_left (fun @y @x -> STEP <unit>; <int @x:int @y:int>) <int> <ints>',
      'List.fold_right (fun @x @y -> STEP <unit>; <int @x:int @y:int>) <ints> <int>',
    ],
    bool: ['List.exists (fun @x -> STEP <unit>; <bool @x:int>) <ints>'],
  },
  order: {
    int: [
      'SMALL((<unit>; <int>) + <int>)',
      'SMALL(<int> + (<unit>; <int>))',
      'fst (<int>, <unit>)',
      'snd (<unit>, <int>)',
      '(fun @x () -> @x) <int> <unit>',
      '(<unit>; fun @x -> @x) <int>',
      'let @x = <int> and () = <unit> in @x',
      'let @x, () = <int>, <unit> in @x',
      'match <unit>, <int> with (), @x -> @x',
      '(fun ~first ~second:() -> first) ~second:<unit> ~first:<int>',
      '(fun ?(first = <int>) () -> first) <unit>',
      '[| <int>; (<unit>; 0) |].(0)',
      'List.hd [<int>; (<unit>; 0)]',
      '<int> |> (<unit>; fun @x -> @x)',
    ],
    bool: ['(<unit>; <int>) < <int>', '<int> = (<unit>; <int>)', '<bool> && (<unit>; true)'],
    unit: ['for _ = (<unit>; 1) to <int> do STEP TICK done', 'for _ = <int> to (<unit>; 3) do STEP TICK done'],
  },
  handlers: {
    any: [
      'try <unit>; RAISE; <self> with CAUGHT -> <self>',
      'try <unit>; RAISE; <self> with CAUGHT -> <self>',
      'try <self> with _ -> <self>',
      'match <unit>; RAISE; <int> with @x -> <self @x:int> | exception CAUGHT -> <self>',
      'match <int> with @x -> RAISE; <self @x:int> | exception CAUGHT -> <self>',
      'try (try <unit>; RAISE; <self> with @e -> <unit>; raise @e) with CAUGHT -> <self>',
      'try <unit>; RAISE; <self> with CAUGHT when <bool> -> <self> | _ -> <self>',
      'try <unit>; raise (Number <int>) with Number @x -> <self @x:int>',
      'try <unit>; raise (Carry <first>) with Carry @a -> <unit @a:first>; <self @a:first>',
      'let exception Stop in try <unit>; if <bool> then raise Stop; <self> with Stop -> <self>',
      'let @f () = <unit>; raise Stop in let exception Stop in try @f () with Stop -> <self> | _ -> <self>',
      'Fun.protect ~finally:(fun () -> <unit>) (fun () -> <self>)',
      'try Fun.protect ~finally:<action> (fun () -> <unit>; RAISE; <self>) with CAUGHT -> <self>',
    ],
    alias: ['let exception Found of SELF in try raise (Found <self>) with Found @a -> @a'],
    unit: [
      'RAISE',
      'try for @i = 1 to <int> do STEP <unit @i:int>; RAISE done with CAUGHT -> <unit>',
      'try List.iter (fun @x -> STEP <unit @x:int>; RAISE) xs with CAUGHT -> <unit>',
      'for _ = 1 to 2 do STEP try <unit>; RAISE; <unit> with CAUGHT -> () done',
      'let @f @a = <unit @a:T>; RAISE; <unit @a:T> in try @f <T> with CAUGHT -> <unit>',
      'attempt (fun () -> <unit>; RAISE; <unit>)',
    ],
  },
};

/** What may raise, and a pattern that catches it. */
export const RAISES = [
  ['raise Stop', 'Stop'],
  ['if <bool> then raise Stop', 'Stop'],
  ['if <bool> then raise Exit', 'Exit'],
  ['if <bool> then raise_notrace Not_found', 'Not_found'],
  ['if <bool> then raise (Number <int>)', 'Number 1'],
  ['if <bool> then failwith "no"', 'Failure _'],
  ['if <bool> then invalid_arg "no"', 'Invalid_argument _'],
  ['ignore (6 / <int>)', 'Division_by_zero'],
  ['ignore (6 mod <int>)', 'Division_by_zero'],
  ['ignore [| 1; 2 |].(<int>)', 'Invalid_argument _'],
  ['ignore "ab".[<int>]', 'Invalid_argument _'],
  ['match <int> with 0 | 1 -> ()', 'Match_failure _'],
  ['let _ :: _ = <ints> in ()', 'Match_failure _'],
  ['assert <bool>', 'Assert_failure _'],
  ['ignore (List.hd <ints>)', 'Failure _'],
  ['ignore (List.assoc <int> [1, 2])', 'Not_found'],
  ['ignore (Queue.pop (Queue.create ()))', 'Queue.Empty'],
];

/** How a number `$` decides a cost. */
export const STEERING = [
  'for _ = 1 to $ do STEP TICK done',
  'for _ = 1 to $ do STEP TICK done',
  'spend $',
  'spend $',
  'if $ > 1 then TICK',
  'if $ <> <int> then TICK',
  'match $ with 0 -> () | 1 -> TICK | _ -> TICK',
];

/** Each is put before a program that matches its pattern. */
export const declarations = (state) => [
  [/\b(account|low|high|fixed)\b/, 'type account = { mutable low : int; mutable high : int; fixed : int }'],
  [/\b(slot|Full)\b/, 'type slot = Vacant | Full of { mutable load : int; mark : int }'],
  [/\b(both|left|right)\b/, "type 'a both = { left : 'a; right : 'a }"],
  [/\b(holder|held|tag)\b/, "type 'a holder = { mutable held : 'a; tag : int }"],
  [/\bStop\b/, 'exception Stop'],
  [/\bNumber\b/, 'exception Number of int'],
  [/\bCarry\b/, `exception Carry of ${state.text}`],
  [/\bspend\b/, 'let rec spend k = STEP if k > 0 then (tick 1; spend (k - 1))'],
  [/ id\b|\(id\b/, 'let id x = x'],
  [/\bpick\b/, 'let pick c a b = if c then a else b'],
  [/\btwice\b/, 'let twice f = f (); f ()'],
  [/\bapply\b/, 'let apply f x = f x'],
  [/\beach\b/, 'let rec each f = function [] -> () | x :: rest -> STEP f x; each f rest'],
  [/\battempt\b/, 'let attempt f = try f () with _ -> ()'],
];
