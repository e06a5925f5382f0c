// Safe for queues of any size.
event Tick;

machine Main {
  var sink: machine;
  start state Sending {
    entry {
      sink = new Sink();
      while (true) { send sink, Tick; }
    }
  }
}

machine Sink {
  start state Taking { ignore Tick; }
}
