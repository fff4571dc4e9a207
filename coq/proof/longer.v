(* ---- Further rounds add conditions and remove none. ---- *)
Lemma total_agrees (v w : item -> Q) X : (forall g, In g X -> v g = w g) -> total v X = total w X.
Proof. induction X as [|g X IH]; simpl; intros H; auto. rewrite H, IH; auto. Qed.

Theorem lengthened_sound I alpha count : T I <= count ->
  (~ exists A, allocation I A /\ fair I alpha A) ->
  ~ exists A, allocation (lengthened I count) A /\ fair (lengthened I count) alpha A.
Proof.
  intros Hcount Hnone (A & HA & Hfair). apply Hnone. exists A. split.
  - intros g Hg%in_seq. apply HA, in_seq. cbn [lengthened m]. lia.
  - intros t Ht i j Hi Hj. destruct (window_kept I count t Hcount Ht) as (s & Hs & Hwindow & Hworth).
    destruct (Hfair s Hs i j Hi Hj) as [g Hg]. exists g. rewrite Hwindow in Hg.
    assert (Same : forall k h, In h (bundle A (window I t) k) -> worth (lengthened I count) s i h = worth I t i h).
    { intros k h Hh%incl_filter%incl_filter%in_seq. apply Hworth. lia. }
    rewrite !(total_agrees (worth (lengthened I count) s i) (worth I t i)) in Hg; eauto.
    intros h Hh%incl_filter. eauto.
Qed.
