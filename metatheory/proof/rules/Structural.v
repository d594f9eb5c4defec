(** * The rules of structural.ts, and TPapp: each restates its one premise *)

From Amor Require Export Judgments.

Section Structural.
  Context {platform : Platform} {theory : Theory} (checked : datatypes_checked) (s : sense).

  (** A negative amount can be set aside only around code that never looks at what is in hand. *)
  Lemma TRelax_sound : TRelax s (sound s).
  Proof.
    red; cbv beta zeta; intros * Hscope He Hsign; goal_in_scope; premise He as Hpure Hruns; conclude; [easy |].
    assert (Hcases : affords s (aside ρ) 0 \/ pure = true /\ aside ρ < 0).
    { destruct pure; [| left; now apply Hsign]; destruct (Rlt_dec (aside ρ) 0); [now right | left; by_sense s]. }
    destruct Hcases as [Haside | [Hinstant Haside]].
    - eapply wp_weaken; [apply (Hruns w ρ env (spare + aside ρ)); auto; by_sense s | |].
      + intros w' b' v _ (ρ' & Hρ' & ? & ? & ? & Hb'); exists ρ'; repeat split; auto.
        back Hρ'; clear - Hb'; by_sense s.
      + intros w' b' x _ [? Hb']; split; [easy |]; destruct h; cbn in *; [clear - Hb'; by_sense s | easy].
    - apply wp_look; intros σ Hσ Hsolvent; destruct (Hpure Hinstant env σ) as [r Hr].
      exists (End r); split; [easy | apply wp_end].
      eapply (wp_instant s w (b - aside ρ)) in Hr; [| apply (Hruns w ρ env spare); auto | easy |].
      2, 3: clear - Hb Hsolvent Haside; by_sense s.
      destruct r; auto.
      + destruct Hr as (ρ' & Hρ' & ? & ? & ? & Hb'); exists ρ'; repeat split; auto.
        back Hρ'; clear - Hb'; by_sense s.
      + destruct Hr as [? Hb']; split; [easy |]; destruct h; cbn in *; [clear - Hb'; by_sense s | easy].
  Qed.

  Lemma TDrop_sound : TDrop s (sound s).
  Proof.
    intros [Γ L f h e] * He ? Hless; goal_in_scope; premise He as Hpure Hruns; conclude; [easy |].
    eapply wp_restate; eauto; intros w' b' v ρ' _ (HΔ & ? & ? & Hb'); apply returns_now; repeat split; auto.
    specialize (Hless ρ' HΔ); clear - Hless Hb'; by_sense s.
  Qed.

  Lemma TRename_sound : TRename (sound s).
  Proof.
    intros [Γ L f h e] * He Hy; goal_in_scope; premise He as Hpure Hruns; conclude; [easy |].
    eapply wp_restate; eauto; intros w' b' v ρ' _ (HΔ & ? & Hv & ?).
    destruct (named Δ y T ρ' w' v) as (ρ'' & Hρ'' & ? & ?); auto.
    exists ρ''; unfold ends; conjuncts; try apply satisfies_fact; back Hρ''; auto; congruence.
  Qed.

  Lemma TImply_sound : TImply (sound s).
  Proof.
    intros [Γ L f h e] * He Hfresh ? Hfacts; goal_in_scope; premise He as Hpure Hruns; conclude; [easy |].
    eapply wp_restate; eauto; intros w' b' v ρ' _ (HΔ & ? & ? & ?); specialize (Hfacts ρ' HΔ); cbv beta in Hfacts.
    pose proof (agree_assign_all Δ _ ρ' Hfresh (map Logical (values ρ'))) as Hρ''; set (ρ'' := assign_all _ ρ') in *.
    exists ρ''; unfold ends; conjuncts; back Hρ''; auto.
    apply Forall_app; split; [easy | now apply (satisfies_agree Δ ρ')].
  Qed.

  Lemma TAssert_sound : TAssert (sound s).
  Proof.
    intros Γ L f h e φ [Δ g t T pure] ? Hφ He; goal_in_scope; premise He as Hpure Hruns; conclude; [easy |].
    apply Hruns; auto using satisfies_fact.
  Qed.

  Lemma TErase_sound : TErase (sound s).
  Proof.
    red; intros * He Hkept (? & ? & ? & ?); goal_in_scope; premise He as Hpure Hruns; conclude; [easy |].
    eapply wp_restate; eauto; intros w' b' v ρ' Hρ' (HΔ & ?); apply returns_now; split; [| easy].
    apply Forall_app; split; [now apply (incl_Forall Hkept) | now apply (satisfies_agree Γ ρ)].
  Qed.

  Lemma TSub_sound : TSub (sound s).
  Proof.
    intros [Γ L f h e] * He ? Hsub; goal_in_scope; premise He as Hpure Hruns; conclude; [easy |].
    eapply wp_restate; eauto; intros w' b' v ρ' _ (HΔ & ? & Hv & ?); apply returns_now; repeat split; auto.
    apply (subtype_sound checked _ _ _ Hv), Hsub, HΔ.
  Qed.

  Lemma TPapp_sound : TPapp (sound s).
  Proof.
    intros [Γ L f h e] * He ? Hghost; goal_in_scope; premise He as Hpure Hruns; conclude; [easy |].
    eapply wp_restate; eauto; intros w' b' v ρ' _ (HΔ & ? & Hv & ?); apply returns_now; repeat split; auto.
    destruct (Hghost ρ' HΔ) as (? & ? & ?); destruct Hv as [| | | | | | ? ? ? ? _ Hv]; try easy; now apply Hv.
  Qed.
End Structural.
