(* ---- Each window of an instance is a window of the lengthened one, with the same values. ---- *)
Lemma window_kept I count t : T I <= count -> In t (rounds I) -> exists s, In s (rounds (lengthened I count)) /\
  window (lengthened I count) s = window I t /\ forall i g, g <= m I -> worth (lengthened I count) s i g = worth I t i g.
Proof.
  intros Hcount Ht%in_seq. exists t. split; [apply in_seq; cbn [lengthened T]; lia|]. split.
  - unfold window, items. cbn [lengthened m round]. rewrite seq_app, filter_app, (filter_none _ (seq (1 + m I) _)), app_nil_r.
    + apply filter_ext_in. intros g Hg%in_seq. destruct (Nat.leb_spec g (m I)); [|lia].
      apply eq_true_iff_eq. rewrite !Nat.leb_le. lia.
    + intros g Hg%in_seq. destruct (Nat.leb_spec g (m I)); [lia|]. apply Nat.leb_gt. lia.
  - intros i g Hg%Nat.leb_le. unfold worth. cbn [lengthened round value delta]. now rewrite Hg.
Qed.
