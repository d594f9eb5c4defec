(** * Terms, contexts and judgments, as in [src/kernel/terms/context.ts] and [src/kernel/rules/judgment.ts]

    A term is taken by its meaning: a function of the values of the variables. So is a type that mentions variables. *)

From Amor Require Export Types.

Inductive meaning := Logical (i : ghost) | Typed (T : ty).
Definition assignment := name -> meaning.
Notation term A := (assignment -> A).

Definition ghost_variable (x : name) : term ghost := fun ρ => match ρ x with Logical i => i | _ => GReal 0 end.
Definition variable (x : name) : term value := fun ρ => match ρ x with Logical (GValue v) => v | _ => VUnit end.
Definition type_variable (a : name) : term ty := fun ρ => match ρ a with Typed T => T | _ => TyUnit end.
Definition variables (xs : list name) : term (list value) := fun ρ => map (fun x => variable x ρ) xs.
Definition zero : term R := fun _ => 0.

Definition assign (x : name) (m : meaning) (ρ : assignment) : assignment := fun y => if String.eqb y x then m else ρ y.

Definition assign_all (bindings : list (name * meaning)) (ρ : assignment) : assignment :=
  fold_right (fun binding => assign (fst binding) (snd binding)) ρ bindings.

Fixpoint with_types (parameters : list name) (types : list ty) (ρ : assignment) : assignment :=
  match parameters with [] => ρ | a :: rest => assign a (Typed (hd TyUnit types)) (with_types rest (tl types) ρ) end.

Inductive entry := Declared (x : name) (S : term ghost_sort) | TypeParameter (a : name) | Fact (φ : term Prop).

(** The newest entry comes first, so the kernel's Γ,Ω is [Ω ++ Γ]. *)
Definition context := list entry.

Definition declare (x : name) (T : term ty) (Γ : context) := Declared x (fun ρ => Values (erase (T ρ))) :: Γ.
Definition declare_types (parameters : list name) (Γ : context) := map TypeParameter parameters ++ Γ.

Definition names (Γ : context) : list name :=
  flat_map (fun e => match e with Declared x _ | TypeParameter x => [x] | Fact _ => [] end) Γ.

Definition fresh (Γ : context) (x : name) : Prop := ~ In x (names Γ).
Definition agree (Γ : context) (ρ ρ' : assignment) : Prop := forall x, In x (names Γ) -> ρ x = ρ' x.

(** [t] depends on nothing that Γ does not declare. *)
Definition in_scope {A} (Γ : context) (t : term A) : Prop := forall ρ ρ', agree Γ ρ ρ' -> t ρ = t ρ'.

Definition entry_in_scope (Γ : context) (e : entry) : Prop :=
  match e with Declared _ S' => in_scope Γ S' | TypeParameter _ => True | Fact φ => in_scope Γ φ end.

(** A signature of a program variable. [known_as] stands for its value, if a term can. *)
Record scheme := Scheme { parameters : list name; scheme_type : term ty; known_as : option (term value) }.
Definition locals := list (name * list scheme).

Inductive goal := Goal (Γ : context) (L : locals) (input : term R) (reserve : option (term R)) (e : expr).

(** Its context is Γ followed by Ω. *)
Inductive judgment := Judgment (Δ : context) (output : term R) (subject : term value) (T : term ty) (is_value : bool).

Section Meaning.
  Context {theory : Theory}.

  Definition holds (ρ : assignment) (e : entry) : Prop :=
    match e with
    | Declared x S' => of_ghost_sort (S' ρ) (ghost_variable x ρ)
    | TypeParameter a => is_inhabited (type_variable a ρ)
    | Fact φ => φ ρ
    end.

  Definition satisfies (ρ : assignment) (Γ : context) : Prop := Forall (holds ρ) Γ.

  (** A side condition. *)
  Definition entails (Γ : context) (φ : term Prop) : Prop := forall ρ, satisfies ρ Γ -> φ ρ.
End Meaning.

Notation "Γ ⊨ φ" := (entails Γ φ) (at level 80, φ at level 200).

(** The kernel's [bind]: [x] becomes a program variable. Unless it is generalised, Γ declares it too. *)
Inductive bind (Γ : context) (L : locals) (x : name) : scheme -> context -> locals -> Prop :=
| bind_plain T known :
    fresh Γ x ->
    bind Γ L x (Scheme [] T known)
      (match known with Some t => Fact (fun ρ => variable x ρ = t ρ) :: declare x T Γ | None => declare x T Γ end)
      ((x, [Scheme [] T (Some (variable x))]) :: L)
| bind_general a rest T known : bind Γ L x (Scheme (a :: rest) T known) Γ ((x, [Scheme (a :: rest) T known]) :: L).

Inductive bind_all : context -> locals -> list name -> list scheme -> context -> locals -> Prop :=
| bind_none Γ L : bind_all Γ L [] [] Γ L
| bind_next Γ L x xs first rest Γ1 L1 Γ2 L2 :
    bind Γ L x first Γ1 L1 -> bind_all Γ1 L1 xs rest Γ2 L2 -> bind_all Γ L (x :: xs) (first :: rest) Γ2 L2.

(** The subject is the term that is known, or else a fresh variable: the kernel's [named]. *)
Inductive subject_is (T : term ty) (Γ : context) : option (term value) -> context -> term value -> Prop :=
| subject_known t : subject_is T Γ (Some t) Γ t
| subject_named z : fresh Γ z -> subject_is T Γ None (declare z T Γ) (variable z).

(** The values of the variables once [bind] has given [x] the value [v]. *)
Definition after_bind (x : name) (sc : scheme) (v : value) (ρ : assignment) : assignment :=
  match parameters sc with [] => assign x (Logical (GValue v)) ρ | _ => ρ end.

Fixpoint after_bind_all (xs : list name) (schemes : list scheme) (vs : list value) (ρ : assignment) : assignment :=
  match xs, schemes, vs with
  | x :: xs, sc :: schemes, v :: vs => after_bind_all xs schemes vs (after_bind x sc v ρ)
  | _, _, _ => ρ
  end.
