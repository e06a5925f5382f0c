// Safe: the request is answered, which cools the monitor.
event Request;
event Answer;

machine Main {
  start state Serving {
    entry { send this, Request; }
    on Request do { announce Answer; }
  }
}

spec Answered observes Request, Answer {
  start cold state Calm { on Request goto Pending; }
  hot state Pending { on Answer goto Calm; }
}
