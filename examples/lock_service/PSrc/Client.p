// Takes the lock, works for a while, gives it back, and may do so again.
machine Client {
  var server: machine;

  start state Starting {
    entry (lockServer: machine) {
      server = lockServer;
      goto Waiting;
    }
  }

  state Waiting {
    entry {
      send server, eAcquire, this;
    }
    on eGranted goto Working;
  }

  state Working {
    entry {
      while ($) {
        send server, eRenew;
      }
      send server, eRelease;
      if ($) {
        goto Waiting;
      }
    }
  }
}
