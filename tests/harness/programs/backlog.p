// The run fails once all items are taken. A random one lets them pile up, though one at a time
// would do. The wide choice leaves the bug to the hunt.
event Item;

machine Main {
  start state Sending {
    entry {
      var taker: machine;
      var sent: int;
      assert choose(10000) + choose(10000) >= 0;
      taker = new Taker();
      while (sent < 40) {
        send taker, Item;
        sent = sent + 1;
      }
    }
  }
}

machine Taker {
  var taken: int;
  start state Taking {
    on Item do {
      taken = taken + 1;
      assert taken < 40, "full";
    }
  }
}
