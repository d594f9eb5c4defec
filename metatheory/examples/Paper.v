(** * Three rules of the paper, each with a counterexample

    Each is restated in amor's judgment, and keeps of the paper's rule just what amor changed. Added to amor's rules,
    it derives that some closed program needs nothing, though that program has the peak 1. *)

From Amor Require Import Budgets Deriving.

Definition unsound (rule : (goal -> judgment -> Prop) -> Prop) : Prop :=
  exists e J,
    (forall D, RULES Upper D -> rule D -> D (Goal [] [] zero None e) J) /\
    forall (platform : Platform) returns, ~ keeps Upper 0 returns (run 9 (eval [] e initial_store)).

Lemma overdrawn t ticks how returns : path t ticks how -> peak ticks = 1%Q -> ~ keeps Upper 0 returns t.
Proof.
  intros Hpath Hpeak [Hkeeps _]; destruct (Hkeeps _ _ Hpath) as [H _]; specialize (H eq_refl).
  rewrite Hpeak, Rmax_left in H; unfold Q2R in *; cbn in *; lra.
Qed.

Ltac run_it := intros ? ?; eapply overdrawn; [cbv; repeat (apply path_ends || apply path_ticks) | reflexivity].

Notation ETrue := (ELiteral (LBool true)).
Notation EFalse := (ELiteral (LBool false)).

(** ** The inputs of a pair's parts add up, and may be negative *)

Definition paper_TPair (D : goal -> judgment -> Prop) := forall Γ L f1 f2 e1 e2 g1 g2 t1 t2 T1 T2 pure1 pure2 f,
  D (Goal Γ L f1 None e1) (Judgment Γ g1 t1 T1 pure1) -> D (Goal Γ L f2 None e2) (Judgment Γ g2 t2 T2 pure2) ->
  (Γ ⊨ fun ρ => f ρ = f1 ρ + f2 ρ) ->
  D (Goal Γ L f None (ETuple [e1; e2]))
    (Judgment Γ (fun ρ => g1 ρ + g2 ρ) (fun ρ => VTuple [t1 ρ; t2 ρ]) (fun ρ => TyProduct [T1 ρ; T2 ρ]) false).

(** [(tick 1, tick (-1))] *)
Theorem refund_before_payment : unsound paper_TPair.
Proof.
  exists (ETuple [ETick 1 EUnit; ETick (-1) EUnit]); eexists; split; [intros D rules paper | run_it].
  eapply (paper _ _ (fun _ => 1) (fun _ => -1)); [derive rules no_choice | | check].
  eapply (by_TTickn _ _ rules); [check .. | derive rules no_choice].
Qed.

(** ** A call puts the arrow's own binder [x] into Ω, where another call may have put it already *)

Definition paper_TApp (x : name) (D : goal -> judgment -> Prop) := forall Γ L f e1 e2 Δ1 g1 t1 T pure1 Δ g t A pure2 z,
  let p ρ := need (T ρ) (variable x ρ) in
  let B ρ := result_type (T ρ) (variable x ρ) in
  let shared := Fact (fun ρ => variable x ρ = t ρ) :: declare x A Δ in
  D (Goal Γ L f None e1) (Judgment Δ1 g1 t1 T pure1) -> (Δ1 ⊨ fun ρ => is_arrow Upper (T ρ)) ->
  D (Goal Δ1 L g1 None e2) (Judgment Δ g t A pure2) -> (Δ ⊨ fun ρ => A ρ = argument (T ρ)) ->
  (shared ⊨ fun ρ => requires (T ρ) (variable x ρ) /\ g ρ >= p ρ) -> fresh shared z ->
  D (Goal Γ L f None (EApply e1 e2))
    (Judgment (declare z B shared) (fun ρ =>
      g ρ - p ρ + left_over (T ρ) (variable x ρ) (variable z ρ)) (variable z) B false).

Definition price (b : value) : R := if bool_of b then 1 else 0.

Notation pay := (EFun "b" (EFun "u" (EIf #"b" (ETick 1 EUnit) EUnit))).
Notation pay_type :=
  (fun _ : assignment =>
    arrow Upper TyBool (fun _ => 0) (fun b => arrow Upper TyUnit (fun _ => price b) (fun _ => TyUnit))).

Ltac choose_shared rules paper self :=
  lazymatch goal with
  | |- _ (Goal _ _ _ _ pay) _ => derive_function rules no_choice constr:(pay_type)
  | |- _ (Goal _ _ _ _ (#"pay" @ _)) _ => eapply paper; [self | check | self | check | check | name_result]
  end.

(** [let pay b u = if b then tick 1 in let _ = pay false in let g = pay true in g ()] *)
Theorem two_closures_one_name : unsound (paper_TApp "b").
Proof.
  exists (ELet "pay" pay (ELet "_" (#"pay" @ EFalse) (ELet "g" (#"pay" @ ETrue) (#"g" @ EUnit)))); eexists.
  split; [intros D rules paper | run_it]; derive rules ltac:(choose_shared rules paper).
  unfold price; destruct bool_of; lra.
Qed.

(** ** A variable [c] of a function body's Ω escapes, and the arrow may mention it *)

Definition paper_TAbs (D : goal -> judgment -> Prop) := forall Γ L f x body T c S Γ1 L1 Δ g t B pure z,
  let inner := Fact (fun ρ => requires (T ρ) (variable x ρ)) :: Γ1 in
  let p ρ := need (T ρ) (variable x ρ) in
  in_scope (declare c S Γ) T -> (Γ ⊨ fun ρ => is_arrow Upper (T ρ)) ->
  bind Γ L x (Scheme [] (fun ρ => argument (T ρ)) None) Γ1 L1 -> (inner ⊨ fun ρ => p ρ >= 0) ->
  D (Goal inner L1 p None body) (Judgment Δ g t B pure) -> fresh inner c -> incl (declare c S []) Δ ->
  (Δ ⊨ fun ρ => B ρ = result_type (T ρ) (variable x ρ) /\ g ρ = left_over (T ρ) (variable x ρ) (t ρ) /\
                ensures (T ρ) (variable x ρ) (t ρ)) ->
  fresh (declare c S Γ) z -> at_zero Γ f ->
  D (Goal Γ L f None (EFun x body)) (Judgment (declare z T (declare c S Γ)) zero (variable z) T true).

(** Inside each call [c = b], so it leaves 0. Outside there is one [c], and one of two calls seems to leave 1. *)
Notation copy := (EFun "b" (ELet "c" #"b" EUnit)).
Notation copy_type := (fun ρ =>
  TyArrow Upper TyBool (fun _ => True) (fun _ => 0) (fun _ => TyUnit) (fun _ _ => True)
    (fun b _ => (price (variable "c" ρ) - price b) * (price (variable "c" ρ) - price b) * 2)).

Ltac choose_escaping rules paper self :=
  lazymatch goal with
  | |- _ (Goal _ _ _ _ copy) _ =>
      eapply paper with (T := copy_type) (c := "c") (S := fun _ => TyBool);
      [check .. | self | check | intros ? [<- | []]; cbn; tauto | check | name_result | check]
  end.

(** [let copy b = let c = b in () in let _ = copy true in let _ = copy false in tick 1] *)
Theorem escaping_witness : unsound paper_TAbs.
Proof.
  exists (ELet "copy" copy (ELet "_" (#"copy" @ ETrue) (ELet "_" (#"copy" @ EFalse) (ETick 1 EUnit)))); eexists.
  split; [intros D rules paper | run_it]; derive rules ltac:(choose_escaping rules paper).
  all: unfold price; destruct bool_of; lra.
Qed.
