(** * The rules of data.ts, and TEffect: variables, and operands in turn *)

From Amor Require Export Judgments Primitives.

Section Data.
  Context {platform : Platform} {theory : Theory} (checked : datatypes_checked) (s : sense).

  (** A pre-value that is [v] at once, from no potential. *)
  Lemma returns_at_zero Γ Δ (f : term R) t T ρ ρ' w spare b v :
    at_zero Γ f -> satisfies ρ Γ -> leaves s b (f ρ + spare) ->
    agree Γ ρ ρ' -> satisfies ρ' Δ -> t ρ' = v -> has w (T ρ') v -> returns Γ ρ (ends s spare Δ zero t T) w b v.
  Proof. intros Hzero Hρ Hb; rewrite (Hzero ρ Hρ) in Hb; now exists ρ'. Qed.

  Lemma TVar_sound : TVar (sound s).
  Proof.
    red; cbv beta zeta; intros * Hx Hin Htypes Hfit Hsubject Hzero; goal_in_scope.
    destruct (proj1 (Forall_forall _ _) (Hlocals _ _ Hx) _ Hin) as [HT Hknown]; cbn in HT, Hknown.
    assert (Hinstance : forall A (a : term A), in_scope (declare_types ps Γ) a ->
      in_scope Γ (fun ρ => a (with_types ps (types ρ) ρ))).
    { intros A a Ha ρ ρ' Hρ; rewrite <- (Htypes _ _ Hρ); apply Ha, agree_with_types, Hρ. }
    pose proof (Hinstance _ _ HT) as Htype.
    destruct (subject_sound _ _ _ _ _ Hsubject) as ((? & ? & ?) & Hname); auto; [destruct known; cbn in *; auto |].
    conclude; [intros _ env; cbn; destruct (find x env); apply instant_end |].
    destruct (Henv _ _ Hx) as (v & -> & Hv); rewrite Forall_forall in Hv;
      destruct (Hv _ Hin _ (Hfit ρ Hρ)) as [? Hvalue].
    destruct (Hname w ρ v) as (ρ' & Hρ' & ? & ?); auto; [now destruct known |].
    apply wp_give, (returns_at_zero Γ Δ f _ _ ρ ρ'); auto; now rewrite <- (Htype _ _ Hρ').
  Qed.

  Lemma TInt_sound : TInt (sound s).
  Proof.
    red; cbv zeta; intros * Hsubject Hzero; goal_in_scope.
    destruct (subject_sound _ _ _ _ _ Hsubject) as ((? & ? & ?) & Hname); auto; [easy | now destruct l |].
    conclude; [intros; apply instant_end |].
    destruct (Hname w ρ (VLiteral l)) as (ρ' & Hρ' & ? & ?); auto using has_literal; [now destruct l |].
    apply wp_give, (returns_at_zero Γ Δ f _ _ ρ ρ'); auto using has_literal.
  Qed.

  Lemma threaded_sound L h Γ f es Δ g ts Ts pure :
    threaded (sound s) L h Γ f es Δ g ts Ts pure ->
    closed Γ -> locals_in_scope Γ L -> in_scope Γ f -> optional_in_scope Γ h ->
    (Γ ≼ Δ /\ closed Δ /\ in_scope Δ g /\ in_scope Δ ts /\ in_scope Δ Ts) /\
    (pure = true -> forall env, Forall instant (map (eval env) es)) /\
    forall w ρ env spare b k P, satisfies ρ Γ -> typed w ρ L env -> affords s spare 0 -> leaves s b (f ρ + spare) ->
      (forall w' b' ρ', w ⊑ w' -> agree Γ ρ ρ' -> satisfies ρ' Δ -> Forall2 (has w') (Ts ρ') (ts ρ') ->
         leaves s b' (g ρ' + spare) -> wp s w' b' (k (ts ρ')) (returns Δ ρ' P) (raises s spare h ρ')) ->
      wp s w b (in_turn (map (eval env) es) k) (returns Γ ρ P) (raises s spare h ρ).
  Proof.
    induction 1 as [| * He _ IH]; goal_in_scope.
    { split; [scoping |]; split; [constructor |]; intros * ? ? ? ? Hk; apply Hk; auto using later_refl, agree_refl. }
    premise He as Hpure1 Hfirst; premise IH as Hpure Hrest; split; [scoping |]; split.
    { intros []%andb_prop env; cbn [map]; auto. }
    intros * Hρ Henv Hspare Hb Hk; cbn [map in_turn]; eapply (wp_then _ _ _ Δ1); eauto.
    intros w1 b1 v ρ1 Hw1 Hρ1 (? & <- & Hv & ?); apply Hrest; eauto using typed_move.
    intros w2 b2 ρ2 Hw2 Hρ2 ? ? ?; specialize (Hk w2 b2 ρ2); revert Hk; back Hρ2; intros Hk.
    apply Hk; eauto using later_trans, agree_trans, has_later.
  Qed.

  Lemma TPair_sound : TPair (sound s).
  Proof.
    red; intros * Hparts; goal_in_scope; premise (threaded_sound _ _ _ _ _ _ _ _ _ _ Hparts) as Hpure Hruns; conclude.
    { intros; apply instant_in_turn; auto; intros; apply instant_end. }
    apply Hruns; auto; intros; apply wp_give, returns_now; repeat split; auto; now constructor.
  Qed.

  Lemma TCons_sound : TCons (sound s).
  Proof.
    red; intros * Hparts ? Hfields Hroom; goal_in_scope.
    premise (threaded_sound _ _ _ _ _ _ _ _ _ _ Hparts) as Hpure Hruns; conclude.
    { intros; apply instant_in_turn; auto; intros; apply instant_end. }
    apply Hruns; auto; intros w' b' ρ' _ _ HΔ Hvs ?; apply wp_give, returns_now; repeat split; auto.
    destruct (Hfields ρ' HΔ) as [(n & Htags & ?) HTs]; specialize (Hroom ρ' HΔ); cbv beta in Hroom; rewrite HTs in Hvs.
    destruct (T ρ'); try easy; injection Htags as <-; now constructor.
  Qed.

  Lemma TProj_sound : TProj (sound s).
  Proof.
    red; intros * He Hi; goal_in_scope; premise He as Hpure Hruns; conclude.
    { intros; apply instant_bind; auto; intros []; try apply instant_end; destruct nth_error; apply instant_end. }
    eapply (wp_then _ _ _ Δ); eauto; intros w' b' v ρ' _ _ (HΔ & Ht & Hv & ?); specialize (Hi ρ' HΔ); cbv beta in Hi.
    remember (T ρ') as U eqn:HT; destruct Hv as [| | Us vs Hvs | | | |]; try easy; cbn in Hi.
    rewrite (nth_error_nth' _ VUnit) by now rewrite <- (Forall2_length _ _ _ Hvs).
    apply wp_give, returns_now; repeat split; auto; [now rewrite Ht | rewrite <- HT; now apply Forall2_nth].
  Qed.

  (** What TOp, TLength and TEffect share. *)
  Lemma operator_sound Γ L f h op sig es Δ g ts Ts pure0 pure any J :
    threaded (sound s) L h Γ f es Δ g ts Ts pure0 -> result_of s sig any h Δ g ts pure J ->
    (in_scope Δ Ts -> in_scope Δ any) ->
    (pure = true -> pure0 = true /\ forall vs, instant (operate op vs)) ->
    (forall w ρ, satisfies ρ Δ -> Forall2 (has w) (Ts ρ) (ts ρ) -> performs s op sig (any ρ) w (ts ρ)) ->
    sound s (Goal Γ L f h (EOperate op es)) J.
  Proof.
    intros Hparts (Δ' & t & Hraise & Hsubject & ->) Hany Hinstant Hperforms; goal_in_scope.
    premise (threaded_sound _ _ _ _ _ _ _ _ _ _ Hparts) as Hpure Hruns; specialize (Hany ltac:(easy)).
    destruct (subject_sound _ _ _ _ _ Hsubject) as ((? & ? & ?) & Hname); [scoping .. |]; conclude.
    { intros []%Hinstant env; apply instant_in_turn; auto. }
    apply Hruns; auto; intros w1 b1 ρ1 _ _ HΔ Hvs Hb1; eapply wp_weaken; [now apply Hperforms | |].
    - intros w2 b2 v _ (-> & Hv & ? & ? & ?).
      destruct (Hname w2 ρ1 v) as (ρ2 & Hρ2 & ? & ?); auto using satisfies_fact; [now destruct as_term |].
      exists ρ2; unfold ends; conjuncts; try apply satisfies_fact; back Hρ2; auto; congruence.
    - intros w2 b2 x _ (-> & ?%Hraise & ?); eapply raises_here; eauto.
  Qed.

  Lemma operates_sound (operators : table) :
    (forall op sig, operators op sig -> OPERATORS op sig \/ LENGTH_OPERATORS op sig) -> operates s (sound s) operators.
  Proof.
    intros Htable; red; cbv zeta; intros * Hop%Htable Hparts Hsorts Hresult.
    eapply operator_sound; eauto using pure_operator_instant; [intros; scoping |].
    intros w ρ HΔ Hvs; apply pure_operator_sound; [easy |]; rewrite <- (Hsorts ρ HΔ).
    apply Forall2_map; eapply Forall2_impl; [exact Hvs | apply has_sort].
  Qed.

  Lemma TOp_sound : TOp s (sound s).
  Proof. apply operates_sound; auto. Qed.

  Lemma TLength_sound : TLength s (sound s).
  Proof.
    split; [apply operates_sound; auto |]; cbv zeta; intros * Hz Hzero; goal_in_scope; conclude;
      [intros; apply instant_end |].
    pose proof (has_literal w (LText text)).
    destruct (named Γ z (fun _ => TyText) ρ w (VText text)) as (ρ' & Hρ' & ? & Hvalue); auto; [easy |].
    apply wp_give, (returns_at_zero Γ _ f _ _ ρ ρ'); auto; apply satisfies_fact; [now rewrite Hvalue | easy].
  Qed.

  Lemma TEffect_sound : TEffect s (sound s).
  Proof.
    red; intros * Hop Hparts ? Htypes Hresult; eapply operator_sound; eauto; [easy |].
    intros w ρ HΔ Hvs; apply effect_sound; auto; now rewrite <- (Htypes ρ HΔ).
  Qed.
End Data.
