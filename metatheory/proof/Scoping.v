(** * Scope and freshness

    The kernel checks the scope of what a step chooses, and relies on all else being in scope already. The tactic
    [scoping] shows that of each new term. [back H] uses it: a term in scope keeps its value when fresh variables get
    theirs. *)

From Amor Require Export Contexts.

Definition within (Γ Δ : context) : Prop := incl (names Γ) (names Δ).
Infix "≼" := within (at level 70).

Definition closed (Γ : context) : Prop := Forall (entry_in_scope Γ) Γ.

Definition optional_in_scope {A} (Γ : context) (t : option (term A)) : Prop :=
  match t with Some t => in_scope Γ t | None => True end.

Definition scheme_in_scope (Γ : context) (sc : scheme) : Prop :=
  in_scope (declare_types (parameters sc) Γ) (scheme_type sc) /\
  optional_in_scope (declare_types (parameters sc) Γ) (known_as sc).

Definition locals_in_scope (Γ : context) (L : locals) : Prop :=
  forall x signatures, find x L = Some signatures -> Forall (scheme_in_scope Γ) signatures.

Lemma names_app Ω Γ : names (Ω ++ Γ) = names Ω ++ names Γ.
Proof. apply flat_map_app. Qed.

Lemma names_declare_types ps Γ : names (declare_types ps Γ) = ps ++ names Γ.
Proof. induction ps; cbn; [easy | now f_equal]. Qed.

Lemma within_refl Γ : Γ ≼ Γ.
Proof. apply incl_refl. Qed.

Lemma within_trans Γ Δ Θ : Γ ≼ Δ -> Δ ≼ Θ -> Γ ≼ Θ.
Proof. apply incl_tran. Qed.

Lemma within_app Γ Ω Δ : Γ ≼ Δ -> Γ ≼ Ω ++ Δ.
Proof. unfold within; rewrite names_app; apply incl_appr. Qed.

Lemma within_cons Γ e Δ : Γ ≼ Δ -> Γ ≼ e :: Δ.
Proof. apply (within_app Γ [e]). Qed.

Lemma within_types ps Γ Δ : Γ ≼ Δ -> declare_types ps Γ ≼ declare_types ps Δ.
Proof. unfold within; rewrite !names_declare_types; auto using incl_app_app, incl_refl. Qed.

Lemma agree_refl Γ ρ : agree Γ ρ ρ.
Proof. easy. Qed.

Lemma agree_sym Γ ρ ρ' : agree Γ ρ ρ' -> agree Γ ρ' ρ.
Proof. intros H x ?; symmetry; auto. Qed.

Lemma agree_trans Γ Δ ρ1 ρ2 ρ3 : agree Γ ρ1 ρ2 -> agree Δ ρ2 ρ3 -> Γ ≼ Δ -> agree Γ ρ1 ρ3.
Proof. intros H1 H2 ? x ?; rewrite H1; auto. Qed.

Lemma agree_within Γ Δ ρ ρ' : agree Δ ρ ρ' -> Γ ≼ Δ -> agree Γ ρ ρ'.
Proof. intros H ? x ?; auto. Qed.

Lemma assign_same x m ρ : assign x m ρ x = m.
Proof. unfold assign; now rewrite String.eqb_refl. Qed.

Lemma agree_assign Γ x m ρ : fresh Γ x -> agree Γ ρ (assign x m ρ).
Proof. intros ? y ?; unfold assign; destruct (String.eqb_spec y x); now subst. Qed.

Lemma agree_assign_all Γ xs ρ : Forall (fresh Γ) xs -> forall ms, agree Γ ρ (assign_all (combine xs ms) ρ).
Proof. induction 1; intros []; try easy; cbn; eauto using agree_trans, agree_assign, within_refl. Qed.

Lemma agree_fresh_types Γ ps ρ : Forall (fresh Γ) ps -> forall Ts, agree Γ ρ (with_types ps Ts ρ).
Proof. induction 1; cbn; eauto using agree_refl, agree_trans, agree_assign, within_refl. Qed.

Lemma agree_with_types Γ ρ ρ' ps Ts :
  agree Γ ρ ρ' -> agree (declare_types ps Γ) (with_types ps Ts ρ) (with_types ps Ts ρ').
Proof.
  intros H; revert Ts; induction ps as [| a ps IH]; [easy |]; intros Ts x Hx; cbn; unfold assign.
  destruct (String.eqb_spec x a); [easy |]; apply IH; destruct Hx; [congruence | easy].
Qed.

Lemma in_scope_within {A} Γ Δ (t : term A) : in_scope Γ t -> Γ ≼ Δ -> in_scope Δ t.
Proof. intros H ? ρ ρ' ?; eauto using agree_within. Qed.

Lemma optional_within {A} Γ Δ (t : option (term A)) : optional_in_scope Γ t -> Γ ≼ Δ -> optional_in_scope Δ t.
Proof. destruct t; [apply in_scope_within | easy]. Qed.

