(** * [append], and two functions with closures, derived in the rules

    So the hypotheses of the theorem can be met. The last theorem reads a bound on runs off it. *)

From Amor Require Import Soundness Deriving.

Notation α ρ := (type_variable "'a" ρ).

(** <<
val append : (xs : 'a list) -> (ys : 'a list) -[length xs]-> (r : 'a list | length r = length xs + length ys)
let rec append xs ys = match xs with [] -> ys | x :: rest -> tick 1; x :: append rest ys
>> *)
Definition append :=
  [("append", ("xs", EFun "ys" (EMatch #"xs"
     [([], #"ys"); (["x"; "rest"], ETick 1 (EConstruct 1 [#"x"; #"append" @ #"rest" @ #"ys"]))])))].

Notation append_type := (fun ρ =>
  arrow Upper (list_of (α ρ)) (fun _ => 0) (fun xs =>
    arrow_with Upper (list_of (α ρ)) (fun _ => len xs) (fun _ => list_of (α ρ)) (fun ys r => len r = len xs + len ys))).
Notation with_append := [("append", [Scheme ["'a"] append_type None])].

Ltac choose_in_append rules self :=
  lazymatch goal with
  | |- _ (Goal _ _ _ _ #"append") _ => derive_variable rules (fun ρ => [α ρ])
  | |- _ (Goal _ _ _ _ (EConstruct _ _)) _ =>
      eapply (by_TCons _ _ rules) with (T := fun ρ => list_of (α ρ)); [self | check ..]
  end.

Theorem append_derived : recursive_group (derived Upper) [] [] append [Scheme ["'a"] append_type None] [] with_append.
Proof. derive_recursive choose_in_append constr:(append_type). Qed.

(** A closure holds no potential, so it can be called twice, and each call is paid for. <<
val twice : (xs : int list) -[2 * length xs]-> int list * int list
let twice xs = let prepend = append xs in (prepend xs, prepend xs)
>> *)
Definition twice_body := ELet "prepend" (#"append" @ #"xs") (ETuple [#"prepend" @ #"xs"; #"prepend" @ #"xs"]).
Definition twice := EFun "xs" twice_body.

Notation twice_type :=
  (fun _ : assignment =>
    arrow Upper (list_of TyInt) (fun xs => 2 * len xs) (fun _ => TyProduct [list_of TyInt; list_of TyInt])).

Ltac choose_in_twice rules self :=
  lazymatch goal with |- _ (Goal _ _ _ _ #"append") _ => derive_variable rules (fun _ : assignment => [TyInt]) end.

Theorem twice_derived : definition_checked [] with_append [] twice false (Scheme [] twice_type None).
Proof.
  exists Upper, zero; do 5 eexists; do 3 (split; [check |]); split; [| split; [| split; [now left |]]].
  - intros D rules; unfold twice, twice_body; derive_function rules ltac:(choose_in_twice rules) constr:(twice_type).
  - check.
  - auto.
Qed.

(** A ghost stands for what the argument costs. <<
val iter : forall (c : cost). (int -[c]-> unit) -> (xs : int list) -[c * length xs]-> unit
let rec iter f xs = match xs with [] -> () | x :: rest -> let _ = f x in iter f rest
>> *)
Definition iter :=
  [("iter", ("f",
    EFun "xs" (EMatch #"xs" [([], EUnit); (["x"; "rest"], ELet "_" (#"f" @ #"x") (#"iter" @ #"f" @ #"rest"))])))].

Definition real (i : ghost) : R := match i with GReal r => r | _ => 0 end.

Notation iter_type := (fun _ : assignment =>
  TyForall Reals (fun c => real c >= 0) (fun c =>
    arrow Upper (arrow Upper TyInt (fun _ => real c) (fun _ => TyUnit)) (fun _ => 0) (fun _ =>
      arrow Upper (list_of TyInt) (fun xs => real c * len xs) (fun _ => TyUnit)))).

Ltac choose_in_iter rules self :=
  lazymatch goal with
  | |- _ (Goal _ _ _ _ #"iter") _ =>
      eapply (by_TPapp _ _ rules) with (a := ghost_variable "c");
        [derive_variable rules (fun _ : assignment => @nil ty) | check ..]
  end.

Theorem iter_derived :
  recursive_group (derived Upper) [] [] iter [Scheme [] iter_type None]
    (declare "iter" iter_type []) [("iter", [Scheme [] iter_type (Some (variable "iter"))])].
Proof. derive_recursive choose_in_iter constr:(iter_type). Qed.

(** ** What follows for runs *)

Definition integers (ns : list Z) : value := fold_right (fun n rest => VData 1 [VInt n; rest]) (VData 0 []) ns.

Lemma integers_spec ns : is_data (list_of TyInt) (integers ns) /\ len (integers ns) = INR (length ns).
Proof.
  induction ns as [| n ns [? Hlen]]; split; try easy; [| | cbn [length]; now rewrite S_INR, <- Hlen].
  all: apply data_constructed with 2%nat; cbn; auto; try easy.
  constructor; [apply (data_base (LInt n)) | auto].
Qed.

Theorem twice_peak {platform : Platform} ns fuel ticks how :
  path (run fuel (Call (VClosure (with_group append []) "xs" twice_body) (integers ns) initial_store End)) ticks how ->
  Q2R (peak ticks) <= 2 * INR (length ns).
Proof.
  eassert (Hreached : reached _ _ _ _ _ initial_store fuel).
  { eapply reached_definition with (x := "twice") (others := []) (body := twice).
    - eapply (reached_group _ _ _ (fun _ => Typed TyUnit)) with (others := []) (group := append).
      + apply (reached_start _ fuel).
      + repeat constructor; easy.
      + exact append_derived.
      + constructor.
    - exact twice_derived.
    - constructor.
    - check.
    - rewrite run_unfold; apply path_ends. }
  destruct (integers_spec ns) as [Hdata Hlen].
  eapply (signature_holds lists_checked) with (f := "twice") (Ts := []) (s := Upper) (x := integers ns) in Hreached;
    [| reflexivity | now left | easy ..].
  destruct Hreached as (callee & [= <-] & Hkeeps & _).
  intros [Hpeak _]%Hkeeps; cbn [need scheme_type] in Hpeak; rewrite Hlen, Rmax_left in Hpeak; auto.
  pose proof (pos_INR (length ns)); lra.
Qed.
