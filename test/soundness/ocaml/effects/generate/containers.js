// What can hold a `T`, which is state or a closure, and so give it a second name. `take` gets a `T` out again.

export const CONTAINERS = [
  {
    text: 'T ref',
    plain: 'ref <T>',
    make: ['ref <T>'],
    take: ['!$'],
    write: ['$ := <T>', 'assign $ <T>', 'swap $ <self>'],
  },
  {
    text: 'T * T',
    plain: '<T>, <T>',
    make: ['<T>, <T>', 'let @a = <T> in @a, @a'],
    take: ['fst $', 'snd $', 'let _, @a = $ in @a'],
    write: ['let @a, @b = $ in <unit @a:T @b:T>; <unit @a:T @b:T>'],
  },
  {
    text: 'T both',
    plain: '{ left = <T>; right = <T> }',
    make: ['{ left = <T>; right = <T> }', 'let @a = <T> in { right = @a; left = @a }', '{ <self> with left = <T> }'],
    take: ['$.left', '$.right'],
    write: ['let { left = @a; right = @b } = $ in <unit @a:T @b:T>; <unit @a:T @b:T>'],
  },
  {
    text: 'T holder',
    plain: '{ held = <T>; tag = 0 }',
    make: ['{ held = <T>; tag = 0 }', '{ <self> with tag = 1 }'],
    take: ['$.held', 'let { held = @a; _ } = $ in <unit>; @a'],
    write: ['$.held <- <T>'],
  },
  {
    text: 'T option',
    plain: 'Some <T>',
    make: ['Some <T>', 'if <bool> then Some <T> else None'],
    take: ['match $ with Some @a -> @a | None -> <T>', 'Option.value $ ~default:<T>'],
    write: ['Option.iter <use> $', 'match $ with Some @a -> <unit @a:T> | None -> ()'],
  },
  {
    text: 'T list',
    plain: '[<T>]',
    make: ['[<T>; <T>]', '<T> :: <self>', 'List.map (fun _ -> STEP <T>) (0 :: xs)', 'List.init 2 (fun _ -> <T>)'],
    take: ['List.hd $', 'match $ with _ :: @a :: _ | [@a] -> @a | [] -> <T>'],
    write: ['List.iter <use> $', 'List.iter (fun @a -> STEP <unit @a:T>) $'],
  },
  {
    text: 'T array',
    plain: 'Array.make 2 <T>',
    make: ['Array.make 2 <T>', 'Array.make 2 <T>', '[| <T>; <T> |]', 'Array.init 2 (fun _ -> <T>)'],
    take: ['$.(0)', '$.(1)'],
    write: ['$.(0) <- <T>', 'Array.iter <use> $'],
  },
  {
    text: 'T Lazy.t',
    plain: 'lazy <T>',
    make: ['lazy <T>', 'lazy (<unit>; <T>)'],
    take: ['Lazy.force $', 'match $ with lazy @a -> @a'],
    write: ['ignore (Lazy.force $)'],
  },
  {
    text: 'T Stack.t',
    plain: 'let s = Stack.create () in Stack.push <T> s; s',
    make: ['let @s = Stack.create () in Stack.push <T> @s; @s'],
    take: ['Stack.top $'],
    write: ['Stack.push <T> $', 'Stack.iter <use> $'],
  },
  {
    text: '(int, T) Hashtbl.t',
    plain: 'let t = Hashtbl.create 1 in Hashtbl.add t 0 <T>; t',
    make: ['let @t = Hashtbl.create 1 in Hashtbl.add @t 0 <T>; @t'],
    take: ['Hashtbl.find $ 0'],
    write: ['Hashtbl.replace $ 0 <T>'],
  },
];
