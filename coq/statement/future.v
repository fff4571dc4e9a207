(* The future model. At round t the items of rounds t to T count, and one of round s is weighted by delta^(s - t). *)
Definition window (I : instance) (t : nat) : list item := filter (fun g => t <=? round I g) (items I).

Definition worth (I : instance) (t : nat) (i : agent) (g : item) : Q :=
  delta I ^ (Z.of_nat (round I g) - Z.of_nat t) * value I i g.

(* The round at which all items count. *)
Definition full_round (I : instance) : nat := 1.
