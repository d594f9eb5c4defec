(** * The theorem: all the rules, and whole programs *)

From Amor Require Export Structural Control Draws Closures Stateless.

Section Soundness.
  Context {platform : Platform} {theory : Theory} (checked : datatypes_checked).

  Lemma sound_keeps_the_rules s : RULES s (sound s).
  Proof.
    constructor;
      auto using TVar_sound, TInt_sound, TPair_sound, TCons_sound, TOp_sound, TLength_sound, TProj_sound, TTickp_sound,
        TTickn_sound, TLet_sound, TDes_sound, TFail_sound, TEffect_sound, TDraw_sound, TTry_sound, TAbs_sound,
          TApp_sound,
        TFix_sound, TPabs_sound, TPapp_sound, TRelax_sound, TDrop_sound, TRename_sound, TImply_sound, TAssert_sound,
        TErase_sound, TSub_sound with nocore.
  Qed.

  (** In any context, with any values that have their types: also functions, cells, and what is assumed. *)
  Theorem derived_sound s G J : derived s G J -> sound s G J.
  Proof. intros H; apply H, sound_keeps_the_rules. Qed.

  (** ** What holds after each declaration *)

  Record settled Γ L stateful ρ env σ (w : world) : Prop := {
    settled_closed : closed Γ;
    settled_locals : locals_in_scope Γ L;
    settled_facts : satisfies ρ Γ;
    settled_types : typed w ρ L env;
    settled_store : stores has w σ;
    settled_quiet : all_quiet stateful env
  }.

  Lemma data_has_type w : forall T v, is_data T v -> has w T v /\ quiet v.
  Proof.
    fix IH 3; intros T v [l | Ts vs H | U n tag vs Htags ? ? H]; [now repeat constructor | |].
    - enough (Forall2 (has w) Ts vs /\ Forall quiet vs) by (split; now constructor).
      induction H as [| ? ? ? ? Hv%IH]; split; constructor; easy.
    - enough (Forall2 (has w) (field_types U tag) vs /\ Forall quiet vs)
        by (destruct U; try easy; injection Htags as <-; split; now constructor).
      induction H as [| ? ? ? ? Hv%IH]; split; constructor; easy.
  Qed.

  (** The runs of a closed derivation, from the budget that its potential gives. *)
  Lemma derivation_runs Γ L stateful ρ env σ w ps Ts s (f : term R) e Δ g t T pure :
    settled Γ L stateful ρ env σ w -> Forall (fresh Γ) ps -> Forall is_inhabited Ts ->
      in_scope (declare_types ps Γ) f ->
    derived s (Goal (declare_types ps Γ) L f None e) (Judgment Δ g t T pure) ->
    let ρ1 := with_types ps Ts ρ in
    let spare := budget s (f ρ1) - f ρ1 in
    (pure = true -> instant (eval env e)) /\
    safe s (budget s (f ρ1)) (run (fuel w) (eval env e σ)) (fun r σ' k b =>
      exists w', fuel w' = k /\ w ⊑ w' /\ stores has w' σ' /\
        outcome (returns (declare_types ps Γ) ρ1 (ends s spare Δ g t T)) (raises s spare None ρ1) w' b r).
  Proof.
    intros [] ? ? ? He%derived_sound ρ1 spare; destruct He as (_ & Hpure & Hruns); [scoping .. |]; split; [auto |].
    destruct (at_types Γ L ps Ts w ρ env) as (_ & ? & ?); auto.
    pose proof (Rmax_l (f ρ1) 0); pose proof (Rmax_r (f ρ1) 0).
    apply Hruns; auto; subst spare; unfold budget; by_sense s.
  Qed.

  Lemma definition_returns Γ L stateful ρ env σ w body restates sc ticks v σ' fuel' :
    settled Γ L stateful ρ env σ w -> definition_checked Γ L stateful body restates sc ->
    path (run (fuel w) (eval env body σ)) ticks (Finished (Returned v) σ' fuel') ->
    (restates = true \/ parameters sc <> [] -> σ' = σ) /\
    forall Ts, Forall is_inhabited Ts -> exists w', fuel w' = fuel' /\ w ⊑ w' /\ stores has w' σ' /\
      has w' (scheme_type sc (with_types (parameters sc) Ts ρ)) v /\
        stands_for (known_as sc) (with_types (parameters sc) Ts ρ) v.
  Proof.
    intros Hsettled (s & f & Δ & g & t & T & pure & Hps & HT & Hf & Hbody & Hsame & Hknown & Hone) Hpath.
    pose proof (fun Ts HTs => derivation_runs _ _ _ _ _ _ _ _ Ts _ _ _ _ _ _ _ _ Hsettled Hps HTs Hf Hbody) as Hruns;
      split.
    - intros [Hpure | Hstateless]%Hone; [| eapply stateless; eauto using settled_quiet].
      destruct (proj1 (Hruns [] ltac:(easy)) Hpure σ) as [r Hr]; rewrite Hr, run_unfold in Hpath; now inversion Hpath.
    - intros Ts [_ Hsafe]%Hruns; destruct (safe_path _ _ _ _ _ Hpath _ Hsafe) as (_ & _ & Hend).
      destruct (Hend _ _ _ eq_refl) as (b & (w' & ? & ? & ? & ρ' & Hρ' & HΔ & ? & Hv & _) & _); exists w'.
      rewrite (HT _ _ Hρ'), <- (Hsame ρ' HΔ); conjuncts; auto.
      destruct Hknown as [-> | (-> & _ & Ht)]; cbn; [easy | now rewrite (Ht _ _ Hρ')].
  Qed.

  (** With no new cell, each instance of each signature holds in one and the same world. *)
  Lemma definition_has_scheme Γ L stateful ρ env σ w w' body restates sc ticks v σ' :
    settled Γ L stateful ρ env σ w -> definition_checked Γ L stateful body restates sc ->
    path (run (fuel w) (eval env body σ)) ticks (Finished (Returned v) σ' (fuel w')) -> w ⊑ w' -> stores has w' σ' ->
    restates = true \/ parameters sc <> [] -> has_scheme w' ρ sc v.
  Proof.
    intros Hsettled Hsc Hpath Hw Hσ' Hseveral Ts HTs.
    destruct (definition_returns _ _ _ _ _ _ _ _ _ _ _ _ _ _ Hsettled Hsc Hpath) as [Hsame Hall];
      specialize (Hsame Hseveral).
    destruct (Hall Ts HTs) as (w'' & ? & Hw'' & Hσ'' & ?); replace w' with w''; [easy |].
    apply (same_cells _ _ _ _ (settled_store _ _ _ _ _ _ _ Hsettled)) in Hσ', Hσ''; try congruence.
    destruct w', w''; cbn in *; congruence.
  Qed.

  Lemma definition_in_scope Γ L stateful body restates sc :
    definition_checked Γ L stateful body restates sc -> scheme_in_scope Γ sc.
  Proof. destruct sc; intros (? & ? & ? & ? & ? & ? & ? & _ & ? & _ & _ & _ & ? & _); eauto using general_in_scope. Qed.

  Lemma restated_sound Γ w ρ L env others :
    locals_in_scope Γ L -> typed w ρ L env ->
    (forall x sc, In (x, sc) others -> scheme_in_scope Γ sc /\ exists v, find x env = Some v /\ has_scheme w ρ sc v) ->
    locals_in_scope Γ (restated others L) /\ typed w ρ (restated others L) env.
  Proof.
    intros ? ?; induction others as [| [x sc] rest IH]; [easy |]; intros Hothers; cbn [restated].
    destruct IH as [HL Henv]; [auto with datatypes |]; destruct (Hothers x sc (or_introl eq_refl)) as (? & v & Hx & ?);
      split.
    - apply locals_cons; [destruct (find x (restated rest L)) eqn:? |]; eauto.
    - intros y signatures; cbn; destruct (String.eqb_spec y x) as [-> |]; [intros [= <-] | apply Henv].
      exists v; split; [easy |]; constructor; [easy |]; destruct (find x (restated rest L)) eqn:Hknown; [| easy].
      destruct (Henv _ _ Hknown) as (u & ? & ?); now replace v with u by congruence.
  Qed.

  Lemma find_with_all (P : scheme -> value -> Prop) x sc xs : NoDup xs -> forall schemes vs env,
    Forall2 P schemes vs -> In (x, sc) (combine xs schemes) -> exists v, find x (with_all xs vs env) = Some v /\ P sc v.
  Proof.
    assert (Hskip : forall xs vs env, ~ In x xs -> find x (with_all xs vs env) = find x env).
    { clear; induction xs as [| y xs IH]; intros [| v vs] env Hx; try easy; unfold with_all; cbn; rewrite <- app_assoc.
      cbn in Hx; etransitivity; [apply IH; tauto |]; cbn; destruct (String.eqb_spec x y);
        [intuition congruence | easy]. }
    induction 1 as [| y xs Hy _ IH]; intros schemes vs env [| ? v ? ? ? ?]; try easy; unfold with_all; cbn;
      rewrite <- app_assoc.
    intros [[= -> ->] | Hin]; [| eapply IH; eauto].
    exists v; split; [| easy]; etransitivity; [now apply Hskip |]; cbn; now rewrite String.eqb_refl.
  Qed.

  Lemma quiet_after xs vs e stateful env :
    all_quiet stateful env -> (is_stateful stateful e = false -> Forall quiet vs) ->
    all_quiet (now_stateful xs e stateful) (with_all xs vs env).
  Proof.
    intros Henv Hvs; unfold now_stateful; destruct is_stateful; apply quiet_with_all; auto; unfold all_quiet, is_listed.
    - intros x Hx Hlisted%existsb_false; eapply Forall_forall in Hlisted;
        [now rewrite (String.eqb_refl x) in Hlisted |].
      auto with datatypes.
    - intros y v ?; rewrite existsb_app; intros []%orb_false_elim; eauto.
  Qed.

  Lemma derived_group s Γ L group schemes Γ' L' :
    recursive_group (derived s) Γ L group schemes Γ' L' -> recursive_group (sound s) Γ L group schemes Γ' L'.
  Proof.
    intros [? H]; split; [easy |]; eapply Forall2_impl; [exact H |].
    intros (? & ? & ?) [] (? & ? & ? & ? & Δ & g & t & U & pure & ?%derived_sound & ?); conjuncts; auto.
    now exists Δ, g, t, U, pure.
  Qed.

  Lemma reached_settled Γ L stateful ρ env σ k :
    reached Γ L stateful ρ env σ k -> exists w, fuel w = k /\ settled Γ L stateful ρ env σ w.
  Proof.
    induction 1 as [ρ k | * _ (w & <- & []) ? Hv Hbind | * _ (w & <- & Hsettled) Hfirst Hothers Hbind Hpath
                   | * _ (w & <- & []) Hdistinct Hgroup%derived_group Hothers
                   | * _ (w & <- & []) Hf Hfunction Hsc].
    - exists (World k predefined_cells); repeat constructor; try easy; now exists [].
    - apply (data_has_type w) in Hv as [].
      destruct (bind_sound _ _ _ _ _ _ Hbind) as ((? & ? & ? & _) & Hbound); [scoping .. |].
      destruct (Hbound w ρ env v) as (_ & ? & ? & _); auto; [now apply has_scheme_plain |].
      exists w; repeat constructor; auto using quiet_cons; apply settled_store0.
    - destruct (proj2 (definition_returns _ _ _ _ _ _ _ _ _ _ _ _ _ _ Hsettled Hfirst Hpath) [] ltac:(easy))
        as (w' & <- & Hw & ? & ?).
      assert (Hv : has_scheme w' ρ sc v).
      { destruct sc as [[| a ps] T known];
        [now apply has_scheme_plain | eapply definition_has_scheme; eauto; now right]. }
      pose proof Hsettled as []; destruct (bind_sound _ _ _ _ _ _ Hbind) as ((? & ? & ? & _) & Hbound);
        eauto using definition_in_scope.
      destruct (Hbound w' ρ env v) as (Hρ' & ? & Henv' & _); eauto using typed_move, agree_refl.
      destruct (restated_sound Γ' w' (after_bind x sc v ρ) L' ((x, v) :: env) (map (pair x) others)); auto.
      { intros y other (? & [= <- ->] & Hother%(proj1 (Forall_forall _ _) Hothers))%in_map_iff.
        pose proof (definition_in_scope _ _ _ _ _ _ Hother); split; [eauto using scheme_within |].
        exists v; cbn; rewrite String.eqb_refl; split; [easy |].
        apply (has_scheme_move Γ w' w' ρ); auto using later_refl; eapply definition_has_scheme; eauto. }
      exists w'; split; [easy |]; constructor; auto.
      apply (quiet_after [x] [v]); [easy |]; intros; constructor; [eapply stateless; eauto | easy].
    - destruct (group_sound _ _ _ _ _ _ _ Hgroup) as [? Hmembers]; auto.
      destruct (bind_all_sound _ _ _ _ _ _ (proj1 Hgroup)) as ((? & ? & ? & _) & Hbound); auto.
      destruct (Hbound w ρ env (members env group)) as (Hρ' & ? & ? & _); auto; fold xs in Hρ'.
      destruct (restated_sound Γ' w (after_bind_all xs schemes (members env group) ρ) L' (with_group group env)
                  (flat_map (combine xs) others)); auto.
      { intros y other (more & (s' & ? & ? & Hmore%derived_group)%(proj1 (Forall_forall _ _) Hothers)
                        & Hin)%in_flat_map.
        destruct (group_sound _ _ _ _ _ _ _ Hmore) as [Hscope Hhave]; auto.
        eapply Forall_forall in Hscope; [| eapply in_combine_r, Hin]; split; [eauto using scheme_within |].
        destruct (find_with_all (has_scheme w ρ) y other xs Hdistinct more (members env group) env) as (v & ? & ?);
          auto.
        eauto using has_scheme_move, later_refl. }
      exists w; split; [easy |]; constructor; auto; apply quiet_after; eauto using quiet_members.
    - destruct (restated_sound Γ w ρ L (with_group group env) [(f, sc)]); auto; [| now exists w].
      intros ? ? [[= <- <-] | []]; split; [eauto using definition_in_scope |]; eexists; split; [exact Hf |].
      destruct sc as [ps T known], Hfunction as [Hfunction Hnone]; cbn in Hfunction, Hnone; subst known.
      destruct Hsc as (s & cost & Δ & g & t & U & pure & Hps & HT & Hcost & Hbody%derived_sound & HU & _);
        cbn in Hps, HT, Hcost, HU.
      destruct Hbody as (_ & _ & Hruns); [cbn [parameters]; scoping .. |].
      intros Ts HTs; split; [cbn | easy]; apply has_recursive; [easy |]; intros w1 σ1 Hw1 _ Hσ1.
      destruct (at_types Γ L ps Ts w1 ρ (with_group group env)) as (_ & ? & ?); eauto using typed_move, agree_refl.
      set (ρ1 := with_types ps Ts ρ) in *; pose proof (Rmax_l (cost ρ1) 0) as Hleft;
        pose proof (Rmax_r (cost ρ1) 0) as Hright.
      destruct (closure_has_type _ _ _ _ _ _ _ _ _ _ _ w1 ρ1 (with_group group env) σ1 0 (budget s (cost ρ1)) Hruns)
        as (ρ2 & Hρ2 & HΔ & ?); auto; try (clear - Hleft Hright; unfold budget; by_sense s; fail).
      now rewrite (HT _ _ Hρ2), <- (HU ρ2 HΔ).
  Qed.

  (** ** The statement *)

  Theorem soundness : Soundness proved.
  Proof.
    intros env σ k s e ? ? [Γ L stateful ρ ps Ts f Δ g t T pure general
                          (w & <- & Hsettled)%reached_settled Hps HTs Hf He].
    apply safe_keeps; eapply safe_weaken; [eapply derivation_runs; eauto |].
    intros [] σ' k b _ (w' & _ & _ & _ & Hr); try easy; destruct Hr as (ρ' & ? & ? & ? & ?%has_sort & ?); eauto 8.
  Qed.

  (** What [val f : (x : A | φ) -[p => q]-> (y : B | ψ)] says of a call on data. *)
  Theorem signature_holds Γ L stateful ρ env σ k f signatures sc Ts s x :
    reached Γ L stateful ρ env σ k -> find f L = Some signatures -> In sc signatures -> Forall is_inhabited Ts ->
    let T := scheme_type sc (with_types (parameters sc) Ts ρ) in
    is_arrow s T -> is_data (argument T) x -> requires T x ->
    exists callee, find f env = Some callee /\
      keeps s (need T x) (fun y leftover => ensures T x y /\ leftover = left_over T x y) (run k (Call callee x σ End)).
  Proof.
    intros (w & <- & [])%reached_settled Hf Hsc HTs T Harrow [Hx _]%(data_has_type w) Hφ.
    destruct (settled_types0 _ _ Hf) as (callee & ? & Hcallee); exists callee; split; [easy |].
    eapply Forall_forall in Hcallee; [| exact Hsc]; destruct (Hcallee Ts HTs) as [Htype _].
    pose proof (Rmax_l (need T x) 0) as Hp; pose proof (Rmax_r (need T x) 0) as Hzero.
    apply safe_keeps; eapply safe_weaken;
      [apply (wp_call s w _ T); auto; clear - Hp Hzero; unfold budget; by_sense s |].
    intros [] σ' k b _ (w' & _ & _ & _ & Hr); try easy; destruct Hr as (_ & ? & Hb).
    eexists; split; [eauto |]; now rewrite Rplus_comm.
  Qed.
End Soundness.
