(** * The other axioms of [src/kernel/logic/axioms.ts], and the rule Induction

    Terms are taken by their meaning, so most of these are laws of Coq's own logic. They show that the sorts of
    [rules/Types.v] are a model of the kernel's logic. *)

From Coq Require Import Classical Lia Relations Wellfounded.
From Amor Require Import Rules.

Theorem axiom_shape {theory : Theory} S v :
  of_sort S v ->
  match S with
  | SProduct sorts => exists parts, v = VTuple parts /\ Forall2 of_sort sorts parts
  | SData d sorts =>
      exists tag fields,
        (tag < length (constructors d))%nat /\ v = VData tag fields /\
        Forall2 of_sort (map (field_sort sorts) (fields_of d tag)) fields
  | _ => True
  end.
Proof. intros []; eauto. Qed.

Theorem axiom_congruence {A B} (t : A -> B) a b : a = b -> t a = t b.
Proof. congruence. Qed.

Theorem axiom_iff (a b : Prop) :
  let same := a <-> b in (~ same \/ ~ a \/ b) /\ (~ same \/ a \/ ~ b) /\ (same \/ a \/ b) /\ (same \/ ~ a \/ ~ b).
Proof. destruct (classic a), (classic b); cbv zeta; tauto. Qed.

Theorem axiom_instance {A} (fact : A -> Prop) t : (forall x, fact x) -> fact t.
Proof. easy. Qed.

(** There is a value for [choice] to stand for, since every sort has one. *)
Theorem axiom_choice {A} (fact : A -> Prop) : inhabited A -> exists choice, fact choice -> forall x, fact x.
Proof.
  intros [a]; destruct (classic (forall x, fact x)) as [| [x ?]%not_all_ex_not]; [now exists a | now exists x].
Qed.

Theorem axiom_if {A} (c : bool) (a b : A) : let t := if c then a else b in (c = true -> t = a) /\ (c = true \/ t = b).
Proof. destruct c; cbn; intuition discriminate. Qed.

Theorem axiom_stringLength s : (length_of (VText s) >= 0)%Z.
Proof. cbn; lia. Qed.

Theorem axiom_arrayLength address size : (length_of (VCell address size) >= 0)%Z.
Proof. cbn; lia. Qed.

(** ** Induction, of [src/kernel/rules/induction.ts]

    An [instance] is a member of the group of lemmas, with sorts and values for all its variables. *)

Inductive is_part : value -> value -> Prop :=
| part_of_tuple v parts : In v parts -> is_part v (VTuple parts)
| part_of_data v tag fields : In v fields -> is_part v (VData tag fields).

Lemma parts_end : well_founded is_part.
Proof.
  assert (Hstep : forall whole,
            match whole with VTuple parts | VData _ parts => Forall (Acc is_part) parts | _ =>
              True end -> Acc is_part whole).
  { intros whole H; constructor; intros v Hv; destruct Hv; now apply (proj1 (Forall_forall _ _) H). }
  red; fix IH 1; intros whole; apply Hstep; destruct whole as [| parts | tag parts | | | |]; try exact I.
  all: induction parts; constructor; [apply IH | assumption].
Qed.

Theorem Induction {instance} (fact : instance -> Prop) :
  (forall root : instance -> value,
     (forall i, (forall j, clos_trans _ is_part (root j) (root i) -> fact j) -> fact i) -> forall i, fact i) /\
  (forall rank : instance -> Z,
     (forall i, (forall j, (rank i >= 0 /\ rank i > rank j)%Z -> fact j) -> fact i) -> forall i, fact i).
Proof.
  split.
  - intros root; apply well_founded_ind, (wf_inverse_image _ _ (clos_trans _ is_part) root), wf_clos_trans, parts_end.
  - intros rank; apply well_founded_ind, (well_founded_lt_compat _ (fun i => Z.to_nat (rank i + 1))); lia.
Qed.
