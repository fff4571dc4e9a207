(* ---- Lists ---- *)
Close Scope Q_scope.

(* The library's names for these three changed in Coq 8.20. *)
Lemma length_app {X} (l l' : list X) : length (l ++ l') = length l + length l'.
Proof. induction l; simpl; auto. Qed.

Lemma length_map {X Y} (f : X -> Y) l : length (map f l) = length l.
Proof. induction l; simpl; auto. Qed.

Lemma length_seq count start : length (seq start count) = count.
Proof. revert start. induction count; simpl; auto. Qed.

Lemma filter_permutation {X} (f : X -> bool) l l' : Permutation l l' -> Permutation (filter f l) (filter f l').
Proof.
  induction 1; simpl; [auto | destruct (f x); auto | destruct (f x), (f y); auto; constructor | eauto using perm_trans].
Qed.

Lemma filter_split {X} (f g h : X -> bool) l :
  (forall x, f x = g x || h x /\ g x && h x = false) -> Permutation (filter f l) (filter g l ++ filter h l).
Proof.
  intros H. induction l as [|x l IH]; simpl; auto. destruct (H x) as [-> E].
  destruct (g x), (h x); simpl; auto using Permutation_cons_app; discriminate.
Qed.

Lemma filter_none {X} (f : X -> bool) l : (forall x, In x l -> f x = false) -> filter f l = [].
Proof. induction l; simpl; intros H; auto. rewrite H; auto. Qed.

Lemma filter_all {X} (f : X -> bool) l : (forall x, In x l -> f x = true) -> filter f l = l.
Proof. induction l; simpl; intros H; auto. rewrite H, IHl; auto. Qed.

Lemma in_bundle A X i g : In g (bundle A X i) <-> In g X /\ A g = i.
Proof. unfold bundle. now rewrite filter_In, Nat.eqb_eq. Qed.

Lemma bundle_app A X Y i : bundle A (X ++ Y) i = bundle A X i ++ bundle A Y i.
Proof. apply filter_app. Qed.

Definition is_empty {X} (l : list X) : bool := match l with [] => true | _ => false end.

Definition within (last k : nat) : bool := (1 <=? k) && (k <=? last).

Lemma within_spec last k : within last k = true -> In k (seq 1 last).
Proof. unfold within. rewrite andb_true_iff, !Nat.leb_le, in_seq. lia. Qed.

Definition is_allocation I (A : item -> agent) : bool := forallb (fun g => within (n I) (A g)) (items I).

Lemma is_allocation_sound I A : is_allocation I A = true -> allocation I A.
Proof. intros H g Hg. apply within_spec. exact (proj1 (forallb_forall _ _) H g Hg). Qed.
