(** * When a value has a type: a step-indexed logical relation

    A [world] has the fuel that is left, and the type and size of each cell. A function has an arrow type if it keeps
    to it in each later world with less fuel. So the relation is well founded, even though a datatype or a cell can
    hold functions of itself. *)

From Coq Require Export Relations.
From Amor Require Export Budgets.

Record world := World { fuel : nat; cells : list (ty * nat) }.

Definition later (w w' : world) : Prop := (fuel w' <= fuel w)%nat /\ exists more, cells w' = cells w ++ more.
Infix "⊑" := later (at level 70).

Lemma later_refl w : w ⊑ w.
Proof. split; [easy | exists []; now rewrite app_nil_r]. Qed.

Lemma later_trans w1 w2 w3 : w1 ⊑ w2 -> w2 ⊑ w3 -> w1 ⊑ w3.
Proof. intros [? [a Ha]] [? [b Hb]]; split; [lia | exists (a ++ b); now rewrite Hb, Ha, app_assoc]. Qed.

Lemma later_cell w w' address c :
  w ⊑ w' -> nth_error (cells w) address = Some c -> nth_error (cells w') address = Some c.
Proof. intros [_ [more ->]] H; rewrite nth_error_app1; [easy | apply nth_error_Some; congruence]. Qed.

Definition predefined_cells := [(TyUnit, O); (TyText, O); (TyText, O)].

Lemma Forall2_impl {A B} (P Q : A -> B -> Prop) xs ys :
  Forall2 P xs ys -> (forall x y, P x y -> Q x y) -> Forall2 Q xs ys.
Proof. induction 1; auto. Qed.

Lemma Forall2_length {A B} (P : A -> B -> Prop) xs ys : Forall2 P xs ys -> length xs = length ys.
Proof. induction 1; cbn; auto. Qed.

Lemma Forall2_map {A B C} (P : B -> C -> Prop) (f : A -> B) xs ys :
  Forall2 P (map f xs) ys <-> Forall2 (fun x => P (f x)) xs ys.
Proof. revert ys; induction xs; split; inversion 1; constructor; firstorder. Qed.

Lemma Forall2_nth {A B} (P : A -> B -> Prop) xs ys a b i :
  Forall2 P xs ys -> (i < length xs)%nat -> P (nth i xs a) (nth i ys b).
Proof. intros H; revert i; induction H; intros [] ?; cbn in *; auto with arith; lia. Qed.

Lemma Forall_nth_or {A} (P : A -> Prop) xs a : (forall i, P (nth i xs a)) -> Forall P xs.
Proof. intros H; apply Forall_forall; intros x (i & _ & <-)%(In_nth _ _ a); apply H. Qed.

(** Induction on fields, through the lists in them. *)
Lemma field_induction (P : field -> Prop) :
  (forall F, match F with
             | FProduct parts | FData _ parts _ => Forall P parts
             | FCell _ F | FForall _ _ F => P F
             | FArrow A _ _ B _ _ => P A /\ P B
             | _ => True
             end -> P F) ->
  forall F, P F.
Proof.
  intros H; fix IH 1; intros F; apply H; destruct F as [| | | parts | ? parts | | |]; try exact I; try split;
    try apply IH.
  all: induction parts; constructor; [apply IH | assumption].
Qed.

