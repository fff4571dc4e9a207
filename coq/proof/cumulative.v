(* ---- Rounds start to count from the first to the last: `turn I r` is the r-th to do so. ---- *)
Definition turn (I : instance) (r : nat) := r.

(* Values up to a factor that depends on the window alone. *)
Definition discount (I : instance) (g : item) := 1%Q.
Definition base I i g := (discount I g * value I i g)%Q.

Lemma turn_full I : turn I (T I) = full_round I.
Proof. reflexivity. Qed.

Lemma turn_in_rounds I r : r < T I -> In (turn I (S r)) (rounds I).
Proof. intros. apply in_seq. unfold turn. lia. Qed.

Lemma window_grows I r : r < T I ->
  Permutation (window I (turn I (S r))) (batch I (turn I (S r)) ++ window I (turn I r)).
Proof.
  intros _. apply filter_split. intros g. unfold turn.
  destruct (Nat.leb_spec (round I g) (S r)), (Nat.eqb_spec (round I g) (S r)), (Nat.leb_spec (round I g) r); auto; lia.
Qed.

Lemma nothing_counts_first I : (forall g, In g (items I) -> In (round I g) (rounds I)) -> window I (turn I 0) = [].
Proof. intros H. apply filter_none. intros g Hg%H%in_seq. apply Nat.leb_gt. unfold turn. lia. Qed.

Lemma worth_base I t : (0 < delta I -> exists c, 0 < c /\ forall i g,
  worth I t i g == c * base I i g /\ (round I g = t -> value I i g == c * base I i g))%Q.
Proof. intros _. exists 1%Q. unfold worth, base, discount. repeat split; intros; ring. Qed.
