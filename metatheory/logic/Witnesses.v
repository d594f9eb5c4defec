(** * Witnesses, as in [src/kernel/logic/witness.ts]

    The variables have values throughout, so a polynomial is a real and a line is a proposition. *)

From Coq Require Import Classical List Reals Lra Bool.
Import ListNotations.
Open Scope R_scope.

(** ** Adding up lines: the kernel's [sumOf] *)

Inductive kind := Zero | Nonnegative | Positive.

Definition compared (line : kind * R) : Prop :=
  match line with (Zero, t) => t = 0 | (Nonnegative, t) => t >= 0 | (Positive, t) => t > 0 end.

Record summand := Summand { factor : R; lines : list (kind * R); extra : option R }.

Definition is_zero (k : kind) := match k with Zero => true | _ => false end.
Definition is_positive (k : kind) := match k with Positive => true | _ => false end.

Definition has_equality (m : summand) := existsb (fun line => is_zero (fst line)) (lines m).
Definition is_strict (m : summand) :=
  negb (has_equality m) && match extra m with None => forallb (fun line => is_positive (fst line)) (lines m) | Some _ =>
    false end.

Definition product (lines : list (kind * R)) : R := fold_right (fun line => Rmult (snd line)) 1 lines.

Definition amount (m : summand) : R :=
  factor m * product (lines m) * match extra m with None => 1 | Some t => if has_equality m then t else t * t end.

Definition sum_of (summands : list summand) : kind * R :=
  (if forallb has_equality summands then Zero else if existsb is_strict summands then Positive else Nonnegative,
   fold_right (fun m => Rplus (amount m)) 0 summands).

(** Its lines are true, and it passes the kernel's check. *)
Definition accepted (m : summand) : Prop := Forall compared (lines m) /\ (has_equality m = false -> factor m > 0).

Lemma product_sign lines : Forall compared lines ->
  product lines >= 0 /\ (existsb (fun line => is_zero (fst line)) lines = true -> product lines = 0) /\
  (forallb (fun line => is_positive (fst line)) lines = true -> product lines > 0).
Proof.
  induction 1 as [| [k t] rest Ht _ IH]; cbn; [intuition (easy || lra) |]; fold (product rest).
  destruct k, existsb, forallb; cbn in *; intuition (easy || nra).
Qed.

Lemma amount_sign m :
  accepted m -> amount m >= 0 /\ (has_equality m = true -> amount m = 0) /\ (is_strict m = true -> amount m > 0).
Proof.
  intros [(Hsign & Hzero & Hpositive)%product_sign Hfactor]; unfold amount, is_strict; fold (has_equality m) in Hzero.
  destruct (has_equality m); [rewrite Hzero by easy; intuition (easy || lra) |]; specialize (Hfactor eq_refl).
  assert (factor m * product (lines m) >= 0) by nra.
  destruct (extra m) as [t |]; repeat split; try easy;
    [pose proof (Rle_0_sqr t); unfold Rsqr in *; nra | lra | intros ?%Hpositive; nra].
Qed.

Theorem sum_sound summands : Forall accepted summands -> compared (sum_of summands).
Proof.
  unfold sum_of; set (total := fold_right _ 0); intros H.
  enough (total summands >= 0 /\ (forallb has_equality summands = true -> total summands = 0) /\
          (existsb is_strict summands = true -> total summands > 0)) by (destruct forallb, existsb; cbn; intuition).
  induction H as [| m rest Hm%amount_sign _ IH]; cbn; [intuition (easy || lra) |].
  rewrite andb_true_iff, orb_true_iff; intuition lra.
Qed.

(** ** The kernel's [checkWitness] *)

Section Witness.
  (** The facts of the context, and the instances of axioms, of proved lemmas and of the equations of measures. *)
  Variable given : Prop -> Prop.
  Hypothesis given_true : forall φ, given φ -> φ.

  (** The kernel's [factOf]. A conjunction is [all_of] its parts, and a clause [one_of] its disjuncts. *)
  Definition all_of (parts : list Prop) := forall φ, In φ parts -> φ.
  Definition one_of (parts : list Prop) := exists φ, In φ parts /\ φ.

  Inductive follows (in_force : list Prop) : Prop -> Prop :=
  | line_given φ : given φ -> follows in_force φ
  | line_part parts φ : In (all_of parts) in_force -> In φ parts -> follows in_force φ
  | line_resolve parts kept :
      In (one_of parts) in_force -> (forall φ, In φ parts -> In φ kept \/ In (~ φ) in_force) ->
        follows in_force (one_of kept)
  | line_rewrite A (φ : A -> Prop) from to : In (φ from) in_force -> In (from = to) in_force -> follows in_force (φ to)
  | line_sum summands :
      (forall m, In m summands -> (forall line, In line (lines m) -> In (compared line) in_force) /\
        (has_equality m = false -> factor m > 0)) ->
      follows in_force (compared (sum_of summands)).

  (** Some lines end in [false]. Those from an [assume] to its [close] are a refutation of their own. *)
  Inductive refutes : list Prop -> Prop :=
  | line_false in_force : In False in_force -> refutes in_force
  | line_derived in_force φ : follows in_force φ -> refutes (φ :: in_force) -> refutes in_force
  | line_assume_close in_force φ : refutes (φ :: in_force) -> refutes ((~ φ) :: in_force) -> refutes in_force.

  Lemma follows_sound in_force φ : all_of in_force -> follows in_force φ -> φ.
  Proof.
    intros H [? ?%given_true | parts ? Hall%H | parts kept (ψ & Hψ & ?)%H Hkept | ? ? ? ? ?%H ->%H |
      summands Hsummands]; auto.
    - now apply Hall.
    - destruct (Hkept ψ Hψ) as [| ?%H]; [now exists ψ | easy].
    - apply sum_sound, Forall_forall; intros m [Hlines ?]%Hsummands; split; [apply Forall_forall; intros; apply H |];
        auto.
  Qed.

  Theorem witness_sound (goal : Prop) : refutes [~ goal] -> goal.
  Proof.
    assert (Hcons : forall (φ : Prop) rest, φ -> all_of rest -> all_of (φ :: rest)) by (intros φ rest ? H ψ [<- |];
      auto; now apply H).
    enough (H : forall in_force, refutes in_force -> ~ all_of in_force).
    { intros Hno%H; apply NNPP; intros ?; now apply Hno, Hcons. }
    induction 1 as [? ? | ? φ Hφ _ IH | ? φ _ IHyes _ IHno]; intros Hall.
    - now apply (Hall False).
    - apply IH, Hcons; [now apply (follows_sound in_force) | easy].
    - apply IHno, Hcons; [intros ?; now apply IHyes, Hcons | easy].
  Qed.
End Witness.
