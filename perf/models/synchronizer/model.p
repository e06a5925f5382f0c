// Awerbuch's alpha synchronizer on a line of nodes: each sends a pulse to its neighbours and
// starts the next round once it has theirs. The last node wakes the others, and rounds count
// modulo ROUNDS. Checks that neighbours are never more than one round apart.

fun NODES(): int { return 3; }
fun ROUNDS(): int { return 20; }

event ePulse: int;

machine Main {
  start state Init {
    entry { new Node((id = 0, left = this)); }
  }
}

machine Node {
  var neighbours: seq[machine];
  var round: int;
  var heard: int;
  var early: int;

  start state Init {
    entry (place: (id: int, left: machine)) {
      var right: machine;
      if (place.id > 0) { neighbours += (0, place.left); }
      if (place.id == NODES() - 1) { goto Pulsing; }
      right = new Node((id = place.id + 1, left = this));
      neighbours += (sizeof(neighbours), right);
    }
    on ePulse do {
      heard = 1;
      goto Pulsing;
    }
  }

  state Pulsing {
    entry {
      var i: int;
      while (i < sizeof(neighbours)) {
        send neighbours[i], ePulse, round;
        i = i + 1;
      }
      goto Listening;
    }
  }

  state Listening {
    entry {
      if (heard == sizeof(neighbours)) {
        round = (round + 1) % ROUNDS();
        heard = early;
        early = 0;
        goto Pulsing;
      }
    }
    on ePulse do (theirs: int) {
      if (theirs == round) {
        heard = heard + 1;
      } else {
        assert theirs == (round + 1) % ROUNDS(), "neighbours are two rounds apart";
        early = early + 1;
      }
      goto Listening;
    }
  }
}
