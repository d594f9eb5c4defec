(** * Bounds on the logarithm of a constant, as [src/kernel/logic/logarithm.ts] computes them

    Squaring a number doubles its logarithm. So [bits + lg (mantissa / scale)] stays on one side of
    [2 ^ rounds * lg c], the side to which the mantissa is rounded. *)

From Amor Require Import Functions.

Section Rounds.
  Open Scope Z_scope.
  Variable scale : Z.

  Definition divide (rounds_up : bool) (a b : Z) : Z := (if rounds_up then a + b - 1 else a) / b.

  Definition round (rounds_up : bool) (state : Z * Z) : Z * Z :=
    let (bits, mantissa) := state in
    let square := mantissa * mantissa in
    if 2 * scale * scale <=? square then (2 * bits + 1, divide rounds_up square (2 * scale))
    else (2 * bits, divide rounds_up square scale).

  Definition start (rounds_up : bool) (numerator denominator : Z) : Z * Z :=
    let bits := Z.log2 (numerator / denominator) in
    (bits, divide rounds_up (numerator * scale) (denominator * 2 ^ bits)).

  Definition scaled_logarithm (rounds : nat) (rounds_up : bool) (numerator denominator : Z) : Z :=
    fst (Nat.iter rounds (round rounds_up) (start rounds_up numerator denominator)).

  Hypothesis scale_positive : 0 < scale.

  Lemma divide_spec up a b low high :
    0 < b -> low * b <= a <= high * b ->
    low <= divide up a b <= high /\ if up then a <= divide up a b * b else divide up a b * b <= a.
  Proof.
    intros Hb Ha; unfold divide; set (n := if up then _ else _).
    pose proof (Z.div_mod n b ltac:(lia)); pose proof (Z.mod_pos_bound n b Hb).
    revert H H0; generalize (n / b) (n mod b); subst n; destruct up; nia.
  Qed.

  Definition lgz (n : Z) : R := lg (IZR n).

  Lemma lgz_times a b : 0 < a -> 0 < b -> lgz (a * b) = (lgz a + lgz b)%R.
  Proof. intros; unfold lgz; rewrite mult_IZR; apply lg_times; now apply IZR_lt. Qed.

  Lemma lgz_le a b : 0 < a -> a <= b -> (lgz a <= lgz b)%R.
  Proof. intros; apply lg_le; [now apply IZR_lt | now apply IZR_le]. Qed.

  Definition approximates (up : bool) (target : R) (state : Z * Z) : Prop :=
    let (bits, mantissa) := state in
    let estimate := (IZR bits + lgz mantissa - lgz scale)%R in
    scale <= mantissa <= 2 * scale /\ if up then (target <= estimate)%R else (estimate <= target)%R.

  Lemma divide_approximates (up : bool) (target : R) bits a b :
    0 < b -> scale * b <= a <= 2 * scale * b ->
    (let estimate := IZR bits + lgz a - lgz b - lgz scale in if up then target <= estimate else estimate <= target)%R ->
    approximates up target (bits, divide up a b).
  Proof.
    intros Hb Ha Hestimate; destruct (divide_spec up a b _ _ Hb Ha) as [Hrange Hside].
    split; [exact Hrange |]; cbv zeta in *.
    destruct up; apply lgz_le in Hside; try nia; rewrite lgz_times in Hside by lia; lra.
  Qed.

  Lemma round_approximates up target state :
    approximates up target state -> approximates up (2 * target) (round up state).
  Proof.
    destruct state as [bits m]; intros [Hrange Hside]; unfold round.
    destruct (Z.leb_spec (2 * scale * scale) (m * m)); apply divide_approximates; try nia.
    all: rewrite ?plus_IZR, mult_IZR, !lgz_times by lia; change (lgz 2) with (lg 2); rewrite ?lg_2.
    all: destruct up; cbv zeta in *; lra.
  Qed.

  Lemma start_approximates up n d : 0 < d <= n -> approximates up (lgz n - lgz d) (start up n d).
  Proof.
    intros Hd; unfold start.
    pose proof (Z.log2_spec (n / d) (Z.div_str_pos _ _ Hd)) as Hlog; pose proof (Z.log2_nonneg (n / d)) as Hbits.
    set (bits := Z.log2 _) in *; rewrite Z.pow_succ_r in Hlog by easy.
    pose proof (Z.pow_pos_nonneg 2 bits eq_refl Hbits).
    assert (d * 2 ^ bits <= n <= 2 * (d * 2 ^ bits)).
    { pose proof (Z.div_mod n d ltac:(lia)); pose proof (Z.mod_pos_bound n d ltac:(lia)); nia. }
    apply divide_approximates; try nia.
    rewrite !lgz_times by lia; replace (lgz (2 ^ bits)) with (IZR bits) by (symmetry; now apply lg_power_of_2).
    destruct up; cbv zeta; lra.
  Qed.

  Theorem scaled_logarithm_bounds rounds n d :
    0 < d <= n ->
    (IZR (scaled_logarithm rounds false n d) <= 2 ^ rounds * (lgz n - lgz d)
       <= IZR (scaled_logarithm rounds true n d) + 1)%R.
  Proof.
    intros Hd; unfold scaled_logarithm.
    assert (Hall : forall up,
      approximates up (2 ^ rounds * (lgz n - lgz d)) (Nat.iter rounds (round up) (start up n d))).
    { intros up; induction rounds; cbn [pow].
      - rewrite Rmult_1_l; now apply start_approximates.
      - rewrite Rmult_assoc; now apply round_approximates. }
    generalize (Hall false) (Hall true).
    destruct (Nat.iter _ (round false) _) as [down low], (Nat.iter _ (round true) _) as [up high].
    intros [[Hlow _] Hdown] [[? Hhigh] Hup]; cbn [fst].
    apply lgz_le in Hlow, Hhigh; try lia.
    rewrite lgz_times in Hhigh by lia; change (lgz 2) with (lg 2) in Hhigh; rewrite lg_2 in Hhigh; lra.
  Qed.
End Rounds.
