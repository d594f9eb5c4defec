(** * The arithmetic axioms of [src/kernel/logic/axioms.ts], as theorems

    The axiom [name] is [axiom_name]. A term that may be an integer or a real is a real here. *)

From Amor Require Import Functions Logarithm.

Theorem axiom_trichotomy a b : a = b \/ a > b \/ b > a.
Proof. lra. Qed.

Theorem axiom_min a b : a >= Rmin a b /\ b >= Rmin a b /\ (Rmin a b = a \/ Rmin a b = b).
Proof. unfold Rmin; destruct Rle_dec; lra. Qed.

Theorem axiom_max a b : Rmax a b >= a /\ Rmax a b >= b /\ (Rmax a b = a \/ Rmax a b = b).
Proof. unfold Rmax; destruct Rle_dec; lra. Qed.

Theorem axiom_abs a : Rabs a >= a /\ Rabs a >= - a /\ (Rabs a = a \/ Rabs a = - a).
Proof. unfold Rabs; destruct Rcase_abs; lra. Qed.

Theorem axiom_division (a b : Z) :
  (let r := Z.rem a b in
   b = 0 \/ a = b * Z.quot a b + r /\ Z.abs b > r /\ r > - Z.abs b /\ (a >= 0 -> r >= 0) /\ (0 >= a -> 0 >= r))%Z.
