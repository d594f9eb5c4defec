(** * What is proved

    The core language, what its runs cost, and the theorem. This file depends on no other of this
    folder. [proof/Soundness.v] proves [Soundness], at its end, for the rules in [rules/]. *)

From Coq Require Export String QArith Qminmax Rbase Rbasic_fun List.
Export ListNotations.
Close Scope Q_scope.

(** ** Programs, as in [src/kernel/terms/expression.ts] *)

Definition name := string.
Inductive base := Int | Bool | Text | Char | Float.
Inductive comparison := Equal | Unequal | Less | AtMost | Greater | AtLeast.

Inductive operator :=
| Plus | Minus | Times | Quot | Rem | Min | Max | Abs | Negate | Not | Compare (c : comparison)
| StringLength | StringGet | Concatenate
| Library (called : string) (gives : base) (* one that the logic knows nothing of, such as [land] *)
| Ref | Read | Write
| ArrayOf | ArrayMake | ArrayLength | ArrayGet (checked : bool) | ArraySet (checked : bool)
| ExceptionFresh | ExceptionApply | ExceptionIs | ExceptionPayload | Raise
| DivisionByZero | Failure | InvalidArgument
| RandomInt.

Inductive literal := LInt (n : Z) | LBool (b : bool) | LText (s : string) | LChar (c : nat) | LFloat (s : string).

Inductive expr :=
| EVar (x : name)
| ELiteral (l : literal)
| ETuple (parts : list expr)
| EProject (index : nat) (tuple : expr)
| EConstruct (tag : nat) (parts : list expr) (* a constructor is its place in its datatype *)
| EOperate (op : operator) (parts : list expr)
| ETick (amount : Q) (body : expr)
| ELet (x : name) (bound body : expr)
| EFix (group : list (name * (name * expr))) (body : expr) (* each is [f = fun x -> e] *)
| EIf (condition when_true when_false : expr)
| EMatch (scrutinee : expr) (branches : list (list name * expr))
| EFun (x : name) (body : expr)
| EApply (callee argument : expr)
| ETry (attempt : expr) (x : name) (returned : expr) (caught : name) (handler : expr)
| EFail (message : string).

(** ** Values. They have no types, and hold no potential. *)

Inductive value :=
| VLiteral (l : literal)
| VTuple (parts : list value)
| VData (tag : nat) (fields : list value)
| VClosure (env : list (name * value)) (x : name) (body : expr)
| VRecursive (env : list (name * value)) (group : list (name * (name * expr))) (x : name) (body : expr)
| VCell (address size : nat) (* a reference, an array, or the constructor of an exception *)
| VException (address : nat) (payload : value).

Notation VInt n := (VLiteral (LInt n)).
Notation VBool b := (VLiteral (LBool b)).
Notation VText s := (VLiteral (LText s)).
Notation VUnit := (VTuple []).

Definition base_of (l : literal) : base :=
  match l with LInt _ => Int | LBool _ => Bool | LText _ => Text | LChar _ => Char | LFloat _ => Float end.
Scheme Equality for base.

(** The contents of each cell. The first three cells are the constructors of the predefined exceptions. *)
Definition store := list (list value).
Definition initial_store : store := [[]; []; []].

Inductive predefined := ByZero | Failed (message : string) | Invalid (message : string).
Definition exception (x : predefined) : value :=
  match x with
  | ByZero => VException 0 VUnit
  | Failed s => VException 1 (VText s)
  | Invalid s => VException 2 (VText s)
  end.

(** What a [Library] operator, a comparison of structures and [EFail] do is left open. *)
Inductive reply := Gives (l : literal) | Throws (x : predefined) | Halts.
Class Platform := ask : operator + string -> list value -> store -> reply.

(** ** Evaluation, up to the next call *)

(** No handler catches [Halted]. [Stuck] is a type error. *)
Inductive result := Returned (v : value) | Raised (x : value) | Halted | Stuck.

Inductive process :=
| End (r : result) (σ : store)
| Tick (amount : Q) (next : process)
| Draw (outcomes : nat) (next : nat -> process) (* one of 0 … outcomes - 1, fairly *)
| Call (callee argument : value) (σ : store) (next : result -> store -> process).

