(** * What a judgment means

    [sound s G J] is the relation that is shown to be closed under each rule. It has a [spare] amount that the
    expression does not touch, so that one premise can start with just what the one before it has left. *)

From Amor Require Export Rules Scoping Subtyping.

Section Judgments.
  Context {platform : Platform} {theory : Theory}.

  Definition stands_for (known : option (term value)) (ρ : assignment) (v : value) : Prop :=
    match known with Some t => t ρ = v | None => True end.

  Definition has_scheme (w : world) (ρ : assignment) (sc : scheme) (v : value) : Prop :=
    forall Ts, Forall is_inhabited Ts ->
      has w (scheme_type sc (with_types (parameters sc) Ts ρ)) v /\
        stands_for (known_as sc) (with_types (parameters sc) Ts ρ) v.

  (** Each program variable has each of its signatures. *)
  Definition typed (w : world) (ρ : assignment) (L : locals) (env : environment) : Prop :=
    forall x signatures, find x L = Some signatures ->
      exists v, find x env = Some v /\ Forall (fun sc => has_scheme w ρ sc v) signatures.

  (** The variables of Ω are existential. *)
  Definition returns (Γ : context) (ρ : assignment) (P : assignment -> postcondition) : postcondition :=
    fun w b v => exists ρ', agree Γ ρ ρ' /\ P ρ' w b v.

  Definition ends (s : sense) (spare : R) Δ (g : term R) (t : term value) (T : term ty) : assignment -> postcondition :=
    fun ρ w b v => satisfies ρ Δ /\ t ρ = v /\ has w (T ρ) v /\ leaves s b (g ρ + spare).

  Definition raises (s : sense) (spare : R) (h : option (term R)) (ρ : assignment) : postcondition :=
    fun w b x => has w TyExn x /\ match h with Some reserve => leaves s b (reserve ρ + spare) | None => True end.

  Definition runs_to s Γ L (f : term R) h (e : expr) Δ g t T : Prop :=
    forall w ρ env spare b, satisfies ρ Γ -> typed w ρ L env -> affords s spare 0 -> leaves s b (f ρ + spare) ->
      wp s w b (eval env e) (returns Γ ρ (ends s spare Δ g t T)) (raises s spare h ρ).

  Definition sound (s : sense) (G : goal) (J : judgment) : Prop :=
    let '(Goal Γ L f h e) := G in
    let '(Judgment Δ g t T pure) := J in
    closed Γ -> locals_in_scope Γ L -> in_scope Γ f -> optional_in_scope Γ h ->
    (Γ ≼ Δ /\ closed Δ /\ in_scope Δ g /\ in_scope Δ t /\ in_scope Δ T) /\
    (pure = true -> forall env, instant (eval env e)) /\
    runs_to s Γ L f h e Δ g t T.

  (** ** Moving to a later world, and to more variables *)

  Lemma has_scheme_plain w ρ T known v : has w (T ρ) v -> stands_for known ρ v -> has_scheme w ρ (Scheme [] T known) v.
  Proof. now intros ? ? Ts _. Qed.

  Lemma has_scheme_move Γ w w' ρ ρ' sc v :
    has_scheme w ρ sc v -> scheme_in_scope Γ sc -> agree Γ ρ ρ' -> w ⊑ w' -> has_scheme w' ρ' sc v.
  Proof.
    intros H [HT Hknown] Hρ Hw Ts Hfit; destruct (H Ts Hfit);
      pose proof (agree_with_types _ _ _ (parameters sc) Ts Hρ) as Hρ'.
    rewrite <- (HT _ _ Hρ'); split; [eauto using has_later |].
    destruct (known_as sc); cbn in *; [now rewrite <- (Hknown _ _ Hρ') | easy].
  Qed.

  Lemma typed_move Γ w w' ρ ρ' L env :
    typed w ρ L env -> agree Γ ρ ρ' -> locals_in_scope Γ L -> w ⊑ w' -> typed w' ρ' L env.
  Proof.
    intros H Hρ HL Hw x signatures Hx; destruct (H _ _ Hx) as (v & ? & Hv); exists v; split; [easy |].
    specialize (HL _ _ Hx); rewrite Forall_forall in *; eauto using has_scheme_move.
  Qed.

  Lemma raises_move s spare Γ h ρ ρ' w b x :
    raises s spare h ρ' w b x -> agree Γ ρ ρ' -> optional_in_scope Γ h -> raises s spare h ρ w b x.
  Proof. intros [] Hρ Hh; split; [easy |]; destruct h; [now rewrite (Hh _ _ Hρ) | easy]. Qed.

  Lemma wp_move s spare Γ Δ h ρ ρ' w b m P :
    agree Γ ρ ρ' -> Γ ≼ Δ -> optional_in_scope Γ h ->
    wp s w b m (returns Δ ρ' P) (raises s spare h ρ') -> wp s w b m (returns Γ ρ P) (raises s spare h ρ).
  Proof.
    intros Hρ ? ? Hm; eapply wp_weaken; [exact Hm | | eauto using raises_move].
    intros ? ? ? _ (ρ'' & ? & ?); exists ρ''; eauto using agree_trans.
  Qed.

  Lemma wp_then s spare Γ Δ h ρ w b m k P P' :
    wp s w b m (returns Γ ρ P) (raises s spare h ρ) -> Γ ≼ Δ -> optional_in_scope Γ h ->
    (forall w' b' v ρ', w ⊑ w' -> agree Γ ρ ρ' -> P ρ' w' b' v ->
       wp s w' b' (k v) (returns Δ ρ' P') (raises s spare h ρ')) ->
    wp s w b (handle m k throw) (returns Γ ρ P') (raises s spare h ρ).
  Proof. intros Hm ? ? Hk; eapply wp_bind; [exact Hm |]; intros w' b' v ? (ρ' & ? & ?); eapply wp_move; eauto. Qed.

  (** A rule that only restates what its premise ends with. *)
  Lemma wp_restate s Γ Δ ρ w b m (P P' : assignment -> postcondition) X :
    wp s w b m (returns Γ ρ P) X -> Γ ≼ Δ ->
    (forall w' b' v ρ', agree Γ ρ ρ' -> P ρ' w' b' v -> returns Δ ρ' P' w' b' v) ->
    wp s w b m (returns Γ ρ P') X.
  Proof.
    intros Hm ? HP; eapply wp_weaken; [exact Hm | | auto].
    intros w' b' v _ (ρ' & Hρ' & (ρ'' & ? & ?)%(HP _ _ _ _ Hρ')); exists ρ''; eauto using agree_trans.
  Qed.

  Lemma returns_now Γ ρ (P : assignment -> postcondition) w b v : P ρ w b v -> returns Γ ρ P w b v.
  Proof. now exists ρ. Qed.

  Lemma raises_here s spare Γ h (g : term R) ρ w b x :
    may_raise s Γ h g -> satisfies ρ Γ -> has w TyExn x -> (h <> None -> leaves s b (g ρ + spare)) ->
      raises s spare h ρ w b x.
  Proof.
    intros H Hρ ? Hb; split; [easy |]; destruct h; [| easy]; specialize (H ρ Hρ); specialize (Hb ltac:(easy));
      by_sense s.
  Qed.

  (** ** Fresh variables *)

  Lemma satisfies_fact ρ (φ : term Prop) Γ : φ ρ -> satisfies ρ Γ -> satisfies ρ (Fact φ :: Γ).
  Proof. now constructor. Qed.

  Lemma declared_ghost Γ x S ρ i :
    fresh Γ x -> closed Γ -> in_scope Γ S -> satisfies ρ Γ -> of_ghost_sort (S ρ) i ->
    let ρ' := assign x (Logical i) ρ in agree Γ ρ ρ' /\ satisfies ρ' (Declared x S :: Γ) /\ ghost_variable x ρ' = i.
  Proof.
    intros Hx ? HS ? ? ρ'; pose proof (agree_assign Γ x (Logical i) ρ Hx) as Hρ'.
    assert (Hi : ghost_variable x ρ' = i) by (unfold ghost_variable, ρ'; now rewrite assign_same).
    repeat split; auto; constructor; [| now apply (satisfies_agree Γ ρ)]; cbn; now rewrite Hi, <- (HS ρ ρ' Hρ').
  Qed.

  Lemma declared_value Γ x (T : term ty) ρ w v :
    fresh Γ x -> closed Γ -> in_scope Γ T -> satisfies ρ Γ -> has w (T ρ) v ->
    let ρ' := assign x (Logical (GValue v)) ρ in agree Γ ρ ρ' /\ satisfies ρ' (declare x T Γ) /\ variable x ρ' = v.
  Proof.
    intros ? ? ? ? ?%has_sort.
    destruct (declared_ghost Γ x (fun ρ => Values (erase (T ρ))) ρ (GValue v)) as (? & ? & _); auto; [scoping |].
    repeat split; auto; unfold variable; now rewrite assign_same.
  Qed.

  Lemma named Γ x (T : term ty) ρ w v :
    fresh Γ x -> satisfies ρ Γ -> has w (T ρ) v -> closed Γ -> in_scope Γ T ->
    exists ρ', agree Γ ρ ρ' /\ satisfies ρ' (declare x T Γ) /\ variable x ρ' = v.
  Proof. eexists; eapply declared_value; eauto. Qed.

  Lemma subject_sound T Γ known Δ t :
    subject_is T Γ known Δ t -> closed Γ -> in_scope Γ T -> optional_in_scope Γ known ->
    (Γ ≼ Δ /\ closed Δ /\ in_scope Δ t) /\
    forall w ρ v, satisfies ρ Γ -> has w (T ρ) v -> stands_for known ρ v ->
      exists ρ', agree Γ ρ ρ' /\ satisfies ρ' Δ /\ t ρ' = v.
  Proof.
    intros [] ? ? Hknown; cbn in Hknown; (split; [scoping |]); intros w ρ v ? ? ?; [now exists ρ | eauto using named].
  Qed.

  Lemma at_types Γ L ps Ts w ρ env :
    Forall (fresh Γ) ps -> Forall is_inhabited Ts -> satisfies ρ Γ -> typed w ρ L env -> closed Γ ->
      locals_in_scope Γ L ->
    let ρ' := with_types ps Ts ρ in agree Γ ρ ρ' /\ satisfies ρ' (declare_types ps Γ) /\ typed w ρ' L env.
  Proof.
    intros Hps HTs ? ? ? ? ρ'; assert (agree Γ ρ ρ') by now apply agree_fresh_types.
    repeat split; eauto using typed_move, later_refl; apply Forall_app; split; [| now apply (satisfies_agree Γ ρ)].
    apply Forall_map, Forall_forall; intros a; subst ρ'; clear - HTs; revert Ts HTs.
    induction ps as [| a' ps IH]; intros Ts HTs Ha; [easy |]; cbn; unfold type_variable, assign.
    destruct (String.eqb_spec a a').
    - destruct HTs; [exists VUnit; repeat constructor | easy].
    - apply IH; [destruct HTs; cbn; auto | destruct Ha; congruence].
  Qed.

  (** ** Program variables *)

  Lemma locals_cons Γ x signatures L :
    Forall (scheme_in_scope Γ) signatures -> locals_in_scope Γ L -> locals_in_scope Γ ((x, signatures) :: L).
  Proof. intros ? HL y ?; cbn; destruct String.eqb; [now intros [= <-] | apply HL]. Qed.

  Lemma typed_cons w ρ x sc v L env :
    has_scheme w ρ sc v -> typed w ρ L env -> typed w ρ ((x, [sc]) :: L) ((x, v) :: env).
  Proof. intros ? HL y ?; cbn; destruct String.eqb; [intros [= <-]; eauto | apply HL]. Qed.

  Lemma bind_sound Γ L x sc Γ' L' :
    bind Γ L x sc Γ' L' -> closed Γ -> locals_in_scope Γ L -> scheme_in_scope Γ sc ->
    (Γ ≼ Γ' /\ closed Γ' /\ locals_in_scope Γ' L' /\ (parameters sc = [] -> in_scope Γ' (variable x))) /\
    forall w ρ env v, satisfies ρ Γ -> typed w ρ L env -> has_scheme w ρ sc v ->
      let ρ' := after_bind x sc v ρ in
      agree Γ ρ ρ' /\ satisfies ρ' Γ' /\ typed w ρ' L' ((x, v) :: env) /\ (parameters sc = [] -> variable x ρ' = v).
  Proof.
    intros [T known Hx | a ps T known] Hclosed HL Hsc.
    - destruct Hsc as [HT Hknown]; cbn in HT, Hknown; split.
      { destruct known; cbn in Hknown; repeat simple apply conj; try intros _; try apply locals_cons.
        all: try (apply Forall_cons; [| easy]); scoping. }
      intros w ρ env v Hρ Henv Hv; destruct (Hv [] ltac:(easy)) as [Htype Hvalue]; cbn in Htype, Hvalue.
      destruct (declared_value Γ x T ρ w v) as (Hρ' & ? & Hvariable); auto.
      cbn [after_bind parameters]; set (ρ' := assign x _ ρ) in *; repeat simple apply conj; auto.
      + destruct known; [cbn in Hknown; apply satisfies_fact; [back Hρ'; congruence |] |]; easy.
      + apply typed_cons; [apply has_scheme_plain; [now back Hρ' | easy] | eauto using typed_move, later_refl].
    - split; repeat simple apply conj; auto using within_refl, locals_cons; [easy |].
      intros; repeat simple apply conj; auto using typed_cons; easy.
  Qed.

  Lemma bind_all_sound Γ L xs schemes Γ' L' :
    bind_all Γ L xs schemes Γ' L' -> closed Γ -> locals_in_scope Γ L -> Forall (scheme_in_scope Γ) schemes ->
    let plain := Forall (fun sc => parameters sc = []) schemes in
    (Γ ≼ Γ' /\ closed Γ' /\ locals_in_scope Γ' L' /\ (plain -> in_scope Γ' (variables xs))) /\
    forall w ρ env vs, satisfies ρ Γ -> typed w ρ L env -> Forall2 (has_scheme w ρ) schemes vs ->
      let ρ' := after_bind_all xs schemes vs ρ in
      agree Γ ρ ρ' /\ satisfies ρ' Γ' /\ typed w ρ' L' (with_all xs vs env) /\ (plain -> variables xs ρ' = vs).
  Proof.
    cbv zeta; induction 1 as [| Γ L x xs sc rest Γ1 L1 Γ2 L2 Hfirst _ IH]; intros Hclosed HL Hschemes.
    { split; [now repeat simple apply conj; auto using within_refl | now inversion 3]. }
    apply Forall_cons_iff in Hschemes as [Hsc Hrest].
    destruct (bind_sound _ _ _ _ _ _ Hfirst) as ((? & ? & ? & Hx) & Hbind); auto.
    destruct IH as ((? & ? & ? & Hxs) & Hall); auto; [revert Hrest; apply Forall_impl; eauto using scheme_within |];
      split.
    { repeat simple apply conj; auto; [scoping |]; intros [?%Hx ?%Hxs]%Forall_cons_iff.
      change (in_scope Γ2 (fun ρ => variable x ρ :: variables xs ρ)); scoping. }
    intros w ρ env vs Hρ Henv Hvs; inversion Hvs as [| ? v ? vs' Hv Hvs']; subst; cbn [after_bind_all].
    destruct (Hbind w ρ env v) as (Hρ1 & ? & ? & Hvalue); auto.
    destruct (Hall w (after_bind x sc v ρ) ((x, v) :: env) vs') as (Hρ2 & ? & ? & Hvalues); auto.
    { clear - Hvs' Hrest Hρ1; induction Hvs'; inversion Hrest; constructor; eauto using has_scheme_move, later_refl. }
    repeat simple apply conj; eauto using agree_trans.
    - unfold with_all; cbn; now rewrite <- app_assoc.
    - intros [Hplain ?]%Forall_cons_iff; cbn; rewrite <- (Hx Hplain _ _ Hρ2); f_equal; auto.
  Qed.

  (** The same, for one variable that is not generalised. *)
  Lemma bind_plain_sound Γ L x T known Γ' L' :
    bind Γ L x (Scheme [] T known) Γ' L' -> closed Γ -> locals_in_scope Γ L -> scheme_in_scope Γ (Scheme [] T known) ->
    (Γ ≼ Γ' /\ closed Γ' /\ locals_in_scope Γ' L' /\ in_scope Γ' (variable x)) /\
    forall w ρ env v, satisfies ρ Γ -> typed w ρ L env -> has w (T ρ) v -> stands_for known ρ v ->
      exists ρ', agree Γ ρ ρ' /\ satisfies ρ' Γ' /\ typed w ρ' L' ((x, v) :: env) /\ variable x ρ' = v.
  Proof.
    intros H ? ? ?; destruct (bind_sound _ _ _ _ _ _ H) as ((? & ? & ? & ?) & Hbind); auto; split; [auto |].
    intros w ρ env v ? ? ? ?; destruct (Hbind w ρ env v) as (? & ? & ? & ?); eauto 6 using has_scheme_plain.
  Qed.
End Judgments.

(** Takes in the goal of a rule's conclusion. *)
Ltac goal_in_scope := intros Hclosed Hlocals Hinput Hreserve.

(** Takes a premise apart into the scope of its judgment, that it is [instant] if it is a pre-value, and its runs. *)
Tactic Notation "premise" constr(H) "as" simple_intropattern(pure) simple_intropattern(runs) :=
  destruct H as ((? & ? & ? & ? & ?) & pure & runs); [scoping .. |].

(** Shows the scope of the conclusion, and goes on with the other two. *)
Ltac conclude := split; [scoping | split; [try discriminate | intros w ρ env spare b Hρ Henv Hspare Hb; cbn [eval]]].

Ltac conjuncts := repeat simple apply conj.
