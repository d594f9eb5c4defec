(** * The rules of [src/kernel/rules/], under the same names

    Each rule says of a relation [D] between goals and judgments that it is closed under that rule. A judgment is
    [derived] if it is in every relation that is closed under all of them.

    Where the kernel checks that two nodes are the same, a rule here asks only that the context makes them equal. *)

From Amor Require Export Contexts Operators.
Open Scope R_scope.

Section Rules.
  Context {theory : Theory} (s : sense) (D : goal -> judgment -> Prop).
  Implicit Types (Γ Δ Ω : context) (f g : term R) (h : option (term R)) (t u : term value) (T U : term ty).

  (** ** support.ts *)

  Definition may_raise Γ h (available : term R) : Prop :=
    match h with Some reserve => Γ ⊨ fun ρ => leaves s (available ρ) (reserve ρ) | None => True end.

  Definition at_zero Γ f : Prop := Γ ⊨ fun ρ => f ρ = 0.

  (** ** data.ts *)

  Definition TVar := forall Γ L f h x signatures ps T known (types : term (list ty)) Δ t,
    let instance A (a : term A) ρ := a (with_types ps (types ρ) ρ) in
    find x L = Some signatures -> In (Scheme ps T known) signatures ->
    in_scope Γ types -> (Γ ⊨ fun ρ => Forall is_inhabited (types ρ)) ->
    subject_is (instance _ T) Γ (option_map (instance _) known) Δ t -> at_zero Γ f ->
    D (Goal Γ L f h (EVar x)) (Judgment Δ zero t (instance _ T) true).

  Definition literal_term (l : literal) : option (term value) :=
    match l with LInt _ | LBool _ => Some (fun _ => VLiteral l) | _ => None end.

  Definition TInt := forall Γ L f h l Δ t,
    let T := fun _ => TyBase (base_of l) in
    subject_is T Γ (literal_term l) Δ t -> at_zero Γ f ->
    D (Goal Γ L f h (ELiteral l)) (Judgment Δ zero t T true).

  (** The kernel's [inTurn]. *)
  Inductive threaded L h :
    context -> term R -> list expr -> context -> term R -> term (list value) -> term (list ty) -> bool -> Prop :=
  | threaded_none Γ f : threaded L h Γ f [] Γ f (fun _ => []) (fun _ => []) true
  | threaded_next Γ f e es Δ1 g1 t T pure1 Δ g ts Ts pure :
      D (Goal Γ L f h e) (Judgment Δ1 g1 t T pure1) -> threaded L h Δ1 g1 es Δ g ts Ts pure ->
      threaded L h Γ f (e :: es) Δ g (fun ρ => t ρ :: ts ρ) (fun ρ => T ρ :: Ts ρ) (pure1 && pure).

  Definition TPair := forall Γ L f h es Δ g ts Ts pure,
    threaded L h Γ f es Δ g ts Ts pure ->
    D (Goal Γ L f h (ETuple es)) (Judgment Δ g (fun ρ => VTuple (ts ρ)) (fun ρ => TyProduct (Ts ρ)) pure).

  Definition TCons := forall Γ L f h tag es Δ g ts Ts pure T,
    threaded L h Γ f es Δ g ts Ts pure -> in_scope Δ T ->
    (Δ ⊨ fun ρ => (exists n, tags (T ρ) = Some n /\ (tag < n)%nat) /\ Ts ρ = field_types (T ρ) tag) ->
    (Δ ⊨ fun ρ => room (T ρ) tag) ->
    D (Goal Γ L f h (EConstruct tag es)) (Judgment Δ g (fun ρ => VData tag (ts ρ)) T pure).

  (** The kernel's [resultOf], after its [mayRaise]. Only the types in a signature depend on [any]. *)
  Definition result_of (sig : ty -> signature) (any : term ty) h Δ g (ts : term (list value)) pure J : Prop :=
    let facts := sig TyUnit in
    let T := fun ρ => gives (sig (any ρ)) in
    exists Δ' t,
      (is_total facts = false -> may_raise Δ h g) /\
      subject_is T (Fact (fun ρ => on_return facts (ts ρ)) :: Δ)
        (option_map (fun op ρ => op (ts ρ)) (as_term facts)) Δ' t /\
      J = Judgment (Fact (fun ρ => describes facts (t ρ) (ts ρ)) :: Δ') g t T pure.

  Definition operates (operators : table) := forall Γ L f h op sig es Δ g ts Ts pure J,
    let any := fun ρ => hd TyUnit (Ts ρ) in
    operators op sig -> threaded L h Γ f es Δ g ts Ts pure ->
    (Δ ⊨ fun ρ => map erase (Ts ρ) = map erase (operands (sig (any ρ)))) ->
    result_of sig any h Δ g ts pure J ->
    D (Goal Γ L f h (EOperate op es)) J.

  Definition TOp := operates OPERATORS.

  Definition TLength :=
    operates LENGTH_OPERATORS /\
    forall Γ L f h text z,
      let T := fun _ => TyText in
      fresh Γ z -> at_zero Γ f ->
      D (Goal Γ L f h (ELiteral (LText text)))
        (Judgment (Fact (fun ρ => length_of (variable z ρ) = Z.of_nat (String.length text)) :: declare z T Γ)
           zero (variable z) T true).

  Definition part_of (v : value) (i : nat) := match v with VTuple parts => nth i parts VUnit | _ => VUnit end.
  Definition part_types (T : ty) := match T with TyProduct parts => parts | _ => [] end.

  Definition TProj := forall Γ L f h i e Δ g t T pure,
    D (Goal Γ L f h e) (Judgment Δ g t T pure) -> (Δ ⊨ fun ρ => (i < length (part_types (T ρ)))%nat) ->
    D (Goal Γ L f h (EProject i e))
      (Judgment Δ g (fun ρ => part_of (t ρ) i) (fun ρ => nth i (part_types (T ρ)) TyUnit) pure).

  (** ** control.ts *)

  Definition TTickp := forall Γ L f h q e Δ g t T pure,
    0 <= Q2R q -> (Γ ⊨ fun ρ => affords s (f ρ) (Q2R q)) ->
    D (Goal Γ L (fun ρ => f ρ - Q2R q) h e) (Judgment Δ g t T pure) ->
    D (Goal Γ L f h (ETick q e)) (Judgment Δ g t T false).

  Definition TTickn := forall Γ L f h q e Δ g t T pure,
    Q2R q < 0 -> s <> Expected -> (s = Lower -> lower_bounds_refund = true) ->
    D (Goal Γ L (fun ρ => f ρ - Q2R q) h e) (Judgment Δ g t T pure) ->
    D (Goal Γ L f h (ETick q e)) (Judgment Δ g t T false).

  Definition bind_let Γ L (x : name) (sc : scheme) Γ' L' : Prop :=
    if String.eqb x "_" then Γ' = Γ /\ L' = L else bind Γ L x sc Γ' L'.

  (** The kernel's [plainValue]. *)
  Definition plain_value Γ t (pure : bool) (known : option (term value)) : Prop :=
    known = None \/ known = Some t /\ pure = true /\ in_scope Γ t.

  Definition TLet :=
    (forall Γ L f h x e1 e2 Δ1 g1 t1 T1 pure1 Γ2 L2 Δ g t T pure,
       D (Goal Γ L f h e1) (Judgment Δ1 g1 t1 T1 pure1) ->
       bind_let Δ1 L x (Scheme [] T1 (Some t1)) Γ2 L2 ->
       D (Goal Γ2 L2 g1 h e2) (Judgment Δ g t T pure) ->
       D (Goal Γ L f h (ELet x e1 e2)) (Judgment Δ g t T false)) /\
    (forall Γ L f h x e1 e2 ps Δ1 g1 t1 T1 known Γ2 L2 Δ g t T pure,
       let general := declare_types ps Γ in
       Forall (fresh Γ) ps ->
       D (Goal general L f h e1) (Judgment Δ1 g1 t1 T1 true) ->
       in_scope general T1 -> in_scope Γ g1 -> plain_value general t1 true known ->
       bind_let Γ L x (Scheme ps T1 known) Γ2 L2 ->
       D (Goal Γ2 L2 g1 h e2) (Judgment Δ g t T pure) ->
       D (Goal Γ L f h (ELet x e1 e2)) (Judgment Δ g t T false)).

  (** The two halves of the kernel's [joined]: a branch ends with Ω, g, t and T; and those make sense after [outer]. *)
  Definition ends_with Γ L f h e Ω g t T : Prop :=
    exists g' t' T' pure,
      D (Goal Γ L f h e) (Judgment (Ω ++ Γ) g' t' T' pure) /\
        (Ω ++ Γ ⊨ fun ρ => g' ρ = g ρ /\ t' ρ = t ρ /\ T' ρ = T ρ).

  Definition extends outer Ω g t T : Prop :=
    let Δ := Ω ++ outer in Forall (entry_in_scope Δ) Ω /\ in_scope Δ g /\ in_scope Δ t /\ in_scope Δ T.

  Definition field_schemes T (tag count : nat) : list scheme :=
    map (fun i => Scheme [] (fun ρ => nth i (field_types (T ρ) tag) TyUnit) None) (seq 0 count).

  Definition TDes :=
    (forall Γ L f h e a b Δ g0 t0 T0 pure Ω g t T,
       D (Goal Γ L f h e) (Judgment Δ g0 t0 T0 pure) -> (Δ ⊨ fun ρ => T0 ρ = TyBool) ->
       ends_with (Fact (fun ρ => t0 ρ = VBool true) :: Δ) L g0 h a Ω g t T ->
       ends_with (Fact (fun ρ => t0 ρ = VBool false) :: Δ) L g0 h b Ω g t T ->
       extends Δ Ω g t T ->
       D (Goal Γ L f h (EIf e a b)) (Judgment (Ω ++ Δ) g t T false)) /\
    (forall Γ L f h e branches Δ g0 t0 T0 pure Ω g t T,
       D (Goal Γ L f h e) (Judgment Δ g0 t0 T0 pure) -> (Δ ⊨ fun ρ => tags (T0 ρ) = Some (length branches)) ->
       (forall tag xs body, nth_error branches tag = Some (xs, body) ->
          exists Γ' L',
            (Δ ⊨ fun ρ => length (field_types (T0 ρ) tag) = length xs) /\
            bind_all Δ L xs (field_schemes T0 tag (length xs)) Γ' L' /\
            ends_with (Fact (fun ρ => room (T0 ρ) tag) :: Fact (fun ρ => t0 ρ = VData tag (variables xs ρ)) :: Γ')
              L' g0 h body Ω g t T) ->
       extends Δ Ω g t T ->
       D (Goal Γ L f h (EMatch e branches)) (Judgment (Ω ++ Δ) g t T false)).

  Definition TFail := forall Γ L f h message T z,
    may_raise Γ h f -> in_scope Γ T -> fresh Γ z ->
    D (Goal Γ L f h (EFail message)) (Judgment (Fact (fun _ => False) :: declare z T Γ) f (variable z) T false).

  (** ** effects.ts *)

  Definition TEffect := forall Γ L f h op sig es Δ g ts Ts pure contents J,
    EFFECTS op sig -> threaded L h Γ f es Δ g ts Ts pure -> in_scope Δ contents ->
    (Δ ⊨ fun ρ => Ts ρ = operands (sig (contents ρ))) ->
    result_of sig contents h Δ g ts false J ->
    D (Goal Γ L f h (EOperate op es)) J.

  Definition TTry := forall Γ L f h attempt x returned y handler reserve Δ1 g1 t1 T1 pure Γ2 L2 Γ3 L3 Ω g t T,
    in_scope Γ reserve ->
    D (Goal Γ L f (Some reserve) attempt) (Judgment Δ1 g1 t1 T1 pure) ->
    bind Δ1 L x (Scheme [] T1 (Some t1)) Γ2 L2 -> ends_with Γ2 L2 g1 h returned Ω g t T ->
    bind Γ L y (Scheme [] (fun _ => TyExn) None) Γ3 L3 -> ends_with Γ3 L3 reserve h handler Ω g t T ->
    extends Γ Ω g t T ->
    D (Goal Γ L f h (ETry attempt x returned y handler)) (Judgment (Ω ++ Γ) g t T false).

  (** ** draws.ts. A range is where it ends, and its share. *)

  Fixpoint ascend (slope : R) (from : Z) (ranges : list (Z * R)) (last : Z) : Prop :=
    match ranges with
    | [] => from = last
    | (cut, share) :: rest =>
        (from <= cut)%Z /\ (share + slope * IZR from >= 0 /\ share + slope * (IZR cut - 1) >= 0) /\
          ascend slope cut rest last
    end.

  Fixpoint weigh (from : Z) (ranges : list (Z * R)) : R :=
    match ranges with [] => 0 | (cut, share) :: rest => IZR (cut - from) * share + weigh cut rest end.

  Fixpoint share_at (ranges : list (Z * R)) (r : Z) : R :=
    match ranges with [] => 0 | (cut, share) :: rest => if (r <? cut)%Z then share else share_at rest r end.

  Definition TDraw := forall Γ L f h e Δ g t T pure z (ranges : option (term (list (Z * R)))) (slope : term R),
    let k ρ := int_of (t ρ) in
    let drawn ρ := int_of (variable z ρ) in
    D (Goal Γ L f h e) (Judgment Δ g t T pure) -> (Δ ⊨ fun ρ => T ρ = TyInt) ->
    may_raise Δ h g \/ (exists n, (0 < n < 2 ^ 30)%Z /\ (Δ ⊨ fun ρ => k ρ = n)) -> fresh Δ z ->
    match ranges with
    | None => True
    | Some ranges =>
        s = Expected /\ (in_scope Δ ranges /\ in_scope Δ slope) /\
        (Δ ⊨ fun ρ => (k ρ > 0)%Z ->
           ascend (slope ρ) 0 (ranges ρ) (k ρ) /\
           IZR (k ρ) * g ρ >= slope ρ * IZR (k ρ) * (IZR (k ρ) - 1) / 2 + weigh 0 (ranges ρ))
    end ->
    D (Goal Γ L f h (EOperate RandomInt [e]))
      (Judgment (Fact (fun ρ => (0 <= drawn ρ < k ρ)%Z) :: declare z (fun _ => TyInt) Δ)
         (match ranges with
          | None => g
          | Some ranges => fun ρ => share_at (ranges ρ) (drawn ρ) + slope ρ * IZR (drawn ρ)
          end)
         (variable z) (fun _ => TyInt) false).

  (** ** functions.ts *)

  Definition TAbs := forall Γ L f h x body T Γ1 L1 Δ g t B pure z,
    let inner := Fact (fun ρ => requires (T ρ) (variable x ρ)) :: Γ1 in
    let p ρ := need (T ρ) (variable x ρ) in
    in_scope Γ T -> (Γ ⊨ fun ρ => is_arrow s (T ρ)) ->
    bind Γ L x (Scheme [] (fun ρ => argument (T ρ)) None) Γ1 L1 ->
    (inner ⊨ fun ρ => affords s (p ρ) 0) ->
    D (Goal inner L1 p None body) (Judgment Δ g t B pure) ->
    (Δ ⊨ fun ρ => B ρ = result_type (T ρ) (variable x ρ) /\ g ρ = left_over (T ρ) (variable x ρ) (t ρ) /\
                  ensures (T ρ) (variable x ρ) (t ρ)) ->
    fresh Γ z -> at_zero Γ f ->
    D (Goal Γ L f h (EFun x body)) (Judgment (declare z T Γ) zero (variable z) T true).

  Definition TApp := forall Γ L f h e1 e2 Δ1 g1 t1 T pure1 Δ g t A pure2 z,
    let p ρ := need (T ρ) (t ρ) in
    let B ρ := result_type (T ρ) (t ρ) in
    D (Goal Γ L f h e1) (Judgment Δ1 g1 t1 T pure1) -> (Δ1 ⊨ fun ρ => is_arrow s (T ρ)) ->
    D (Goal Δ1 L g1 h e2) (Judgment Δ g t A pure2) -> (Δ ⊨ fun ρ => A ρ = argument (T ρ)) ->
    (Δ ⊨ fun ρ => requires (T ρ) (t ρ)) ->
    (Δ ⊨ fun ρ => p ρ = 0 \/ affords s (g ρ) (p ρ)) ->
    (h <> None -> s <> Exact /\ (s = Lower -> lower_bounds_refund = false)) ->
    may_raise Δ h (fun ρ => if bounds_below s then g ρ else g ρ - p ρ) ->
    fresh Δ z ->
    D (Goal Γ L f h (EApply e1 e2))
      (Judgment (Fact (fun ρ => ensures (T ρ) (t ρ) (variable z ρ)) :: declare z B Δ)
         (fun ρ => g ρ - p ρ + left_over (T ρ) (t ρ) (variable z ρ)) (variable z) B false).

  (** All of TFix but for the body. *)
  Definition recursive_group Γ L (group : list (name * (name * expr))) (schemes : list scheme) Γ' L' : Prop :=
    bind_all Γ L (map fst group) schemes Γ' L' /\
    Forall2 (fun '(_, (x, body)) '(Scheme ps T known) =>
      known = None /\ Forall (fresh Γ') ps /\ in_scope (declare_types ps Γ) T /\ (forall ρ, is_function (T ρ)) /\
      exists Δ g t U pure,
        D (Goal (declare_types ps Γ') L' zero None (EFun x body)) (Judgment Δ g t U pure) /\ (Δ ⊨ fun ρ => U ρ = T ρ))
      group schemes.

  Definition TFix := forall Γ L f h group body schemes Γ' L' Δ g t T pure,
    recursive_group Γ L group schemes Γ' L' ->
    D (Goal Γ' L' f h body) (Judgment Δ g t T pure) ->
    D (Goal Γ L f h (EFix group body)) (Judgment Δ g t T false).

  Definition TPabs := forall Γ L f h x body T i Δ g t U pure z,
    in_scope Γ T -> (Γ ⊨ fun ρ => is_forall (T ρ)) -> fresh Γ i ->
    D (Goal (Fact (fun ρ => fact_of_ghost (T ρ) (ghost_variable i ρ)) :: Declared i (fun ρ => sort_of_ghost (T ρ)) :: Γ)
         L f h (EFun x body)) (Judgment Δ g t U pure) ->
    (Δ ⊨ fun ρ => U ρ = under_ghost (T ρ) (ghost_variable i ρ)) ->
    fresh Γ z -> at_zero Γ f ->
    D (Goal Γ L f h (EFun x body)) (Judgment (declare z T Γ) zero (variable z) T true).

  Definition TPapp := forall G Δ g t T pure (a : term ghost),
    D G (Judgment Δ g t T pure) -> in_scope Δ a ->
    (Δ ⊨ fun ρ => is_forall (T ρ) /\ of_ghost_sort (sort_of_ghost (T ρ)) (a ρ) /\ fact_of_ghost (T ρ) (a ρ)) ->
    D G (Judgment Δ g t (fun ρ => under_ghost (T ρ) (a ρ)) pure).

  (** ** structural.ts *)

  Definition TRelax := forall Γ L f h e (aside : term R) Δ g t T pure,
    let less f ρ := f ρ - aside ρ in
    in_scope Γ aside ->
    D (Goal Γ L (less f) (option_map less h) e) (Judgment Δ g t T pure) ->
    (pure = false -> Γ ⊨ fun ρ => affords s (aside ρ) 0) ->
    D (Goal Γ L f h e) (Judgment Δ (fun ρ => g ρ + aside ρ) t T pure).

  Definition TDrop := forall G Δ g t T pure g',
    D G (Judgment Δ g t T pure) -> in_scope Δ g' -> (Δ ⊨ fun ρ => leaves s (g ρ) (g' ρ)) ->
    D G (Judgment Δ g' t T pure).

  Definition TRename := forall G Δ g t T pure y,
    D G (Judgment Δ g t T pure) -> fresh Δ y ->
    D G (Judgment (Fact (fun ρ => variable y ρ = t ρ) :: declare y T Δ) g (variable y) T pure).

  (** Ω has the new variables and facts. Its variables have the given [values], which are of their sorts. *)
  Definition TImply := forall G Δ g t T pure Ω (values : term (list ghost)),
    D G (Judgment Δ g t T pure) -> Forall (fresh Δ) (names Ω) -> Forall (entry_in_scope (Ω ++ Δ)) Ω ->
    (Δ ⊨ fun ρ => satisfies (assign_all (combine (names Ω) (map Logical (values ρ))) ρ) Ω) ->
    D G (Judgment (Ω ++ Δ) g t T pure).

  Definition TAssert := forall Γ L f h e φ J,
    in_scope Γ φ -> (Γ ⊨ φ) -> D (Goal (Fact φ :: Γ) L f h e) J -> D (Goal Γ L f h e) J.

  Definition TErase := forall Γ L f h e Δ g t T pure Ω,
    D (Goal Γ L f h e) (Judgment Δ g t T pure) -> incl Ω Δ -> extends Γ Ω g t T ->
    D (Goal Γ L f h e) (Judgment (Ω ++ Γ) g t T pure).

  Definition TSub := forall G Δ g t T pure U,
    D G (Judgment Δ g t T pure) -> in_scope Δ U -> (Δ ⊨ fun ρ => T ρ <: U ρ) ->
    D G (Judgment Δ g t U pure).

  (** ** derive.ts *)

  Record RULES : Prop := {
    by_TVar : TVar; by_TInt : TInt; by_TPair : TPair; by_TCons : TCons; by_TOp : TOp; by_TLength : TLength;
    by_TProj : TProj; by_TTickp : TTickp; by_TTickn : TTickn; by_TLet : TLet; by_TDes : TDes; by_TFail : TFail;
    by_TEffect : TEffect; by_TDraw : TDraw; by_TTry : TTry; by_TAbs : TAbs; by_TApp : TApp; by_TFix : TFix;
    by_TPabs : TPabs; by_TPapp : TPapp; by_TRelax : TRelax; by_TDrop : TDrop; by_TRename : TRename;
    by_TImply : TImply; by_TAssert : TAssert; by_TErase : TErase; by_TSub : TSub
  }.
End Rules.

Definition derived {theory : Theory} (s : sense) (G : goal) (J : judgment) : Prop := forall D, RULES s D -> D G J.
