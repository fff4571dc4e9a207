(* ---- Rounds start to count from the last to the first: `turn I r` is the r-th to do so. ---- *)
Definition turn I r := S (T I) - r.

(* Values up to a factor that depends on the window alone. *)
Definition discount (I : instance) (g : item) := (delta I ^ Z.of_nat (round I g))%Q.
Definition base I i g := (discount I g * value I i g)%Q.

Lemma turn_full I : turn I (T I) = full_round I.
Proof. unfold turn, full_round. lia. Qed.

Lemma turn_in_rounds I r : r < T I -> In (turn I (S r)) (rounds I).
Proof. intros. apply in_seq. unfold turn. lia. Qed.

Lemma window_grows I r : r < T I ->
  Permutation (window I (turn I (S r))) (batch I (turn I (S r)) ++ window I (turn I r)).
Proof.
  intros H. apply filter_split. intros g. replace (turn I r) with (S (turn I (S r))) by (unfold turn; lia).
  generalize (turn I (S r)). intros t.
  destruct (Nat.leb_spec t (round I g)), (Nat.eqb_spec (round I g) t), (Nat.leb_spec (S t) (round I g)); auto; lia.
Qed.

Lemma nothing_counts_first I : (forall g, In g (items I) -> In (round I g) (rounds I)) -> window I (turn I 0) = [].
Proof. intros H. apply filter_none. intros g Hg%H%in_seq. apply Nat.leb_gt. unfold turn. lia. Qed.

Lemma worth_base I t : (0 < delta I -> exists c, 0 < c /\ forall i g,
  worth I t i g == c * base I i g /\ (round I g = t -> value I i g == c * base I i g))%Q.
Proof.
  intros H. exists (delta I ^ (- Z.of_nat t))%Q. split; [now apply Qpower_0_lt|]. intros i g.
  assert (E : (worth I t i g == delta I ^ (- Z.of_nat t) * base I i g)%Q).
  { unfold worth, base, discount, Z.sub. rewrite Qpower_plus by lra. ring. }
  split; auto. intros <-. rewrite <- E. unfold worth. rewrite Z.sub_diag. simpl. ring.
Qed.
