(* ---- Envy cycles, among agents or among things that stand for them ---- *)
Inductive ending := Cycle | CycleAllEnvied | CycleAllEnvious.

Section Cycles.
  Context {X : Type} (envy : X -> X -> bool) (everyone : list X).

  Fixpoint leads_back (start : X) (steps : nat) (reached : list X) : bool :=
    match steps with
    | 0 => false
    | S steps => if existsb (fun x => envy x start) reached then true
      else leads_back start steps (filter (fun y => existsb (fun x => envy x y) reached) everyone)
    end.

  Definition ends_badly (kind : ending) : bool :=
    existsb (fun x => leads_back x (length everyone) [x]) everyone &&
    match kind with
    | Cycle => true
    | CycleAllEnvied => forallb (fun y => existsb (fun x => envy x y) everyone) everyone
    | CycleAllEnvious => forallb (fun x => existsb (envy x) everyone) everyone
    end.
End Cycles.

Definition bad_ending (kind : ending) I A : Prop :=
  match kind with
  | Cycle => envy_cycle I A
  | CycleAllEnvied => envy_cycle I A /\ everyone_envied I A
  | CycleAllEnvious => envy_cycle I A /\ everyone_envious I A
  end.

Lemma ends_badly_sound {X} envy (f : agent -> X) listed kind I A : incl (agents I) listed ->
  (forall i j, In i listed -> In j listed -> envy (f i) (f j) = true -> envies I A i j) ->
  ends_badly envy (map f listed) kind = true -> bad_ending kind I A.
Proof.
  intros Hall E [(_ & (i & <- & Hi)%in_map_iff & Hcycle)%existsb_exists Henvied]%andb_prop.
  assert (Found : envy_cycle I A).
  { exists i. revert Hcycle.
    assert (H : forall x, In x [f i] -> exists j, x = f j /\ In j listed /\ clos_refl_trans _ (envies I A) i j).
    { intros x [<-|[]]. eauto using rt_refl. }
    revert H. generalize [f i]. induction (length (map f listed)) as [|steps IH]; intros reached H; [easy|]. simpl.
    destruct (existsb _ reached) eqn:Back.
    - apply existsb_exists in Back as (x & (j & -> & ? & ?)%H & ?). intros _. eapply clos_rt_t; eauto using t_step.
    - apply IH. intros y [(k & <- & ?)%in_map_iff (x & (j & -> & ? & ?)%H & ?)%existsb_exists]%filter_In.
      exists k. repeat split; auto. eapply rt_trans; eauto using rt_step. }
  destruct kind; simpl; auto; split; auto; intros j Hj%Hall; rewrite forallb_forall in Henvied;
    destruct (proj1 (existsb_exists _ _) (Henvied _ (in_map f _ _ Hj))) as (x & (k & <- & ?)%in_map_iff & ?); eauto.
Qed.

Lemma below_spec x y : negb (Qle_bool y x) = true <-> (x < y)%Q.
Proof. rewrite negb_true_iff, <- not_true_iff_false, Qle_bool_iff. split; lra. Qed.

Definition is_envious (goods : bool) I A i j : bool :=
  let (own, other) := (utility I A i i, utility I A i j) in negb (if goods then Qle_bool other own else Qle_bool own other).

Definition about (goods : bool) : Prop := forall x y, prefers x y <-> (if goods then y < x else x < y)%Q.

Lemma is_envious_spec goods I A i j : about goods -> In i (agents I) -> In j (agents I) ->
  is_envious goods I A i j = true <-> envies I A i j.
Proof. intros K Hi Hj. unfold envies, is_envious. rewrite (K _ _). destruct goods; rewrite below_spec; tauto. Qed.

(* There is no cycle if envy always leads to a lower level. *)
Definition is_acyclic goods I A : bool :=
  let envied := map (fun i => filter (is_envious goods I A i) (agents I)) (agents I) in
  let level := entry (Nat.iter (n I) (fun levels => map (fun js => S (list_max (map (entry levels) js))) envied) []) in
  forallb (fun i => forallb (fun j => implb (is_envious goods I A i j) (level j <? level i)) (agents I)) (agents I).

Theorem is_acyclic_sound goods I A : about goods -> is_acyclic goods I A = true -> ~ envy_cycle I A.
Proof.
  unfold is_acyclic. cbv zeta. generalize (@Nat.iter (n I) (list nat)). intros iterate K. set (level := entry (iterate _ _)). intros H [i C].
  enough (D : forall a b, clos_trans _ (envies I A) a b -> level b < level a) by (apply D in C; lia).
  induction 1 as [a b E|]; [|lia]. pose proof E as (Ha & Hb & _). apply (is_envious_spec goods) in E; auto.
  rewrite forallb_forall in H. apply H in Ha. rewrite forallb_forall in Ha. apply Ha in Hb.
  rewrite E in Hb. now apply Nat.ltb_lt.
Qed.
