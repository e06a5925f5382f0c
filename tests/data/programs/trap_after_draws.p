// expect: unsafe trap
// Narrowing keeps the runs in which the second draw is not the greater, and so the trap.
event Begun; event Beaten; event Tick;
machine Main {
  start state Init { entry { var first: int;
    first = choose(1000); announce Begun;
    if (choose(1000) > first) { announce Beaten; }
    goto Idle; } }
  state Idle { entry { send this, Tick; } on Tick goto Idle; }
}
spec GetsBeaten observes Begun, Beaten {
  start cold state Calm { on Begun goto Waiting; }
  hot state Waiting { on Beaten goto Calm; }
}
