(* ---- EFX and EFX0 set aside the smallest value from `least` up. The note's second part says if there is one. ---- *)
Open Scope N_scope.

Definition note_smallest (least x : N) (p : N * N) :=
  if x <? least then p else (if snd p =? 0 then x else N.min x (fst p), 1).

Lemma note_smallest_commutes least x y p :
  note_smallest least x (note_smallest least y p) = note_smallest least y (note_smallest least x p).
Proof. unfold note_smallest. destruct (x <? least), (y <? least); simpl; auto. destruct (snd p =? 0); f_equal; lia. Qed.

Lemma smallest_grows_slowly least x p : fst (note_smallest least x p) <= fst p + x.
Proof. unfold note_smallest. destruct (x <? least), (snd p =? 0); simpl; lia. Qed.

Lemma smallest_spec least w X : least <= 1 -> let p := notes (note_smallest least) w X in
  (forall g, In g X -> least <= w g -> snd p = 1 /\ fst p <= w g) /\
  (snd p = 0 /\ sum w X = 0 \/ snd p = 1 /\ exists g, In g X /\ least <= w g /\ w g = fst p).
Proof.
  intros Hl. induction X as [|x X [Hall Hsome]]; simpl; [tauto|].
  set (p := notes _ w X) in *. unfold note_smallest. destruct (N.ltb_spec (w x) least); simpl; split.
  - intros g [<-|]; [lia | auto].
  - destruct Hsome as [|(? & g & ? & ?)]; [left; lia | right; eauto].
  - intros g [<-|Hg] Hw; [|specialize (Hall g Hg Hw)]; destruct (N.eqb_spec (snd p) 0); lia.
  - right. split; auto. destruct Hsome as [[-> _]|(-> & g & ? & ? & ?)]; simpl; [eauto|].
    destruct (N.le_ge_cases (w x) (fst p)); [exists x | exists g]; (split; [auto | lia]).
Qed.

Lemma any_removal_spec least w X P (small : N -> Prop) : least <= 1 -> NoDup X ->
  small 0 -> (forall x y, x <= y -> small y -> small x) -> (forall Y, incl Y X -> P Y <-> small (sum w Y)) ->
  (forall g, In g X -> least <= w g -> P (without g X)) <-> small (sum w X - fst (notes (note_smallest least) w X)).
Proof.
  intros Hl Hd H0 Hsmall HP. destruct (smallest_spec least w X Hl) as [Hall Hsome]. split.
  - intros H. destruct Hsome as [[_ ->]|(_ & g & Hg & Hw & E)]; [exact H0|].
    apply (H g Hg), HP in Hw; [|apply incl_filter]. revert Hw. apply Hsmall. rewrite (sum_without w g X); auto. lia.
  - intros H g Hg Hw. apply HP; [apply incl_filter|]. revert H. apply Hsmall.
    specialize (Hall g Hg Hw). rewrite (sum_without w g X); auto. lia.
Qed.

Definition efx_rule : rule.
Proof.
  refine {| asks := fun positive X P => forall g, In g X -> positive g -> P (without g X);
            note_commutes := note_smallest_commutes 1; aside_grows_slowly := smallest_grows_slowly 1 |}.
  abstract (intros w positive X P small Hd H0 Hsmall Hpos HP; rewrite <- (any_removal_spec 1 w X P small) by (auto; lia);
    split; intros H g Hg Hw; apply H; auto; specialize (Hpos g Hg); [apply Hpos | apply Hpos in Hw]; lia).
Defined.

Definition efx0_rule : rule.
Proof.
  refine {| asks := fun _ X P => forall g, In g X -> P (without g X);
            note_commutes := note_smallest_commutes 0; aside_grows_slowly := smallest_grows_slowly 0 |}.
  abstract (intros w positive X P small Hd H0 Hsmall _ HP; rewrite <- (any_removal_spec 0 w X P small) by (auto; lia);
    split; auto using N.le_0_l).
Defined.

Close Scope N_scope.
