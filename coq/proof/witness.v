(* ---- Checking one allocation ---- *)
Definition is_balanced (goods : bool) R alpha I A W X : bool :=
  let holdings := map (fun i => (row_of W i, piles R W (bundle A X i))) (agents I) in
  forallb (fun a => forallb (fun b => let k := fst (if goods then a else b) in
    reaches alpha (remainder R (pile_in (snd b) k)) (fst (pile_in (snd a) k))) holdings) holdings.

Lemma is_balanced_sound goods R alpha I A W X :
  tabulates W I -> is_balanced goods R alpha I A W X = true -> balanced goods R alpha I A W X.
Proof.
  intros HW H a b Ha Hb. unfold is_balanced in H. rewrite forallb_forall in H.
  specialize (H _ (in_map _ _ a Ha)). rewrite forallb_forall in H. specialize (H _ (in_map _ _ b Hb)).
  apply Qle_bool_iff in H. unfold pile_in, piles in H.
  destruct goods; cbn [fst snd] in H; now rewrite !nth_tabulated in H by eauto using tabulated_row.
Qed.

Definition is_fair goods R (alone : bool) I alpha A : bool :=
  let W := table_of I in
  table_fits W I && Qle_bool 0 alpha && forallb (fun t => is_balanced goods R alpha I A W (window I t) &&
    if alone then is_balanced goods ef1_rule 1 I A W (batch I t) else true) (rounds I).

Theorem is_fair_sound goods R alone I alpha A : is_fair goods R alone I alpha A = true -> fair_by goods R alone I alpha A.
Proof.
  intros [[HW%table_fits_sound Ha%Qle_bool_iff]%andb_prop H]%andb_prop. rewrite forallb_forall in H.
  apply (fair_by_spec _ _ _ _ _ _ _ Ha HW). intros t [Hw Hb]%H%andb_prop.
  split; [|intros ->]; now apply is_balanced_sound.
Qed.
