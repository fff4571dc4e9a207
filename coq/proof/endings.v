(* ---- How the cases that are left end ---- *)
Definition holder_envies (goods : bool) (a b : holding) : bool :=
  let (own, other) := (fst (pile_in (fst (snd a)) (fst a)), fst (pile_in (fst (snd b)) (fst a))) in
  if goods then (own <? other)%N else (other <? own)%N.

Definition forces goods R alone kind I alpha : bool :=
  let W := table_of I in
  table_fits W I && Qle_bool 0 alpha && is_empty (window I (turn I 0)) &&
  forallb (fun case => ends_badly (holder_envies goods) case kind)
    (final_cases goods R alone (reaches alpha) I W 0 (T I)).

Theorem forces_sound goods R alone kind I alpha : about goods -> forces goods R alone kind I alpha = true ->
  forall A, allocation I A -> fair_by goods R alone I alpha A -> bad_ending kind I A.
Proof.
  intros K [[[HW%table_fits_sound He%reaches_lenient]%andb_prop H0]%andb_prop H]%andb_prop A HA Hfair.
  destruct (final_cases_sound _ _ _ _ _ _ 0 (T I) _ _ He HW (le_n _) HA Hfair)
    as (X & P & _ & Hin & l & -> & _ & Hl & Hall).
  rewrite Nat.add_0_l, turn_full in P.
  rewrite forallb_forall in H. apply H in Hin. revert Hin. apply ends_badly_sound.
  - intros i Hi. destruct (in_dec Nat.eq_dec i l); auto. now destruct (Hall i).
  - destruct (window I (turn I 0)); [simpl in P | easy]. intros i j Hi%Hl Hj%Hl.
    destruct (tabulated_round _ I (full_round I) i HW Hi) as [(c & Hc & E) _].
    unfold envies, utility, holder_envies, holdings, pile_in, piles. cbn [fst snd].
    rewrite (K _ _), !nth_tabulated by eauto using tabulated_row.
    rewrite <- !(pile_permutation _ _ _ _ (filter_permutation _ _ _ P) : pile_of _ _ _ = pile_of R (whole _ _) (bundle A X _)).
    destruct goods; rewrite N.ltb_lt, <- to_Q_lt, !(total_scaled _ _ _ _ E), Qmult_lt_l by (auto; apply incl_filter); auto.
Qed.
