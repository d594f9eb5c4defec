(** * Top-level definitions, as in [src/kernel/replay.ts], and what the theorem is about *)

From Amor Require Export Rules.

Definition is_effect (op : operator) : bool :=
  match op with
  | Plus | Minus | Times | Quot | Rem | Min | Max | Abs | Negate | Not | Compare _
  | StringLength | StringGet | Concatenate | Library _ _ | RandomInt => false
  | _ => true
  end.

(** Whether [e] has an operator of TEffect, or one of the [stateful] names. *)
Fixpoint is_stateful (stateful : list name) (e : expr) : bool :=
  match e with
  | EVar x => existsb (String.eqb x) stateful
  | ELiteral _ | EFail _ => false
  | ETuple parts | EConstruct _ parts => existsb (is_stateful stateful) parts
  | EOperate op parts => is_effect op || existsb (is_stateful stateful) parts
  | EProject _ e | ETick _ e | EFun _ e => is_stateful stateful e
  | ELet _ a b | EApply a b => is_stateful stateful a || is_stateful stateful b
  | EIf a b c | ETry a _ b _ c => is_stateful stateful a || is_stateful stateful b || is_stateful stateful c
  | EFix group e => existsb (fun member => is_stateful stateful (snd (snd member))) group || is_stateful stateful e
  | EMatch e branches => is_stateful stateful e || existsb (fun branch => is_stateful stateful (snd branch)) branches
  end.

Definition now_stateful (xs : list name) (e : expr) (stateful : list name) : list name :=
  if is_stateful stateful e then xs ++ stateful else stateful.

(** Each of the names gets one more signature. *)
Fixpoint restated (others : list (name * scheme)) (L : locals) : locals :=
  match others with
  | [] => L
  | (x, sc) :: rest =>
      let L := restated rest L in
      (x, sc :: match find x L with Some known => known | None => [] end) :: L
  end.

Section Programs.
  Context {platform : Platform} {theory : Theory}.

  (** The kernel's [checkDefinition], of a first declaration or of one that [restates] it, in any sense. *)
  Definition definition_checked Γ L stateful (body : expr) (restates : bool) (sc : scheme) : Prop :=
    let general := declare_types (parameters sc) Γ in
    exists s cost Δ g t T pure,
      Forall (fresh Γ) (parameters sc) /\ in_scope general (scheme_type sc) /\ in_scope general cost /\
      derived s (Goal general L cost None body) (Judgment Δ g t T pure) /\ (Δ ⊨ fun ρ => T ρ = scheme_type sc ρ) /\
      plain_value general t pure (known_as sc) /\
      (restates = true \/ parameters sc <> [] -> pure = true \/ is_stateful stateful body = false).

  (** A value with no function and no cell in it. *)
  Inductive is_data : ty -> value -> Prop :=
  | data_base l : is_data (TyBase (base_of l)) (VLiteral l)
  | data_tuple Ts vs : Forall2 is_data Ts vs -> is_data (TyProduct Ts) (VTuple vs)
  | data_constructed T n tag vs :
      tags T = Some n -> (tag < n)%nat -> room T tag -> Forall2 is_data (field_types T tag) vs ->
        is_data T (VData tag vs).

  (** The kernel has accepted some declarations, and has the scopes Γ and L. They have run, and given the names the
      values ρ and [env]. All signatures of a definition are taken together, since they are derived in the same
      scopes. *)
  Inductive reached : context -> locals -> list name -> assignment -> environment -> store -> nat -> Prop :=
  | reached_start ρ fuel : reached [] [] [] ρ [] initial_store fuel
    (** Not in the kernel: any data, so that a theorem can speak of all inputs. *)
  | reached_input Γ L stateful ρ env σ fuel x T v Γ' L' :
      reached Γ L stateful ρ env σ fuel ->
      in_scope Γ T -> is_data (T ρ) v -> bind Γ L x (Scheme [] T None) Γ' L' ->
      reached Γ' L' stateful (assign x (Logical (GValue v)) ρ) ((x, v) :: env) σ fuel
  | reached_definition Γ L stateful ρ env σ fuel x body sc others Γ' L' ticks v σ' fuel' :
      reached Γ L stateful ρ env σ fuel ->
      definition_checked Γ L stateful body false sc -> Forall (definition_checked Γ L stateful body true) others ->
      bind Γ L x sc Γ' L' ->
      path (run fuel (eval env body σ)) ticks (Finished (Returned v) σ' fuel') ->
      reached Γ' (restated (map (pair x) others) L') (now_stateful [x] body stateful)
        (after_bind x sc v ρ) ((x, v) :: env) σ' fuel'
  | reached_group Γ L stateful ρ env σ fuel group s schemes others Γ' L' :
      let xs := map fst group in
      reached Γ L stateful ρ env σ fuel -> NoDup xs ->
      recursive_group (derived s) Γ L group schemes Γ' L' ->
      Forall (fun schemes => exists s Γ' L', recursive_group (derived s) Γ L group schemes Γ' L') others ->
      reached Γ' (restated (flat_map (combine xs) others) L') (now_stateful xs (EFix group (ETuple [])) stateful)
        (after_bind_all xs schemes (members env group) ρ) (with_group group env) σ fuel
    (** One function of the last group is restated alone. *)
  | reached_member Γ L stateful ρ env σ fuel group f x body sc :
      reached Γ L stateful ρ (with_group group env) σ fuel ->
      find f (with_group group env) = Some (VRecursive env group x body) ->
      (forall ρ, is_function (scheme_type sc ρ)) /\ known_as sc = None ->
      definition_checked Γ L stateful (EFun x body) true sc ->
      reached Γ (restated [(f, sc)] L) stateful ρ (with_group group env) σ fuel.

  (** After such declarations, the rules derive a judgment of [e], perhaps with type variables. When [e] returns, some
      values of the variables of Ω make its facts true and the subject the result. *)
  Inductive proved (env : environment) (σ : store) (fuel : nat) (s : sense) (e : expr) :
    R -> (value -> R -> Prop) -> Prop :=
  | proved_by Γ L stateful ρ ps Ts f Δ g t T pure :
      let general := declare_types ps Γ in
      reached Γ L stateful ρ env σ fuel -> Forall (fresh Γ) ps -> Forall is_inhabited Ts -> in_scope general f ->
      derived s (Goal general L f None e) (Judgment Δ g t T pure) ->
      proved env σ fuel s e (f (with_types ps Ts ρ))
        (fun v leftover => exists ρ',
           agree general (with_types ps Ts ρ) ρ' /\ satisfies ρ' Δ /\ t ρ' = v /\ of_sort (erase (T ρ')) v /\
             g ρ' = leftover).
End Programs.