Lemma scheme_within Γ Δ sc : Γ ≼ Δ -> scheme_in_scope Γ sc -> scheme_in_scope Δ sc.
Proof. intros ? []; split; eauto using in_scope_within, optional_within, within_types. Qed.

Lemma locals_within Γ Δ L : locals_in_scope Γ L -> Γ ≼ Δ -> locals_in_scope Δ L.
Proof. intros H ? x ? Hx%H; revert Hx; apply Forall_impl; eauto using scheme_within. Qed.

Lemma closed_app Ω Γ : closed Γ -> Forall (entry_in_scope (Ω ++ Γ)) Ω -> closed (Ω ++ Γ).
Proof.
  intros H ?; apply Forall_app; split; [easy |]; revert H; apply Forall_impl.
  intros []; cbn; eauto using in_scope_within, within_app, within_refl.
Qed.

Lemma closed_cons e Γ : closed Γ -> entry_in_scope (e :: Γ) e -> closed (e :: Γ).
Proof. intros; apply (closed_app [e]); auto. Qed.

Lemma closed_types ps Γ : closed Γ -> closed (declare_types ps Γ).
Proof. intros; apply closed_app; [easy |]; now apply Forall_map, Forall_forall. Qed.

Lemma variable_in_scope x Γ : In x (names Γ) -> in_scope Γ (variable x).
Proof. intros ? ρ ρ' H; unfold variable; now rewrite H. Qed.

Lemma ghost_in_scope x Γ : In x (names Γ) -> in_scope Γ (ghost_variable x).
Proof. intros ? ρ ρ' H; unfold ghost_variable; now rewrite H. Qed.

Lemma satisfies_agree {theory : Theory} Γ ρ ρ' : satisfies ρ Γ -> closed Γ -> agree Γ ρ ρ' -> satisfies ρ' Γ.
Proof.
  unfold satisfies, closed; rewrite !Forall_forall; intros Hρ Hclosed H e He; specialize (Hρ e He);
    specialize (Hclosed e He).
  destruct e as [x | x | φ]; cbn in *; unfold ghost_variable, type_variable; rewrite <- ?(Hclosed _ _ H), <- ?(H x);
    auto.
  all: apply in_flat_map; eexists; split; [exact He | now left].
Qed.

Ltac within :=
  first
    [ apply within_refl
    | lazymatch goal with
      | |- _ ≼ _ :: _ => apply within_cons; within
      | |- _ ≼ declare _ _ _ => apply within_cons; within
      | |- _ ≼ _ ++ _ => apply within_app; within
      | |- _ ≼ declare_types _ _ => apply within_app; within
      end
    | match goal with H : ?Δ ≼ ?Θ |- ?Γ ≼ ?Θ => apply (within_trans Γ Δ Θ); [clear H; within | exact H] end ].

Ltac is_declared :=
  first [cbn; tauto | match goal with H : _ ≼ ?Δ |- In _ (names ?Δ) => apply H; clear H; is_declared end].

Ltac atom_in_scope :=
  match goal with
  | H : in_scope ?Γ ?t |- in_scope _ ?u => constr_eq t u; apply (in_scope_within Γ _ t H); within
  | |- in_scope _ (variable _) => apply variable_in_scope; is_declared
  | |- in_scope _ (ghost_variable _) => apply ghost_in_scope; is_declared
  end.

(** With [H : agree Γ ρ ρ'], puts [t ρ] for [t ρ'] in the goal, for each [t] that is in scope in Γ. *)
Ltac back H :=
  cbv beta;
  lazymatch type of H with
  | agree ?Γ ?ρ ?ρ' =>
      repeat match goal with
             | |- context [?t ρ'] =>
                 let Ht := fresh in assert (Ht : in_scope Γ t) by atom_in_scope; rewrite <- (Ht ρ ρ' H); clear Ht
             end
  end.

Ltac scoping :=
  lazymatch goal with
  | |- _ /\ _ => split; scoping
  | |- True => exact I
  | |- _ ≼ _ => within
  | |- closed (_ :: _) => apply closed_cons; [| cbn [entry_in_scope]]; scoping
  | |- closed (declare _ _ _) => unfold declare; scoping
  | |- closed (declare_types _ _) => apply closed_types; scoping
  | |- closed (_ ++ _) => apply closed_app; [scoping | assumption]
  | |- closed _ => assumption
  | |- locals_in_scope _ ?L => match goal with H : locals_in_scope _ L |- _ => apply (locals_within _ _ _ H); within end
  | |- scheme_in_scope _ (Scheme [] _ _) => split; cbn [parameters scheme_type known_as declare_types map app]; scoping
  | |- optional_in_scope _ None => exact I
  | |- optional_in_scope _ (Some _) => cbn [optional_in_scope]; scoping
  | |- optional_in_scope _ (option_map _ ?t) => destruct t; cbn [option_map optional_in_scope] in *; scoping
  | |- optional_in_scope _ ?t => match goal with H :
      optional_in_scope _ t |- _ => apply (optional_within _ _ _ H); within end
  | |- in_scope _ _ => first [atom_in_scope | let H := fresh in intros ? ? H; back H; reflexivity]
  end.
