// A trap: the request is never answered, and the clock never stops.
event Request;
event Answer;
event Tick;

machine Main {
  start state Ticking {
    entry { send this, Request; }
    on Request do { send this, Tick; }
    on Tick do { send this, Tick; }
  }
}

spec Answered observes Request, Answer {
  start cold state Calm { on Request goto Pending; }
  hot state Pending { on Answer goto Calm; }
}
