(** * The tables of [src/kernel/terms/operators.ts] *)

From Amor Require Export Types.
Open Scope Z_scope.

Record signature := Signature {
  operands : list ty;
  gives : ty;
  as_term : option (list value -> value); (* the kernel's [subject] *)
  on_return : list value -> Prop; (* its [ensures] *)
  describes : value -> list value -> Prop;
  is_total : bool (* whether the rule asks nothing for a handler *)
}.

Definition int_of (v : value) : Z := match v with VInt n => n | _ => 0 end.
Definition bool_of (v : value) : bool := match v with VBool b => b | _ => false end.
Definition length_of (v : value) : Z :=
  match v with VText s => Z.of_nat (String.length s) | VCell _ size => Z.of_nat size | _ => 0 end.

Definition first (vs : list value) := nth 0 vs VUnit.
Definition second (vs : list value) := nth 1 vs VUnit.
Definition no_fact (_ : list value) := True.
Definition nothing_said (_ : value) (_ : list value) := True.

Definition total_term operands gives f := Signature operands gives (Some f) no_fact nothing_said true.
Definition no_term operands gives is_total := Signature operands gives None no_fact nothing_said is_total.

Definition on_integers (f : Z -> Z -> Z) vs := VInt (f (int_of (first vs)) (int_of (second vs))).
Definition arithmetic f := total_term [TyInt; TyInt] TyInt (on_integers f).
Definition division f :=
  Signature [TyInt; TyInt] TyInt (Some (on_integers f)) (fun vs => int_of (second vs) <> 0) nothing_said false.
Definition is_inside vs := 0 <= int_of (second vs) < length_of (first vs).

(** In each table, the signature depends on the type that stands for the kernel's ['any]. *)
Definition table := operator -> (ty -> signature) -> Prop.

Inductive OPERATORS : table :=
| op_plus : OPERATORS Plus (fun _ => arithmetic Z.add)
| op_minus : OPERATORS Minus (fun _ => arithmetic Z.sub)
| op_times : OPERATORS Times (fun _ => arithmetic Z.mul)
| op_quot : OPERATORS Quot (fun _ => division Z.quot)
| op_rem : OPERATORS Rem (fun _ => division Z.rem)
| op_min : OPERATORS Min (fun _ => arithmetic Z.min)
| op_max : OPERATORS Max (fun _ => arithmetic Z.max)
| op_abs : OPERATORS Abs (fun _ => total_term [TyInt] TyInt (fun vs => VInt (Z.abs (int_of (first vs)))))
| op_negate : OPERATORS Negate (fun _ => total_term [TyInt] TyInt (fun vs => VInt (- int_of (first vs))))
| op_not : OPERATORS Not (fun _ => total_term [TyBool] TyBool (fun vs => VBool (negb (bool_of (first vs)))))
| op_compare_integers c :
    OPERATORS (Compare c) (fun _ =>
      total_term [TyInt; TyInt] TyBool (fun vs => VBool (compares c (int_of (first vs)) (int_of (second vs)))))
| op_compare_booleans c :
    OPERATORS (Compare c) (fun _ =>
      total_term [TyBool; TyBool] TyBool (fun vs =>
        VBool (compares c (Z.b2z (bool_of (first vs))) (Z.b2z (bool_of (second vs))))))
| op_compare_others c : OPERATORS (Compare c) (fun any => no_term [any; any] TyBool false)
| op_library called b operands : OPERATORS (Library called b) (fun any => no_term (operands any) (TyBase b) false)
| op_opaque_length : OPERATORS StringLength (fun _ => no_term [TyText] TyInt false)
| op_opaque_get : OPERATORS StringGet (fun _ => no_term [TyText; TyInt] (TyBase Char) false)
| op_opaque_concatenate : OPERATORS Concatenate (fun _ => no_term [TyText; TyText] TyText false).

Inductive LENGTH_OPERATORS : table :=
| op_length : LENGTH_OPERATORS StringLength (fun _ => total_term [TyText] TyInt (fun vs => VInt (length_of (first vs))))
| op_get : LENGTH_OPERATORS StringGet (fun _ =>
    Signature [TyText; TyInt] (TyBase Char) None is_inside nothing_said false)
| op_concatenate :
    LENGTH_OPERATORS Concatenate (fun _ =>
      Signature [TyText; TyText] TyText None no_fact
        (fun r vs => length_of r = length_of (first vs) + length_of (second vs)) false).

Definition index_fact (checked : bool) := if checked then is_inside else no_fact.

Inductive EFFECTS : table :=
| op_ref : EFFECTS Ref (fun T => no_term [T] (TyCell Reference T) true)
| op_read : EFFECTS Read (fun T => no_term [TyCell Reference T] T true)
| op_write : EFFECTS Write (fun T => total_term [TyCell Reference T; T] TyUnit (fun _ => VUnit))
| op_array_of n :
    EFFECTS ArrayOf (fun T =>
      Signature (repeat T n) (TyCell Array T) None no_fact (fun r vs => length_of r = Z.of_nat (length vs)) true)
| op_array_make :
    EFFECTS ArrayMake (fun T =>
      Signature [TyInt; T] (TyCell Array T) None no_fact (fun r vs => length_of r = int_of (first vs)) false)
| op_array_length :
    EFFECTS ArrayLength (fun T => total_term [TyCell Array T] TyInt (fun vs => VInt (length_of (first vs))))
| op_array_get checked :
    EFFECTS (ArrayGet checked) (fun T =>
      Signature [TyCell Array T; TyInt] T None (index_fact checked) nothing_said false)
| op_array_set checked :
    EFFECTS (ArraySet checked) (fun T =>
      Signature [TyCell Array T; TyInt; T] TyUnit (Some (fun _ => VUnit)) (index_fact checked) nothing_said false)
| op_exception_fresh : EFFECTS ExceptionFresh (fun T => no_term [TyText] (TyCell Constructor T) true)
| op_exception_apply : EFFECTS ExceptionApply (fun T => no_term [TyCell Constructor T; T] TyExn true)
| op_exception_is : EFFECTS ExceptionIs (fun T => no_term [TyCell Constructor T; TyExn] TyBool true)
| op_exception_payload : EFFECTS ExceptionPayload (fun T => no_term [TyCell Constructor T; TyExn] T false)
| op_raise : EFFECTS Raise (fun T => Signature [TyExn] T None (fun _ => False) nothing_said false)
| op_division_by_zero : EFFECTS DivisionByZero (fun _ => no_term [] (TyCell Constructor TyUnit) true)
| op_failure : EFFECTS Failure (fun _ => no_term [] (TyCell Constructor TyText) true)
| op_invalid_argument : EFFECTS InvalidArgument (fun _ => no_term [] (TyCell Constructor TyText) true).

Close Scope Z_scope.
