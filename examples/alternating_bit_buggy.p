// alternating_bit.p with a mistake: the sender takes any acknowledgement as the one it waits for.
// After an early timeout one frame is acknowledged twice, and the second acknowledgement makes the
// sender move on from the next frame, which has not arrived.
//
// verdict: unsafe
// error: the sender moved on from a value that never arrived
// bound: 1

type tFrame = (bit: bool, item: int);

event eFrame: tFrame;
event eAck: bool;
event eSubmitted: int;  // These two are announced to the monitor only.
event eDelivered: int;

// The sender.
machine Main {
  var receiver: machine;
  var frame: tFrame;
  var tries: int;

  start state Connecting {
    entry {
      receiver = new Receiver(this);
      goto Sending;
    }
  }

  state Sending {
    entry {
      frame = (bit = !frame.bit, item = choose(2));
      tries = 0;
      announce eSubmitted, frame.item;
      Transmit();
    }
    on eAck goto Sending;  // The mistake: the bit is not compared.
    // The timeout.
    on null do {
      if (tries == 3) {
        goto GivenUp;
      }
      Transmit();
    }
  }

  state GivenUp {
    ignore eAck;
  }

  fun Transmit() {
    tries = tries + 1;
    if ($) {  // Otherwise the channel loses the frame.
      send receiver, eFrame, frame;
    }
  }
}

machine Receiver {
  var sender: machine;
  var lastBit: bool;

  start state Receiving {
    entry (peer: machine) {
      sender = peer;
    }
    on eFrame do (frame: tFrame) {
      if (frame.bit != lastBit) {
        lastBit = frame.bit;
        announce eDelivered, frame.item;
      }
      if ($) {  // Otherwise the channel loses the acknowledgement.
        send sender, eAck, frame.bit;
      }
    }
  }
}

// Each value is delivered once and unchanged before the next is submitted.
spec ExactlyOnce observes eSubmitted, eDelivered {
  var pending: int;

  start state Settled {
    on eSubmitted do (item: int) {
      pending = item;
      goto InFlight;
    }
    on eDelivered do {
      assert false, "a value was delivered twice";
    }
  }

  state InFlight {
    on eSubmitted do {
      assert false, "the sender moved on from a value that never arrived";
    }
    on eDelivered do (item: int) {
      assert item == pending, "the wrong value was delivered";
      goto Settled;
    }
  }
}
