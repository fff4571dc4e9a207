(* ---- Every number of agents. The repeated batch has one good for each agent, and all are positive, so EF1 gives each
   agent exactly one. Then only the holders of the other goods matter: a case lists them and the first few agents, and
   everybody else is a spare, a repeated agent who holds one repeated good. ---- *)
Lemma sums_agree (f g : nat -> nat) l : (forall i, In i l -> f i <= g i) ->
  list_sum (map f l) <= list_sum (map g l) /\ (list_sum (map f l) = list_sum (map g l) -> forall i, In i l -> f i = g i).
Proof.
  induction l as [|a l IH]; simpl; [now split|]. intros H. destruct IH as [Hle Heq]; auto. specialize (H a (or_introl eq_refl)).
  split; [lia|]. intros E i [<-|Hi]; [|apply Heq; auto]; lia.
Qed.

Lemma sizes_add_up A l : NoDup l -> forall X, (forall g, In g X -> In (A g) l) ->
  list_sum (map (fun i => length (bundle A X i)) l) = length X.
Proof.
  intros Hd. induction X as [|g X IH]; intros H; [clear; now induction l|].
  cbn [length]. rewrite <- IH by (intros; apply H; now right). specialize (H g (or_introl eq_refl)).
  rewrite <- Nat.add_1_l, <- (proj1 (NoDup_count_occ' Nat.eq_dec l) Hd _ H). clear.
  induction l as [|i l IH]; simpl in *; auto. destruct (Nat.eq_dec i (A g)), (Nat.eqb_spec (A g) i); simpl; lia.
Qed.

Lemma one_good_each I A W X : length X = n I -> (forall g, In g X -> In (A g) (agents I)) ->
  (forall i g, In i (agents I) -> In g X -> (0 < whole W (row_of W i) g)%N) ->
  balanced true ef1_rule 1 I A W X -> forall i, In i (agents I) -> length (bundle A X i) = 1.
Proof.
  intros Hlen HA Hpos Hfair. set (size := fun i => length (bundle A X i)).
  assert (Sum : list_sum (map size (agents I)) = list_sum (map (fun _ => 1) (agents I))).
  { unfold size. rewrite sizes_add_up, Hlen by (auto; apply seq_NoDup). unfold agents. clear.
    generalize 1 at 2. induction (n I); simpl; auto. }
  intros i Hi. symmetry. apply (sums_agree (fun _ => 1) size (agents I)); auto. clear i Hi.
  intros i Hi. destruct (size i) eqn:Empty; [|lia]. enough (size i = 1) by lia.
  apply (sums_agree size (fun _ => 1) (agents I)); auto. intros j Hj.
  specialize (Hfair i j Hi Hj). cbv zeta in Hfair. apply length_zero_iff_nil in Empty.
  rewrite Empty, Qmult_1_l, to_Q_le in Hfair. unfold size.
  assert (Hin : incl (bundle A X j) X) by apply incl_filter. destruct (bundle A X j) as [|g [|h Y]]; auto. exfalso.
  pose proof (Hpos i g Hi (Hin g ltac:(simpl; auto))). pose proof (Hpos i h Hi (Hin h ltac:(simpl; auto))).
  pose proof (remainder_grows ef1_rule (whole W (row_of W i)) [g; h] Y) as G.
  rewrite (pile_permutation _ _ _ _ (Permutation_app_comm Y _)) in G. cbn [app sum] in *.
  unfold remainder at 1 in G. simpl in G. lia.
Qed.

Section Family.
  Context (P : instance) (others from later_rounds : nat) (V : table).

  Let repeated := m P.
  Let first := turn P 1.
  Definition named_batch t := filter (fun g => round P g =? t) (seq 1 (m P - 1)).
  Definition family_table : table := {|
    row_count := row_count V;
    row_of := fun i => row_of V (min i (n P));
    multiplier := fun g => multiplier V (min g repeated);
    whole := fun k g => whole V k (min g repeated) |}.
  Let W := family_table.

  (* The goods of the first batch that are not repeated are given out as they are. Who gets none has a repeated one. *)
  Let spare : nat * list item := (row_of V (n P), []).
  Definition first_cases X := fold_right (fun g => flat_map (successors [spare] (fun h => (fst h, g :: snd h))))
    [map (fun i => (row_of W i, [])) (seq 1 from)] X.
  Definition fill (h : nat * list item) : holding :=
    (fst h, (piles ef1_rule W (if snd h then [repeated] else snd h), piles ef1_rule W [])).
  Definition family_cases :=
    give_rounds true ef1_rule false (reaches 1) W [fill spare] [] (fun r => named_batch (turn P r)) 1 later_rounds
      (filter (keep true ef1_rule false (reaches 1) W [] []) (map (map fill)
        (filter (forallb (fun h => length (snd h) <=? 1)) (first_cases (named_batch first))))).

  Definition family_conditions : list bool := [
    table_fits V P; 1 <=? n P; 1 <=? m P; S later_rounds <=? T P; n P <=? S from; others <=? from;
    round P repeated =? first; length (named_batch first) =? others;
    forallb (fun g => within (T P) (round P g)) (items P);
    forallb (fun i => forallb (fun g => (0 <? whole V (row_of V i) g)%N) (batch P first)) (agents P);
    is_empty family_cases ].

  Context (count : nat) (A : item -> agent).
  Let I := member P others count.

  Lemma member_batch t : 1 <= m P ->
    batch I t = named_batch t ++ if round P repeated =? t then seq repeated (count - others) else [].
  Proof.
    intros Hm. unfold batch, items. cbn [I member m round]. rewrite seq_app, filter_app. f_equal.
    - apply filter_ext_in. intros g Hg%in_seq. now rewrite Nat.min_l by lia.
    - replace (1 + (m P - 1)) with repeated by (unfold repeated; lia).
      destruct (round P repeated =? t) eqn:E; [apply filter_all | apply filter_none];
        intros g Hg%in_seq; now rewrite Nat.min_r by apply Hg.
  Qed.

  Lemma first_cases_sound X : from <= count -> n P <= S from -> allocation I A -> incl X (items I) ->
    exists case, In case (first_cases X) /\ represents I [spare] (fun i => (row_of W i, bundle A X i)) case.
  Proof.
    intros Hcount Hfrom HA. induction X as [|g X IH].
    - intros _. eexists. split; [now left|]. exists (seq 1 from). repeat split; [apply seq_NoDup|..];
        intros i; unfold agents; rewrite !in_seq; cbn [I member n]; [lia|]. left. simpl. now rewrite Nat.min_r by lia.
    - intros [Hg (case & Hin & Hcase)%IH]%incl_cons_inv.
      apply (successors_complete _ _ _ (fun i => (row_of W i, bundle A (g :: X) i)) (fun h => (fst h, g :: snd h)) (A g))
        in Hcase as (next & ? & ?); auto.
      + exists next. split; auto. apply in_flat_map. eauto.
      + intros i. simpl. now destruct (A g =? i).
  Qed.

  Lemma family_refuted : Forall (fun b => b = true) family_conditions -> from <= count ->
    allocation I A -> ~ fair_by true ef1_rule false I 1 A.
  Proof.
    unfold family_conditions. rewrite !Forall_cons_iff, !Nat.leb_le, !Nat.eqb_eq, !forallb_forall.
    intros (HV%table_fits_sound & Hn & Hm & Hlater & Hfrom & Hothers & Hround & Hlen & Hdated & Hpos & Hnone & _) Hcount HA Hfair.
    assert (HT : 1 <= T P) by lia.
    assert (Agent : forall i, In i (agents I) -> In (min i (n P)) (agents P)) by (intros i H%in_seq; apply in_seq; lia).
    assert (Item : forall g, In g (items I) -> In (min g (m P)) (items P)) by (intros g H%in_seq; apply in_seq; lia).
    assert (HW : tabulates W I).
    { destruct HV as (Hd & c & Hc & H). split; auto. exists c. split; auto.
      intros i [Hrow Hi]%Agent%H. split; auto. intros g Hg%Item. exact (Hi _ Hg). }
    set (X := batch I first).
    assert (EX : X = named_batch first ++ seq repeated (count - others)).
    { unfold X. now rewrite member_batch, Hround, Nat.eqb_refl. }
    assert (PX : Permutation (window I first) X).
    { change first with (turn I 1). rewrite (window_grows I 0 HT), nothing_counts_first, app_nil_r; auto. intros g Hg%Item%Hdated. now apply within_spec. }
    assert (Hwindow : balanced true ef1_rule 1 I A W (window I first)).
    { apply window_spec; [lra | auto | apply (Hfair _ (turn_in_rounds I 0 HT))]. }
    assert (One : forall i, In i (agents I) -> length (bundle A X i) = 1).
    { intros i Hi. unfold bundle. rewrite <- (filter_permutation _ _ _ PX). apply (one_good_each I A W); auto.
      - rewrite PX, EX, length_app, length_seq. cbn [I member n]. lia.
      - intros g Hg%incl_filter. auto.
      - intros j g Hj%Agent%Hpos. rewrite PX. intros [Hg%Item Hr]%filter_In. rewrite forallb_forall in Hj.
        apply N.ltb_lt, Hj, filter_In. auto. }
    destruct (first_cases_sound (named_batch first) Hcount Hfrom HA) as (case & Hin & Hcase).
    { intros g Hg. apply (incl_filter (fun g => round I g =? first)). change (In g X). rewrite EX. auto with datatypes. }
    assert (Filled : represents I [fill spare] (holdings ef1_rule false W A X []) (map fill case)).
    { revert Hcase. apply represents_map; [|apply incl_refl]. intros i Hi%One. unfold holdings, fill. cbn [fst snd].
      do 2 f_equal. rewrite EX, bundle_app in *. rewrite length_app in Hi.
      destruct (bundle A (named_batch first) i), (bundle A (seq repeated _) i) as [|x [|]] eqn:E;
        simpl in Hi; try lia; [|now rewrite app_nil_r].
      destruct (proj1 (in_bundle A (seq repeated (count - others)) i x)) as [Hx%in_seq _]; [rewrite E; now left|].
      apply map_ext. intros k. unfold pile_of. simpl. now rewrite Nat.min_id, Nat.min_r by lia. }
    enough (exists Z, Permutation (window I (turn I (1 + later_rounds))) ([] ++ Z) /\
      covered ef1_rule false W [fill spare] I A Z [] family_cases) as (_ & _ & left & Hleft & _) by now destruct family_cases.
    apply give_rounds_sound with (alpha := 1%Q) (X := X); auto using reaches_lenient.
    - apply incl_refl.
    - intros s Hs. rewrite member_batch, Hround, (proj2 (Nat.eqb_neq _ _)), app_nil_r; auto.
      unfold first, turn. cbn [I member T] in *. lia.
    - exists (map fill case). split; auto. apply filter_In. split.
      + apply in_map, filter_In. split; auto. destruct Hcase as (l & -> & _ & Hl & _).
        apply forallb_forall. intros _ (i & <- & Hi%Hl%One)%in_map_iff. rewrite EX, bundle_app, length_app in Hi.
        apply Nat.leb_le. cbn [snd]. lia.
      + destruct Filled as (l & -> & Hd & Hl & _). unfold keep.
        rewrite (viable_sound _ _ _ _ _ 1%Q I A _ l (window I first) X); auto using reaches_lenient.
  Qed.
End Family.

Theorem family_sound P others from later_rounds :
  forallb id (family_conditions P others from later_rounds (table_of P)) = true ->
  forall count, count >= from ->
  ~ exists A, allocation (member P others count) A /\ fair_by true ef1_rule false (member P others count) 1 A.
Proof.
  intros H count Hcount (A & HA & Hfair). apply (family_refuted P others from later_rounds (table_of P) count A); auto.
  apply Forall_forall. now apply (forallb_forall id).
Qed.