Proof.
  cbv zeta; destruct (Z.eq_dec b 0) as [| Hb]; [now left | right].
  pose proof (Z.quot_rem' a b); pose proof (Z.rem_bound_abs a b Hb).
  pose proof (Z.rem_nonneg a b Hb); pose proof (Z.rem_nonpos a b Hb); lia.
Qed.

Theorem axiom_sqrt a :
  sqrt a >= 0 /\ (0 >= a -> sqrt a = 0) /\ (a >= 1 -> sqrt a >= 1) /\ (a >= 0 -> sqrt a * sqrt a = a).
Proof.
  repeat split; intros.
  - apply Rle_ge, sqrt_pos.
  - apply sqrt_neg_0; lra.
  - rewrite <- sqrt_1; apply Rle_ge, sqrt_le_1_alt; lra.
  - apply sqrt_sqrt; lra.
Qed.

(** ** Powers *)

Theorem axiom_powerRange b n : 1 <= b -> power b n >= 1 /\ ((0 >= n)%Z -> power b n = 1).
Proof.
  intros Hb; split; [now apply Rle_ge, power_at_least_1 |].
  intros; unfold power; now replace (Z.to_nat n) with O by lia.
Qed.

Theorem axiom_powerSum b m n : (m >= 0 /\ n >= 0)%Z -> power b (m + n) = power b m * power b n.
Proof. intros; unfold power; now rewrite Z2Nat.inj_add, pow_add by lia. Qed.

Theorem axiom_powerStep b n : (n >= 0)%Z -> power b (n + 1) = b * power b n.
Proof. intros; unfold power; now replace (Z.to_nat (n + 1)) with (S (Z.to_nat n)) by lia. Qed.

Theorem axiom_powerMonotone b m n : 1 <= b -> (n >= m)%Z -> power b n >= power b m.
Proof. intros; apply Rle_ge, Rle_pow; [easy | lia]. Qed.

Theorem axiom_powerBase b c n : 1 <= b -> c >= b -> power c n >= power b n.
Proof. intros; apply Rle_ge, pow_incr; lra. Qed.

Theorem axiom_powerAbove b n : 1 <= b -> power b n >= 1 + (b - 1) * IZR n.
Proof.
  intros Hb; unfold power.
  assert (Hn : IZR n <= INR (Z.to_nat n)) by (rewrite INR_to_nat; apply IZR_le; lia).
  enough (b ^ Z.to_nat n >= 1 + (b - 1) * INR (Z.to_nat n)) by nra.
  clear Hn; induction (Z.to_nat n) as [| k IH]; [cbn; lra |].
  rewrite S_INR; cbn [pow]; pose proof (pow_R1_Rle b k Hb); nra.
Qed.

(** ** The logarithm *)

Theorem axiom_log2Monotone a b : b >= a -> log2 b >= log2 a.
Proof. intros; apply Rle_ge, log2_le; lra. Qed.

Theorem axiom_log2Range a : log2 a >= 0 /\ (1 >= a -> log2 a = 0) /\ (a >= 2 -> log2 a >= 1).
Proof.
  repeat split; intros.
  - rewrite <- lg_1; apply Rle_ge, lg_le; [lra | apply Rmax_r].
  - apply log2_small; lra.
  - rewrite <- log2_2; now apply axiom_log2Monotone.
Qed.

Theorem axiom_log2Strict a b : a >= 1 /\ b > a -> log2 b > log2 a.
Proof. intros; rewrite !log2_true by lra; apply lg_lt; lra. Qed.

Theorem axiom_log2Product a b : a >= 1 /\ b >= 1 -> log2 (a * b) = log2 a + log2 b.
Proof. intros; rewrite !log2_true by nra; apply lg_times; lra. Qed.

Theorem axiom_log2Half a b : b >= 2 /\ b >= 2 * a -> log2 b >= 1 + log2 a.
Proof.
  intros; rewrite log2_true by lra; unfold log2, Rmax.
  destruct Rle_dec; rewrite <- lg_double by lra; apply Rle_ge, lg_le; lra.
Qed.

Theorem axiom_log2Double a b : 2 * a >= b -> 1 + log2 a >= log2 b.
Proof.
  intros; unfold log2, Rmax; do 2 destruct Rle_dec; rewrite <- lg_double by lra; apply Rle_ge, lg_le; lra.
Qed.

Theorem axiom_log2Mean p q a b c :
  p >= 0 /\ q >= 0 /\ a >= 1 /\ b >= 1 /\ (p + q) * c >= p * a + q * b -> (p + q) * log2 c >= p * log2 a + q * log2 b.
Proof.
  intros (Hp & Hq & Ha & Hb & Hmean).
  destruct (Req_dec (p + q) 0); [replace p with 0 by lra; replace q with 0 by lra; lra |].
  assert (Hc : 1 <= c) by (apply Rmult_le_reg_l with (p + q); nra).
  rewrite !log2_true by lra.
  assert (Hslope : 0 < / (c * ln 2)) by (pose proof ln2_positive; apply Rinv_0_lt_compat; nra).
  pose proof (lg_tangent a c ltac:(lra) ltac:(lra)) as Hta; pose proof (lg_tangent b c ltac:(lra) ltac:(lra)) as Htb.
  apply (Rmult_le_compat_l p) in Hta; [| lra]; apply (Rmult_le_compat_l q) in Htb; [| lra].
  apply (Rmult_ge_compat_r (/ (c * ln 2))) in Hmean; lra.
Qed.

Theorem axiom_log2Sum a b c : a >= 1 /\ b >= 1 /\ c >= a + b -> 2 * log2 c >= 2 + log2 a + log2 b.
Proof.
  intros; pose proof (axiom_log2Mean 1 1 a b (c / 2) ltac:(lra)); pose proof (axiom_log2Half (c / 2) c ltac:(lra)); lra.
Qed.

Theorem axiom_log2Below a : a >= 0 -> a >= log2 a.
Proof.
  intros; destruct (Rle_dec a 1); [rewrite log2_small; lra | rewrite log2_true by lra].
  pose proof ln_lt_2; assert (0 < / (2 * ln 2) < 1).
  { split; [apply Rinv_0_lt_compat; lra | rewrite <- Rinv_1; apply Rinv_lt_contravar; lra]. }
  pose proof (lg_tangent a 2 ltac:(lra) ltac:(lra)) as Htangent; rewrite lg_2 in Htangent.
  destruct (Rle_dec a 2); nra.
Qed.

Theorem axiom_log2OfPower b n : 1 <= b -> (n >= 0)%Z -> log2 (power b n) = IZR n * log2 b.
Proof.
  intros; rewrite !log2_true by auto using power_at_least_1; unfold power.
  now rewrite lg_pow, INR_to_nat, Z.max_r by (lia || lra).
Qed.

Theorem axiom_log2Power n : log2 (power 2 n) = IZR (Z.max 0 n).
Proof.
  rewrite log2_true by (apply power_at_least_1; lra); unfold power.
  rewrite lg_pow, lg_2, INR_to_nat; lra.
Qed.

Theorem axiom_log2Constant (n d : Z) :
  (0 < d <= n)%Z ->
  let bound up := IZR (scaled_logarithm (2 ^ 64) 32 up n d) in
  log2 (IZR n / IZR d) >= bound false / 2 ^ 32 /\ (bound true + 1) / 2 ^ 32 >= log2 (IZR n / IZR d).
Proof.
  intros Hd; pose proof (scaled_logarithm_bounds (2 ^ 64) eq_refl 32 n d Hd) as Hbounds.
  cbv beta zeta; revert Hbounds; generalize (scaled_logarithm (2 ^ 64) 32); intros bound Hbounds.
  assert (0 < IZR d <= IZR n) by (split; [apply IZR_lt | apply IZR_le]; lia).
  assert (Hn : IZR n = IZR n / IZR d * IZR d) by (field; lra).
  set (c := IZR n / IZR d) in *; assert (1 <= c) by nra.
  unfold lgz in Hbounds; rewrite Hn, lg_times in Hbounds by lra; rewrite log2_true; lra.
Qed.

(** ** Its ceiling *)

Open Scope Z_scope.

Lemma clog2_least a k : 0 <= k -> (clog2 a <= k <-> a <= 2 ^ k).
Proof.
  intros Hk; unfold clog2; destruct (Z_lt_le_dec 0 a); [symmetry; now apply Z.log2_up_le_pow2 |].
  rewrite Z.log2_up_nonpos by easy; pose proof (Z.pow_nonneg 2 k); lia.
Qed.

Lemma clog2_reaches a : 0 <= clog2 a /\ a <= 2 ^ clog2 a.
Proof. pose proof (Z.log2_up_nonneg a); split; [easy | now apply clog2_least]. Qed.

Theorem axiom_clog2Range a : clog2 a >= 0 /\ (1 >= a -> clog2 a = 0) /\ (a >= 2 -> clog2 a >= 1).
Proof. pose proof (clog2_reaches a) as [? _]; pose proof (clog2_least a 0); lia. Qed.

Theorem axiom_clog2Monotone a b : b >= a -> clog2 b >= clog2 a.
Proof. intros; apply Z.le_ge, Z.log2_up_le_mono; lia. Qed.

Lemma clog2_halved b : b >= 2 -> 1 <= clog2 b /\ 2 ^ clog2 b = 2 * 2 ^ (clog2 b - 1) /\ 2 ^ (clog2 b - 1) < b.
Proof.
  intros Hb; assert (1 <= clog2 b) by (pose proof (axiom_clog2Range b); lia).
  rewrite <- Z.pow_succ_r by lia; pose proof (clog2_least b (clog2 b - 1)).
  repeat split; [easy | f_equal |]; lia.
Qed.

Theorem axiom_clog2Half a b : b >= 2 /\ b + 1 >= 2 * a -> clog2 b >= 1 + clog2 a.
Proof. pose proof (clog2_halved b); pose proof (clog2_reaches b); pose proof (clog2_least a (clog2 b - 1)); lia. Qed.

Theorem axiom_clog2Double a b : 2 * a >= b -> 1 + clog2 a >= clog2 b.
Proof.
  destruct (clog2_reaches a); pose proof (clog2_least b (Z.succ (clog2 a))) as Hb.
  rewrite Z.pow_succ_r in Hb by easy; lia.
Qed.

Theorem axiom_clog2Below a : a >= 1 -> a > clog2 a.
Proof. intros; apply Z.lt_gt, Z.log2_up_lt_lin; lia. Qed.

Close Scope Z_scope.

Theorem axiom_clog2Power a : power 2 (clog2 a) >= IZR a /\ ((a >= 1)%Z -> IZR (2 * a) > power 2 (clog2 a)).
Proof.
  destruct (clog2_reaches a); rewrite power_of_2 by easy; split; [apply IZR_ge; lia | intros; apply IZR_lt].
  destruct (Z.eq_dec a 1) as [-> |]; [easy | pose proof (clog2_halved a); lia].
Qed.

Theorem axiom_ceiling a : IZR (clog2 a) >= log2 (IZR a) /\ log2 (IZR a) + 1 > IZR (clog2 a).
Proof.
  destruct (Z_le_gt_dec a 1) as [Ha | Ha].
  { rewrite log2_small by now apply IZR_le. unfold clog2; rewrite Z.log2_up_eqn0 by easy; lra. }
  destruct (clog2_reaches a) as [Hsign _], (axiom_clog2Power a) as [Habove Hbelow].
  specialize (Hbelow ltac:(lia)); rewrite mult_IZR, power_of_2 in * by easy; apply Z.gt_lt, IZR_lt in Ha.
  rewrite log2_true, <- (lg_power_of_2 (clog2 a)), Rplus_comm, <- lg_double by (easy || lra).
  split; [apply Rle_ge, lg_le | apply lg_lt]; lra.
Qed.
