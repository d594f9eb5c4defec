(** * Code that is not stateful leaves the store as it is

    That is why the kernel may generalise or restate such a definition, though it is no pre-value. A value is [quiet]
    if the code of each closure in it has no effect, and names only quiet values. *)

From Amor Require Export Programs Values.

Definition is_listed (stateful : list name) (x : name) := existsb (String.eqb x) stateful.

Inductive quiet : value -> Prop :=
| quiet_literal l : quiet (VLiteral l)
| quiet_tuple vs : Forall quiet vs -> quiet (VTuple vs)
| quiet_data tag vs : Forall quiet vs -> quiet (VData tag vs)
| quiet_exception tag v : quiet (VException tag v)
| quiet_closure stateful env x body :
    (forall y v, find y env = Some v -> is_listed stateful y = false -> quiet v) ->
    is_stateful stateful body = false -> quiet (VClosure env x body)
| quiet_recursive stateful env group x body :
    (forall y v, find y env = Some v -> is_listed stateful y = false -> quiet v) ->
    is_stateful stateful (EFix group body) = false -> quiet (VRecursive env group x body).

Definition all_quiet (stateful : list name) (env : environment) : Prop :=
  forall y v, find y env = Some v -> is_listed stateful y = false -> quiet v.

Definition quiet_result (r : result) : Prop := match r with Returned v | Raised v => quiet v | _ => True end.

Fixpoint keeps_store (σ : store) (p : process) : Prop :=
  match p with
  | End r σ' => σ' = σ /\ quiet_result r
  | Tick _ next => keeps_store σ next
  | Draw _ next => forall i, keeps_store σ (next i)
  | Call f x σ' next => σ' = σ /\ quiet f /\ quiet x /\ forall r, quiet_result r -> keeps_store σ (next r σ)
  end.

Definition calm (m : code) : Prop := forall σ, keeps_store σ (m σ).

Lemma existsb_false {A} (test : A -> bool) xs : existsb test xs = false <-> Forall (fun x => test x = false) xs.
Proof. induction xs; cbn; [easy |]; now rewrite orb_false_iff, Forall_cons_iff, IHxs. Qed.

Lemma quiet_cons stateful x v env :
  (is_listed stateful x = false -> quiet v) -> all_quiet stateful env -> all_quiet stateful ((x, v) :: env).
Proof. intros ? H y u; cbn; destruct (String.eqb_spec y x) as [-> |]; [now intros [= <-] | apply H]. Qed.

Lemma quiet_with_all stateful xs : forall vs env,
  (forall x, In x xs -> is_listed stateful x = false -> Forall quiet vs) -> all_quiet stateful env ->
  all_quiet stateful (with_all xs vs env).
Proof.
  induction xs as [| x xs IH]; intros [| v vs] env Hvs ?; try easy; unfold with_all; cbn; rewrite <- app_assoc.
  apply IH; [| apply quiet_cons]; auto.
  - intros y ? ?; eapply Forall_inv_tail, (Hvs y); cbn; auto.
  - intros; eapply Forall_inv, (Hvs x); cbn; auto.
Qed.

Lemma quiet_members stateful env group :
  all_quiet stateful env -> is_stateful stateful (EFix group (ETuple [])) = false -> Forall quiet (members env group).
Proof.
  intros ? [Hgroup _]%orb_false_elim; apply Forall_map; generalize (proj1 (existsb_false _ _) Hgroup);
    apply Forall_impl.
  intros member ?; apply (quiet_recursive stateful); [easy | now apply orb_false_intro].
Qed.

Lemma quiet_group stateful env group body :
  all_quiet stateful env -> is_stateful stateful (EFix group body) = false -> all_quiet stateful (with_group group env).
Proof.
  intros ? [? _]%orb_false_elim; apply quiet_with_all; [intros | easy].
  apply (quiet_members stateful); [easy | now apply orb_false_intro].
Qed.

Lemma keeps_store_follow σ p next :
  keeps_store σ p -> (forall r, quiet_result r -> keeps_store σ (next r σ)) -> keeps_store σ (follow p next).
Proof. induction p; cbn; intuition (subst; auto). Qed.

Lemma calm_end r : quiet_result r -> calm (End r).
Proof. easy. Qed.

Lemma calm_handle m k h :
  calm m -> (forall v, quiet v -> calm (k v)) -> (forall v, quiet v -> calm (h v)) -> calm (handle m k h).
Proof. intros Hm Hk Hh σ; apply keeps_store_follow; [easy |]; intros [] ?; [now apply Hk | now apply Hh | easy ..]. Qed.

Lemma calm_bind m k : calm m -> (forall v, quiet v -> calm (k v)) -> calm (handle m k throw).
Proof. intros; now apply calm_handle. Qed.

Lemma calm_in_turn ms : Forall calm ms -> forall k, (forall vs, Forall quiet vs -> calm (k vs)) -> calm (in_turn ms k).
Proof. induction 1; cbn; auto 6 using calm_bind. Qed.

