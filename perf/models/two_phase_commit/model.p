// Two-phase commit: a client asks a coordinator for one transaction after another, and each
// participant votes as it likes. Checks that no participant commits after voting no.

fun PARTICIPANTS(): int { return 3; }

event eRequest;
event ePrepare;
event eVote: bool;
event eDecision: bool;
event eAck;
event eDone;

machine Main {
  var coordinator: machine;

  start state Init {
    entry {
      coordinator = new Coordinator(this);
      goto Requesting;
    }
  }

  state Requesting {
    entry { send coordinator, eRequest; }
    on eDone goto Requesting;
  }
}

machine Coordinator {
  var client: machine;
  var participants: seq[machine];
  var answers: int;
  var vetoed: bool;

  start state Init {
    entry (creator: machine) {
      var participant: machine;
      client = creator;
      while (sizeof(participants) < PARTICIPANTS()) {
        participant = new Participant(this);
        participants += (sizeof(participants), participant);
      }
      goto Idle;
    }
  }

  state Idle {
    on eRequest goto Voting;
  }

  state Voting {
    entry {
      var i: int;
      while (i < PARTICIPANTS()) {
        send participants[i], ePrepare;
        i = i + 1;
      }
    }
    on eVote do (yes: bool) {
      vetoed = vetoed || !yes;
      answers = (answers + 1) % PARTICIPANTS();
      if (answers == 0) { goto Deciding; }
    }
  }

  state Deciding {
    entry {
      var i: int;
      while (i < PARTICIPANTS()) {
        send participants[i], eDecision, !vetoed;
        i = i + 1;
      }
    }
    on eAck do {
      answers = (answers + 1) % PARTICIPANTS();
      if (answers == 0) {
        vetoed = false;
        send client, eDone;
        goto Idle;
      }
    }
  }
}

machine Participant {
  var coordinator: machine;
  var prepared: bool;

  start state Serving {
    entry (creator: machine) { coordinator = creator; }
    on ePrepare do {
      prepared = $;
      send coordinator, eVote, prepared;
    }
    on eDecision do (commit: bool) {
      assert prepared || !commit, "committed after voting no";
      prepared = false;
      send coordinator, eAck;
    }
  }
}
