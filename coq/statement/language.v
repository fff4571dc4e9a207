(* The words in which the notions below are written. A notion is a function that computes true or false. *)
Module Language.
  (* What a notion is asked about: a factor, the items in scope, their values there, and one bundle for each agent. *)
  Class scope := {
    agents : list agent;
    items : list item;
    alpha : Q;
    weight : agent -> Q;
    arrival : item -> nat;
    item_value : agent -> item -> Q;
    bundles : list (list item)
  }.

  Definition size {X : Type} (S : list X) : Q := inject_Z (Z.of_nat (length S)).
  Definition n {s : scope} : Q := size agents.
  Definition round {s : scope} (g : item) : Q := inject_Z (Z.of_nat (arrival g)).
  Definition floor (x : Q) : Q := inject_Z (Qfloor x).
  Definition ceil (x : Q) : Q := inject_Z (Qceiling x).
  Definition v {s : scope} (i : agent) (S : list item) : Q := total (item_value i) S.
  Definition bundle_in (B : list (list item)) (i : agent) : list item := nth (pred i) B [].
  Definition bundle {s : scope} (i : agent) : list item := bundle_in bundles i.

  Fixpoint every {X : Type} (S : list X) (holds : X -> bool) : bool :=
    match S with [] => true | x :: rest => if holds x then every rest holds else false end.
  Definition any {X : Type} (S : list X) (holds : X -> bool) : bool := negb (every S (fun x => negb (holds x))).

  (* A set of items is a list with no item twice. *)
  Definition no_items : list item := [].
  Definition is_in (g : item) (S : list item) : bool := any S (Nat.eqb g).
  Definition difference (S R : list item) : list item := filter (fun g => negb (is_in g R)) S.
  Definition union (S R : list item) : list item := S ++ difference R S.
  Definition same_set (S R : list item) : bool := every S (fun g => is_in g R) && every R (fun g => is_in g S).

  Fixpoint subsets (S : list item) : list (list item) :=
    match S with [] => [[]] | g :: rest => flat_map (fun R => [R; g :: R]) (subsets rest) end.

  (* All ways to put g into one of the parts, and all ways to split S into k parts, which may be empty. *)
  Fixpoint placements (g : item) (parts : list (list item)) : list (list (list item)) :=
    match parts with [] => [] | R :: rest => ((g :: R) :: rest) :: map (cons R) (placements g rest) end.
  Definition partitions (S : list item) (k : Q) : list (list (list item)) :=
    if Qle_bool 0 k && Qeq_bool k (inject_Z (Qfloor k))
    then fold_right (fun g => flat_map (placements g)) [repeat [] (Z.to_nat (Qfloor k))] S
    else [].
  Definition allocations {s : scope} : list (list (list item)) := partitions items n.

  Declare Scope formula_scope.
  Notation "'all' x 'in' S , P" := (every S (fun x => P)) (at level 200, x name) : formula_scope.
  Notation "'some' x 'in' S , P" := (any S (fun x => P)) (at level 200, x name) : formula_scope.
  Notation "'those' x 'in' S , P" := (filter (fun x => P) S) (at level 200, x name) : formula_scope.
  Notation "P 'implies' R" := (if P then R else true) (at level 90, right associativity) : formula_scope.
  Notation "P \/ R" := (if P then true else R) : formula_scope.
  Notation "P /\ R" := (if P then R else false) : formula_scope.
  Notation "~ P" := (negb P) : formula_scope.
  Notation "x = y" := (Qeq_bool x y) : formula_scope.
  Notation "x <> y" := (negb (Qeq_bool x y)) : formula_scope.
  Notation "x <= y" := (Qle_bool x y) : formula_scope.
  Notation "x >= y" := (Qle_bool y x) : formula_scope.
  Notation "x < y" := (negb (Qle_bool y x)) : formula_scope.
  Notation "x > y" := (negb (Qle_bool x y)) : formula_scope.
End Language.

(* The weights are scaled to add up to 1. *)
Definition scope_of (I : instance) (weights : list Q) (factor : Q)
    (X : list item) (v : agent -> item -> Q) (bundles : list (list item)) : Language.scope := {|
  Language.agents := agents I;
  Language.items := X;
  Language.alpha := factor;
  Language.weight := fun i => cell [weights] 1 i / fold_right Qplus 0 weights;
  Language.arrival := round I;
  Language.item_value := v;
  Language.bundles := bundles
|}.
