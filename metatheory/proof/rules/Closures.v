(** * The rules of functions.ts: closures, calls, recursion and ghosts *)

From Amor Require Export Data.

Section Closures.
  Context {platform : Platform} {theory : Theory} (s : sense).

  (** The body starts with just its bound p in hand, and what else the caller has is set aside. So it is still there
      if the body raises. *)
  Lemma TAbs_sound : TAbs s (sound s).
  Proof.
    red; cbv beta zeta; intros * ? Harrow Hbind Hsign Hbody Hresult Hz Hzero; goal_in_scope.
    destruct (bind_plain_sound _ _ _ _ _ _ _ Hbind) as ((? & ? & ? & ?) & Hbound); [scoping .. |].
    premise Hbody as _ Hruns; conclude; [intros; apply instant_end |].
    assert (Hclosure : has w (T ρ) (VClosure env x body)).
    { apply (has_arrow_intro w s); [now apply Harrow | easy |]; intros w1 Hw1 _ s' v b1 Hs' Hv Hφ Hb1.
      replace s' with s in
        * by (specialize (Harrow ρ Hρ); cbv beta in Harrow; destruct (T ρ); cbn in *; easy || congruence).
      destruct (Hbound w1 ρ env v) as (ρ1 & Hρ1 & ? & ? & Hx); eauto using typed_move, agree_refl; [easy |].
      assert (HT : T ρ1 = T ρ) by now back Hρ1.
      assert (Hinner : satisfies ρ1 (Fact (fun ρ => requires (T ρ) (variable x ρ)) :: Γ1)) by (apply satisfies_fact;
        congruence).
      specialize (Hsign ρ1 Hinner); cbv beta in Hsign; rewrite HT, Hx in Hsign.
      eapply wp_weaken; [apply (wp_frame s w1 b1 (b1 - need (T ρ) v)), (Hruns w1 ρ1 _ 0); auto | |].
      1-4: rewrite ?HT, ?Hx; clear - Hsign Hb1; by_sense s.
      - intros w2 b2 y _ (ρ2 & Hρ2 & HΔ & <- & Hy & Hb2); generalize (Hresult ρ2 HΔ); cbv beta.
        replace (T ρ2) with (T ρ1) by now back Hρ2. replace (variable x ρ2) with (variable x ρ1) by now back Hρ2.
        rewrite HT, Hx; intros (<- & <- & ?); repeat split; auto; clear - Hb2; by_sense s.
      - now intros w2 b2 exn _ (? & ? & _). }
    destruct (named Γ z T ρ w _ Hz Hρ Hclosure) as (ρ' & Hρ' & ? & ?); auto.
    apply wp_give, (returns_at_zero s Γ _ f _ _ ρ ρ'); auto; now back Hρ'.
  Qed.

  Lemma TApp_sound : TApp s (sound s).
  Proof.
    red; cbv beta zeta; intros * He1 Harrow He2 Hargument Hφ Hpaid Hhandled Hraise Hz; goal_in_scope.
    premise He1 as _ Hcallee; premise He2 as _ Hgiven; conclude.
    eapply (wp_then _ _ _ Δ1); eauto; intros w1 b1 callee ρ1 Hw1 Hρ1 (HΔ1 & _ & Hf & ?).
    eapply (wp_then _ _ _ Δ); [apply Hgiven; eauto using typed_move | scoping .. |].
    intros w2 b2 v ρ2 Hw2 Hρ2 (HΔ & <- & Hv & Hb2); rewrite (Hargument ρ2 HΔ) in Hv; specialize (Hpaid ρ2 HΔ).
    apply wp_knowing; intros _ _ Hsolvent; eapply wp_weaken; [apply wp_spends, (wp_call s w2 b2 (T ρ2)) | |].
    - back Hρ2; now apply Harrow.
    - back Hρ2; eauto using has_later.
    - exact Hv.
    - now apply Hφ.
    - clear - Hpaid Hsolvent Hspare Hb2; by_sense s.
    - intros w3 b3 y _ (Hy & ? & Hb3).
      destruct (named Δ z (fun ρ => result_type (T ρ) (t ρ)) ρ2 w3 y) as (ρ3 & Hρ3 & ? & Hvalue); auto; [scoping |].
      exists ρ3; unfold ends; conjuncts; try apply satisfies_fact; back Hρ3; rewrite ?Hvalue; auto.
      clear - Hb2 Hb3; by_sense s.
    - intros w3 b3 exn _ (Hspent & ? & Hb3); eapply raises_here; eauto; intros [Hexact Hlower]%Hhandled.
      clear - Hexact Hlower Hspent Hb2 Hb3; by_sense s; specialize (Hspent eq_refl (Hlower eq_refl)); lra.
  Qed.

  Lemma closure_has_type Γ L (f : term R) h x body Δ g t T w ρ env σ spare b :
    runs_to s Γ L f h (EFun x body) Δ g t T -> satisfies ρ Γ -> typed w ρ L env -> stores has w σ ->
    affords s spare 0 -> affords s b 0 -> leaves s b (f ρ + spare) ->
    exists ρ', agree Γ ρ ρ' /\ satisfies ρ' Δ /\ has w (T ρ') (VClosure env x body).
  Proof.
    intros Hruns Hρ Henv Hσ Hspare Hsolvent Hb.
    destruct (wp_instant s w b _ _ _ σ _ (Hruns w ρ env spare b Hρ Henv Hspare Hb) eq_refl Hσ Hsolvent)
      as (ρ' & ? & ? & _ & ? & _).
    now exists ρ'.
  Qed.

  Lemma TPabs_sound : TPabs (sound s).
  Proof.
    red; intros * ? Hforall Hi Hvalue Hunder Hz Hzero; goal_in_scope; premise Hvalue as _ Hruns.
    conclude; [intros; apply instant_end |]; apply wp_knowing; intros σ Hσ Hsolvent.
    assert (Hclosure : has w (T ρ) (VClosure env x body)).
    { enough (forall a, of_ghost_sort (sort_of_ghost (T ρ)) a -> fact_of_ghost (T ρ) a ->
      has w (under_ghost (T ρ) a) (VClosure env x body))
        by (specialize (Hforall ρ Hρ); cbv beta in Hforall; destruct (T ρ); try easy; now constructor).
      intros a ? ?; destruct (declared_ghost Γ i (fun ρ => sort_of_ghost (T ρ)) ρ a) as (Hρ1 & ? & Ha); auto;
        [scoping |].
      set (ρ1 := assign i _ ρ) in *.
      destruct (closure_has_type _ _ _ _ _ _ _ _ _ _ w ρ1 env σ spare b Hruns) as (ρ2 & Hρ2 & HΔ & Hv).
      1-6: try apply satisfies_fact; eauto using typed_move, later_refl; back Hρ1; now rewrite ?Ha.
      revert Hv; rewrite (Hunder ρ2 HΔ); back Hρ2; back Hρ1; now rewrite Ha. }
    destruct (named Γ z T ρ w _ Hz Hρ Hclosure) as (ρ' & Hρ' & ? & ?); auto.
    apply wp_give, (returns_at_zero s Γ _ f _ _ ρ ρ'); auto; now back Hρ'.
  Qed.

  (** ** Recursion, by induction on the fuel: to enter a member of a group takes one more call *)

  Lemma has_recursive w env group x body T :
    is_function T ->
    (forall w' σ, w ⊑ w' -> (fuel w' < fuel w)%nat -> stores has w' σ ->
      has w' T (VClosure (with_group group env) x body)) ->
    has w T (VRecursive env group x body).
  Proof.
    induction T as [| | | | | s' A _ φ p B _ ψ q | S φ T IH]; try easy; intros Hfunction H.
    - apply (has_arrow_intro w s'); try easy; intros w' ? ? s'' v b ? ? ? ?.
      apply wp_knowing; intros σ ? _; apply wp_call; eauto.
    - constructor; [easy |]; intros i ? ?; apply IH; [apply Hfunction |]; intros w' σ ? ? Hσ.
      apply H in Hσ; auto; inversion Hσ; unfold has; auto.
  Qed.

  Lemma Forall2_members {A B C} (P : A -> B -> Prop) (Q : B -> C -> Prop) (f : A -> C) xs ys :
    Forall2 P xs ys -> (forall x y, P x y -> Q y (f x)) -> Forall2 Q ys (map f xs).
  Proof. induction 1; cbn; auto. Qed.

  Lemma group_sound Γ L group schemes Γ' L' :
    recursive_group (sound s) Γ L group schemes Γ' L' -> closed Γ -> locals_in_scope Γ L ->
    Forall (scheme_in_scope Γ) schemes /\
    forall w ρ env, satisfies ρ Γ -> typed w ρ L env -> Forall2 (has_scheme w ρ) schemes (members env group).
  Proof.
    intros [Hbind Hmembers] Hclosed Hlocals.
    assert (Hschemes : Forall (scheme_in_scope Γ) schemes).
    { clear Hbind; induction Hmembers as [| (? & ? & ?) [] ? ? (-> & _ & ? & _)]; now constructor. }
    split; [easy |]; destruct (bind_all_sound _ _ _ _ _ _ Hbind) as ((? & ? & ? & _) & Hbound); auto.
    intros w ρ env Hρ; induction w as [w IH] using (induction_ltof1 _ fuel); intros Henv.
    apply (Forall2_members _ _ _ _ _ Hmembers); intros (name & x & body) [ps T known] Hmember.
    destruct Hmember as (-> & Hps & HT & Hfunction & Δ & g & t & U & pure & Hfun & HU).
    intros Ts HTs; split; [cbn | easy]; apply has_recursive; [easy |]; intros w1 σ Hw1 Hless Hσ.
    assert (typed w1 ρ L env) by eauto using typed_move, agree_refl.
    destruct (Hbound w1 ρ env (members env group)) as (Hρ1 & ? & ? & _); auto; set (ρ1 := after_bind_all _ _ _ _) in *.
    destruct (at_types Γ' L' ps Ts w1 ρ1 (with_group group env)) as (_ & ? & ?); auto.
    destruct Hfun as (_ & _ & Hruns); [unfold zero; scoping .. |].
    destruct (closure_has_type _ _ _ _ _ _ _ _ _ _ w1 (with_types ps Ts ρ1) (with_group group env) σ 0 0 Hruns)
      as (ρ2 & Hρ2 & HΔ & Hv).
    1-6: auto; unfold zero; clear; by_sense s.
    rewrite (HU ρ2 HΔ) in Hv; rewrite (HT _ ρ2); [easy |].
    eapply agree_trans; [apply agree_with_types, Hρ1 | exact Hρ2 | now apply within_types].
  Qed.

  Lemma TFix_sound : TFix (sound s).
  Proof.
    red; intros * Hgroup Hbody; goal_in_scope; destruct (group_sound _ _ _ _ _ _ Hgroup) as [? Hmembers]; auto.
    destruct (bind_all_sound _ _ _ _ _ _ (proj1 Hgroup)) as ((? & ? & ? & _) & Hbound); auto.
    premise Hbody as _ Hruns; conclude.
    destruct (Hbound w ρ env (members env group)) as (Hρ1 & ? & ? & _); auto; set (ρ1 := after_bind_all _ _ _ _) in *.
    apply (wp_move _ _ _ Γ' _ _ ρ1); auto; apply Hruns; auto; now back Hρ1.
  Qed.
End Closures.
