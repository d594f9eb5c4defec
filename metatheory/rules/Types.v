(** * Sorts, types and subtyping

    The types here are closed: each variable of the context has been given a value. The binders of an arrow or a
    [forall] are Coq's own, so [p x] is the kernel's [p[x]]. *)

From Amor Require Export Statement.
Open Scope R_scope.

(** ** What a sense asks, as in [src/kernel/rules/support.ts] *)

Definition bounds_below (s : sense) : bool := match s with Lower | Exact => true | _ => false end.

Definition affords (s : sense) (available needed : R) : Prop := if bounds_below s then True else available >= needed.

Definition leaves (s : sense) (found stated : R) : Prop :=
  match s with Upper | Expected => found >= stated | Lower => found <= stated | Exact => found = stated end.

(** ** Sorts and types, as in [src/kernel/terms/types.ts] *)

(** The logic cannot look into a function or a cell, so all functions have one sort here, and all cells another. *)
Inductive sort :=
| SBase (b : base) | SExn | SProduct (parts : list sort) | SData (d : name) (arguments : list sort) | SCell | SFunction.

(** What a variable of the logic can stand for. *)
Inductive ghost := GValue (v : value) | GReal (r : R) | GMapping (f : value -> R) | GPredicate (p : value -> Prop).
Inductive ghost_sort := Values (S : sort) | Reals | Mappings | Predicates.

Inductive cell_kind := Reference | Array | Constructor.
Record charges := Charges { cost : R; extent : R; step : R }.
Definition no_charges := Charges 0 0 0.

(** The kernel reads each arrow, and each datatype that holds functions, in the sense of the derivation. Here they carry
    that sense, and any other datatype carries [Upper]. So a type that leads to no arrow is the same in all senses. *)
Inductive ty :=
| TyBase (b : base)
| TyExn
| TyProduct (parts : list ty)
| TyData (s : sense) (d : name) (arguments : list ty) (c : charges)
| TyCell (kind : cell_kind) (contents : ty)
  (** (x : A | φ x) -[p x => q x y]-> (y : B x | ψ x y) *)
| TyArrow (s : sense) (A : ty) (φ : value -> Prop) (p : value -> R)
          (B : value -> ty) (ψ : value -> value -> Prop) (q : value -> value -> R)
  (** forall (i : S | φ i). T i *)
| TyForall (S : ghost_sort) (φ : ghost -> Prop) (T : ghost -> ty).

Notation TyInt := (TyBase Int).
Notation TyBool := (TyBase Bool).
Notation TyText := (TyBase Text).
Notation TyUnit := (TyProduct []).

Fixpoint erase (T : ty) : sort :=
  match T with
  | TyBase b => SBase b
  | TyExn => SExn
  | TyProduct parts => SProduct (map erase parts)
  | TyData _ d arguments _ => SData d (map erase arguments)
  | TyCell _ _ => SCell
  | TyArrow _ _ _ _ _ _ _ | TyForall _ _ _ => SFunction
  end.

Fixpoint is_function (T : ty) : Prop :=
  match T with TyArrow _ _ _ _ _ _ _ => True | TyForall _ _ T => forall i, is_function (T i) | _ => False end.

(** The parts of an arrow and of a [forall]. *)
Definition is_arrow s T := match T with TyArrow s' _ _ _ _ _ _ => s' = s | _ => False end.
Definition argument T := match T with TyArrow _ A _ _ _ _ _ => A | _ => TyUnit end.
Definition requires T x := match T with TyArrow _ _ φ _ _ _ _ => φ x | _ => True end.
Definition need T x := match T with TyArrow _ _ _ p _ _ _ => p x | _ => 0 end.
Definition result_type T x := match T with TyArrow _ _ _ _ B _ _ => B x | _ => TyUnit end.
Definition ensures T x y := match T with TyArrow _ _ _ _ _ ψ _ => ψ x y | _ => True end.
Definition left_over T x y := match T with TyArrow _ _ _ _ _ _ q => q x y | _ => 0 end.

Definition is_forall T := match T with TyForall _ _ _ => True | _ => False end.
Definition sort_of_ghost T := match T with TyForall S' _ _ => S' | _ => Reals end.
Definition fact_of_ghost T i := match T with TyForall _ φ _ => φ i | _ => True end.
Definition under_ghost T i := match T with TyForall _ _ T => T i | _ => TyUnit end.

(** ** Datatypes, as in [src/kernel/logic/datatypes.ts] and [src/kernel/terms/charges.ts] *)

(** A term in a declaration sees the sorts of the datatype's arguments, and the binders around it, the innermost
    first. *)
Definition declared (A : Type) := list sort -> list ghost -> A.

Inductive field :=
| FParameter (index : nat)
| FBase (b : base)
| FExn
| FProduct (parts : list field)
| FData (d : name) (arguments : list field) (c : option (declared charges))
| FCell (kind : cell_kind) (contents : field)
| FArrow (A : field) (φ : declared Prop) (p : declared R) (B : field) (ψ : declared Prop) (q : declared R)
| FForall (S : declared ghost_sort) (φ : declared Prop) (T : field).