Fixpoint follow (p : process) (k : result -> store -> process) : process :=
  match p with
  | End r σ => k r σ
  | Tick q next => Tick q (follow next k)
  | Draw n next => Draw n (fun i => follow (next i) k)
  | Call f x σ next => Call f x σ (fun r σ' => follow (next r σ') k)
  end.

Definition code := store -> process.
Definition give (v : value) : code := End (Returned v).
Definition throw (x : value) : code := End (Raised x).
Definition handle (m : code) (k h : value -> code) : code :=
  fun σ => follow (m σ) (fun r => match r with Returned v => k v | Raised x => h x | _ => End r end).
Notation "v <- m ;; k" := (handle m (fun v => k) throw) (at level 61, m at next level, right associativity).

(** From left to right. *)
Fixpoint in_turn (ms : list code) (k : list value -> code) : code :=
  match ms with [] => k [] | m :: rest => v <- m ;; in_turn rest (fun vs => k (v :: vs)) end.

Definition or_stuck {A} (found : option A) (k : A -> code) : code :=
  match found with Some a => k a | None => End Stuck end.

Fixpoint find {A} (x : name) (env : list (name * A)) : option A :=
  match env with [] => None | (y, a) :: rest => if String.eqb x y then Some a else find x rest end.

Fixpoint update {A} (items : list A) (i : nat) (a : A) : list A :=
  match items, i with [], _ => [] | _ :: rest, O => a :: rest | b :: rest, S j => b :: update rest j a end.

Definition allocate (contents : list value) : code :=
  fun σ => give (VCell (length σ) (length contents)) (σ ++ [contents]).
Definition load (cell i : nat) : code := fun σ => or_stuck (nth_error (nth cell σ []) i) give σ.
Definition save (cell i : nat) (v : value) : code := fun σ => give VUnit (update σ cell (update (nth cell σ []) i v)).

Definition at_index (checked : bool) (i : Z) (size : nat) (k : nat -> code) : code :=
  if ((0 <=? i) && (i <? Z.of_nat size))%Z then k (Z.to_nat i)
  else if checked then throw (exception (Invalid "index out of bounds")) else End Halted.

Definition compares (c : comparison) (a b : Z) : bool :=
  match c with
  | Equal => a =? b | Unequal => negb (a =? b)
  | Less => a <? b | AtMost => a <=? b | Greater => b <? a | AtLeast => b <=? a
  end%Z.

