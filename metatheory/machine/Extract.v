(** * The interpreter of Statement.v as OCaml code, for [driver.ml] to run beside amor's own machine *)

From Coq Require Import Extraction ExtrOcamlBasic ExtrOcamlString.
From Amor Require Import Logarithm Statement.

(** Two operators that the statement leaves open, of which one raises. [EFail] halts, as it does in amor's machine. *)
Definition like_amor : Platform := fun question vs _ =>
  match question, vs with
  | inl (Library "land" _), [VInt a; VInt b] => Gives (LInt (Z.land a b))
  | inl (Library "char_of_int" _), [VInt a] =>
      if ((0 <=? a) && (a <? 256))%Z then Gives (LChar (Z.to_nat a)) else Throws (Invalid "char_of_int")
  | _, _ => Halts
  end.

Definition runs_of (fuel : nat) (e : expr) : runs := @run like_amor fuel (@eval like_amor [] e initial_store).

Extraction "generated/interpreter.ml" runs_of peak net Qred scaled_logarithm.
