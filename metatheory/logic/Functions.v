(** * The arithmetic functions of the logic

    Each is total, with the values that docs/internals/certificate-format.md gives it. *)

From Coq Require Export Reals Lra Lia.
Open Scope R_scope.

(** The true logarithm, of a positive number. *)
Definition lg (a : R) : R := ln a / ln 2.
(** It is 0 below 1. *)
Definition log2 (a : R) : R := lg (Rmax a 1).
Definition clog2 (a : Z) : Z := Z.log2_up a.
(** It is 1 up to the exponent 0. Its base is a constant, at least 1. *)
Definition power (b : R) (n : Z) : R := b ^ Z.to_nat n.

Lemma ln2_positive : 0 < ln 2.
Proof. pose proof ln_lt_2; lra. Qed.

Lemma lg_1 : lg 1 = 0.
Proof. unfold lg; rewrite ln_1; lra. Qed.

Lemma lg_2 : lg 2 = 1.
Proof. unfold lg; pose proof ln2_positive; field; lra. Qed.

Lemma lg_times a b : 0 < a -> 0 < b -> lg (a * b) = lg a + lg b.
Proof. intros; unfold lg; rewrite ln_mult; lra. Qed.

Lemma lg_double a : 0 < a -> lg (2 * a) = 1 + lg a.
Proof. intros; rewrite lg_times, lg_2; lra. Qed.

Lemma lg_pow b n : 0 < b -> lg (b ^ n) = INR n * lg b.
Proof. intros; unfold lg; rewrite ln_pow; lra. Qed.

Lemma lg_lt a b : 0 < a -> a < b -> lg a < lg b.
Proof.
  intros; apply Rmult_lt_compat_r; [apply Rinv_0_lt_compat, ln2_positive | now apply ln_increasing].
Qed.

Lemma lg_le a b : 0 < a -> a <= b -> lg a <= lg b.
Proof. intros ? [| ->]; [left; now apply lg_lt | lra]. Qed.

(** The logarithm lies under its tangent at [c]. *)
Lemma lg_tangent a c : 0 < a -> 0 < c -> lg a <= lg c + (a - c) * / (c * ln 2).
Proof.
  intros Ha Hc; pose proof ln2_positive.
  assert (Hr : 0 < a / c) by now apply Rdiv_lt_0_compat.
  pose proof (exp_ineq1_le (ln (a / c))) as Htangent; rewrite exp_ln in Htangent by exact Hr.
  unfold Rdiv at 1 in Htangent; rewrite ln_mult, ln_Rinv in Htangent by auto using Rinv_0_lt_compat.
  replace (lg c + _) with ((ln c + a / c - 1) / ln 2) by (unfold lg; field; lra).
  apply Rmult_le_compat_r; [left; now apply Rinv_0_lt_compat | lra].
Qed.

Lemma log2_true a : 1 <= a -> log2 a = lg a.
Proof. intros; unfold log2; now rewrite Rmax_left. Qed.

Lemma log2_small a : a <= 1 -> log2 a = 0.
Proof. intros; unfold log2; now rewrite Rmax_right, lg_1. Qed.

Lemma log2_le a b : a <= b -> log2 a <= log2 b.
Proof. intros; apply lg_le; [pose proof (Rmax_r a 1); lra | now apply Rle_max_compat_r]. Qed.

Lemma log2_2 : log2 2 = 1.
Proof. rewrite log2_true, lg_2; lra. Qed.

Lemma power_at_least_1 b n : 1 <= b -> 1 <= power b n.
Proof. apply pow_R1_Rle. Qed.

Lemma power_of_2 n : (0 <= n)%Z -> power 2 n = IZR (2 ^ n).
Proof. intros; unfold power; now rewrite pow_IZR, Z2Nat.id. Qed.

Lemma INR_to_nat n : INR (Z.to_nat n) = IZR (Z.max 0 n).
Proof. rewrite INR_IZR_INZ; f_equal; lia. Qed.

Lemma lg_power_of_2 n : (0 <= n)%Z -> lg (IZR (2 ^ n)) = IZR n.
Proof.
  intros; rewrite <- power_of_2 by easy; unfold power.
  rewrite lg_pow, lg_2, INR_to_nat, Z.max_r by (easy || lra); lra.
Qed.
