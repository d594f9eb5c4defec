(** * TDraw: each outcome goes on with its share, and the shares add up *)

From Amor Require Export Judgments Primitives.

Section Draws.
  Context {platform : Platform} {theory : Theory} (s : sense).

  Lemma share_nonnegative slope ranges r last : forall from,
    ascend slope from ranges last -> (from <= r < last)%Z -> share_at ranges r + slope * IZR r >= 0.
  Proof.
    induction ranges as [| [cut share] rest IH]; cbn; intros from; [lia |]; intros (_ & [] & Hrest) Hr.
    destruct (Z.ltb_spec r cut); [| apply (IH cut); [easy | lia]].
    assert (IZR from <= IZR r <= IZR cut - 1) by (rewrite <- minus_IZR; split; apply IZR_le; lia).
    destruct (Rle_dec 0 slope); nra.
  Qed.

  Lemma sum_below_slope (f : nat -> R) slope n :
    sum_below n (fun i => f i + slope * IZR (Z.of_nat i)) = sum_below n f + slope * INR n * (INR n - 1) / 2.
  Proof. induction n as [| n IH]; [cbn; lra |]; rewrite S_INR; cbn [sum_below]; rewrite IH, <- INR_IZR_INZ; lra. Qed.

  Lemma sum_below_flat (f : nat -> R) c from count :
    (forall i, (from <= i < from + count)%nat -> f i = c) ->
      sum_below (from + count) f = sum_below from f + INR count * c.
  Proof.
    induction count as [| n IH]; intros H; [rewrite Nat.add_0_r; cbn; lra |].
    rewrite Nat.add_succ_r, S_INR; cbn [sum_below]; rewrite IH, H; [lra | lia | intros; apply H; lia].
  Qed.

  Lemma shares_add_up (f : nat -> R) slope ranges last : forall from,
    (0 <= from)%Z -> ascend slope from ranges last ->
      (forall i, (from <= Z.of_nat i)%Z -> f i = share_at ranges (Z.of_nat i)) ->
    sum_below (Z.to_nat last) f = sum_below (Z.to_nat from) f + weigh from ranges.
  Proof.
    induction ranges as [| [cut share] rest IH]; cbn; intros from Hfrom; [intros -> _; lra |];
      intros (Hcut & _ & Hrest) Hf.
    rewrite (IH cut);
      [| lia | easy | intros i ?; rewrite Hf by lia; destruct (Z.ltb_spec (Z.of_nat i) cut); [lia | easy]].
    replace (Z.to_nat cut) with (Z.to_nat from + Z.to_nat (cut - from))%nat by lia.
    rewrite (sum_below_flat f share), INR_IZR_INZ, Z2Nat.id; [lra | lia |].
    intros i ?; rewrite Hf by lia; destruct (Z.ltb_spec (Z.of_nat i) cut); [easy | lia].
  Qed.

  Lemma TDraw_sound : TDraw s (sound s).
  Proof.
    red; cbv beta zeta; intros * He Hint Hraise Hz Hranges; goal_in_scope; premise He as _ Hfirst.
    split; [destruct ranges; [destruct Hranges as (_ & [] & _) |]; scoping | split; [easy |]].
    intros w ρ env spare b Hρ Henv Hspare Hb; cbn [eval map in_turn].
    eapply (wp_then _ _ _ Δ); eauto; intros w1 b1 v ρ1 _ _ (HΔ & Ht & Hv & Hb1).
    rewrite (Hint ρ1 HΔ) in Hv; apply has_sort, literal_of_sort in Hv as ([k | | | |] & -> & [=]); cbn [operate].
    destruct (Z.ltb_spec 0 k) as [Hk |]; cycle 1.
    { destruct Hraise as [| (n & [? _] & Hn)]; [apply wp_predefined; eauto using raises_here |].
      specialize (Hn ρ1 HΔ); cbv beta in Hn; rewrite Ht in Hn; cbn in Hn; lia. }
    set (share i := match ranges with
                    | Some ranges => share_at (ranges ρ1) (Z.of_nat i) + slope ρ1 * IZR (Z.of_nat i) + spare
                    | None => b1
                    end).
    assert (Hshares : shares_out s b1 (Z.to_nat k) share /\ forall i, (i < Z.to_nat k)%nat -> affords s b1 0 ->
      affords s (share i) 0).
    { subst share; destruct ranges as [ranges |]; [| repeat split; auto; lia].
      destruct Hranges as (Hs & _ & Hfair); specialize (Hfair ρ1 HΔ); cbv beta in Hfair; rewrite Ht in Hfair.
      destruct Hfair as [Hascend Hmean]; [cbn; lia |]; rewrite Hs in *; cbn in *; repeat split; [lia | right |].
      - split; [easy |]; rewrite sum_below_shift, sum_below_slope, (shares_add_up _ (slope ρ1) (ranges ρ1) k 0),
          INR_IZR_INZ, Z2Nat.id by (easy || lia).
        apply IZR_lt in Hk; cbn; nra.
      - intros i ? _; pose proof (share_nonnegative _ _ (Z.of_nat i) _ _ Hascend ltac:(lia)); lra. }
    apply (wp_draw s w1 b1 _ share (fun i => give (VInt (Z.of_nat i)))); [easy |]; intros i Hi; split;
      [now apply Hshares |].
    pose proof (has_literal w1 (LInt (Z.of_nat i))).
    destruct (named Δ z (fun _ => TyInt) ρ1 w1 (VInt (Z.of_nat i))) as (ρ2 & Hρ2 & ? & Hvalue); auto; [easy |].
    apply wp_give; exists ρ2; unfold ends; conjuncts; auto.
    - apply satisfies_fact; [| easy]; back Hρ2; rewrite Hvalue, Ht; cbn; lia.
    - subst share; destruct ranges; [destruct Hranges as (-> & [] & _) |]; back Hρ2; [rewrite Hvalue; cbn; lra | easy].
  Qed.
End Draws.