(** What the kernel records of a certificate as a whole. *)
Class Theory := {
  constructors : name -> list (list field);
  invariant : name -> nat -> bool;
  holds_functions : name -> bool;
  stores_functions : name -> bool;
  (** Whether its lower bounds may have a tick that gives back. If so, they have no call under a handler. *)
  lower_bounds_refund : bool
}.

Definition is_function_field F := match F with FArrow _ _ _ _ _ _ | FForall _ _ _ => true | _ => false end.

Fixpoint has_arrow (F : field) : bool :=
  match F with
  | FProduct parts | FData _ parts _ => existsb has_arrow parts
  | FCell _ F | FForall _ _ F => has_arrow F
  | FArrow _ _ _ _ _ _ => true
  | _ => false
  end.

Definition suspends (fields : list field) : bool := existsb has_arrow fields.

Definition charges_inside (fields : list field) (c : charges) : charges :=
  if suspends fields then Charges (cost c) (extent c - step c) (step c) else c.

Fixpoint field_sort (arguments : list sort) (F : field) : sort :=
  match F with
  | FParameter i => nth i arguments (SProduct [])
  | FBase b => SBase b
  | FExn => SExn
  | FProduct parts => SProduct (map (field_sort arguments) parts)
  | FData d parts _ => SData d (map (field_sort arguments) parts)
  | FCell _ _ => SCell
  | FArrow _ _ _ _ _ _ | FForall _ _ _ => SFunction
  end.

Definition is_closure v := match v with VClosure _ _ _ | VRecursive _ _ _ _ => True | _ => False end.

