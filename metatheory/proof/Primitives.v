(** * Each operator does what its table says *)

From Amor Require Export Operators Subtyping.

Section Primitives.
  Context {platform : Platform} {theory : Theory} (checked : datatypes_checked) (s : sense).

  Definition performs (op : operator) (sig : ty -> signature) (any : ty) (w : world) (vs : list value) : Prop :=
    let facts := sig TyUnit in
    forall b, wp s w b (operate op vs)
      (fun w' b' v => b' = b /\ has w' (gives (sig any)) v /\ on_return facts vs /\ describes facts v vs /\
                      match as_term facts with Some f => f vs = v | None => True end)
      (fun w' b' x => b' = b /\ is_total facts = false /\ has w' TyExn x).

  Lemma has_predefined w σ x : stores has w σ -> has w TyExn (exception x).
  Proof. intros [[more H] _]; destruct x; (econstructor; [now rewrite H | now repeat constructor]). Qed.

  Lemma wp_predefined w b x (Q X : postcondition) :
    (has w TyExn (exception x) -> X w b (exception x)) -> wp s w b (throw (exception x)) Q X.
  Proof. intros H; apply wp_knowing; intros σ ? _; apply wp_throw; eauto using has_predefined. Qed.

  Lemma wp_consult w b question vs wanted (Q X : postcondition) :
    (forall l, wanted = Some (base_of l) -> Q w b (VLiteral l)) -> (forall x, has w TyExn x -> X w b x) ->
    wp s w b (consult question vs wanted) Q X.
  Proof.
    intros HQ HX; apply wp_look; intros σ _ _; unfold consult.
    destruct ask as [l | |], wanted as [k |]; try destruct (base_beq (base_of l) k) eqn:Hk;
      (eexists; split; [reflexivity |]).
    all: try (now apply wp_end); try (apply wp_predefined, HX).
    apply wp_give, HQ; now rewrite (internal_base_dec_bl _ _ Hk).
  Qed.

  Lemma wp_at_index w b is_checked i size k (Q X : postcondition) :
    ((0 <= i < Z.of_nat size)%Z -> wp s w b (k (Z.to_nat i)) Q X) -> (forall x, has w TyExn x -> X w b x) ->
    wp s w b (at_index is_checked i size k) Q X.
  Proof.
    intros Hk HX; unfold at_index; destruct andb eqn:Hi; [apply andb_prop in Hi; apply Hk; lia |].
    destruct is_checked; [apply wp_predefined, HX | now apply wp_end].
  Qed.

  (** ** Operators on plain values *)

  Lemma literal_of_sort b v : of_sort (SBase b) v -> exists l, v = VLiteral l /\ base_of l = b.
  Proof. inversion 1; eauto. Qed.

  Lemma compare_cases c vs :
    (exists b, operate (Compare c) vs = give (VBool b)) \/
    operate (Compare c) vs = consult (inl (Compare c)) vs (Some Bool).
  Proof. cbn; repeat match goal with |- context [match ?x with _ => _ end] => destruct x; eauto end. Qed.

  Lemma length_append a b : String.length (a ++ b) = (String.length a + String.length b)%nat.
  Proof. induction a; cbn; auto. Qed.

  Ltac literals :=
    repeat match goal with
           | H : has _ (TyBase _) _ |- _ => apply has_sort in H; cbn in H
           | H : of_sort (SBase _) _ |- _ => apply literal_of_sort in H as ([] & -> & [=])
           end.

  Lemma Forall2_nil_l {A B} (P : A -> B -> Prop) ys : Forall2 P [] ys -> ys = [].
  Proof. now inversion 1. Qed.

  Ltac take_apart :=
    repeat match goal with
           | H : Forall2 _ [] _ |- _ => apply Forall2_nil_l in H as ->
           | H : Forall2 _ (_ :: _) ?vs |- _ => destruct vs; inversion_clear H
           end;
    literals.

  Lemma pure_operator_sound op sig any w vs :
    OPERATORS op sig \/ LENGTH_OPERATORS op sig -> Forall2 of_sort (map erase (operands (sig any))) vs ->
      performs op sig any w vs.
  Proof.
    intros [[] | []] Hvs amount; cbn in Hvs.
    13: destruct (compare_cases c vs) as [[? ->] | ->].
    all: take_apart; cbn -[Z.of_nat]; unfold no_fact, nothing_said, is_inside; cbn -[Z.of_nat].
    all: try match goal with |- runs_with _ _ _ _ (if (?n =? 0)%Z then _ else _) _ _ => destruct (Z.eqb_spec n 0) end.
    all: try (apply (wp_predefined _ _ ByZero); now auto).
    all: try (apply wp_consult; [intros l [= ?]; repeat split; now constructor | now auto]).
    all: try (apply wp_at_index; [intros ? | now auto]).
    all: apply wp_give; repeat split; try (now constructor); try lia.
    cbn; rewrite length_append; lia.
  Qed.

  Lemma instant_consult question vs wanted : instant (consult question vs wanted).
  Proof. intros σ; unfold consult; destruct ask, wanted; try destruct (base_beq _ _); eexists; reflexivity. Qed.

  Lemma pure_operator_instant op sig vs : OPERATORS op sig \/ LENGTH_OPERATORS op sig -> instant (operate op vs).
  Proof.
    intros [[] | []]; cbn; unfold at_index.
    all: repeat match goal with |- instant (match ?x with _ => _ end) => destruct x end.
    all: first [apply instant_end | apply instant_consult].
  Qed.

  (** ** Cells *)

  Lemma wp_allocate w b kind T vs (Q X : postcondition) :
    Forall (has w T) vs -> (kind = Reference -> length vs = 1%nat) ->
    (forall w' address, has w' (TyCell kind T) (VCell address (length vs)) -> Q w' b (VCell address (length vs))) ->
    wp s w b (allocate vs) Q X.
  Proof.
    intros Hvs Hkind HQ σ [[more Hmore] Hσ] Hb; rewrite run_unfold; split; [easy |].
    set (w' := World (fuel w) (cells w ++ [(T, length vs)])).
    assert (Hw : w ⊑ w') by (split; cbn; eauto).
    assert (Hlater : forall U, forall contents, Forall (has w U) contents -> Forall (has w' U) contents)
      by (intros U; apply Forall_impl; eauto using has_later).
    exists w'; split; [easy |]; split; [easy |]; split; [split |].
    - eexists; cbn [w' cells]; now rewrite Hmore, <- app_assoc.
    - apply Forall2_app; [eapply Forall2_impl; [exact Hσ |]; intros ? ? [] | constructor]; auto.
    - apply HQ; econstructor; [| split; apply rt_refl | easy].
      cbn; now rewrite <- (Forall2_length _ _ _ Hσ), nth_error_app2, Nat.sub_diag.
  Qed.

  Lemma Forall2_at {A B} (P : A -> B -> Prop) xs ys d x :
    Forall2 P xs ys -> forall i, nth_error xs i = Some x -> P x (nth i ys d) /\ forall y, P x y ->
      Forall2 P xs (update ys i y).
  Proof.
    induction 1 as [| ? ? ? ? ? ? IH]; intros [| i] Hi; try easy; cbn in *; [injection Hi as ->; auto |].
    destruct (IH i Hi); auto.
  Qed.

  Lemma update_keeps {A} (P : A -> Prop) xs x :
    Forall P xs -> P x -> forall i, length (update xs i x) = length xs /\ Forall P (update xs i x).
  Proof. induction 1 as [| ? ? ? ? IH]; intros Hx [| i]; cbn; auto; destruct (IH Hx i); auto. Qed.

  Lemma wp_load w b kind T address size i (Q X : postcondition) :
    has w (TyCell kind T) (VCell address size) -> (i < size)%nat -> (forall v, has w T v -> Q w b v) ->
      wp s w b (load address i) Q X.
  Proof.
    intros Hcell Hi HQ; inversion_clear Hcell as [| | | | ? ? U ? ? Haddress Hsame _ | |].
    apply wp_look; intros σ [_ Hσ] _; destruct (Forall2_at _ _ _ [] _ Hσ _ Haddress) as [[Hsize Hcontents] _]; cbn in *.
    unfold load; rewrite (nth_error_nth' _ VUnit) by lia; eexists; split; [reflexivity |].
    apply wp_give, HQ, (convertible_sound checked _ _ _ _ Hsame), Forall_nth; [easy | lia].
  Qed.

  Lemma wp_save w b kind T address size i v (Q X : postcondition) :
    has w (TyCell kind T) (VCell address size) -> has w T v -> Q w b VUnit -> wp s w b (save address i v) Q X.
  Proof.
    intros Hcell Hv HQ; inversion_clear Hcell as [| | | | ? ? U ? ? Haddress Hsame _ | |].
    apply (convertible_sound checked _ _ _ _ Hsame) in Hv.
    intros σ [Hstart Hσ] Hb; destruct (Forall2_at _ _ _ [] _ Hσ _ Haddress) as [[Hsize Hcontents] Hupdate].
    rewrite run_unfold; split; [easy |]; exists w; split; [easy |]; split; [apply later_refl |]; repeat split; auto.
    apply Hupdate; rewrite <- Hsize; now apply update_keeps.
  Qed.

  Lemma cell_shape w kind T v :
    has w (TyCell kind T) v -> exists address size, v = VCell address size /\ (kind = Reference -> size = 1%nat).
  Proof. inversion 1; eauto. Qed.

  Lemma wp_constructor w b address T (Q X : postcondition) :
    nth_error predefined_cells address = Some (T, O) ->
    (has w (TyCell Constructor T) (VCell address 0) -> Q w b (VCell address 0)) ->
      wp s w b (give (VCell address 0)) Q X.
  Proof.
    intros Haddress HQ; apply wp_knowing; intros σ [Hstart _] _; apply wp_give, HQ.
    econstructor; [| split; apply rt_refl | easy].
    now apply (later_cell (World (fuel w) predefined_cells)).
  Qed.

  Lemma effect_sound op sig T w vs : EFFECTS op sig -> Forall2 (has w) (operands (sig T)) vs -> performs op sig T w vs.
  Proof.
    intros [] Hvs b; cbn in Hvs; take_apart.
    all: try match goal with H :
      has _ (TyCell _ _) _ |- _ => destruct (cell_shape _ _ _ _ H) as (address & size & -> & Hsize) end.
    all: cbn -[Z.of_nat]; unfold no_fact, nothing_said.
    - apply (wp_allocate w b Reference T); auto.
    - eapply wp_load; eauto; rewrite Hsize; auto.
    - eapply wp_save; eauto 6 using has_unit.
    - apply (wp_allocate w b Array T); [| easy | auto].
      revert vs Hvs; induction n; inversion 1; auto.
    - destruct (Z.ltb_spec n 0); [apply (wp_predefined _ _ (Invalid _)); auto |].
      apply (wp_allocate w b Array T); [now apply Forall_forall; intros ? ->%repeat_spec | easy |].
      intros; repeat split; auto; cbn; rewrite repeat_length; lia.
    - apply wp_give; repeat split; now constructor.
    - apply wp_at_index; [intros ? | auto]; eapply wp_load; [eassumption | lia |].
      intros; repeat split; auto; now destruct checked0.
    - apply wp_at_index; [intros ? | auto]; eapply wp_save; eauto.
      repeat split; auto using has_unit; now destruct checked0.
    - now apply (wp_allocate w b Constructor T).
    - apply wp_give; repeat split.
      match goal with H : has _ (TyCell _ _) _ |- _ => inversion_clear H as [| | | | ? ? ? ? ? Htag Hsame _ | |] end.
      econstructor; [exact Htag | now apply (convertible_sound checked _ _ _ _ Hsame)].
    - match goal with H : has _ TyExn _ |- _ => inversion_clear H end; apply wp_give; repeat split; now constructor.
    - match goal with H : has _ TyExn _ |- _ => inversion_clear H as [| tag ? ? ? Hbuilt Hpayload | | | | |] end.
      destruct (Nat.eqb_spec address tag) as [-> |]; [apply wp_give; repeat split | now apply wp_end].
      match goal with H : has _ (TyCell _ _) _ |- _ => inversion_clear H as [| | | | ? ? ? ? ? Htag Hsame _ | |] end.
      apply (convertible_sound checked _ _ _ _ Hsame); unfold has; congruence.
    - now apply wp_throw.
    - now apply (wp_constructor _ _ _ TyUnit).
    - now apply (wp_constructor _ _ _ TyText).
    - now apply (wp_constructor _ _ _ TyText).
  Qed.
End Primitives.
