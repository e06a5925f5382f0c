// Safe, with a queue that has no bound. The proof needs a prefix or an invariant.
event Warm;
event Go;
event Tick;
event Unused;

machine Main {
  start state Run {
    entry {
      var sink: machine;
      sink = new Sink();
      send sink, Warm;
      send sink, Go;
      while (true) { send sink, Tick; }
    }
  }
}

machine Sink {
  start state Cold {
    defer Warm;
    on Go goto Hot;
  }
  state Hot { ignore Warm; defer Tick; }
  state Attic { }
}

spec Deaf observes Unused {
  start state Listening { ignore Unused; }
}
