(* ---- How the allocations that are left end ---- *)
Theorem forces_sound goods kind I R : about goods ->
  always I R (fun A => ends_badly (is_envious goods I A) (agents I) kind) = true ->
  forall A, allocation I A -> fair I R A -> bad_ending kind I A.
Proof.
  intros K H A HA Hfair. destruct (always_sound _ _ _ A H HA Hfair) as (C & HC & E).
  rewrite <- (map_id (agents I)) in E. revert E. apply ends_badly_sound; [apply incl_refl|].
  intros i j Hi Hj. rewrite is_envious_spec by auto. unfold envies, utility. now rewrite !(bundle_agree _ A C).
Qed.
