// expect DroppedBeforeADeadlock: deadlock
// expect HeededInALaterState: assertion
// expect HeededInAReceive: assertion
// expect DroppedOnTheWayToABug: assertion

event Noise;
event Wake;
event Never;

machine Deaf {
  start state S { ignore Noise; on Wake do { receive { case Never: {} } } }  // DroppedBeforeADeadlock
}

machine DroppedBeforeADeadlock {
  start state S { entry { var m: machine; m = new Deaf(); send m, Noise; send m, Wake; send m, Noise; } }
}

machine Waking {
  start state Asleep { ignore Noise; on Wake goto Awake; }
  state Awake { on Noise do { assert false; } }  // HeededInALaterState
}

machine HeededInALaterState {
  start state S { entry { var m: machine; m = new Waking(); send m, Wake; send m, Noise; } }
}

machine Listening {
  start state S {
    ignore Noise;
    on Wake do { receive { case Noise: { assert false; } } }  // HeededInAReceive
  }
}

machine HeededInAReceive {
  start state S { entry { var m: machine; m = new Listening(); send m, Wake; send m, Noise; } }
}

machine DroppedOnTheWayToABug {
  start state S {
    entry { send this, Noise; send this, Noise; send this, Wake; }
    ignore Noise;
    on Wake do { assert false; }  // DroppedOnTheWayToABug
  }
}