Section Values.
  Context {platform : Platform} {theory : Theory}.

  Definition convertible (T U : ty) : Prop := clos_refl_trans _ subtype T U /\ clos_refl_trans _ subtype U T.

  (** [behaves T f] says how a call of [f] goes. *)
  Inductive shaped (W : list (ty * nat)) (behaves : ty -> value -> Prop) : ty -> value -> Prop :=
  | shaped_base l b : base_of l = b -> shaped W behaves (TyBase b) (VLiteral l)
  | shaped_exn tag T size v :
      nth_error W tag = Some (T, size) -> shaped W behaves T v -> shaped W behaves TyExn (VException tag v)
  | shaped_product Ts vs : Forall2 (shaped W behaves) Ts vs -> shaped W behaves (TyProduct Ts) (VTuple vs)
  | shaped_data s d Ts c tag vs :
      (tag < length (constructors d))%nat -> room (TyData s d Ts c) tag ->
      Forall2 (shaped W behaves) (field_types (TyData s d Ts c) tag) vs ->
        shaped W behaves (TyData s d Ts c) (VData tag vs)
  | shaped_cell kind T U address size :
      nth_error W address = Some (U, size) -> convertible T U -> (kind = Reference -> size = 1%nat) ->
      shaped W behaves (TyCell kind T) (VCell address size)
  | shaped_arrow s A φ p B ψ q f :
      is_closure f -> behaves (TyArrow s A φ p B ψ q) f -> shaped W behaves (TyArrow s A φ p B ψ q) f
  | shaped_forall S (φ : ghost -> Prop) T f :
      is_closure f -> (forall i, of_ghost_sort S i -> φ i -> shaped W behaves (T i) f) ->
        shaped W behaves (TyForall S φ T) f.

  (** Induction on that, through the lists in it. *)
  Lemma shaped_induction W behaves (P : ty -> value -> Prop) :
    (forall T v, shaped W behaves T v ->
       match T, v with
       | TyExn, VException tag v => forall U size, nth_error W tag = Some (U, size) -> P U v
       | TyProduct Ts, VTuple vs => Forall2 P Ts vs
       | TyData _ _ _ _, VData tag vs => Forall2 P (field_types T tag) vs
       | TyForall S' φ T, _ => forall i, of_ghost_sort S' i -> φ i -> P (T i) v
       | _, _ => True
       end -> P T v) ->
    forall T v, shaped W behaves T v -> P T v.
  Proof.
    intros HP; fix IH 3; intros T v H; apply (HP T v H).
    destruct H as [| ? T ? ? Htag H | ? ? H | ? ? ? ? ? ? _ _ H | | | ? ? ? ? _ H]; try exact I.
    - intros U ? HU; replace U with T by congruence; apply IH, H.
    - induction H; constructor; [apply IH |]; assumption.
    - induction H; constructor; [apply IH |]; assumption.
    - intros i Hi Hφ; apply IH, H; assumption.
  Qed.

  Definition typing := world -> ty -> value -> Prop.
  Definition postcondition := world -> R -> value -> Prop.

  Definition stores (has : typing) (w : world) (σ : store) : Prop :=
    (exists more, cells w = predefined_cells ++ more) /\
    Forall2 (fun cell contents => length contents = snd cell /\ Forall (has w (fst cell)) contents) (cells w) σ.

  Definition outcome (Q X : postcondition) (w : world) (b : R) (r : result) : Prop :=
    match r with Returned v => Q w b v | Raised x => X w b x | Halted => True | Stuck => False end.

  (** From any store of the world [w], with [b] in hand, [m] is safe. It returns with [Q], or raises with [X]. *)
  Definition runs_with (has : typing) (s : sense) (w : world) (b : R) (m : code) (Q X : postcondition) : Prop :=
    forall σ, stores has w σ -> affords s b 0 ->
      safe s b (run (fuel w) (m σ)) (fun r σ' k b' =>
        exists w', fuel w' = k /\ w ⊑ w' /\ stores has w' σ' /\ outcome Q X w' b' r).

  Definition keeps_to (has : typing) (w : world) (T : ty) (f : value) : Prop :=
    forall s x b, is_arrow s T -> has w (argument T) x -> requires T x -> affords s b (need T x) ->
      runs_with has s w b (enter f x)
        (fun w' b' y => has w' (result_type T x) y /\ ensures T x y /\ leaves s b' (b - need T x + left_over T x y))
        (fun w' b' e => has w' TyExn e /\ affords s b' (b - need T x)).

  (** [j - (j - i)] is [min i j], written so that Coq sees that it is less than [k]. *)
  Fixpoint behaves_within (k : nat) (W : list (ty * nat)) (T : ty) (f : value) : Prop :=
    match k with
    | O => True
    | S j =>
        forall w, World j W ⊑ w ->
          keeps_to (fun w => shaped (cells w) (behaves_within (j - (j - fuel w)) (cells w))) w T f
    end.

  Definition has : typing := fun w => shaped (cells w) (behaves_within (fuel w) (cells w)).

  Lemma keeps_to_same (has1 has2 : typing) w T f :
    (forall w', (fuel w' <= fuel w)%nat -> has1 w' = has2 w') -> keeps_to has1 w T f -> keeps_to has2 w T f.
  Proof.
    intros Hsame H s x b Hs Hx Hφ Hb σ Hσ Hsolvent; unfold stores in Hσ; rewrite <- Hsame in Hx, Hσ by easy.
    eapply safe_weaken; [now apply H |]; intros r σ' k b' _ (w' & ? & Hw & ? & ?); exists w'.
    unfold stores, outcome; rewrite <- Hsame by apply Hw; auto.
  Qed.

  Lemma behaves_unfold w T f :
    behaves_within (fuel w) (cells w) T f <-> forall w', w ⊑ w' -> (fuel w' < fuel w)%nat -> keeps_to has w' T f.
  Proof.
    destruct w as [[| j] W]; cbn [fuel cells behaves_within]; [split; [lia | easy] |].
    split; intros H w' [Hfuel HW]; cbn in Hfuel; [intros Hless |].
    all: eapply keeps_to_same; [| apply H; try split; cbn; auto; lia].
    all: intros w'' ?; unfold has; do 2 f_equal; lia.
  Qed.

  Lemma has_later w w' T v : has w T v -> w ⊑ w' -> has w' T v.
  Proof.
    intros H Hw; revert T v H; apply shaped_induction; intros T v [] IH;
      try (econstructor; eauto using later_cell; fail).
    - econstructor; [eauto using later_cell | eapply IH; eassumption].
    - constructor; [easy |]; rewrite behaves_unfold in *; intros w'' ? ?.
      apply H0; [eauto using later_trans | destruct Hw; lia].
  Qed.

  Lemma erase_charged s Ts F : forall c bound, erase (charged s Ts c bound F) = field_sort (map erase Ts) F.
  Proof.
    induction F as [[] IH] using field_induction; intros; cbn; try easy.
    1: now rewrite <- (map_nth erase).
    2: destruct holds_functions; cbn.
    all: f_equal; rewrite map_map; apply map_ext_Forall; revert IH; apply Forall_impl; auto.
  Qed.

  Lemma has_sort w : forall T v, has w T v -> of_sort (erase T) v.
  Proof.
    apply shaped_induction; intros T v [] IH; subst; constructor; auto; apply Forall2_map; auto.
    cbn in IH; rewrite Forall2_map in IH; eapply Forall2_impl; [exact IH |]; cbn; intros F x; now rewrite erase_charged.
  Qed.

  Lemma has_literal w l : has w (TyBase (base_of l)) (VLiteral l).
  Proof. now constructor. Qed.

  Lemma has_unit w : has w TyUnit VUnit.
  Proof. repeat constructor. Qed.

  Lemma has_arrow_intro w s T f :
    is_arrow s T -> is_closure f -> (forall w', w ⊑ w' -> (fuel w' < fuel w)%nat -> keeps_to has w' T f) -> has w T f.
  Proof. destruct T; try easy; intros; constructor; [easy | now apply behaves_unfold]. Qed.

  Lemma has_arrow_elim w w' s T f :
    is_arrow s T -> has w T f -> w ⊑ w' -> (fuel w' < fuel w)%nat -> keeps_to has w' T f.
  Proof. intros Hs H; destruct H; try easy; now apply behaves_unfold. Qed.

  Lemma stores_later w w' σ : stores has w σ -> cells w' = cells w -> (fuel w' <= fuel w)%nat -> stores has w' σ.
  Proof.
    intros [Hstart H] Hcells Hfuel; unfold stores; rewrite Hcells; split; [easy |].
    eapply Forall2_impl; [exact H |]; intros c vs [? Hvs]; split; [easy |]; revert Hvs; apply Forall_impl.
    intros v Hv; apply (has_later w); [easy |]; split; [easy | exists []; now rewrite app_nil_r].
  Qed.

  (** Only a new cell changes the types of a world. *)
  Lemma same_cells w w' σ σ' :
    stores has w σ -> stores has w' σ' -> w ⊑ w' -> length σ' = length σ -> cells w' = cells w.
  Proof.
    intros [_ H%Forall2_length] [_ H'%Forall2_length] [_ [more Hmore]] Hlength; rewrite Hmore, ?app_length in *.
    destruct more; [apply app_nil_r | cbn in *; lia].
  Qed.
End Values.

Notation wp := (runs_with has).
