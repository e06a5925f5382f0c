// expect: unsafe
// The log is never read, and is nested too deeply for the plain code before the round is over.
event Request; event Response; event Poll;
spec Answered observes Request, Response {
  start cold state Idle { on Request goto Waiting; }
  hot state Waiting { on Response goto Idle; }
}
machine Main {
  var log: any;
  var turn: int;
  start state Polling {
    entry { announce Request; send this, Poll; }
    on Poll do {
      turn = (turn + 1) % 250;
      assert turn < 250;
      log = (earlier = (entries = log,), latest = turn);
      send this, Poll;
    }
  }
}
