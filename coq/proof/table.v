(* ---- The values as whole numbers. Agents with equal values share a row. ---- *)
Record table := { row_count : nat; row_of : agent -> nat; multiplier : item -> Q; whole : nat -> item -> N }.

Definition tabulates (W : table) I : Prop := (0 < delta I)%Q /\ exists c, (0 < c)%Q /\
  forall i, In i (agents I) -> row_of W i < row_count W /\
  forall g, In g (items I) -> (c * base I i g == to_Q (whole W (row_of W i) g))%Q.

(* Nothing is proved about how the scale, each item's multiplier and the table are found: `table_fits` checks them. *)
Definition scale_of I : Q :=
  let denominators := flat_map (fun i => map (fun g => Zpos (Qden (value I i g))) (items I)) (agents I) in
  inject_Z (fold_left Z.lcm denominators 1 * Zpos (Qden (delta I)) ^ Z.of_nat (T I))%Z.

Definition table_of I : table :=
  let c := scale_of I in
  let multipliers := map (fun g => (g, inject_Z (Qfloor (c * discount I g)))) (items I) in
  let rows := map (fun i => map (fun '(g, x) => Z.to_N (Qfloor (value I i g * x))) multipliers) (agents I) in
  let same := list_eq_dec N.eq_dec in
  let distinct := nodup same rows in
  let place row := fold_right (fun other later => if same row other then 0 else S later) 0 distinct in
  {| row_count := length distinct;
     row_of := entry (map place rows);
     multiplier := cell [map snd multipliers] 1;
     whole := fun k g => nth (pred g) (nth k distinct []) 0%N |}.

Definition table_fits W I : bool :=
  let c := scale_of I in
  negb (Qle_bool (delta I) 0) && negb (Qle_bool c 0) && forallb (fun i => row_of W i <? row_count W) (agents I) &&
  forallb (fun g => Qeq_bool (c * discount I g) (multiplier W g) &&
    forallb (fun i => Qeq_bool (value I i g * multiplier W g) (to_Q (whole W (row_of W i) g))) (agents I)) (items I).

Lemma table_fits_sound W I : table_fits W I = true -> tabulates W I.
Proof.
  unfold table_fits. rewrite !andb_true_iff, !negb_true_iff, <- !not_true_iff_false, !Qle_bool_iff, !forallb_forall.
  intros [[[Hd Hc] Hrow] H]. split; [lra|]. exists (scale_of I). split; [lra|].
  intros i Hi. split; [now apply Nat.ltb_lt, Hrow|]. intros g [E%Qeq_bool_iff Hg]%H%andb_prop.
  rewrite forallb_forall in Hg. apply Hg, Qeq_bool_iff in Hi. rewrite <- Hi, <- E. unfold base. ring.
Qed.

Lemma tabulated_row W I i : tabulates W I -> In i (agents I) -> row_of W i < row_count W.
Proof. intros (_ & c & _ & H) Hi. now apply H. Qed.

Lemma tabulated_round W I t i : tabulates W I -> In i (agents I) ->
  scaled (worth I t i) (whole W (row_of W i)) (window I t) /\ scaled (value I i) (whole W (row_of W i)) (batch I t).
Proof.
  intros (Hd & c & Hc & H) [_ Hi]%H. destruct (worth_base I t Hd) as (d & Hpos & E).
  split; exists (d / c)%Q; (split; [apply Qlt_shift_div_l; lra|]); intros g [Hg Ht]%filter_In; rewrite <- Hi by auto.
  - rewrite (proj1 (E i g)). field. lra.
  - rewrite (proj2 (E i g)) by now apply Nat.eqb_eq. field. lra.
Qed.

(* ---- The notion on a set X of items, as it is stated and in whole numbers. ---- *)
Section Comparisons.
  Context (goods : bool) (R : rule) (alpha : Q) (I : instance) (A : item -> agent).

  Definition all_accept (v : agent -> item -> Q) (X : list item) : Prop :=
    forall i j, In i (agents I) -> In j (agents I) ->
      if goods then accepts R alpha (v i) (bundle A X i) (bundle A X j)
      else accepts R alpha (v i) (bundle A X j) (bundle A X i).

  (* The bundle of a has to make up for the remainder of b's. For goods a is the judge, and for chores b. *)
  Definition balanced (W : table) (X : list item) : Prop :=
    forall a b, In a (agents I) -> In b (agents I) -> let w := whole W (row_of W (if goods then a else b)) in
      (alpha * to_Q (remainder R (pile_of R w (bundle A X b))) <= to_Q (sum w (bundle A X a)))%Q.

  Lemma all_accept_spec W v X : (0 <= alpha)%Q -> NoDup X ->
    (forall i, In i (agents I) -> scaled (v i) (whole W (row_of W i)) X) -> all_accept v X <-> balanced W X.
  Proof.
    intros Ha Hd Hs.
    pose proof (fun i a b Hi => accepts_spec R alpha _ _ X (bundle A X a) (bundle A X b) Ha (Hs i Hi)
      (incl_filter _ _) (incl_filter _ _) (NoDup_filter _ Hd)) as E.
    unfold all_accept, balanced. destruct goods; split; intros H a b Hina Hinb; apply E; auto.
  Qed.

  Lemma window_spec W t : (0 <= alpha)%Q -> tabulates W I ->
    all_accept (worth I t) (window I t) <-> balanced W (window I t).
  Proof. intros. apply all_accept_spec; [auto | apply NoDup_filter, seq_NoDup | intros; now apply tabulated_round]. Qed.

  Lemma batch_spec W t : (0 <= alpha)%Q -> tabulates W I -> all_accept (value I) (batch I t) <-> balanced W (batch I t).
  Proof. intros. apply all_accept_spec; [auto | apply NoDup_filter, seq_NoDup | intros; now apply tabulated_round]. Qed.
End Comparisons.

(* `fair`, for any rule. `alone` says whether each batch must also be EF1 on its own. *)
Definition fair_by goods R (alone : bool) I alpha A : Prop :=
  forall t, In t (rounds I) ->
    if alone then all_accept goods R alpha I A (worth I t) (window I t) /\ all_accept goods ef1_rule 1 I A (value I) (batch I t)
    else all_accept goods R alpha I A (worth I t) (window I t).

Lemma fair_by_spec goods R alone I alpha A W : (0 <= alpha)%Q -> tabulates W I ->
  fair_by goods R alone I alpha A <-> forall t, In t (rounds I) ->
    balanced goods R alpha I A W (window I t) /\ (alone = true -> balanced goods ef1_rule 1 I A W (batch I t)).
Proof.
  intros Ha HW. split; intros H t Ht%H; pose proof (window_spec goods R alpha I A W t Ha HW);
    pose proof (batch_spec goods ef1_rule 1 I A W t ltac:(lra) HW); destruct alone; intuition discriminate.
Qed.

Definition piles R W X : list pile := map (fun k => pile_of R (whole W k) X) (seq 0 (row_count W)).
Definition pile_in (ps : list pile) k : pile := nth k ps (0, (0, 0))%N.

Lemma nth_tabulated {X} (f : nat -> X) count k default : k < count -> nth k (map f (seq 0 count)) default = f k.
Proof. intros H. now rewrite (nth_indep _ _ (f 0)), map_nth, seq_nth by now rewrite ?length_map, ?length_seq. Qed.

Definition reaches (alpha : Q) (needs has : N) : bool := Qle_bool (alpha * to_Q needs) (to_Q has).
