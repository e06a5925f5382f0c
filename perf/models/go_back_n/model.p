// Go-back-N: a sender numbers its items modulo WINDOW + 1 and repeats its window on a timeout.
// The receiver may lose any frame. Checks that items are accepted in order.

fun WINDOW(): int { return 2; }
fun NUMBERS(): int { return WINDOW() + 1; }
fun ITEMS(): int { return 2 * NUMBERS(); }

type tFrame = (number: int, item: int);

event eFrame: tFrame;
event eAck: int;

machine Main {
  var receiver: machine;
  var oldest: int;
  var sent: int;

  start state Init {
    entry {
      receiver = new Receiver(this);
      goto Sending;
    }
  }

  state Sending {
    entry {
      while (sent < WINDOW()) {
        send receiver, eFrame,
          (number = (oldest + sent) % NUMBERS(), item = (oldest + sent) % ITEMS());
        sent = sent + 1;
      }
    }
    on eAck do (number: int) {
      var accepted: int;
      accepted = (number + ITEMS() - oldest) % NUMBERS();
      oldest = (oldest + accepted) % ITEMS();
      sent = sent - accepted;
      goto Sending;
    }
    on null do {
      sent = 0;
      goto Sending;
    }
  }
}

machine Receiver {
  var sender: machine;
  var expected: int;

  start state Receiving {
    entry (creator: machine) { sender = creator; }
    on eFrame do (frame: tFrame) {
      if ($) {
        if (frame.number == expected % NUMBERS()) {
          assert frame.item == expected, "accepted an item out of order";
          expected = (expected + 1) % ITEMS();
        }
        send sender, eAck, expected % NUMBERS();
      }
    }
  }
}
