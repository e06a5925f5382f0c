// The alternating-bit protocol carries a stream of values over two channels that lose messages.
//
// The sender tags each value with one bit and repeats the frame until that bit is acknowledged. A
// timeout can come early, so duplicates are common, and the receiver knows them by their bit. The
// sender gives up after three tries of one frame, which keeps both queues short.
//
// verdict: safe
// queues: bounded
// states: 1966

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
    on eAck do (bit: bool) {
      if (bit == frame.bit) {
        goto Sending;
      }
    }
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
