(** * A value of a subtype has the supertype

    By induction on the fuel, for arrows; then on the value, for data; then on the subtyping, for ghosts. The work
    is in [charged_subtype]: what the kernel asks of a datatype's arguments and charges carries over to its fields. *)

From Amor Require Export Code.

Section Subtyping.
  Context {platform : Platform} {theory : Theory}.

  Lemma subtype_erase T U : T <: U -> erase T = erase U.
  Proof.
    induction 1; cbn; auto; f_equal; apply (nth_ext _ _ (erase TyUnit) (erase TyUnit)); rewrite ?map_length; auto.
    all: intros; now rewrite !map_nth.
  Qed.

  Lemma check_charges_refl s c : check_charges s c c.
  Proof. split; [by_sense s | lra]. Qed.

  Lemma check_charges_inside s fields c c' :
    check_charges s c c' -> check_charges s (charges_inside fields c) (charges_inside fields c').
  Proof. unfold charges_inside; destruct suspends; [| easy]; intros []; split; cbn; [easy | lra]. Qed.

  Lemma nth_map_subtype (f g : field -> ty) parts i :
    (In (nth i parts FExn) parts -> f (nth i parts FExn) <: g (nth i parts FExn)) ->
    nth i (map f parts) TyUnit <: nth i (map g parts) TyUnit.
  Proof. revert i; induction parts; intros [] H; cbn in *; auto using sub_same. Qed.

  Section Fields.
    Variables (s : sense) (owner : name).

    (** Both are symmetric where [strict] and [stored] are true. *)
    Definition arguments_fit (strict : bool) (Ts Us : list ty) : Prop :=
      map erase Ts = map erase Us /\
      (forall i, invariant owner i = true ->
        nth i Ts TyUnit <: nth i Us TyUnit /\ nth i Us TyUnit <: nth i Ts TyUnit) /\
      (strict = false -> forall i, nth i Ts TyUnit <: nth i Us TyUnit).

    Definition charges_fit (F : field) (stored : bool) (c c' : charges) : Prop :=
      check_charges s c c' /\ check_charges s c' c \/ charges_outside_cells stored F /\
        (stored = false -> check_charges s c c').

    Lemma arguments_stricter strict more Ts Us : arguments_fit strict Ts Us -> arguments_fit (strict || more) Ts Us.
    Proof. intros (? & ? & H); split; [| split]; auto; intros []%orb_false_elim; auto. Qed.

    Lemma arguments_both strict Ts Us :
      arguments_fit strict Ts Us -> arguments_fit true Ts Us /\ arguments_fit true Us Ts.
    Proof. intros (? & H & _); split; (split; [| split]); try easy; now intros i []%H. Qed.

    Lemma uncharged_fit F : charges_fit F true no_charges no_charges.
    Proof. left; auto using check_charges_refl. Qed.

    Lemma charges_both F c c' : charges_fit F true c c' -> charges_fit F true c' c.
    Proof. intros [[] | []]; [left | right]; easy. Qed.

    Lemma charged_subtype strict F :
      variance_recorded owner strict F ->
      forall stored Ts Us c c' bound, arguments_fit strict Ts Us -> charges_fit F stored c c' ->
        charged s Ts c bound F <: charged s Us c' bound F.
    Proof.
      induction 1 as [strict i Hi | | | strict parts _ IH | strict d parts own _ IH | strict kind F _ IH
                     | strict A φ p B ψ q _ IHA _ IHB | strict S φ F Hfunction _ IH];
        intros stored Ts Us c c' bound Hargs Hc; cbn [charged]; try apply sub_same.
      all: pose proof (arguments_both _ _ _ Hargs) as [Hforth Hback]; pose proof (proj1 Hargs) as Hsorts;
        rewrite <- ?Hsorts.
      - destruct Hargs as (_ & Hboth & Hforward), strict; [apply Hboth |]; auto.
      - apply sub_product; [now rewrite !map_length |]; intros i; apply nth_map_subtype; intros _.
        apply (IH i stored); [easy |]; destruct Hc as [| [Hc ?]]; [now left | right]; inversion Hc; auto.
      - destruct (holds_functions d) eqn:Hholds.
        + assert (Hown : own = None -> check_charges s c c' /\ (stores_functions d = true -> check_charges s c' c)).
          { intros ->; destruct Hc as [[] | [Hc ?]]; auto; inversion Hc; intuition congruence. }
          apply sub_data; [now rewrite !map_length | intros i | intros i Hi | |]; try (apply nth_map_subtype; intros _).
          * eapply IH; [now apply arguments_stricter | apply uncharged_fit].
          * eapply IH; [now rewrite Hi, orb_true_r | apply uncharged_fit].
          * destruct own; [apply check_charges_refl | now apply Hown].
          * destruct own; [auto using check_charges_refl | now apply Hown].
        + assert (Hparts : forall i, charges_fit (nth i parts FExn) (stored || invariant d i) c c').
          { intros i; destruct Hc as [| [Hc ?]]; [now left | right]; inversion Hc; split; auto.
            intros []%orb_false_elim; auto. }
          apply sub_data; auto using check_charges_refl; [now rewrite !map_length | intros i | intros i Hi].
          all: apply nth_map_subtype; intros _; specialize (Hparts i).
          * eapply IH; [now apply arguments_stricter | exact Hparts].
          * rewrite Hi, orb_true_r in Hparts; eapply IH; [now rewrite Hi, orb_true_r | now apply charges_both].
      - assert (Hinside : kind <> Constructor -> charges_fit F true c c').
        { intros; destruct Hc as [| [Hc _]]; [now left | right]; inversion Hc; split; auto; easy. }
        destruct kind; apply sub_cell; apply (IH true); auto using uncharged_fit.
        all: now (apply Hinside || apply charges_both, Hinside).
      - assert (check_charges s c c' /\ charges_fit B false c c') as [[Hcost _] HB].
        { destruct Hc as [[] | [Hc ?]]; [split; [| left]; auto | inversion Hc; subst; split; [| right]; auto]. }
        apply sub_arrow; [eapply IHA; eauto using uncharged_fit | |]; intros; repeat split; eauto.
        all: destruct is_function_field; clear - Hcost; by_sense s.
      - apply sub_assume_ghost; [easy |]; intros i Hi Hφ; apply sub_supply_ghost with i; auto.
        + now destruct F.
        + apply (IH stored); [easy |]; destruct Hc as [| [Hc ?]]; [now left | right]; inversion Hc; auto.
    Qed.
  End Fields.

  Hypothesis checked : datatypes_checked.

  Lemma Forall2_subtypes (Q : ty -> value -> Prop) Ts vs :
    Forall2 (fun T v => forall U, T <: U -> Q U v) Ts vs ->
    forall Us, length Ts = length Us -> (forall i, nth i Ts TyUnit <: nth i Us TyUnit) -> Forall2 Q Us vs.
  Proof.
    induction 1 as [| T v Ts vs Hv _ IH]; intros [| U Us] [=] Hsub; constructor.
    - apply Hv, (Hsub O).
    - apply IH; [easy | intros i; apply (Hsub (S i))].
  Qed.

  Lemma arrow_subtype w s A φ p B ψ q U f :
    (forall w' T U v, (fuel w' <= fuel w)%nat -> has w' T v -> T <: U -> has w' U v) ->
    is_arrow s U -> argument U <: A ->
    (forall x, of_sort (erase (argument U)) x -> requires U x -> (φ x : Prop) /\ affords s (need U x) (p x)) ->
    (forall x y, of_sort (erase (argument U)) x -> requires U x -> of_sort (erase (B x)) y -> (ψ x y : Prop) ->
       B x <: result_type U x /\ ensures U x y /\ leaves s (need U x - p x + q x y) (left_over U x y)) ->
    keeps_to has w (TyArrow s A φ p B ψ q) f -> keeps_to has w U f.
  Proof.
    intros IH HU HA Hcall Hreturn H s' x b Hs' Hx Hφ Hb.
    replace s' with s in * by (destruct U; cbn in *; congruence || easy).
    pose proof (has_sort _ _ _ Hx) as Hsort; destruct (Hcall x Hsort Hφ) as [? Hp].
    eapply wp_weaken; [apply (H s x b); cbn; eauto; clear - Hp Hb; by_sense s | |]; cbn.
    - intros w' b' y [Hfuel _] (Hy & Hψ & Hleft).
      destruct (Hreturn x y Hsort Hφ (has_sort _ _ _ Hy) Hψ) as (? & ? & Hq); repeat split; eauto.
      clear - Hleft Hq; by_sense s.
    - intros w' b' e _ [? Hleft]; split; [easy |]; clear - Hleft Hp; by_sense s.
  Qed.

  Theorem subtype_sound w : forall T v, has w T v -> forall U, T <: U -> has w U v.
  Proof.
    induction w as [w IHfuel] using (induction_ltof1 _ fuel); unfold ltof in IHfuel.
    refine (shaped_induction _ _ _ _); intros T v Hv IHv U Hsub.
    induction Hsub as [| T S φ U Hsort _ IH | S φ T U i _ Hi Hφ Hsub _ |
      s A φ p B ψ q A' φ' p' B' ψ' q' HA _ Hcall Hreturn
                      | Ts Us Hlength Hparts _ | kind T U HTU _ HUT _ |
                          s d Ts Us c c' Hlength Hparts _ Hback _ Hc Hstores].
    - exact Hv.
    - constructor; [| intros; now apply IH].
      apply (has_sort w) in Hv; rewrite Hsort in Hv; now inversion Hv.
    - now apply (IHv i).
    - apply (has_arrow_intro w s); [easy | now inversion Hv |]; intros w' Hw Hless.
      eapply (arrow_subtype w' s A φ p B ψ q); cbn; auto.
      + intros w'' ? ? ? ? ?; apply IHfuel; [lia | easy].
      + now apply (has_arrow_elim w w' s).
    - inversion Hv; subst; constructor; eapply Forall2_subtypes; eauto.
    - inversion Hv as [| | | | ? ? ? ? ? ? [] | |]; subst; econstructor; eauto.
      split; eapply rt_trans; eauto using rt_step.
    - inversion Hv as [| | | ? ? ? ? tag vs Htag Hroom _ | | |]; subst; constructor; [easy | |].
      + intros ?%Hroom; destruct Hc; lra.
      + eapply Forall2_subtypes; [exact IHv | cbn; now rewrite !map_length |].
        intros i; apply nth_map_subtype; intros [Hvariance Houtside]%checked.
        apply (charged_subtype s d _ _ Hvariance false).
        * assert (Hsorts : TyProduct Ts <: TyProduct Us) by now apply sub_product.
          apply subtype_erase in Hsorts; injection Hsorts; repeat split; auto.
        * destruct (stores_functions d); [left | right]; auto 6 using check_charges_inside.
  Qed.

  Corollary convertible_sound w T U v : convertible T U -> has w T v <-> has w U v.
  Proof.
    intros [Hforth Hback]; split; [clear Hback; induction Hforth | clear Hforth; induction Hback];
      eauto using subtype_sound.
  Qed.
End Subtyping.
