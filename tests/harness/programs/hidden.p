// The bug needs a queue of 21 messages, and a counter keeps queue bound 1 from ever ending.
event Tick;
event Item;
event Open;

machine Main {
  start state Filling {
    entry {
      var store: machine;
      var sent: int;
      new Clock();
      store = new Store();
      while (sent < 20) {
        send store, Item;
        sent = sent + 1;
      }
      send store, Open;
    }
  }
}

machine Store {
  start state Closed {
    defer Item;
    on Open do { assert false, "opened"; }
  }
}

machine Clock {
  var time: int;
  start state Running {
    entry { send this, Tick; }
    on Tick do {
      time = time + 1;
      assert time / 2 < time;
      send this, Tick;
    }
  }
}
