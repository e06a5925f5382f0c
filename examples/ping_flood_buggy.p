// ping_flood.p with a mistake: the receiver forgets that the Primes it deferred are still in its
// queue, and has no handler for them after Done.
//
// Done gets in only behind three Primes, so a search with queues shorter than four sees no bug.
//
// verdict: unsafe
// error: Prime
// bound: 4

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
    ignore Ping;  // The mistake: Prime is missing.
  }
}
