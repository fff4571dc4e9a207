(* A class of instances speaks of all items, before discounting. *)
Definition in_class (I : instance) (weights : list Q) (class : Language.scope -> bool) : Prop :=
  class (scope_of I weights 1 (items I) (value I) []) = true.