Section Evaluation.
  Context {platform : Platform}.

  Definition consult (question : operator + string) (vs : list value) (wanted : option base) : code := fun σ =>
    match ask question vs σ, wanted with
    | Gives l, Some b => if base_beq (base_of l) b then give (VLiteral l) σ else End Halted σ
    | Throws x, _ => throw (exception x) σ
    | _, _ => End Halted σ
    end.

  Definition operate (op : operator) (vs : list value) : code :=
    match op, vs with
    | Plus, [VInt a; VInt b] => give (VInt (a + b))
    | Minus, [VInt a; VInt b] => give (VInt (a - b))
    | Times, [VInt a; VInt b] => give (VInt (a * b))
    | Quot, [VInt a; VInt b] => if (b =? 0)%Z then throw (exception ByZero) else give (VInt (Z.quot a b))
    | Rem, [VInt a; VInt b] => if (b =? 0)%Z then throw (exception ByZero) else give (VInt (Z.rem a b))
    | Min, [VInt a; VInt b] => give (VInt (Z.min a b))
    | Max, [VInt a; VInt b] => give (VInt (Z.max a b))
    | Abs, [VInt a] => give (VInt (Z.abs a))
    | Negate, [VInt a] => give (VInt (- a))
    | Not, [VBool a] => give (VBool (negb a))
    | Compare c, [VInt a; VInt b] => give (VBool (compares c a b))
    | Compare c, [VBool a; VBool b] => give (VBool (compares c (Z.b2z a) (Z.b2z b)))
    | Compare _, _ => consult (inl op) vs (Some Bool)
    | Library _ b, _ => consult (inl op) vs (Some b)
    | StringLength, [VText s] => give (VInt (Z.of_nat (String.length s)))
    | StringGet, [VText s; VInt i] =>
        at_index true i (String.length s) (fun i =>
          give (VLiteral (LChar (match String.get i s with Some c => Ascii.nat_of_ascii c | None => 0 end))))
    | Concatenate, [VText s; VText t] => give (VText (s ++ t))
    | Ref, [v] => allocate [v]
    | Read, [VCell cell _] => load cell 0
    | Write, [VCell cell _; v] => save cell 0 v
    | ArrayOf, _ => allocate vs
    | ArrayMake, [VInt n; v] =>
        if (n <? 0)%Z then throw (exception (Invalid "Array.make")) else allocate (repeat v (Z.to_nat n))
    | ArrayLength, [VCell _ size] => give (VInt (Z.of_nat size))
    | ArrayGet checked, [VCell cell size; VInt i] => at_index checked i size (load cell)
    | ArraySet checked, [VCell cell size; VInt i; v] => at_index checked i size (fun i => save cell i v)
    | ExceptionFresh, [_] => allocate []
    | ExceptionApply, [VCell tag _; v] => give (VException tag v)
    | ExceptionIs, [VCell tag _; VException built _] => give (VBool (Nat.eqb tag built))
    | ExceptionPayload, [VCell tag _; VException built v] => if Nat.eqb tag built then give v else End Halted
    | Raise, [x] => throw x
    | DivisionByZero, [] => give (VCell 0 0)
    | Failure, [] => give (VCell 1 0)
    | InvalidArgument, [] => give (VCell 2 0)
    | RandomInt, [VInt n] =>
        if (0 <? n)%Z then fun σ => Draw (Z.to_nat n) (fun i => give (VInt (Z.of_nat i)) σ)
        else throw (exception (Invalid "Random.int"))
    | _, _ => End Stuck
    end.

  Definition environment := list (name * value).
  Definition with_all (xs : list name) (vs : list value) (env : environment) := rev (combine xs vs) ++ env.
  Definition with_let (x : name) (v : value) (env : environment) := if String.eqb x "_" then env else (x, v) :: env.
  Definition members env (group : list (name * (name * expr))) :=
    map (fun member => VRecursive env group (fst (snd member)) (snd (snd member))) group.
  Definition with_group group env := with_all (map fst group) (members env group) env.

  Fixpoint eval (env : environment) (e : expr) : code :=
    match e with
    | EVar x => or_stuck (find x env) give
    | ELiteral l => give (VLiteral l)
    | ETuple parts => in_turn (map (eval env) parts) (fun vs => give (VTuple vs))
    | EProject i tuple =>
        v <- eval env tuple ;; match v with VTuple vs => or_stuck (nth_error vs i) give | _ => End Stuck end
    | EConstruct tag parts => in_turn (map (eval env) parts) (fun vs => give (VData tag vs))
    | EOperate op parts => in_turn (map (eval env) parts) (operate op)
    | ETick q body => fun σ => Tick q (eval env body σ)
    | ELet x bound body => v <- eval env bound ;; eval (with_let x v env) body
    | EFix group body => eval (with_group group env) body
    | EIf condition a b =>
        v <- eval env condition ;;
        match v with VBool true => eval env a | VBool false => eval env b | _ => End Stuck end
    | EMatch scrutinee branches =>
        let bodies := map (fun branch vs => eval (with_all (fst branch) vs env) (snd branch)) branches in
        v <- eval env scrutinee ;;
        match v with VData tag vs => or_stuck (nth_error bodies tag) (fun body => body vs) | _ => End Stuck end
    | EFun x body => give (VClosure env x body)
    | EApply callee argument => f <- eval env callee ;; v <- eval env argument ;; fun σ => Call f v σ End
    | ETry attempt x returned caught handler =>
        handle (eval env attempt) (fun v => eval ((x, v) :: env) returned) (fun v => eval ((caught, v) :: env) handler)
    | EFail message => consult (inr message) [] None
    end.

  Definition enter (callee argument : value) : code :=
    match callee with
    | VClosure env x body => eval ((x, argument) :: env) body
    | VRecursive env group x body => fun σ => Call (VClosure (with_group group env) x body) argument σ End
    | _ => End Stuck
    end.

  (** ** Runs

      [run fuel] is the tree of all that can happen within [fuel] calls. A run that loops is out of
      fuel for every [fuel], so what holds for all of them holds of it too. *)

  Inductive ending := Finished (r : result) (σ : store) (fuel_left : nat) | OutOfFuel.
  Inductive runs :=
  | Ends (how : ending)
  | Ticks (amount : Q) (next : runs)
  | Draws (outcomes : nat) (next : nat -> runs).

  Fixpoint run (fuel : nat) : process -> runs :=
    fix go p :=
      match p with
      | End r σ => Ends (Finished r σ fuel)
      | Tick q next => Ticks q (go next)
      | Draw n next => Draws n (fun i => go (next i))
      | Call f x σ next => match fuel with O => Ends OutOfFuel | S less => run less (follow (enter f x σ) next) end
      end.
