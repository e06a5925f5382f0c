event eAcquire: machine;  // Names the client that asks.
event eGranted;
event eRenew;
event eRelease;

// Grants the lock in the order of the requests, which wait in its queue.
machine Server {
  start state Free {
    on eAcquire goto Held;
  }

  state Held {
    entry (client: machine) {
      send client, eGranted;
    }
    defer eAcquire;
    ignore eRenew;
    on eRelease goto Free;
  }
}
