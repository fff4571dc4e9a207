(* ---- Trying every allocation, round by round, and dropping one as soon as a round is unfair ---- *)
Section Search.
  Context (I : instance) (R : requirements).

  Definition round_is_fair t : (item -> agent) -> bool :=
    let (X, B) := (window I t, batch I t) in
    fun A => if meets I R (each_batch R) B (value I) A then meets I R (every_round R) X (worth I t) A else false.

  Definition fair_overall A := meets I R (overall R) (window I (full_round I)) (worth I (full_round I)) A.

  Definition is_fair A : bool := forallb (fun t => round_is_fair t A) (rounds I) && fair_overall A.

  Theorem is_fair_sound A : is_fair A = true -> fair I R A.
  Proof.
    intros [H ?]%andb_prop. rewrite forallb_forall in H.
    repeat split; auto; intros t Ht%H; unfold round_is_fair in Ht; now destruct (meets I R (each_batch R) _ _ _).
  Qed.

  Theorem is_fair_complete A : is_fair A = false -> ~ fair I R A.
  Proof.
    intros H (Hwindow & Hbatch & Hoverall). apply not_true_iff_false in H. apply H, andb_true_intro. split; auto.
    apply forallb_forall. intros t Ht. unfold round_is_fair. now rewrite Hbatch, Hwindow.
  Qed.

  Definition agree (X : list item) (A B : item -> agent) := forall g, In g X -> A g = B g.

  Lemma bundle_agree X A B i : agree X A B -> bundle A X i = bundle B X i.
  Proof. intros H. apply filter_ext_in. intros g Hg. now rewrite H. Qed.

  Lemma meets_agree asked X v A B : agree X A B -> meets I R asked X v A = meets I R asked X v B.
  Proof. intros H. unfold meets. now rewrite (map_ext _ _ (fun i => bundle_agree X A B i H)). Qed.

  Fixpoint every_way (X : list item) (continue : (item -> agent) -> bool) (A : item -> agent) : bool :=
    match X with
    | [] => continue A
    | g :: rest => forallb (fun i => every_way rest continue (fun h => if h =? g then i else A h)) (agents I)
    end.

  Lemma every_way_sound continue A : allocation I A -> forall X Y B, incl X (items I) -> agree Y A B ->
    every_way X continue B = true -> exists C, agree (X ++ Y) A C /\ continue C = true.
  Proof.
    intros HA. induction X as [|g X IH]; simpl; [eauto|]. intros Y B [Hg HX]%incl_cons_inv HY H.
    rewrite forallb_forall in H. specialize (H _ (HA g Hg)). apply (IH (g :: Y)) in H as (C & HC & H); auto.
    - exists C. split; auto. intros h Hh. apply HC. now rewrite <- Permutation_middle.
    - intros h Hh. destruct (Nat.eqb_spec h g) as [->|]; auto. destruct Hh; [congruence | auto].
  Qed.

  Fixpoint search (holds : (item -> agent) -> bool) (r count : nat) : (item -> agent) -> bool :=
    match count with
    | 0 => fun A => if holds A then true else negb (fair_overall A)
    | S count =>
      let (is_fair_now, later) := (round_is_fair (turn I (S r)), search holds (S r) count) in
      every_way (batch I (turn I (S r))) (fun A => if is_fair_now A then later A else true)
    end.

  Lemma search_sound holds A : allocation I A -> fair I R A -> forall count r B, r + count = T I ->
    agree (window I (turn I r)) A B -> search holds r count B = true ->
    exists C, agree (window I (full_round I)) A C /\ holds C = true.
  Proof.
    intros HA (Hwindow & Hbatch & Hoverall). induction count as [|count IH]; intros r B E HB H; cbn [search] in H.
    - rewrite Nat.add_0_r in E. rewrite E, turn_full in HB. exists B. split; auto.
      unfold fair_overall in H. rewrite <- (meets_agree _ _ _ _ _ HB), Hoverall in H. now destruct (holds B).
    - eapply every_way_sound in H as (C & HC & H); eauto; [|apply incl_filter]. assert (Hr : r < T I) by lia.
      assert (HW : agree (window I (turn I (S r))) A C) by (intros g Hg; apply HC; now rewrite <- window_grows).
      apply (IH (S r) C); [lia | auto |]. unfold round_is_fair in H.
      rewrite <- !(meets_agree _ _ _ A C), Hbatch, Hwindow in H; auto using turn_in_rounds.
      intros g Hg. apply HC. auto with datatypes.
  Qed.

  Definition always holds : bool := is_empty (window I (turn I 0)) && search holds 0 (T I) (fun _ => 0).

  Lemma always_sound holds A : always holds = true -> allocation I A -> fair I R A ->
    exists C, agree (window I (full_round I)) A C /\ holds C = true.
  Proof.
    intros [H0 H]%andb_prop HA Hfair. revert H. apply search_sound; auto. now destruct (window I (turn I 0)).
  Qed.

  Theorem refutes_sound : always (fun _ => false) = true -> ~ exists A, allocation I A /\ fair I R A.
  Proof. intros H (A & HA & Hfair). now destruct (always_sound _ A H HA Hfair). Qed.
End Search.
