// expect: safe
// uses: shifted-counters
// Both numbers grow for ever, but only their difference matters.
event Data: int; event Ack: int;
machine Main {
  var receiver: machine;
  var next: int;
  start state Init { entry { receiver = new Receiver(this); goto Sending; } }
  state Sending {
    entry { send receiver, Data, next; if ($) { send receiver, Data, next; } }
    on Ack do (number: int) { assert number <= next; if (number == next) { next = next + 1; goto Sending; } }
  }
}
machine Receiver {
  var sender: machine;
  var expected: int;
  start state Receiving {
    entry (from: machine) { sender = from; }
    on Data do (number: int) { assert number <= expected; if (number == expected) { expected = expected + 1; } send sender, Ack, number; }
  }
}
