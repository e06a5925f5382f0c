// expect Overflows: count: more than 2 Few in the queue of Hoarder(1)
// expect Throttled: safe
// expect OnlyRaised: safe
// expect LongQueue: count: more than 3 events in the queue of LongQueue
// expect ShortQueue: safe
// expect SeveralArguments: safe

event Few assert 2: int;
event Slow assume 1;
event Never assert 0;
event Any;

machine Hoarder {
  start state S { defer Few, Slow; }
}

machine Overflows {
  start state S { entry {
    var other: machine;
    other = new Hoarder();
    while (true) send other, Few, choose(2);  // Overflows
  } }
}

machine Throttled {
  start state S { entry {
    var other: machine;
    other = new Hoarder();
    send other, Slow;
    send other, Slow;
    assert false;
  } }
}

machine OnlyRaised {
  start state S { entry { raise Never; } ignore Never; }
}

machine LongQueue assert 3 {
  start state S { entry { while (true) send this, Any; } }  // LongQueue
}

machine ShortQueue assume 2 {
  start state S { entry { send this, Any; send this, Any; send this, Any; assert false; } }
}

machine SeveralArguments {
  start state S { entry { new Taker(4, true); } }
}

machine Taker {
  start state S { entry (given: (int, bool)) { assert given.0 == 4 && given.1; } }
}
