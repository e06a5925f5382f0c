// expect Prunes: safe
// expect NoDeadlock: safe
// expect SendStillHappens: assertion
// expect DequeueHidesNothing: assertion

event A;

machine Prunes {
  start state S { entry { var n: int; n = choose(5); assume n < 2; assert n < 2; } }
}

machine NoDeadlock {
  start state S { entry { new Stuck(); receive { case A: {} } } }
}

machine Stuck {
  start state S { entry { assume false; } }
}

machine SendStillHappens {
  start state S { entry { send new Touchy(), A; assume false; } }
}

machine Touchy {
  start state S { on A do { assert false; } }  // SendStillHappens
}

machine DequeueHidesNothing {
  start state S {
    entry { send this, A; new Late(); }
    on A do { assume false; }
  }
}

machine Late {
  start state S { entry { assert $; } }  // DequeueHidesNothing
}
