(* ---- EF2 sets aside the two largest values. ---- *)
Open Scope N_scope.

Definition note_two (x : N) (p : N * N) := (N.max x (fst p), N.max (N.min x (fst p)) (snd p)).

Lemma two_largest_spec w X : NoDup X -> let p := notes note_two w X in snd p <= fst p /\
  (forall g h, sum w X <= sum w (without g (without h X)) + fst p + snd p) /\
  exists g h, sum w (without g (without h X)) + fst p + snd p <= sum w X.
Proof.
  induction 1 as [|x X Hx Hd (Hle & Hall & g0 & h0 & Hbest)]; simpl; [split; [|split; [|exists O, O]]; lia|].
  destruct (largest_spec note_two w X (fun _ _ => eq_refl) Hd) as [Hone [best Hfirst]].
  split; [lia | split].
  - intros g h. destruct (Nat.eqb_spec x h) as [<-|]; simpl.
    + rewrite (without_absent x) by auto. specialize (Hone g). lia.
    + destruct (Nat.eqb_spec x g) as [<-|]; simpl; [|specialize (Hall g h); lia].
      rewrite (without_absent x) by (intros H%incl_filter; auto). specialize (Hone h). lia.
  - destruct (N.le_ge_cases (snd (notes note_two w X)) (w x)).
    + exists best, x. rewrite Nat.eqb_refl. simpl. rewrite (without_absent x) by auto. lia.
    + exists g0, h0. destruct (x =? h0)%nat; simpl; [|destruct (x =? g0)%nat; simpl]; lia.
Qed.

Definition ef2_rule : rule.
Proof.
  refine {| asks := fun _ X P => exists g h, P (without g (without h X));
            note := note_two; aside := fun p => fst p + snd p |}.
  - abstract (intros; unfold note_two; simpl; f_equal; lia).
  - abstract (intros; simpl; lia).
  - abstract (intros w positive X P small Hd _ Hsmall _ HP;
      assert (Hpart : forall g h, incl (without g (without h X)) X) by (intros g h x H%incl_filter%incl_filter; auto);
      destruct (two_largest_spec w X Hd) as (_ & Hall & g0 & h0 & Hbest); split;
      [ intros (g & h & H%HP); auto; revert H; apply Hsmall; specialize (Hall g h); lia
      | intros H; exists g0, h0; apply HP; auto; revert H; apply Hsmall; lia ]).
Defined.

Close Scope N_scope.
