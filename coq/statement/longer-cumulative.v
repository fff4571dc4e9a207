(* The instance I with further rounds after its own, up to `round_count` in all. Each brings one item worth 1 to all. *)
Definition lengthened (I : instance) (round_count : nat) : instance := {|
  n := n I;
  m := m I + (round_count - T I);
  T := round_count;
  delta := delta I;
  round := fun g => if g <=? m I then round I g else (T I + (g - m I))%nat;
  value := fun i g => if g <=? m I then value I i g else 1
|}.
