(* ---- Sorting, so that equal cases are kept once. Only what compares as equal has to be so. ---- *)
Definition faithful {X} (compare : X -> X -> comparison) := forall x y, compare x y = Eq -> x = y.

Definition by_pair {X Y} (first : X -> X -> comparison) (second : Y -> Y -> comparison) (p q : X * Y) :=
  match first (fst p) (fst q) with Eq => second (snd p) (snd q) | other => other end.

Fixpoint by_list {X} (compare : X -> X -> comparison) (l l' : list X) :=
  match l, l' with
  | [], [] => Eq | [], _ => Lt | _, [] => Gt
  | x :: l, y :: l' => match compare x y with Eq => by_list compare l l' | other => other end
  end.

Lemma by_pair_faithful {X Y} first second : faithful first -> faithful second -> faithful (@by_pair X Y first second).
Proof.
  intros F G [a b] [c d]. unfold by_pair. simpl. destruct (first a c) eqn:E; try discriminate. intros. f_equal; auto.
Qed.

Lemma by_list_faithful {X} compare : faithful compare -> faithful (@by_list X compare).
Proof.
  intros F l. induction l as [|x l IH]; intros [|y l']; simpl; try easy.
  destruct (compare x y) eqn:E; try discriminate. intros. f_equal; auto.
Qed.

Section Sorting.
  Context {X : Type} (compare : X -> X -> comparison).

  Fixpoint insert x l :=
    match l with [] => [x] | y :: rest => match compare x y with Gt => y :: insert x rest | _ => x :: l end end.

  Lemma sort_permutes l : Permutation (fold_right insert [] l) l.
  Proof.
    induction l as [|x l IH]; simpl; auto. rewrite <- IH at 2. generalize (fold_right insert [] l).
    intros sorted. induction sorted as [|y rest E]; simpl; auto. destruct (compare x y); auto. rewrite E. constructor.
  Qed.

  Fixpoint merge l : list X -> list X :=
    match l with [] => fun l' => l' | x :: rest => fix into l' :=
      match l' with [] => l | y :: rest' =>
        match compare x y with Eq => x :: merge rest rest' | Lt => x :: merge rest l' | Gt => y :: into rest' end
      end
    end.

  Fixpoint halves (l : list X) := match l with [] => ([], []) | x :: rest => let (a, b) := halves rest in (x :: b, a) end.

  Fixpoint distinct depth l :=
    match depth, l with
    | S depth, _ :: _ :: _ => let (a, b) := halves l in merge (distinct depth a) (distinct depth b)
    | _, _ => l
    end.

  Lemma merge_keeps z l : faithful compare -> forall l', In z l \/ In z l' -> In z (merge l l').
  Proof.
    intros F. induction l as [|x l IH]; [simpl; tauto|]. induction l' as [|y l' IH']; [simpl; tauto|].
    pose proof (IH l'). pose proof (IH (y :: l')). simpl in *. destruct (compare x y) eqn:E; [apply F in E; subst|..]; simpl; tauto.
  Qed.

  Lemma halves_keep z l : In z l -> In z (fst (halves l)) \/ In z (snd (halves l)).
  Proof. induction l; simpl; [|destruct (halves l); simpl in *]; tauto. Qed.

  Lemma distinct_keeps z depth : faithful compare -> forall l, In z l -> In z (distinct depth l).
  Proof.
    intros F. induction depth as [|depth IH]; auto. intros [|x [|y l]] H; auto. cbn [distinct].
    apply halves_keep in H. destruct (halves (x :: y :: l)). apply merge_keeps; auto. destruct H; auto.
  Qed.
End Sorting.

(* ---- A case lists what agents hold, in no order. Any agent who is left out holds one of the `spares`. ---- *)
Section Representation.
  Context {H : Type} (I : instance) (spares : list H).

  Definition represents (held : agent -> H) (case : list H) : Prop :=
    exists listed, case = map held listed /\ NoDup listed /\ incl listed (agents I) /\
      forall i, In i (agents I) -> ~ In i listed -> In (held i) spares.

  Fixpoint change_one (change : H -> H) (case : list H) : list (list H) :=
    match case with [] => [] | h :: rest => (change h :: rest) :: map (cons h) (change_one change rest) end.

  Definition successors change case := change_one change case ++ map (fun h => change h :: case) spares.

  Lemma represents_permutation held case case' : Permutation case' case -> represents held case -> represents held case'.
  Proof.
    intros P (l & -> & Hd & Hin & Hout). apply Permutation_map_inv in P as (l' & -> & P).
    exists l'. split; auto. split; [now rewrite <- P|]. split; intros i; rewrite <- P; auto.
  Qed.

  Lemma successors_complete held held' change a case :
    In a (agents I) -> (forall i, held' i = if a =? i then change (held i) else held i) ->
    represents held case -> exists case', In case' (successors change case) /\ represents held' case'.
  Proof.
    intros Ha E (l & -> & Hd & Hin & Hout).
    assert (Same : forall i, a <> i -> held' i = held i) by (intros i D%Nat.eqb_neq; now rewrite E, D).
    assert (Rest : forall l, ~ In a l -> map held' l = map held l) by (intros; apply map_ext_in; intros; apply Same; congruence).
    specialize (E a). rewrite Nat.eqb_refl in E. destruct (in_dec Nat.eq_dec a l) as [Hl|Hl].
    - exists (map held' l). split.
      + apply in_or_app. left. clear Hin Hout. induction Hd as [|i l Hi _ IH]; simpl; auto. destruct Hl as [->|Hl].
        * left. now rewrite E, Rest.
        * right. rewrite Same by congruence. auto using in_map.
      + exists l. repeat split; auto. intros. rewrite Same by congruence. auto.
    - exists (map held' (a :: l)). split.
      + apply in_or_app. right. apply in_map_iff. exists (held a). simpl. rewrite E, Rest; auto.
      + exists (a :: l). repeat split; auto using NoDup_cons, incl_cons. simpl. intros. rewrite Same; auto.
  Qed.
End Representation.

Lemma represents_map {H H'} I (f : H -> H') spares spares' held held' case :
  (forall i, In i (agents I) -> held' i = f (held i)) -> incl (map f spares) spares' ->
  represents I spares held case -> represents I spares' held' (map f case).
Proof.
  intros E Hs (l & -> & Hd & Hin & Hout). exists l. repeat split; auto.
  - rewrite map_map. apply map_ext_in. intros. symmetry. auto.
  - intros. rewrite E; auto using in_map.
Qed.

(* ---- The case analysis. Items are given out one at a time, and a case is dropped once it cannot end fairly. ---- *)

(* An agent's row of the table, and its bundle as each row sees it: in the window, and in the current batch. *)
Definition holding : Type := nat * (list pile * list pile).

Definition by_holding : holding -> holding -> comparison :=
  let by_piles := by_list (by_pair N.compare (by_pair N.compare N.compare)) in by_pair Nat.compare (by_pair by_piles by_piles).

Lemma by_case_faithful : faithful (by_list by_holding).
Proof. repeat first [exact N.compare_eq | exact Nat.compare_eq | apply by_list_faithful | apply by_pair_faithful]. Qed.

(* A test that any two amounts pass if they are within the factor alpha. *)
Definition lenient (enough : N -> N -> bool) (alpha : Q) : Prop :=
  (0 <= alpha)%Q /\ forall needs has, (alpha * to_Q needs <= to_Q has)%Q -> enough needs has = true.

Lemma reaches_lenient alpha : Qle_bool 0 alpha = true -> lenient (reaches alpha) alpha.
Proof. split; intros; now apply Qle_bool_iff. Qed.

Definition exceeds (alpha : Q) (needs has : N) : bool := (needs =? 0)%N || negb (Qle_bool (to_Q has) (alpha * to_Q needs)).

Lemma exceeds_lenient alpha better : (alpha < better)%Q -> Qle_bool 0 alpha = true -> lenient (exceeds alpha) better.
Proof.
  intros Hb Ha%Qle_bool_iff. split; [lra|]. intros needs has H. unfold exceeds. destruct (N.eqb_spec needs 0); auto.
  assert (0 < to_Q needs)%Q by (apply (to_Q_lt 0); lia).
  apply negb_true_iff, not_true_iff_false. rewrite Qle_bool_iff. nra.
Qed.

Section Viability.
  Context (goods : bool) (R : rule) (enough : N -> N -> bool) (W : table) (part : holding -> list pile).

  Definition sums X := map (fun k => sum (whole W k) X) (seq 0 (row_count W)).

  Definition content (credit : list N) (case : list holding) (a : holding) : bool :=
    forallb (fun b : holding => let k := fst (if goods then a else b) in
      enough (remainder R (pile_in (part b) k)) (fst (pile_in (part a) k) + nth k credit 0)%N) case.

  (* Every agent is content if it gets all that is not given out yet, and no more agents need an item than are left.
     Items of skipped rounds are counted in everybody's favour. *)
  Definition viable (rest skipped : list item) : list holding -> bool :=
    let all := sums (rest ++ skipped) in let none := sums skipped in let left := length rest in
    fun case => let needy := filter (fun a => negb (content none case a)) case in
      if length needy <=? left then forallb (content all case) needy else false.

  Lemma viable_sound alpha I A (held : agent -> holding) listed X given rest skipped :
    lenient enough alpha -> tabulates W I -> balanced goods R alpha I A W X -> Permutation X (rest ++ skipped ++ given) ->
    (forall i, fst (held i) = row_of W i /\ part (held i) = piles R W (bundle A given i)) ->
    NoDup listed -> incl listed (agents I) -> viable rest skipped (map held listed) = true.
  Proof.
    intros [Halpha Henough] HW HX P Hheld Hd Hin.
    assert (Content : forall a Y, In a listed -> (forall w, sum w (bundle A (rest ++ skipped) a) <= sum w Y)%N ->
      content (sums Y) (map held listed) (held a) = true).
    { intros a Y Ha%Hin HY. apply forallb_forall. intros _ (b & <- & Hb%Hin)%in_map_iff. specialize (HX a b Ha Hb).
      cbv zeta in *. set (k := row_of W (if goods then a else b)) in *.
      replace (fst (if goods then held a else held b)) with k by (destruct goods; symmetry; apply Hheld).
      rewrite !(fun i => proj2 (Hheld i)). unfold pile_in, piles, sums.
      rewrite !nth_tabulated by (destruct goods; eapply tabulated_row; eauto). apply Henough.
      assert (E : forall i, pile_of R (whole W k) (bundle A X i) =
        pile_of R (whole W k) (bundle A (rest ++ skipped) i ++ bundle A given i)).
      { intros. rewrite <- bundle_app, <- app_assoc. now apply pile_permutation, filter_permutation. }
      rewrite E in HX. specialize (E a). injection E as E _. rewrite E, sum_app, N.add_comm in HX.
      pose proof (remainder_grows R (whole W k) (bundle A given b) (bundle A (rest ++ skipped) b)) as G%to_Q_le.
      specialize (HY (whole W k)). apply to_Q_le in HY. cbn [fst pile_of]. rewrite to_Q_add in *. nra. }
    unfold viable. set (needs := fun a => negb (content (sums skipped) (map held listed) a)).
    assert (E : forall l, filter needs (map held l) = map held (filter (fun i => needs (held i)) l)).
    { induction l as [|i l IH]; simpl; auto. rewrite IH. now destruct (needs (held i)). }
    rewrite E, length_map, leb_correct.
    - apply forallb_forall. intros _ (a & <- & Ha%incl_filter)%in_map_iff. apply Content; auto. intros. apply sum_filter.
    - rewrite <- (length_map A rest). apply NoDup_incl_length; [now apply NoDup_filter|]. intros a [Ha Hn]%filter_In.
      destruct (bundle A rest a) as [|g] eqn:Eb.
      + unfold needs in Hn. rewrite Content in Hn; auto; [easy|]. intros. rewrite bundle_app, Eb. apply sum_filter.
      + destruct (proj1 (in_bundle A rest a g)) as [Hg <-]; [rewrite Eb; now left | now apply in_map].
  Qed.
End Viability.

Section Cases.
  Context (goods : bool) (R : rule) (alone : bool) (enough : N -> N -> bool) (W : table).
  Context (spares : list holding) (skipped : list item).

  Fixpoint add_each R (xs : list N) (ps : list pile) :=
    match xs, ps with x :: xs, p :: ps => add R x p :: add_each R xs ps | _, _ => [] end.

  Definition give g : holding -> holding :=
    let xs := map (fun k => whole W k g) (seq 0 (row_count W)) in
    fun '(k, (ps, qs)) => (k, (add_each R xs ps, if alone then add_each ef1_rule xs qs else qs)).

  Definition end_batch (h : holding) : holding := (fst h, (fst (snd h), piles ef1_rule W [])).

  Definition keep rest : list holding -> bool :=
    let in_window := viable goods R enough W (fun h => fst (snd h)) rest skipped in
    let in_batch := viable goods ef1_rule (reaches 1) W (fun h => snd (snd h)) rest [] in
    fun case => if in_window case then if alone then in_batch case else true else false.

  Fixpoint give_batch (X : list item) (cases : list (list holding)) :=
    match X with
    | [] => map (map end_batch) cases
    | g :: rest =>
      let reached := flat_map (successors spares (give g)) cases in
      give_batch rest (filter (keep rest)
        (distinct (by_list by_holding) (length reached) (map (fold_right (insert by_holding) []) reached)))
    end.

  Fixpoint give_rounds (batches : nat -> list item) (r count : nat) (cases : list (list holding)) :=
    match count, cases with
    | S count, _ :: _ => give_rounds batches (S r) count (give_batch (batches (S r)) cases)
    | _, _ => cases
    end.

  Context (alpha : Q) (I : instance) (A : item -> agent).
  Hypotheses (Henough : lenient enough alpha) (HW : tabulates W I) (HA : allocation I A).
  Hypothesis (Hspares : incl (map end_batch spares) spares).

  Definition holdings X Y (i : agent) : holding :=
    (row_of W i, (piles R W (bundle A X i), piles ef1_rule W (if alone then bundle A Y i else []))).

  Definition covered X Y cases := exists case, In case cases /\ represents I spares (holdings X Y) case.

  Lemma give_spec g X Y i : holdings (g :: X) (g :: Y) i = if A g =? i then give g (holdings X Y i) else holdings X Y i.
  Proof.
    assert (E : forall R Z, add_each R (map (fun k => whole W k g) (seq 0 (row_count W))) (piles R W Z) = piles R W (g :: Z)).
    { intros. unfold piles. induction (seq 0 (row_count W)); simpl; f_equal; auto. }
    unfold holdings, give. simpl. destruct (A g =? i), alone; now rewrite ?E.
  Qed.

  Lemma give_batch_sound full current before :
    balanced goods R alpha I A W full -> (alone = true -> balanced goods ef1_rule 1 I A W current) ->
    Permutation full (skipped ++ before) -> forall rest X Y cases, incl rest (items I) ->
    Permutation before (rest ++ X) -> Permutation current (rest ++ Y) ->
    covered X Y cases -> covered before [] (give_batch rest cases).
  Proof.
    intros Hfull Hcurrent P. induction rest as [|g rest IH]; intros X Y cases Hrest PX PY (case & Hin & Hcase).
    - exists (map end_batch case). split; [now apply in_map|]. revert Hcase. apply represents_map; auto.
      intros i _. unfold holdings, end_batch. simpl. do 2 f_equal; [|now destruct alone].
      apply map_ext. intros. now apply pile_permutation, filter_permutation.
    - apply incl_cons_inv in Hrest as [Hg Hrest]. simpl in PX, PY. rewrite Permutation_middle in PX, PY.
      apply (IH (g :: X) (g :: Y)); auto.
      destruct (successors_complete I spares _ _ _ _ case (HA g Hg) (give_spec g X Y) Hcase) as (next & Hnext & Hrep).
      apply (represents_permutation _ _ _ _ _ (sort_permutes by_holding next)) in Hrep.
      eexists. split; [|exact Hrep]. apply filter_In. split.
      + apply distinct_keeps; [apply by_case_faithful|]. apply in_map, in_flat_map. eauto.
      + destruct Hrep as (l & -> & Hd & Hl & _). unfold keep.
        rewrite (viable_sound _ _ _ _ _ alpha I A _ l full (g :: X)); auto.
        * destruct alone eqn:E; auto. apply (viable_sound _ _ _ _ _ 1%Q I A _ l current (g :: Y)); auto using reaches_lenient.
          intros. unfold holdings. now rewrite E.
        * rewrite P, PX. apply Permutation_app_swap_app.
  Qed.

  Lemma give_rounds_sound batches : fair_by goods R alone I alpha A -> forall count r X cases, r + count <= T I ->
    (forall s, r <= s < T I -> batches (S s) = batch I (turn I (S s))) ->
    Permutation (window I (turn I r)) (skipped ++ X) -> covered X [] cases ->
    exists Z, Permutation (window I (turn I (r + count))) (skipped ++ Z) /\
      covered Z [] (give_rounds batches r count cases).
  Proof.
    intros Hfair. rewrite (fair_by_spec _ _ _ _ _ _ W (proj1 Henough) HW) in Hfair.
    induction count as [|count IH]; intros r X cases E Hb P Hc.
    - exists X. now rewrite Nat.add_0_r.
    - destruct cases as [|first cases]; [now destruct Hc|]. cbn [give_rounds]. rewrite Hb by lia.
      destruct (Hfair _ (turn_in_rounds I r ltac:(lia))) as [Hwindow Hbatch]. set (B := batch I (turn I (S r))) in *.
      assert (P' : Permutation (window I (turn I (S r))) (skipped ++ B ++ X)).
      { rewrite window_grows, P by lia. apply Permutation_app_swap_app. }
      rewrite <- Nat.add_succ_comm. apply (IH _ (B ++ X)); [lia | intros; apply Hb; lia | auto |].
      apply (give_batch_sound _ _ _ Hwindow Hbatch P' B X []); auto; [apply incl_filter | now rewrite app_nil_r].
  Qed.
End Cases.

(* The cases that are left after `count` rounds, when the first `skip` rounds to count are left out. *)
Definition final_cases goods R alone enough I W skip count :=
  give_rounds goods R alone enough W [] (window I (turn I skip)) (fun r => batch I (turn I r)) skip count
    [map (fun i => (row_of W i, (piles R W [], piles ef1_rule W []))) (agents I)].

Lemma final_cases_sound goods R alone enough I W skip count alpha A :
  lenient enough alpha -> tabulates W I -> skip + count <= T I -> allocation I A -> fair_by goods R alone I alpha A ->
  exists X, Permutation (window I (turn I (skip + count))) (window I (turn I skip) ++ X) /\
    covered R alone W [] I A X [] (final_cases goods R alone enough I W skip count).
Proof.
  intros. apply give_rounds_sound with (alpha := alpha) (X := []); auto using incl_refl; [now rewrite app_nil_r |].
  eexists. split; [now left|]. exists (agents I). repeat split; [now destruct alone | apply seq_NoDup | easy | tauto].
Qed.

Definition refutes goods R alone enough I skip count : bool :=
  let W := table_of I in
  table_fits W I && (skip + count <=? T I) && is_empty (final_cases goods R alone enough I W skip count).

Theorem refutes_sound goods R alone enough skip count I alpha :
  lenient enough alpha -> refutes goods R alone enough I skip count = true ->
  ~ exists A, allocation I A /\ fair_by goods R alone I alpha A.
Proof.
  intros He [[HW%table_fits_sound Hs%Nat.leb_le]%andb_prop H]%andb_prop (A & HA & Hfair).
  destruct (final_cases_sound _ _ _ _ _ _ _ _ _ _ He HW Hs HA Hfair) as (X & _ & case & Hin & _).
  now destruct (final_cases _ _ _ _ _ _ _ _).
Qed.
