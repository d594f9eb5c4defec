(** * Runs that stay within a budget

    [safe s b t Q] follows the amount [b] in hand through the runs [t]. A tick takes from it, and under an expected
    bound a draw may share it out unevenly. From above, it never goes below 0. This one invariant gives the bound on
    the peak, on the net cost and on the mean, which [safe_keeps] shows. *)

From Coq Require Export Lra Lia Qreals FunctionalExtensionality.
From Amor Require Export Types.

(** Decides a goal about what the senses ask, one sense at a time. *)
Ltac by_sense s := unfold affords, leaves in *; destruct s; cbn [bounds_below] in *; try easy; try lra.

Lemma sum_below_le n f g : (forall i, (i < n)%nat -> f i <= g i) -> sum_below n f <= sum_below n g.
Proof. induction n; cbn; intros H; [lra |]; apply Rplus_le_compat; auto. Qed.

Lemma sum_below_shift n f r : sum_below n (fun i => f i + r) = sum_below n f + INR n * r.
Proof. induction n; [cbn; lra | rewrite S_INR; cbn [sum_below]; lra]. Qed.

Section Budgets.
  Context {platform : Platform} {theory : Theory} (s : sense).

  Definition may_give_back : Prop := s <> Expected /\ (s = Lower -> lower_bounds_refund = true).

  Definition shares_out (b : R) (n : nat) (share : nat -> R) : Prop :=
    (0 < n)%nat /\ ((forall i, share i = b) \/ s = Expected /\ sum_below n share <= INR n * b).

  Fixpoint safe (b : R) (t : runs) (Q : result -> store -> nat -> R -> Prop) : Prop :=
    affords s b 0 /\
    match t with
    | Ends (Finished r σ fuel) => Q r σ fuel b
    | Ends OutOfFuel => True
    | Ticks q next => (0 <= Q2R q \/ may_give_back) /\ safe (b - Q2R q) next Q
    | Draws n next => exists share, shares_out b n share /\ forall i, (i < n)%nat -> safe (share i) (next i) Q
    end.

  Lemma safe_solvent b t Q : safe b t Q -> affords s b 0.
  Proof. destruct t; now intros []. Qed.

  Lemma safe_weaken b t (Q Q' : result -> store -> nat -> R -> Prop) :
    safe b t Q -> (forall r σ k b', affords s b' 0 -> Q r σ k b' -> Q' r σ k b') -> safe b t Q'.
  Proof.
    intros H HQ; revert b H; induction t as [[] | | n next IH]; cbn; intros b [Hb H]; split; intuition.
    destruct H as (share & ? & ?); eauto.
  Qed.

  (** What is set aside is still there at the end. *)
  Lemma safe_frame spare b t Q :
    affords s spare 0 -> safe b t Q -> safe (b + spare) t (fun r σ k b' => affords s b' spare /\ Q r σ k (b' - spare)).
  Proof.
    intros Hspare; revert b; induction t as [[] | q next IH | n next IH]; cbn; intros b [Hb H].
    all: split; [by_sense s |].
    - split; [by_sense s |]; now replace (b + spare - spare) with b by lra.
    - easy.
    - replace (b + spare - Q2R q) with (b - Q2R q + spare) by lra; intuition.
    - destruct H as (share & [Hn Hshare] & H); exists (fun i => share i + spare); repeat split; auto.
      rewrite sum_below_shift; destruct Hshare as [Hsame | []];
        [left; intros; now rewrite Hsame | right; split; [easy | lra]].
  Qed.

  Lemma safe_spends b t Q :
    s = Lower -> lower_bounds_refund = false -> safe b t Q -> safe b t (fun r σ k b' => b' <= b /\ Q r σ k b').
  Proof.
    intros Hs Hno; revert b; induction t as [[] | q next IH | n next IH]; cbn; intros b [Hb H]; split; auto.
    - split; [lra | easy].
    - destruct H as [[Hq | [_ Hq]] H]; [| rewrite (Hq Hs) in Hno; easy].
      split; auto; eapply safe_weaken; [apply IH, H | cbn; intuition lra].
    - destruct H as (share & [Hn [Hsame | []]] & H); [| congruence].
      exists share; repeat split; auto; intros i Hi; specialize (H i Hi); rewrite Hsame in *; auto.
  Qed.

  Lemma run_unfold k p :
    run k p = match p with
              | End r σ => Ends (Finished r σ k)
              | Tick q next => Ticks q (run k next)
              | Draw n next => Draws n (fun i => run k (next i))
              | Call f x σ next => match k with O => Ends OutOfFuel | S j => run j (follow (enter f x σ) next) end
              end.
  Proof. now destruct k, p. Qed.

  Lemma follow_follow p k1 k2 : follow (follow p k1) k2 = follow p (fun r σ => follow (k1 r σ) k2).
  Proof. induction p; cbn; f_equal; auto; repeat (apply functional_extensionality; intro); auto. Qed.

  Lemma safe_follow k : forall p b next Q,
    safe b (run k p) (fun r σ k' b' => safe b' (run k' (next r σ)) Q) -> safe b (run k (follow p next)) Q.
  Proof.
    induction k as [k IHk] using lt_wf_ind; induction p; intros b later Q; rewrite (run_unfold k); cbn [follow].
    - now intros [].
    - rewrite (run_unfold k (Tick _ _)); cbn; intuition.
    - rewrite (run_unfold k (Draw _ _)); intros (? & share & ? & ?); split; eauto.
    - rewrite (run_unfold k (Call _ _ _ _)); destruct k; [easy |]; rewrite <- follow_follow; apply IHk; lia.
  Qed.

  (** ** What that says of each run, and of their mean *)

  Lemma Q2R_max a b : Q2R (Qmax a b) = Rmax (Q2R a) (Q2R b).
  Proof.
    destruct (Q.max_spec_le a b) as [[Hle ->%Qeq_eqR] | [Hle ->%Qeq_eqR]]; apply Qle_Rle in Hle.
    - now rewrite Rmax_right.
    - now rewrite Rmax_left.
  Qed.

  Lemma safe_path t ticks how Q : path t ticks how -> forall b, safe b t Q ->
    (s = Upper -> Q2R (peak ticks) <= b) /\ (s = Expected -> Forall (fun q => 0 <= Q2R q) ticks) /\
    forall r σ k, how = Finished r σ k -> exists b', Q r σ k b' /\ (s <> Expected -> b' = b - Q2R (net ticks)).
  Proof.
    induction 1 as [how | q next ticks how _ IH | n next i ticks how Hi _ IH]; intros b [Hb H].
    - cbn [peak net fold_right]; rewrite RMicromega.Q2R_0; repeat split; auto; [intros ->; cbn in Hb; lra |].
      intros r σ k ->; exists b; split; [easy | lra].
    - destruct H as [Hq (Hpeak & Hticks & Hend)%IH]; cbn [peak net fold_right].
      rewrite Q2R_max, !Q2R_plus, RMicromega.Q2R_0; fold (peak ticks) (net ticks); repeat split.
      + intros Hs; specialize (Hpeak Hs); rewrite Hs in Hb; cbn in Hb; apply Rmax_lub; lra.
      + intros Hs; constructor; auto; now destruct Hq as [| []].
      + intros r σ k (b' & ? & Hnet)%Hend; exists b'; split; [easy | intros ?%Hnet; lra].
    - destruct H as (share & [_ Hshare] & H); specialize (IH _ (H i Hi)).
      destruct Hshare as [Hsame | [Hs _]]; [now rewrite Hsame in IH |].
      destruct IH as (_ & ? & Hend); repeat split; [congruence | easy |].
      intros r σ k (b' & ? & _)%Hend; now exists b'.
  Qed.

  Lemma safe_expectation leftover (Q : result -> store -> nat -> R -> Prop) :
    s = Expected -> (forall v σ k b', Q (Returned v) σ k b' -> 0 <= b' -> leftover v <= b') ->
    forall t b, safe b t Q -> expectation leftover t <= b.
  Proof.
    intros Hs HQ; induction t as [how | q next IH | n next IH]; intros b [Hb H]; cbn [expectation].
    - rewrite Hs in Hb; cbn in Hb; apply Rge_le in Hb; destruct how as [[] |]; eauto.
    - destruct H as [_ ?%IH]; lra.
    - destruct H as (share & [Hn%lt_0_INR Hshare] & H).
      apply Rmult_le_reg_r with (INR n); [easy |]; unfold Rdiv; rewrite Rmult_assoc, Rinv_l, Rmult_1_r by lra.
      apply Rle_trans with (sum_below n share); [apply sum_below_le; auto |].
      destruct Hshare as [Hsame | []]; [| lra].
      clear - Hsame; induction n; [cbn; lra | rewrite S_INR; cbn [sum_below]; rewrite Hsame; lra].
  Qed.

  (** The amount that a run from the potential [f] starts with. *)
  Definition budget (f : R) : R := if bounds_below s then f else Rmax f 0.

  Theorem safe_keeps f (returns : value -> R -> Prop) t :
    safe (budget f) t (fun r _ _ b =>
      match r with
      | Returned v => exists g, returns v g /\ leaves s b (g + (budget f - f))
      | Stuck => False
      | _ => True
      end) ->
    keeps s f returns t.
  Proof.
    intros H; pose proof (Rmax_l f 0); split.
    - intros ticks how Hpath; destruct (safe_path _ _ _ _ Hpath _ H) as (Hpeak & ? & Hend); repeat split; auto.
      { intros Hs; specialize (Hpeak Hs); unfold budget in Hpeak; now rewrite Hs in Hpeak. }
      destruct how as [r σ k |]; [| easy]; destruct (Hend r σ k eq_refl) as (b' & HQ & Hnet).
      destruct r; auto; destruct HQ as (g & ? & Hg); exists g; split; auto.
      unfold budget in *; by_sense s; specialize (Hnet ltac:(easy)); lra.
    - intros Hs leftover Hleft; replace (Rmax f 0) with (budget f) by (unfold budget; now rewrite Hs).
      eapply safe_expectation; [easy | | exact H].
      intros v σ k b' (g & Hle%Hleft & Hg) ?; unfold budget in Hg; rewrite Hs in Hg; cbn in Hg.
      apply (Rle_trans _ _ _ Hle), Rmax_lub; lra.
  Qed.
End Budgets.
