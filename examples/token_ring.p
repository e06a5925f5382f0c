// Three stations share a printer. One token circles the ring, and only its holder may print.
//
// A job has any number of pages and nobody waits for the printer, so its queue is unbounded.
//
// verdict: safe
// queues: unbounded
// states: 33755

event eLink: (successor: machine, printer: machine);
event eToken;
event ePage: machine;      // Names the station that prints it.
event eJobBegun: machine;  // These two are announced to the monitor only.
event eJobEnded;

machine Main {
  start state Wiring {
    entry {
      var printer: machine;
      var first: machine;
      var second: machine;
      var third: machine;
      printer = new Printer();
      first = new Station();
      second = new Station();
      third = new Station();
      send first, eLink, (successor = second, printer = printer);
      send first, eToken;
      send second, eLink, (successor = third, printer = printer);
      send third, eLink, (successor = first, printer = printer);
    }
  }
}

machine Station {
  var successor: machine;
  var printer: machine;

  // The token can arrive while the ring is still being wired.
  start state Unlinked {
    defer eToken;
    on eLink do (link: (successor: machine, printer: machine)) {
      successor = link.successor;
      printer = link.printer;
      goto Idle;
    }
  }

  state Idle {
    on eToken goto Printing;
  }

  state Printing {
    entry {
      announce eJobBegun, this;
      while ($) {
        send printer, ePage, this;
      }
      announce eJobEnded;
      send successor, eToken;
      goto Idle;
    }
  }
}

// Whenever it is idle it may fall asleep, and pages pile up until it wakes.
machine Printer {
  start state Ready {
    ignore ePage;
    on null goto Asleep;
  }

  state Asleep {
    defer ePage;
    on null goto Ready;
  }
}

// The pages of two jobs are never mixed.
spec OneJobAtATime observes eJobBegun, ePage, eJobEnded {
  var owner: machine;

  start state Free {
    on eJobBegun do (station: machine) {
      owner = station;
      goto Busy;
    }
  }

  state Busy {
    on eJobBegun do {
      assert false, "two stations print at once";
    }
    on ePage do (station: machine) {
      assert station == owner, "a page belongs to another job";
    }
    on eJobEnded goto Free;
  }
}
