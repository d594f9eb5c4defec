(** * An expected bound, derived in the rules

    <<
val expected coin : unit -[1]-> unit
let coin u = if Random.int 2 = 0 then tick 2
>> *)

From Amor Require Import Deriving.

Notation coin :=
  (EFun "u" (EIf (EOperate (Compare Equal) [EOperate RandomInt [ELiteral (LInt 2)];
    ELiteral (LInt 0)]) (ETick 2 EUnit) EUnit)).
Notation coin_type := (fun _ : assignment => arrow Expected TyUnit (fun _ => 1) (fun _ => TyUnit)).

(** The outcome 0 gets the share 2, and the outcome 1 nothing. *)
Ltac choose_in_coin rules self :=
  lazymatch goal with
  | |- _ (Goal _ _ _ _ (EOperate RandomInt _)) _ =>
      eapply (by_TDraw _ _ rules) with (ranges := Some (fun _ => [(1%Z, 2); (2%Z, 0)])) (slope := zero) (z := "k");
        [self | check ..]
  | |- _ (Goal _ _ _ _ (EOperate _ _)) _ =>
      eapply (by_TOp _ _ rules);
      [apply op_compare_integers | self | check | do 2 eexists; split;
        [easy | split; [apply subject_known | reflexivity]]]
  end.

Theorem coin_derived : exists Δ g t, derived Expected (Goal [] [] zero None coin) (Judgment Δ g t coin_type true).
Proof.
  do 3 eexists; intros D rules; derive_function rules ltac:(choose_in_coin rules) constr:(coin_type).
  all: set (k := int_of (variable "k" ρ)) in *; assert (k = 0 \/ k = 1)%Z as [-> | ->] by lia.
  all: cbv [Z.ltb Z.compare Pos.compare Pos.compare_cont]; easy || lra.
Qed.