End Evaluation.

(** One run, with its ticks in order. A draw may give any of its outcomes. *)
Inductive path : runs -> list Q -> ending -> Prop :=
| path_ends how : path (Ends how) [] how
| path_ticks q next ticks how : path next ticks how -> path (Ticks q next) (q :: ticks) how
| path_draws n next i ticks how : i < n -> path (next i) ticks how -> path (Draws n next) ticks how.

(** ** Cost *)

Definition net (ticks : list Q) : Q := fold_right Qplus 0%Q ticks.
Definition peak (ticks : list Q) : Q := fold_right (fun q later => Qmax 0 (q + later)) 0%Q ticks.

Open Scope R_scope.

Fixpoint sum_below (n : nat) (f : nat -> R) : R := match n with O => 0 | S i => sum_below i f + f i end.

(** The expectation of the net cost, plus [leftover v] on the runs that return [v]. *)
Fixpoint expectation (leftover : value -> R) (t : runs) : R :=
  match t with
  | Ends (Finished (Returned v) _ _) => leftover v
  | Ends _ => 0
  | Ticks q next => Q2R q + expectation leftover next
  | Draws n next => sum_below n (fun i => expectation leftover (next i)) / INR n
  end.

(** ** The theorem *)

Inductive sense := Upper | Lower | Exact | Expected.

(** What a judgment that starts from the potential [f] says of the runs [t]. [returns v g] is what it says of the
    result [v] and of the potential [g] that is left. Under an expected bound no tick gives back, so the expected cost
    of whole runs is the limit of that within some fuel. *)
Definition keeps (s : sense) (f : R) (returns : value -> R -> Prop) (t : runs) : Prop :=
  (forall ticks how, path t ticks how ->
     (s = Upper -> Q2R (peak ticks) <= Rmax f 0) /\
     (s = Expected -> Forall (fun q => 0 <= Q2R q) ticks) /\
     match how with
     | Finished (Returned v) _ _ =>
         exists g, returns v g /\
           match s with
           | Upper => Q2R (net ticks) <= f - g
           | Lower => Q2R (net ticks) >= f - g
           | Exact => Q2R (net ticks) = f - g
           | Expected => True
           end
     | Finished Stuck _ _ => False
     | _ => True
     end) /\
  (s = Expected ->
   forall leftover, (forall v g, returns v g -> leftover v <= Rmax g 0) -> expectation leftover t <= Rmax f 0).

(** [proved env σ fuel s e f returns] is to say: the definitions of an accepted program have returned, with the values
    [env], the store [σ] and some [fuel] to spare, and after them the rules derive such a judgment of [e]. *)
Definition Soundness {platform : Platform}
    (proved : environment -> store -> nat -> sense -> expr -> R -> (value -> R -> Prop) -> Prop) : Prop :=
  forall env σ fuel s e f returns, proved env σ fuel s e f returns -> keeps s f returns (run fuel (eval env e σ)).
