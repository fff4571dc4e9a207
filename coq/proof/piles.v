(* ---- A bundle in one agent's eyes comes down to a pile: its sum, and a note of what the notion sets aside. ---- *)
Open Scope N_scope.

Definition to_Q (x : N) : Q := inject_Z (Z.of_N x).

Lemma to_Q_add x y : (to_Q (x + y) == to_Q x + to_Q y)%Q.
Proof. unfold to_Q. now rewrite N2Z.inj_add, inject_Z_plus. Qed.

Lemma to_Q_le x y : (to_Q x <= to_Q y)%Q <-> x <= y.
Proof. unfold to_Q. rewrite <- Zle_Qle. lia. Qed.

Lemma to_Q_lt x y : (to_Q x < to_Q y)%Q <-> x < y.
Proof. unfold to_Q. rewrite <- Zlt_Qlt. lia. Qed.

Lemma to_Q_nonnegative x : (0 <= to_Q x)%Q.
Proof. apply (to_Q_le 0). lia. Qed.

Fixpoint sum (w : item -> N) (X : list item) : N := match X with [] => 0 | g :: rest => w g + sum w rest end.

Lemma sum_app w X Y : sum w (X ++ Y) = sum w X + sum w Y.
Proof. induction X; simpl; lia. Qed.

Lemma sum_filter w f X : sum w (filter f X) <= sum w X.
Proof. induction X; simpl; [|destruct (f a); simpl]; lia. Qed.

Lemma without_absent g X : ~ In g X -> without g X = X.
Proof. intros H. apply filter_all. intros h Hh. destruct (Nat.eqb_spec h g); subst; tauto. Qed.

Lemma sum_without w g X : NoDup X -> In g X -> sum w X = w g + sum w (without g X).
Proof.
  induction 1 as [|h X Hh _ IH]; simpl; [tauto|]. destruct (Nat.eqb_spec h g) as [->|]; simpl.
  - now rewrite without_absent.
  - intros [|E%IH]; [tauto | lia].
Qed.

Definition notes (note : N -> N * N -> N * N) (w : item -> N) : list item -> N * N :=
  fold_right (fun g => note (w g)) (0, 0).

(* `asks positive X P` is what the notion asks about X, where P says that a remainder of X is small enough. *)
Record rule := {
  asks : (item -> Prop) -> list item -> (list item -> Prop) -> Prop;
  note : N -> N * N -> N * N;
  aside : N * N -> N;
  note_commutes : forall x y p, note x (note y p) = note y (note x p);
  aside_grows_slowly : forall x p, aside (note x p) <= aside p + x;
  asks_spec : forall w positive X P (small : N -> Prop), NoDup X ->
    small 0 -> (forall x y, x <= y -> small y -> small x) ->
    (forall g, In g X -> positive g <-> 0 < w g) -> (forall Y, incl Y X -> P Y <-> small (sum w Y)) ->
    asks positive X P <-> small (sum w X - aside (notes note w X))
}.

Definition pile : Type := N * (N * N).
Definition pile_of R w X : pile := (sum w X, notes (note R) w X).
Definition add R x (p : pile) : pile := (x + fst p, note R x (snd p)).
Definition remainder R (p : pile) : N := fst p - aside R (snd p).

Lemma pile_permutation R w X Y : Permutation X Y -> pile_of R w X = pile_of R w Y.
Proof.
  unfold pile_of. induction 1; simpl; try congruence. f_equal; [lia | apply note_commutes].
Qed.

Lemma remainder_grows R w X Y : remainder R (pile_of R w X) <= remainder R (pile_of R w (Y ++ X)).
Proof.
  unfold remainder. induction Y as [|g Y IH]; simpl in *; [lia|].
  pose proof (aside_grows_slowly R (w g) (notes (note R) w (Y ++ X))). lia.
Qed.

Definition scaled (v : item -> Q) (w : item -> N) (X : list item) : Prop :=
  exists c, (0 < c /\ forall g, In g X -> v g == c * to_Q (w g))%Q.

Lemma total_scaled v w c X :
  (forall g, In g X -> v g == c * to_Q (w g))%Q -> forall Y, incl Y X -> (total v Y == c * to_Q (sum w Y))%Q.
Proof.
  intros H. induction Y as [|g Y IH]; simpl.
  - intros _. change (to_Q 0) with 0%Q. ring.
  - intros [Hg HY]%incl_cons_inv. rewrite to_Q_add, IH, H by auto. ring.
Qed.

(* The notion for goods. For chores the two bundles change places. *)
Definition accepts R (alpha : Q) (v : item -> Q) (own other : list item) : Prop :=
  asks R (fun g => 0 < v g)%Q other (fun Y => alpha * total v Y <= total v own)%Q.

Lemma accepts_spec R alpha v w X own other : (0 <= alpha)%Q -> scaled v w X -> incl own X -> incl other X -> NoDup other ->
  accepts R alpha v own other <-> (alpha * to_Q (remainder R (pile_of R w other)) <= to_Q (sum w own))%Q.
Proof.
  intros Ha (c & Hc & E) Hown Hother Hd.
  apply (asks_spec R w _ _ _ (fun x => alpha * to_Q x <= to_Q (sum w own))%Q); auto.
  - pose proof (to_Q_nonnegative (sum w own)). change (to_Q 0) with 0%Q. lra.
  - intros x y H%to_Q_le. nra.
  - intros g Hg. rewrite E, <- to_Q_lt by auto. change (to_Q 0) with 0%Q. split; nra.
  - intros Y HY. rewrite !(total_scaled v w c X E) by eauto using incl_tran.
    rewrite <- (Qmult_le_l _ (to_Q (sum w own)) c Hc). split; lra.
Qed.

(* ---- EF1 sets aside the largest value. ---- *)
Definition note_largest (x : N) (p : N * N) := (N.max x (fst p), snd p).

Lemma largest_spec note w X : (forall x p, fst (note x p) = N.max x (fst p)) -> NoDup X ->
  (forall g, sum w X <= sum w (without g X) + fst (notes note w X)) /\
  exists g, sum w (without g X) + fst (notes note w X) <= sum w X.
Proof.
  intros E. induction 1 as [|h X Hh _ [Hall [best Hbest]]]; simpl; [split; [|exists O]; lia|]. rewrite E. split.
  - intros g. destruct (Nat.eqb_spec h g) as [<-|]; simpl; [rewrite without_absent by auto | specialize (Hall g)]; lia.
  - destruct (N.le_ge_cases (fst (notes note w X)) (w h)).
    + exists h. rewrite Nat.eqb_refl. simpl. rewrite without_absent by auto. lia.
    + exists best. destruct (h =? best)%nat; simpl; lia.
Qed.

Definition ef1_rule : rule.
Proof.
  refine {| asks := fun _ X P => exists g, P (without g X); note := note_largest; aside := fst |}.
  - abstract (intros; unfold note_largest; simpl; f_equal; lia).
  - abstract (intros; simpl; lia).
  - abstract (intros w positive X P small Hd _ Hsmall _ HP;
      destruct (largest_spec note_largest w X (fun _ _ => eq_refl) Hd) as [Hall [best Hbest]]; split;
      [ intros [g H%HP]; [|apply incl_filter]; revert H; apply Hsmall; specialize (Hall g); lia
      | intros H; exists best; apply HP; [apply incl_filter|]; revert H; apply Hsmall; lia ]).
Defined.

Close Scope N_scope.
