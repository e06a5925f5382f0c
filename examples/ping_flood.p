// A sender primes a receiver with three messages, says that it is done, and then pings it forever.
// This is the scenario with which Liu, Wahl and Lal (CAV 2019, section 2) introduce their method.
//
// Nothing slows the sender down, so the receiver's queue can reach any length and no search with a
// fixed queue bound covers every run.
//
// verdict: safe
// queues: unbounded
// states: 30

event Prime;
event Done;
event Ping;

machine Main {
  var receiver: machine;

  start state Priming {
    entry {
      receiver = new Receiver();
      send receiver, Prime;
      send receiver, Prime;
      send receiver, Prime;
      send receiver, Done;
      goto Flooding;
    }
  }

  state Flooding {
    entry {
      while (true) {
        send receiver, Ping;
      }
    }
  }
}

machine Receiver {
  // A Ping would be unhandled here, but Done is always ahead of it.
  start state AwaitingDone {
    defer Prime;
    on Done goto Draining;
  }

  state Draining {
    ignore Prime, Ping;
  }
}
