(* The cumulative model. At round t the items of rounds 1 to t count, and nothing is discounted. *)
Definition window (I : instance) (t : nat) : list item := filter (fun g => round I g <=? t) (items I).

Definition worth (I : instance) (t : nat) (i : agent) (g : item) : Q := value I i g.

(* The round at which all items count. *)
Definition full_round (I : instance) : nat := T I.
