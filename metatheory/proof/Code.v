(** * A Hoare logic for the pieces of code that [eval] is made of *)

From Amor Require Export Values.

Section Code.
  Context {platform : Platform} {theory : Theory} (s : sense).
  Implicit Types (Q X : postcondition).

  Lemma wp_end w b r Q X : outcome Q X w b r -> wp s w b (End r) Q X.
  Proof. intros H σ Hσ Hb; rewrite run_unfold; split; [easy |]; exists w; auto using later_refl. Qed.

  Lemma wp_give w b v Q X : Q w b v -> wp s w b (give v) Q X.
  Proof. apply (wp_end w b (Returned v)). Qed.

  Lemma wp_throw w b x Q X : X w b x -> wp s w b (throw x) Q X.
  Proof. apply (wp_end w b (Raised x)). Qed.

  (** A proof may look at the store, and at what is in hand. *)
  Lemma wp_look w b (m : code) Q X :
    (forall σ, stores has w σ -> affords s b 0 -> exists m' : code, m σ = m' σ /\ wp s w b m' Q X) -> wp s w b m Q X.
  Proof. intros H σ Hσ Hb; destruct (H σ Hσ Hb) as (m' & -> & Hm); auto. Qed.

  Lemma wp_knowing w b m Q X : (forall σ, stores has w σ -> affords s b 0 -> wp s w b m Q X) -> wp s w b m Q X.
  Proof. intros H σ Hσ Hb; now apply (H σ). Qed.

  Lemma wp_weaken w b m Q X Q' X' :
    wp s w b m Q X ->
    (forall w' b' v, w ⊑ w' -> Q w' b' v -> Q' w' b' v) -> (forall w' b' x, w ⊑ w' -> X w' b' x -> X' w' b' x) ->
    wp s w b m Q' X'.
  Proof.
    intros H HQ HX σ Hσ Hb; eapply safe_weaken; [now apply H |].
    intros r σ' k b' _ (w' & ? & ? & ? & ?); exists w'; destruct r; cbn in *; auto 6.
  Qed.

  Lemma wp_follow w b m next Q1 X1 Q X :
    wp s w b m Q1 X1 -> (forall w' b' r, w ⊑ w' -> outcome Q1 X1 w' b' r -> wp s w' b' (next r) Q X) ->
    wp s w b (fun σ => follow (m σ) next) Q X.
  Proof.
    intros H Hnext σ Hσ Hb; apply safe_follow; eapply safe_weaken; [now apply H |].
    intros r σ' k b' Hb' (w' & <- & Hw & Hσ' & Hr); eapply safe_weaken; [now apply Hnext |].
    intros ? ? ? ? _ (w'' & ? & ? & ?); exists w''; eauto using later_trans.
  Qed.

  Lemma wp_handle w b m k h Q1 X1 Q X :
    wp s w b m Q1 X1 ->
    (forall w' b' v, w ⊑ w' -> Q1 w' b' v -> wp s w' b' (k v) Q X) ->
    (forall w' b' x, w ⊑ w' -> X1 w' b' x -> wp s w' b' (h x) Q X) ->
    wp s w b (handle m k h) Q X.
  Proof. intros H Hk Hh; eapply wp_follow; [exact H |]; intros w' b' [] ? ?; auto; now apply wp_end. Qed.

  Lemma wp_bind w b m k Q1 Q X :
    wp s w b m Q1 X -> (forall w' b' v, w ⊑ w' -> Q1 w' b' v -> wp s w' b' (k v) Q X) ->
      wp s w b (handle m k throw) Q X.
  Proof. intros H Hk; eapply wp_handle; eauto using wp_throw. Qed.

  Lemma wp_tick w b q (m : code) Q X :
    0 <= Q2R q \/ may_give_back s -> (affords s b 0 -> affords s b (Q2R q)) -> wp s w (b - Q2R q) m Q X ->
    wp s w b (fun σ => Tick q (m σ)) Q X.
  Proof.
    intros Hq Hpaid H σ Hσ Hb; rewrite run_unfold; repeat split; auto; apply H; [easy |].
    specialize (Hpaid Hb); by_sense s.
  Qed.

  Lemma wp_draw w b n share (m : nat -> code) Q X :
    shares_out s b n share ->
      (forall i, (i < n)%nat -> (affords s b 0 -> affords s (share i) 0) /\ wp s w (share i) (m i) Q X) ->
    wp s w b (fun σ => Draw n (fun i => m i σ)) Q X.
  Proof.
    intros Hshare H σ Hσ Hb; rewrite run_unfold; split; [easy |]; exists share; split; [easy |].
    intros i [? Hm]%H; apply Hm; auto.
  Qed.

  Lemma wp_frame w b spare m Q X :
    affords s spare 0 -> affords s b spare -> wp s w (b - spare) m Q X ->
    wp s w b m (fun w' b' v => Q w' (b' - spare) v) (fun w' b' x => affords s b' spare /\ X w' (b' - spare) x).
  Proof.
    intros Hspare Hb H σ Hσ _; replace b with (b - spare + spare) by lra.
    eapply safe_weaken; [apply safe_frame, H; auto; by_sense s |].
    intros r σ' k b' _ (? & w' & ? & ? & ? & ?); exists w'; destruct r; cbn in *; auto.
  Qed.

  Lemma wp_spends w b m Q X :
    wp s w b m Q X -> wp s w b m Q (fun w' b' x => (s = Lower -> lower_bounds_refund = false -> b' <= b) /\ X w' b' x).
  Proof.
    intros H; assert (Hcases : s = Lower /\ lower_bounds_refund = false \/ ~ (s = Lower /\ lower_bounds_refund = false))
      by (destruct s, lower_bounds_refund; intuition congruence).
    destruct Hcases as [[] |]; [| eapply wp_weaken; [exact H | auto | tauto]].
    intros σ Hσ Hb; eapply safe_weaken; [now apply safe_spends, H |].
    intros r σ' k b' _ (? & w' & ? & ? & ? & ?); exists w'; destruct r; cbn in *; auto 6.
  Qed.

  Lemma wp_call w b T f x :
    is_arrow s T -> has w T f -> has w (argument T) x -> requires T x -> affords s b (need T x) ->
    wp s w b (fun σ => Call f x σ End)
      (fun w' b' y => has w' (result_type T x) y /\ ensures T x y /\ leaves s b' (b - need T x + left_over T x y))
      (fun w' b' e => has w' TyExn e /\ affords s b' (b - need T x)).
  Proof.
    intros Hs Hf Hx Hφ Hneed σ Hσ Hb; rewrite run_unfold; destruct (fuel w) as [| j] eqn:Hfuel; [easy |].
    set (w1 := World j (cells w)).
    assert (Hw : w ⊑ w1) by (split; [cbn; lia | exists []; now rewrite app_nil_r]).
    eapply safe_weaken.
    - eapply (wp_follow w1 b (enter f x) End); [| intros; apply wp_end; eassumption | | easy].
      + eapply has_arrow_elim; eauto using has_later; cbn; lia.
      + eapply stores_later; [exact Hσ | easy | apply Hw].
    - intros ? ? ? ? _ (w' & ? & ? & ?); exists w'; eauto using later_trans.
  Qed.

  (** ** Code that ends at once and changes nothing, as that of a pre-value does *)

  Definition instant (m : code) : Prop := forall σ, exists r, m σ = End r σ.

  Lemma instant_end r : instant (End r).
  Proof. intros σ; eauto. Qed.

  Lemma instant_bind m k : instant m -> (forall v, instant (k v)) -> instant (handle m k throw).
  Proof. intros Hm Hk σ; unfold handle; destruct (Hm σ) as [[] ->]; cbn; [apply Hk | apply instant_end ..]. Qed.

  Lemma instant_in_turn ms : Forall instant ms -> forall k, (forall vs, instant (k vs)) -> instant (in_turn ms k).
  Proof. induction 1; cbn; auto using instant_bind. Qed.

  Lemma wp_instant w b (m : code) Q X σ r :
    wp s w b m Q X -> m σ = End r σ -> stores has w σ -> affords s b 0 -> outcome Q X w b r.
  Proof.
    intros H Hm Hσ Hb; specialize (H σ Hσ Hb); rewrite Hm, run_unfold in H.
    destruct H as (_ & w' & Hfuel & Hw & Hσ' & H); pose proof (same_cells _ _ _ _ Hσ Hσ' Hw eq_refl).
    destruct w, w'; cbn in *; now subst.
  Qed.
End Code.