Section Datatypes.
  Context {theory : Theory}.

  (** The kernel's [charged], of the field instantiated at [arguments]. *)
  Fixpoint charged (s : sense) (arguments : list ty) (c : charges) (bound : list ghost) (F : field) : ty :=
    let sorts := map erase arguments in
    match F with
    | FParameter i => nth i arguments TyUnit
    | FBase b => TyBase b
    | FExn => TyExn
    | FProduct parts => TyProduct (map (charged s arguments c bound) parts)
    | FData d parts own =>
        if holds_functions d
        then TyData s d (map (charged s arguments no_charges bound) parts)
                    (match own with Some own => own sorts bound | None => c end)
        else TyData Upper d (map (charged s arguments c bound) parts) no_charges
    | FCell kind F => TyCell kind (charged s arguments (match kind with Constructor => no_charges | _ => c end) bound F)
    | FArrow A φ p B ψ q =>
        TyArrow s (charged s arguments no_charges bound A)
          (fun x => φ sorts (GValue x :: bound))
          (fun x => p sorts (GValue x :: bound) + if is_function_field B then 0 else cost c)
          (fun x => charged s arguments c (GValue x :: bound) B)
          (fun x y => ψ sorts (GValue y :: GValue x :: bound))
          (fun x y => q sorts (GValue y :: GValue x :: bound))
    | FForall S' φ F =>
        TyForall (S' sorts bound) (fun i => φ sorts (i :: bound)) (fun i => charged s arguments c (i :: bound) F)
    end.

  Definition fields_of (d : name) (tag : nat) : list field := nth tag (constructors d) [].

  Definition tags (T : ty) : option nat :=
    match T with TyData _ d _ _ => Some (length (constructors d)) | _ => None end.

  Definition field_types (T : ty) (tag : nat) : list ty :=
    match T with
    | TyData s d arguments c => map (charged s arguments (charges_inside (fields_of d tag) c) []) (fields_of d tag)
    | _ => []
    end.

  (** The kernel's [lengthFact]. *)
  Definition room (T : ty) (tag : nat) : Prop :=
    match T with TyData _ d _ c => suspends (fields_of d tag) = true -> extent c >= step c | _ => True end.

  (** A parameter that reaches an arrow or a cell is invariant. [strict] says that [F] lies in one. *)
  Inductive variance_recorded (owner : name) : bool -> field -> Prop :=
  | variance_parameter strict i :
      (strict = true -> invariant owner i = true) -> variance_recorded owner strict (FParameter i)
  | variance_base strict b : variance_recorded owner strict (FBase b)
  | variance_exn strict : variance_recorded owner strict FExn
  | variance_product strict parts :
      (forall i, variance_recorded owner strict (nth i parts FExn)) -> variance_recorded owner strict (FProduct parts)
  | variance_data strict d parts c :
      (forall i, variance_recorded owner (strict || invariant d i) (nth i parts FExn)) ->
      variance_recorded owner strict (FData d parts c)
  | variance_cell strict kind F : variance_recorded owner true F -> variance_recorded owner strict (FCell kind F)
  | variance_arrow strict A φ p B ψ q :
      variance_recorded owner true A -> variance_recorded owner true B ->
        variance_recorded owner strict (FArrow A φ p B ψ q)
  | variance_forall strict S φ F :
      is_function_field F = true -> variance_recorded owner strict F -> variance_recorded owner strict (FForall S φ F).

  (** No charge on [F] lands in a cell. [stored] says that [F] lies in one. *)
  Inductive charges_outside_cells : bool -> field -> Prop :=
  | outside_parameter stored i : charges_outside_cells stored (FParameter i)
  | outside_base stored b : charges_outside_cells stored (FBase b)
  | outside_exn stored : charges_outside_cells stored FExn
  | outside_product stored parts :
      (forall i, charges_outside_cells stored (nth i parts FExn)) -> charges_outside_cells stored (FProduct parts)
  | outside_data stored d parts c :
      (holds_functions d = true -> c = None -> stored = false /\ stores_functions d = false) ->
      (holds_functions d = false -> forall i, charges_outside_cells (stored || invariant d i) (nth i parts FExn)) ->
      charges_outside_cells stored (FData d parts c)
  | outside_cell stored kind F :
      (kind <> Constructor -> charges_outside_cells true F) -> charges_outside_cells stored (FCell kind F)
  | outside_arrow A φ p B ψ q : charges_outside_cells false B -> charges_outside_cells false (FArrow A φ p B ψ q)
  | outside_forall stored S φ F : charges_outside_cells stored F -> charges_outside_cells stored (FForall S φ F).

  (** All that the proof needs of what [recordVariance] and [storesFunctions] compute. *)
  Definition datatypes_checked : Prop :=
    forall d tag F, In F (fields_of d tag) ->
      variance_recorded d false F /\ (stores_functions d = false -> charges_outside_cells false F).

  Inductive of_sort : sort -> value -> Prop :=
  | sort_base l : of_sort (SBase (base_of l)) (VLiteral l)
  | sort_exn tag payload : of_sort SExn (VException tag payload)
  | sort_product sorts vs : Forall2 of_sort sorts vs -> of_sort (SProduct sorts) (VTuple vs)
  | sort_data d sorts tag vs :
      (tag < length (constructors d))%nat -> Forall2 of_sort (map (field_sort sorts) (fields_of d tag)) vs ->
      of_sort (SData d sorts) (VData tag vs)
  | sort_cell address size : of_sort SCell (VCell address size)
  | sort_function v : is_closure v -> of_sort SFunction v.

  Definition of_ghost_sort (S : ghost_sort) (i : ghost) : Prop :=
    match S, i with
    | Values S', GValue v => of_sort S' v
    | Reals, GReal _ | Mappings, GMapping _ | Predicates, GPredicate _ => True
    | _, _ => False
    end.

  (** What a type variable may stand for. Every sort of the kernel has a value. *)
  Definition is_inhabited (T : ty) : Prop := exists v, of_sort (erase T) v.

  (** ** Subtyping, as in [src/kernel/rules/subtyping.ts] *)

  Definition check_charges (s : sense) (found wanted : charges) : Prop :=
    leaves s (cost wanted) (cost found) /\
    (extent wanted = 0 /\ step wanted = 0 \/ extent wanted >= extent found /\ step found >= step wanted).

  Reserved Notation "T <: U" (at level 70).
  Inductive subtype : ty -> ty -> Prop :=
  | sub_same T : T <: T
  | sub_assume_ghost T S (φ : ghost -> Prop) U :
      erase T = SFunction -> (forall i, of_ghost_sort S i -> φ i -> T <: U i) -> T <: TyForall S φ U
  | sub_supply_ghost S (φ : ghost -> Prop) T U i :
      erase U = SFunction -> of_ghost_sort S i -> φ i -> T i <: U -> TyForall S φ T <: U
  | sub_arrow s A (φ : value -> Prop) p B (ψ : value -> value -> Prop) q
              A' (φ' : value -> Prop) p' B' (ψ' : value -> value -> Prop) q' :
      A' <: A ->
      (forall x, of_sort (erase A') x -> φ' x -> φ x /\ affords s (p' x) (p x)) ->
      (forall x y, of_sort (erase A') x -> φ' x -> of_sort (erase (B x)) y -> ψ x y ->
         B x <: B' x /\ ψ' x y /\ leaves s (p' x - p x + q x y) (q' x y)) ->
      TyArrow s A φ p B ψ q <: TyArrow s A' φ' p' B' ψ' q'
  | sub_product parts parts' :
      length parts = length parts' -> (forall i, nth i parts TyUnit <: nth i parts' TyUnit) ->
      TyProduct parts <: TyProduct parts'
  | sub_cell kind T U : T <: U -> U <: T -> TyCell kind T <: TyCell kind U
  | sub_data s d parts parts' c c' :
      length parts = length parts' -> (forall i, nth i parts TyUnit <: nth i parts' TyUnit) ->
      (forall i, invariant d i = true -> nth i parts' TyUnit <: nth i parts TyUnit) ->
      check_charges s c c' -> (stores_functions d = true -> check_charges s c' c) ->
      TyData s d parts c <: TyData s d parts' c'
  where "T <: U" := (subtype T U).
End Datatypes.

Infix "<:" := subtype (at level 70).
