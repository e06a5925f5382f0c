// Fails if the second worker's report overtakes the first one's.
event Report: int;

machine Main {
  var last: int;
  start state Collecting {
    entry {
      new Worker((boss = this, number = 1));
      new Worker((boss = this, number = 2));
    }
    on Report do (number: int) {
      print format("got {0}", number);
      assert number > last, format("{0} came after {1}", number, last);
      last = number;
    }
  }
}

machine Worker {
  start state Working {
    entry (job: (boss: machine, number: int)) {
      if ($) { send job.boss, Report, job.number; }
    }
  }
}
