// expect Distinct: safe
// expect Race: assertion
// expect FailsAtStart: assertion: assertion failed: Child(2)
// expect EndlessCreator: assertion

event Hello: (from: machine, rank: int);

machine Distinct {
  var heard: set[machine];
  start state S {
    entry { new Parent((boss = this, rank = 0)); new Parent((boss = this, rank = 1)); }
    on Hello do (hello: (from: machine, rank: int)) {
      assert !(hello.from in heard) && hello.from != this;
      heard += (hello.from);
    }
  }
}

machine Parent {
  start state S { entry (job: (boss: machine, rank: int)) { new Child(job); } }
}

machine Child {
  start state S { entry (job: (boss: machine, rank: int)) {
    assert job.rank < 2, format("{0}", this);  // FailsAtStart
    send job.boss, Hello, (from = this, rank = job.rank);
  } }
}

machine Race {
  var next: int;
  start state S {
    entry { new Child((boss = this, rank = 0)); new Child((boss = this, rank = 1)); }
    on Hello do (hello: (from: machine, rank: int)) {
      assert hello.rank == next;  // Race
      next = next + 1;
    }
  }
}

machine FailsAtStart {
  start state S {
    entry { new Child((boss = this, rank = 0)); new Child((boss = this, rank = 2)); }
    ignore Hello;
  }
}

// A machine that creates others without end does not keep the rest from moving.
machine EndlessCreator {
  start state S { entry { new Impatient(); while (true) { new Nobody(); } } }
}

machine Nobody {
  start state S {}
}

machine Impatient {
  start state S { entry { while ($) { send this, halt; } assert false; } }  // EndlessCreator
}
