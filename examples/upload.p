// A client uploads files of any length, one after another. The store leaves a file's chunks in its
// queue until the commit arrives, then writes them all and answers.
//
// The chunks pile up under every schedule, so no reduction can keep the queue short. The proof rests
// on an invariant that Plateau infers: the queue never holds two commits.
//
// verdict: safe
// queues: unbounded
// states: 35

event eChunk;
event eCommit: machine;  // Names the client to answer.
event eStored;

// The client.
machine Main {
  var store: machine;

  start state Connecting {
    entry {
      store = new Store();
      goto Uploading;
    }
  }

  state Uploading {
    entry {
      while ($) {
        send store, eChunk;
      }
      send store, eCommit, this;
    }
    on eStored goto Uploading;
  }
}

machine Store {
  var client: machine;

  start state Collecting {
    defer eChunk;
    on eCommit do (sender: machine) {
      client = sender;
      goto Writing;
    }
  }

  // A second commit would be unhandled here.
  state Writing {
    on eChunk do { print "a chunk is written"; }
    // No chunk is left.
    on null do {
      send client, eStored;
      goto Collecting;
    }
  }
}
