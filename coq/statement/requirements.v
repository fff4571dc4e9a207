(* A requirement is a notion with a factor. It is asked of each window, of each batch alone, or of all items. *)
Definition requirement : Type := (Language.scope -> bool) * Q.

Record requirements := {
  every_round : list requirement;
  each_batch : list requirement;
  overall : list requirement;
  weights : list Q
}.

Definition meets (I : instance) (R : requirements) (asked : list requirement)
    (X : list item) (v : agent -> item -> Q) (A : item -> agent) : bool :=
  Language.every asked (fun '(notion, factor) => notion (scope_of I (weights R) factor X v (map (bundle A X) (agents I)))).

Definition fair (I : instance) (R : requirements) (A : item -> agent) : Prop :=
  (forall t, In t (rounds I) -> meets I R (every_round R) (window I t) (worth I t) A = true) /\
  (forall t, In t (rounds I) -> meets I R (each_batch R) (batch I t) (value I) A = true) /\
  meets I R (overall R) (window I (full_round I)) (worth I (full_round I)) A = true.
