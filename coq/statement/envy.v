(* What agent i makes of the bundle of agent j, over all items. *)
Definition utility (I : instance) (A : item -> agent) (i j : agent) : Q :=
  total (worth I (full_round I) i) (bundle A (window I (full_round I)) j).

Definition envies (I : instance) (A : item -> agent) (i j : agent) : Prop :=
  In i (agents I) /\ In j (agents I) /\ prefers (utility I A i j) (utility I A i i).

(* A chain of one or more steps of envy leads from some agent back to that agent. *)
Definition envy_cycle (I : instance) (A : item -> agent) : Prop := exists i, clos_trans agent (envies I A) i i.

Definition everyone_envied (I : instance) (A : item -> agent) : Prop :=
  forall j, In j (agents I) -> exists i, envies I A i j.

Definition everyone_envious (I : instance) (A : item -> agent) : Prop :=
  forall i, In i (agents I) -> exists j, envies I A i j.
