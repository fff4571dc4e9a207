(* A pattern P stands for one instance for each number of agents. The last agent of P is repeated until there are that
   many. The last item of P arrives in a batch with `others` other items, and is repeated until that batch has one
   item for each agent. *)
Definition member (P : instance) (others agent_count : nat) : instance := {|
  n := agent_count;
  m := (m P - 1) + (agent_count - others);
  T := T P;
  delta := delta P;
  round := fun g => round P (min g (m P));
  value := fun i g => value P (min i (n P)) (min g (m P))
|}.
