// No bug and no end: the count grows forever, and its very value is needed.
event Tick;

machine Main {
  var count: int;
  start state Counting {
    entry { send this, Tick; }
    on Tick do {
      count = count + 1;
      assert count > 0 && count / 2 < count;
      send this, Tick;
    }
  }
}