Section Stateless.
  Context {platform : Platform}.

  Lemma calm_consult question vs wanted : calm (consult question vs wanted).
  Proof.
    intros σ; unfold consult; destruct (ask question vs σ) as [| [] |], wanted; try destruct (base_beq _ _);
      repeat constructor.
  Qed.

  Lemma calm_operate op vs : is_effect op = false -> calm (operate op vs).
  Proof.
    destruct op; try discriminate; intros _; cbn; unfold at_index.
    all: repeat match goal with |- calm (match ?x with _ => _ end) => destruct x end.
    all: first [apply calm_consult | intros σ; repeat constructor].
  Qed.

  Lemma calm_eval stateful :
    forall e env, is_stateful stateful e = false -> all_quiet stateful env -> calm (eval env e).
  Proof.
    fix IH 1; intros e env He Henv.
    assert (Hparts : forall parts k,
              Forall (fun e => is_stateful stateful e = false -> calm (eval env e)) parts ->
              existsb (is_stateful stateful) parts = false -> (forall vs, Forall quiet vs -> calm (k vs)) ->
              calm (in_turn (map (eval env) parts) k)).
    { clear IH; intros parts k Hcalm Hquiet%existsb_false; apply calm_in_turn, Forall_map; rewrite Forall_forall in *;
      auto. }
    pose proof (fun group body => quiet_group stateful env group body Henv) as Hgroup.
    destruct e as [x | l | parts | i e | tag parts | op parts | q e | x a b | group e | a b c | e branches | x e | a b |
      a x b y c |].
    all: cbn [eval]; pose proof He as Hwhole; cbn [is_stateful] in He; repeat apply orb_false_elim in He as [He ?].
    - destruct (find x env) eqn:Hx; apply calm_end; cbn; eauto.
    - repeat constructor.
    - apply Hparts; [clear - IH Henv; induction parts; constructor; [intros; apply IH |]; easy | easy |].
      intros; apply calm_end; now constructor.
    - apply calm_bind; [now apply IH |]; intros v []; try easy.
      destruct nth_error eqn:Hi;
        [apply nth_error_In in Hi; apply calm_end; now apply (proj1 (Forall_forall _ _) H) | easy].
    - apply Hparts; [clear - IH Henv; induction parts; constructor; [intros; apply IH |]; easy | easy |].
      intros; apply calm_end; now constructor.
    - apply Hparts; [clear - IH Henv; induction parts; constructor; [intros; apply IH |]; easy | easy |].
      intros; now apply calm_operate.
    - exact (IH e env He Henv).
    - apply calm_bind; [now apply IH |]; intros; apply IH; [easy |]; unfold with_let; destruct String.eqb;
        auto using quiet_cons.
    - apply IH; [easy | now apply (Hgroup _ e)].
    - apply calm_bind; [now apply IH |]; intros v [[| [] | | |] | | | | |]; try apply IH; easy.
    - apply calm_bind; [now apply IH |]; intros v [| | tag vs Hvs | | |]; try easy.
      clear Hwhole; revert tag; induction branches as [| [xs body] rest IHrest]; intros [| tag]; try easy.
      all: apply orb_false_elim in H as [].
      + apply (IH body); [easy | now apply quiet_with_all].
      + now apply IHrest.
    - apply calm_end; now apply (quiet_closure stateful).
    - apply calm_bind; [now apply IH |]; intros; apply calm_bind; [now apply IH | easy].
    - apply calm_handle; intros; apply IH; auto using quiet_cons.
    - apply calm_consult.
  Qed.

  Lemma calm_enter f x : quiet f -> quiet x -> calm (enter f x).
  Proof.
    intros [| | | | stateful ? ? ? Henv | stateful ? ? ? ? Henv Hcode] ?; try easy; cbn.
    - apply (calm_eval stateful); auto using quiet_cons.
    - repeat split; auto; apply (quiet_closure stateful);
        [eapply quiet_group; eauto | now apply orb_false_elim in Hcode].
  Qed.

  Lemma keeps_store_run σ r σ' left_over fuel : forall p ticks,
    keeps_store σ p -> path (run fuel p) ticks (Finished r σ' left_over) -> σ' = σ /\ quiet_result r.
  Proof.
    induction fuel as [fuel IHfuel] using lt_wf_ind; induction p; intros ticks Hp; rewrite run_unfold; cbn in Hp.
    1-3: inversion 1; subst; eauto.
    destruct fuel as [| less]; [inversion 1 |]; destruct Hp as (-> & ? & ? & ?).
    apply IHfuel, keeps_store_follow; auto; now apply calm_enter.
  Qed.

  Theorem stateless stateful env e σ fuel ticks v σ' fuel' :
    is_stateful stateful e = false -> all_quiet stateful env ->
    path (run fuel (eval env e σ)) ticks (Finished (Returned v) σ' fuel') -> σ' = σ /\ quiet v.
  Proof. intros ? ?; now apply (keeps_store_run σ (Returned v)), (calm_eval stateful). Qed.
End Stateless.
