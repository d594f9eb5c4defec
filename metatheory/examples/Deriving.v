(** * Tactics that apply the rules, for the examples

    [derive] follows the syntax as amor's search does, and stops where a step has a choice to make. *)

From Coq Require Export Lra Lia.
From Amor Require Export Scoping Programs.
Open Scope string_scope.
Open Scope list_scope.

(** The one datatype is [type 'a list = [] | (::) of 'a * 'a list]. *)
#[export] Instance lists : Theory := {
  constructors _ := [[]; [FParameter 0; FData "list" [FParameter 0] None]];
  invariant _ _ := false;
  holds_functions _ := false;
  stores_functions _ := false;
  lower_bounds_refund := false
}.

Lemma lists_checked : datatypes_checked.
Proof.
  intros d [| [| [|]]] F; cbn; try easy; intros [<- | [<- | []]]; split; intros; constructor; try easy; intros.
  all: destruct i as [| [|]]; now constructor.
Qed.

Lemma int_inhabited : is_inhabited TyInt.
Proof. exists (VInt 0); apply (sort_base (LInt 0)). Qed.

Notation list_of T := (TyData Upper "list" [T] no_charges).

Fixpoint len (v : value) : R := match v with VData 1 [_; rest] => len rest + 1 | _ => 0 end.

Lemma len_least : forall v, len v >= 0.
Proof.
  fix IH 1; intros [| | [| [|]] [| ? [| rest [|]]] | | | |]; cbn; try lra.
  pose proof (IH rest); lra.
Qed.

(** [(x : A) -[p x]-> (y : B x | ψ x y)], and the same with no fact. *)
Notation arrow_with s A p B ψ := (TyArrow s A (fun _ => True) p B ψ (fun _ _ => 0)).
Notation arrow s A p B := (arrow_with s A p B (fun _ _ => True)).

Notation "f @ x" := (EApply f x) (at level 40, left associativity).
Notation "# x" := (EVar x) (at level 1, format "# x").
Notation EUnit := (ETuple []).

Section Shortcuts.
  Context (s : sense) (D : goal -> judgment -> Prop) (rules : RULES s D).

  (** TRelax, of all that is in hand. *)
  Lemma at_any_potential Γ L (f : term R) e Δ t T :
    D (Goal Γ L (fun ρ => f ρ - f ρ) None e) (Judgment Δ zero t T true) -> in_scope Γ f ->
    D (Goal Γ L f None e) (Judgment Δ (fun ρ => zero ρ + f ρ) t T true).
  Proof. intros; now apply (by_TRelax _ _ rules). Qed.

  (** The end of a branch: TSub, TRename, TImply, TDrop and TErase give a result [r], a fact, and nothing left. *)
  Lemma branch_ends r (ψ : term Prop) T Γ L f e Δ g t T0 pure :
    let Ω := Fact ψ :: declare r T [] in
    let named := Fact (fun ρ => variable r ρ = t ρ) :: declare r T Δ in
    D (Goal Γ L f None e) (Judgment Δ g t T0 pure) -> fresh Δ r ->
    (Δ ⊨ fun ρ => T0 ρ = T ρ) -> (named ⊨ fun ρ => ψ ρ /\ leaves s (g ρ) 0) ->
    in_scope Δ T /\ in_scope named ψ -> extends Γ Ω zero (variable r) T ->
    ends_with D Γ L f None e Ω zero (variable r) T.
  Proof.
    intros Ω named He ? Hsame Hfacts [] ?; exists zero, (variable r), T, pure; split; [| easy].
    apply (by_TErase _ _ rules) with (Δ := [Fact ψ] ++ named); [| intros ? [<- | [<- | []]]; cbn; auto | easy].
    apply (by_TImply _ _ rules) with (values := fun _ => []); [| constructor | now repeat constructor |].
    - apply (by_TDrop _ _ rules) with (g := g); [| easy | now intros ρ ?%Hfacts].
      apply (by_TRename _ _ rules); [| easy]; apply (by_TSub _ _ rules) with (T := T0); auto.
      intros ρ ->%Hsame; constructor.
    - intros ρ [? _]%Hfacts; now repeat constructor.
  Qed.
End Shortcuts.

Ltac fresh_for Γ := eval cbv in (String (Ascii.ascii_of_nat 37) (String (Ascii.ascii_of_nat (65 + length Γ)) "")).

Ltac is_fresh := unfold fresh; cbn; intuition discriminate.

Ltac in_scope_now :=
  let ρ := fresh "ρ" in let ρ' := fresh "ρ" in let H := fresh in
  intros ρ ρ' H; cbn; unfold zero, variable, ghost_variable, type_variable; cbn;
  repeat match goal with |- context [ρ' ?x] => rewrite <- (H x) by (cbn; tauto) end; reflexivity.

Ltac side_condition :=
  let ρ := fresh "ρ" in let H := fresh in
  intros ρ H; cbn in H; unfold satisfies, declare in H; repeat apply Forall_cons_iff in H as [? H];
  unfold zero in *; cbn in *; unfold Q2R in *; cbn in *;
  repeat match goal with E : variable _ ρ = _ |- _ => rewrite E in *; clear E; cbn in * end;
  repeat match goal with
         | |- context [len ?v] => lazymatch goal with _ : len v >= 0 |- _ => fail | _ => pose proof (len_least v) end
         end;
  try solve [repeat split; try lazymatch goal with |- _ \/ _ => right end; try easy; eauto using int_inhabited; nra].

Ltac check :=
  lazymatch goal with
  | |- fresh _ _ => is_fresh
  | |- Forall _ _ => cbn; repeat (apply Forall_cons || apply Forall_nil); cbn [entry_in_scope]; check
  | |- in_scope _ _ => in_scope_now
  | |- extends _ _ _ _ _ => unfold extends, declare; cbv zeta; check
  | |- _ /\ _ => split; check
  | |- at_zero _ _ => intros ? _; unfold zero; lra
  | |- _ ⊨ _ => side_condition
  | |- bind _ _ _ _ _ _ => first [apply bind_general | apply bind_plain; is_fresh]
  | |- bind_let _ _ _ _ _ _ => cbn; first [split; reflexivity | check]
  | |- bind_all _ _ _ _ _ _ => cbn; repeat (apply bind_none || (eapply bind_next; [check |]))
  | |- subject_is _ ?Γ _ _ _ => let z :=
      fresh_for Γ in first [apply subject_known | apply (subject_named _ _ z); is_fresh]
  | |- may_raise _ _ None _ => exact I
  | |- may_raise _ _ None _ \/ _ => now left
  | |- _ => solve [easy | unfold Q2R; cbn; lra]
  end.

(** TVar, with these types for the generalised ones. *)
Ltac derive_variable rules instance :=
  eapply (at_any_potential _ _ rules);
  [eapply (by_TVar _ _ rules) with (types := instance); [reflexivity | now left | check ..] | check].

Ltac name_result := lazymatch goal with |- fresh ?Γ ?z => let name := fresh_for Γ in unify z name end; check.

(** [choose] is tried first, on each expression. It is given [derive] itself, for the premises. *)
Ltac derive rules choose :=
  let self := (idtac; derive rules choose) in
  first
    [ choose self
    | lazymatch goal with
      | |- threaded _ _ _ _ _ [] _ _ _ _ _ => apply threaded_none
      | |- threaded _ _ _ _ _ _ _ _ _ _ _ => eapply threaded_next; self
      | |- _ (Goal _ _ _ _ ?e) _ =>
          lazymatch e with
          | EVar _ => derive_variable rules (fun _ : assignment => @nil ty)
          | ELiteral _ => eapply (at_any_potential _ _ rules); [eapply (by_TInt _ _ rules) |]; check
          | ETuple _ => eapply (by_TPair _ _ rules); self
          | ETick _ _ => eapply (by_TTickp _ _ rules); [check | check | self]
          | ELet _ _ _ => eapply (proj1 (by_TLet _ _ rules)); [self | check | self]
          | EApply _ _ => eapply (by_TApp _ _ rules); [self | check | self | check .. | name_result]
          end
      end ].

Ltac no_choice self := fail.

(** A [fun] at the type [wanted]. Each branch of its body is checked against the result by itself. *)
Ltac derive_function rules choose wanted :=
  lazymatch goal with
  | |- _ (Goal ?Γ _ _ _ (EFun ?x _)) _ =>
      lazymatch wanted with
      | fun _ => TyForall _ _ _ =>
          let U := eval cbn in (fun ρ => under_ghost (wanted ρ) (ghost_variable "c" ρ)) in
          eapply (by_TPabs _ _ rules) with (T := wanted) (i := "c");
          [check .. | derive_function rules choose U | check | name_result | check]
      | _ =>
          let B := eval cbn in (fun ρ => result_type (wanted ρ) (variable x ρ)) in
          let ψ := eval cbn in (fun ρ => ensures (wanted ρ) (variable x ρ) (variable "r" ρ)) in
          let branch := (eapply (branch_ends _ _ rules "r" ψ B); [derive rules choose | check ..]) in
          eapply (by_TAbs _ _ rules) with (T := wanted);
          [ check ..
          | lazymatch goal with
            | |- _ (Goal _ _ _ _ (EFun _ _)) _ =>
                eapply (at_any_potential _ _ rules); [derive_function rules choose B | check]
            | |- _ (Goal _ _ _ _ (EIf _ _ _)) _ =>
                eapply (proj1 (by_TDes _ _ rules)); [derive rules choose | check | branch | branch | check]
            | |- _ (Goal _ _ _ _ (EMatch _ _)) _ =>
                eapply (proj2 (by_TDes _ _ rules));
                [ derive rules choose | check
                | intros [| [| [|]]] ? ? [= <- <-]; do 2 eexists; (split; [check | split; [check | branch]]) | check ]
            | |- _ => derive rules choose
            end
          | check | name_result | check ]
      end
  end.

(** One recursive function at the type [wanted]. *)
Ltac derive_recursive choose wanted :=
  split; [check | apply Forall2_cons; [| apply Forall2_nil]];
  do 4 (split; [check |]); do 5 eexists;
  split; [let rules := fresh in intros ? rules; derive_function rules ltac:(choose rules) wanted | check].
