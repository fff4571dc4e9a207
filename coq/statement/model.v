(* Rocq 9 calls the library Stdlib, and warns of its older name. *)
Set Warnings "-deprecated".
From Coq Require Import Arith Bool Lia List Morphisms NArith Permutation Relations Setoid ZArith.
From Coq Require Import QArith Qpower Qround Lqa.
Import ListNotations.

(* Agents, items and rounds are numbered from 1. Q is the type of the rational numbers. *)
Notation agent := nat (only parsing).
Notation item := nat (only parsing).

Record instance := {
  n : nat;                      (* the number of agents *)
  m : nat;                      (* the number of items *)
  T : nat;                      (* the number of rounds *)
  delta : Q;                    (* the discount factor *)
  round : item -> nat;          (* the round in which an item arrives *)
  value : agent -> item -> Q    (* its value to an agent before discounting; for a chore, its cost *)
}.

Definition agents (I : instance) : list agent := seq 1 (n I).
Definition items (I : instance) : list item := seq 1 (m I).
Definition rounds (I : instance) : list nat := seq 1 (T I).
Definition batch (I : instance) (t : nat) : list item := filter (fun g => round I g =? t) (items I).

(* An allocation A gives each item g to one agent, A g. *)
Definition allocation (I : instance) (A : item -> agent) : Prop :=
  forall g, In g (items I) -> In (A g) (agents I).

(* The items among X that agent i holds. *)
Definition bundle (A : item -> agent) (X : list item) (i : agent) : list item := filter (fun g => A g =? i) X.

Definition without (g : item) (X : list item) : list item := filter (fun h => negb (h =? g)) X.

(* Values are additive. *)
Definition total (v : item -> Q) (X : list item) : Q := fold_right (fun g rest => v g + rest) 0 X.

(* Entry k of a list, counting from 1, and the entry of a table in row i and column g. *)
Definition entry (row : list nat) (k : nat) : nat := nth (pred k) row O.
Definition cell (table : list (list Q)) (i g : nat) : Q := nth (pred g) (nth (pred i) table []) 0.
