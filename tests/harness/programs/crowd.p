// Two busy machines among many idle ones, so that a step changes words deep in the state's tree.

event Tick: int;

fun AddIdlers(count: int) {
  while (count > 0) {
    new Idler();
    count = count - 1;
  }
}

machine Main {
  start state Creating {
    entry {
      AddIdlers(40);
      new Counter();
      AddIdlers(3);
      new Counter();
      AddIdlers(10);
    }
  }
}

machine Idler {
  start state Idle {}
}

machine Counter {
  var ticks: int;
  var digest: int;

  start state Counting {
    entry { send this, Tick, 0; }
    on Tick do (value: int) {
      ticks = ticks + 1;
      digest = (2 * digest + value) % 5;
      assert ticks < 13 + digest, "too many ticks";
      send this, Tick, choose(3);
    }
  }
}
