(** * The rules of control.ts, and TTry: ticks, sequencing, branching, failure and handlers *)

From Amor Require Export Judgments Primitives.

Section Control.
  Context {platform : Platform} {theory : Theory} (s : sense).

  Lemma tick_sound Γ L (f : term R) h q e Δ g t T pure :
    0 <= Q2R q \/ may_give_back s -> (Γ ⊨ fun ρ => Q2R q < 0 \/ affords s (f ρ) (Q2R q)) ->
    sound s (Goal Γ L (fun ρ => f ρ - Q2R q) h e) (Judgment Δ g t T pure) ->
    sound s (Goal Γ L f h (ETick q e)) (Judgment Δ g t T false).
  Proof.
    intros Hq Hpaid He; goal_in_scope; premise He as _ Hruns; conclude; specialize (Hpaid ρ Hρ).
    apply wp_tick; [easy | | apply Hruns; auto]; clear - Hpaid Hspare Hb; by_sense s.
  Qed.

  Lemma TTickp_sound : TTickp s (sound s).
  Proof. red; intros * ? Hpaid; apply tick_sound; [now left | right; now apply Hpaid]. Qed.

  Lemma TTickn_sound : TTickn s (sound s).
  Proof. red; intros * ? ? ?; apply tick_sound; [now right | now left]. Qed.

  Lemma TFail_sound : TFail s (sound s).
  Proof. red; intros * Hraise ? ?; goal_in_scope; conclude; apply wp_consult; [easy | eauto using raises_here]. Qed.

  (** ** TLet *)

  Lemma bind_let_sound Γ L x sc Γ' L' :
    bind_let Γ L x sc Γ' L' -> closed Γ -> locals_in_scope Γ L -> scheme_in_scope Γ sc ->
    (Γ ≼ Γ' /\ closed Γ' /\ locals_in_scope Γ' L') /\
    forall w ρ env v, satisfies ρ Γ -> typed w ρ L env -> has_scheme w ρ sc v ->
      exists ρ', agree Γ ρ ρ' /\ satisfies ρ' Γ' /\ typed w ρ' L' (with_let x v env).
  Proof.
    unfold bind_let, with_let; destruct String.eqb; intros Hbind ? ? ?.
    - destruct Hbind as [-> ->]; split; [scoping | now intros; exists ρ].
    - destruct (bind_sound _ _ _ _ _ _ Hbind) as ((? & ? & ? & _) & Hbound); auto; split; [easy |].
      intros w ρ env v ? ? ?; destruct (Hbound w ρ env v) as (? & ? & ? & _); eauto.
  Qed.

  Lemma general_in_scope Γ ps T t pure known :
    in_scope (declare_types ps Γ) T -> plain_value (declare_types ps Γ) t pure known ->
      scheme_in_scope Γ (Scheme ps T known).
  Proof. now intros ? [-> | (-> & _ & ?)]. Qed.

  (** The derivation of a pre-value holds at all types. Its value and its world are the same each time. *)
  Lemma TLet_sound : TLet (sound s).
  Proof.
    split; cbv zeta.
    - intros * He1 Hbind He2; goal_in_scope; premise He1 as _ Hfirst.
      destruct (bind_let_sound _ _ _ _ _ _ Hbind) as ((? & ? & ?) & Hbound); [scoping .. |].
      premise He2 as _ Hrest; conclude.
      eapply (wp_then _ _ _ Δ1); eauto; intros w1 b1 v ρ1 Hw1 Hρ1 (? & ? & ? & ?).
      destruct (Hbound w1 ρ1 env v) as (ρ2 & Hρ2 & ? & ?); eauto using typed_move, has_scheme_plain.
      apply (wp_move _ _ _ Γ2 _ _ ρ2); [easy | scoping .. |]; apply Hrest; auto; now back Hρ2.
    - intros * Hps He1 HT1 Hg1 Hknown Hbind He2; goal_in_scope.
      pose proof (general_in_scope _ _ _ _ _ _ HT1 Hknown) as Hscheme.
      destruct He1 as ((? & _) & Hpure & Hfirst); [scoping .. |].
      destruct (bind_let_sound _ _ _ _ _ _ Hbind) as ((? & ? & ?) & Hbound); auto.
      premise He2 as _ Hrest; conclude.
      apply wp_look; intros σ Hσ Hsolvent; destruct (Hpure eq_refl env σ) as [r Hr].
      assert (Hall : forall Ts, Forall is_inhabited Ts ->
                let ρ1 := with_types ps Ts ρ in
                outcome (returns (declare_types ps Γ) ρ1 (ends s spare Δ1 g1 t1 T1)) (raises s spare h ρ1) w b r).
      { intros Ts HTs; destruct (at_types Γ L ps Ts w ρ env) as (Hρ1 & ? & ?); auto.
        eapply wp_instant; eauto; apply Hfirst; auto; now back Hρ1. }
      pose proof (Hall [] ltac:(easy)) as Hunits; pose proof (agree_fresh_types Γ ps ρ Hps []) as Hρ1.
      unfold handle; rewrite Hr; cbn [follow]; eexists; split; [reflexivity |].
      destruct r as [v | exn | |]; [| eapply wp_throw, raises_move; eauto | now apply wp_end ..].
      destruct (Hbound w ρ env v) as (ρ2 & Hρ2 & ? & ?); auto.
      { intros Ts (ρ' & Hρ' & _ & ? & ? & _)%Hall; cbn; rewrite (HT1 _ _ Hρ'); split; [easy |].
        destruct Hknown as [-> | (-> & _ & Ht1)]; cbn; [easy | now rewrite (Ht1 _ _ Hρ')]. }
      apply (wp_move _ _ _ Γ2 _ _ ρ2); auto; apply Hrest; auto; back Hρ2.
      destruct Hunits as (ρ' & Hρ' & _ & _ & _ & ?); rewrite (Hg1 ρ ρ'); [easy |].
      apply (agree_trans _ _ _ _ _ Hρ1 Hρ'); scoping.
  Qed.

  (** ** Branches *)

  (** A branch that starts in Γ runs as the joined judgment says, which has forgotten all of Γ but [outer]. *)
  Lemma branch_sound outer Γ L (f : term R) h e Ω g t T w ρ ρ1 env spare b :
    ends_with (sound s) Γ L f h e Ω g t T -> agree outer ρ ρ1 ->
    satisfies ρ outer -> satisfies ρ1 Γ -> typed w ρ1 L env -> affords s spare 0 -> leaves s b (f ρ1 + spare) ->
    outer ≼ Γ /\ closed outer /\ closed Γ /\ locals_in_scope Γ L /\ in_scope Γ f /\ optional_in_scope outer h ->
    wp s w b (eval env e) (returns outer ρ (ends s spare (Ω ++ outer) g t T)) (raises s spare h ρ).
  Proof.
    intros (g' & t' & T' & pure & He & Hsame) Hρ1 ? ? ? ? ? (? & ? & ? & ? & ? & ?); premise He as _ Hruns.
    apply (wp_move _ _ _ Γ _ _ ρ1); auto; eapply wp_restate; [now apply Hruns | apply within_refl |].
    intros w' b' v ρ2 Hρ2 (HΩ & ?); apply returns_now; destruct (Hsame ρ2 HΩ) as (Hg & Ht & HT).
    split; [| now rewrite <- Hg, <- Ht, <- HT]; apply Forall_app in HΩ as [? _]; apply Forall_app; split; [easy |].
    apply (satisfies_agree outer ρ); eauto using agree_trans.
  Qed.

  Lemma fields_have_schemes w ρ (T : term ty) tag vs :
    Forall2 (has w) (field_types (T ρ) tag) vs ->
    Forall2 (has_scheme w ρ) (field_schemes T tag (length (field_types (T ρ) tag))) vs.
  Proof.
    intros H; apply Forall2_map; set (Ts := field_types (T ρ) tag) in *.
    assert (Hseq : Ts = map (fun i => nth i Ts TyUnit) (seq 0 (length Ts))).
    { clear; induction Ts; cbn; [easy |]; rewrite <- seq_shift, map_map; now f_equal. }
    rewrite Hseq, Forall2_map in H; eapply Forall2_impl; [exact H |]; intros; now apply has_scheme_plain.
  Qed.

  Lemma TDes_sound : TDes (sound s).
  Proof.
    split.
    - intros Γ L f h e e1 e2 * He Hbool Htrue Hfalse (? & ? & ? & ?); goal_in_scope; premise He as _ Hfirst; conclude.
      eapply (wp_then _ _ _ Δ); eauto; intros w1 b1 v ρ1 Hw1 Hρ1 (HΔ & ? & Hv & ?).
      rewrite (Hbool ρ1 HΔ) in Hv; apply has_sort, literal_of_sort in Hv as ([| [] | | |] & -> & [=]).
      + eapply (branch_sound _ _ _ _ _ _ _ _ _ _ _ _ ρ1);
          [exact Htrue | eauto using agree_refl, satisfies_fact, typed_move ..]; scoping.
      + eapply (branch_sound _ _ _ _ _ _ _ _ _ _ _ _ ρ1);
          [exact Hfalse | eauto using agree_refl, satisfies_fact, typed_move ..]; scoping.
    - intros * He Htags Hbranches (? & ? & ? & ?); goal_in_scope; premise He as _ Hfirst; conclude.
      eapply (wp_then _ _ _ Δ); eauto; intros w1 b1 v ρ1 Hw1 Hρ1 (HΔ & Ht0 & Hv & ?).
      assert (exists tag vs, v = VData tag vs /\ (tag < length branches)%nat /\ room (T0 ρ1) tag /\
                             Forall2 (has w1) (field_types (T0 ρ1) tag) vs) as (tag & vs & -> & Htag & ? & Hvs).
      { specialize (Htags ρ1 HΔ); cbv beta in Htags; destruct Hv; try easy; injection Htags as <-; eauto 6. }
      rewrite nth_error_map; apply nth_error_Some in Htag;
        destruct (nth_error branches tag) as [[xs body] |] eqn:Hbranch; [| easy].
      destruct (Hbranches _ _ _ Hbranch) as (Γ' & L' & Hcount & Hbind & Hbody); cbn.
      assert (Hplain : Forall (fun sc =>
        parameters sc = []) (field_schemes T0 tag (length xs))) by now apply Forall_map, Forall_forall.
      destruct (bind_all_sound _ _ _ _ _ _ Hbind) as ((? & ? & ? & Hxs) & Hbound); [scoping | scoping | |].
      { apply Forall_map, Forall_forall; intros; scoping. }
      destruct (Hbound w1 ρ1 env vs) as (Hρ2 & ? & ? & Hvalues); eauto using typed_move.
      { rewrite <- (Hcount ρ1 HΔ); now apply fields_have_schemes. }
      specialize (Hxs Hplain); specialize (Hvalues Hplain); set (ρ2 := after_bind_all _ _ _ _) in *.
      eapply (branch_sound _ _ _ _ _ _ _ _ _ _ _ _ ρ2); [exact Hbody | auto ..]; [| now back Hρ2 | scoping].
      repeat apply satisfies_fact; back Hρ2; congruence.
  Qed.

  Lemma TTry_sound : TTry (sound s).
  Proof.
    red; intros * ? Hattempt Hbind2 Hreturned Hbind3 Hhandler (? & ? & ? & ?); goal_in_scope;
      premise Hattempt as _ Hfirst.
    destruct (bind_plain_sound _ _ _ _ _ _ _ Hbind2) as ((? & ? & ? & _) & Hbound2); [scoping .. |].
    destruct (bind_plain_sound _ _ _ _ _ _ _ Hbind3) as ((? & ? & ? & _) & Hbound3); [scoping .. |].
    conclude; eapply wp_handle; [now apply (Hfirst w ρ env spare) | |].
    - intros w1 b1 v Hw1 (ρ1 & Hρ1 & ? & ? & ? & ?).
      destruct (Hbound2 w1 ρ1 env v) as (ρ2 & Hρ2 & ? & ? & _); eauto using typed_move.
      eapply (branch_sound _ _ _ _ _ _ _ _ _ _ _ _ ρ2); [exact Hreturned | eauto using agree_trans ..];
        [now back Hρ2 | scoping].
    - intros w1 b1 exn Hw1 [? ?].
      destruct (Hbound3 w1 ρ env exn) as (ρ2 & Hρ2 & ? & ? & _); eauto using typed_move, agree_refl; [easy |].
      eapply (branch_sound _ _ _ _ _ _ _ _ _ _ _ _ ρ2); [exact Hhandler | auto ..]; [now back Hρ2 | scoping].
  Qed.
End Control.
