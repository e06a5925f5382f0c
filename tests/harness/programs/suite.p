// One test for each way in which a check can end.
event Tick;

machine Idle { start state Only { } }

machine Broken {
  start state Only {
    entry { send this, Tick; }
    on Tick do { assert false, "broken"; }
  }
}

machine Deaf {
  start state Only { entry { send this, Tick; } }
}

machine Hoarder {
  var hoard: seq[int];
  start state Only {
    entry { send this, Tick; }
    on Tick do {
      hoard += (sizeof(hoard), choose(4));
      assert hoard[sizeof(hoard) - 1] + hoard[0] >= 0;
      send this, Tick;
    }
  }
}

test endlessFirst [main = Hoarder]: { Hoarder };
test endlessSecond [main = Hoarder]: { Hoarder };
test finiteIdle [main = Idle]: { Idle };
test finiteFailsAssertion [main = Broken]: { Broken };
test finiteFailsUnhandled [main = Deaf]: { Deaf };
