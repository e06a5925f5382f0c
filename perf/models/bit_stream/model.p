// A run-length-limited line: the sender emits any bits, but never more than RUN zeros in a row.
// Checks that the receiver sees no longer run. Nearly every state has a queue of its own.

fun RUN(): int { return 2; }

event eBit: bool;

machine Main {
  var zeros: int;

  start state Sending {
    entry {
      var receiver: machine;
      receiver = new Receiver();
      while (true) {
        if (zeros < RUN() && $) {
          zeros = zeros + 1;
          send receiver, eBit, false;
        } else {
          zeros = 0;
          send receiver, eBit, true;
        }
      }
    }
  }
}

machine Receiver {
  var zeros: int;

  start state Receiving {
    on eBit do (one: bool) {
      if (one) zeros = 0;
      else zeros = zeros + 1;
      assert zeros <= RUN(), "the line lost its clock";
    }
  }
}
