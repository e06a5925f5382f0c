// upload.p with a mistake: the store gathers a whole file in a buffer that holds eight chunks.
//
// The bug needs nine chunks and their commit in the queue at once, so it is beyond any search that
// stops at a smaller bound.
//
// verdict: unsafe
// error: the buffer overflows
// bound: 10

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
  var buffered: int;

  start state Collecting {
    defer eChunk;
    on eCommit do (sender: machine) {
      client = sender;
      goto Writing;
    }
  }

  // A second commit would be unhandled here.
  state Writing {
    on eChunk do {
      buffered = buffered + 1;  // The mistake: a full buffer is never written out.
      assert buffered <= 8, "the buffer overflows";
    }
    // No chunk is left.
    on null do {
      buffered = 0;
      send client, eStored;
      goto Collecting;
    }
  }
}
