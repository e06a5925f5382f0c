// No bug and no end: the count decides a branch and grows forever.
event Tick;

machine Main {
  var count: int;
  start state Counting {
    entry { send this, Tick; }
    on Tick do {
      count = count + 1;
      assert count > 0;
      send this, Tick;
    }
  }
}
