// Safety: the lock is released between any two grants.
spec MutualExclusion observes eGranted, eRelease {
  var held: bool;

  start state Watching {
    on eGranted do {
      assert !held, "two clients hold the lock";
      held = true;
    }
    on eRelease do {
      held = false;
    }
  }
}

// Progress: a run may not end in the hot state, with a request still open.
spec EveryRequestIsGranted observes eAcquire, eGranted {
  var open: int;

  start cold state AllGranted {
    on eAcquire do {
      open = 1;
      goto SomeOpen;
    }
  }

  hot state SomeOpen {
    on eAcquire do {
      open = open + 1;
    }
    on eGranted do {
      open = open - 1;
      if (open == 0) {
        goto AllGranted;
      }
    }
  }
}
