// Two caches keep one memory line coherent through a directory, by the MSI protocol. A cache holds
// the line Modified (it may write), Shared (it may read) or Invalid.
//
// The directory serves one request at a time. It first recalls the copies that conflict with the
// request and waits for their answers, and only then grants the line.
//
// verdict: safe
// queues: bounded
// states: 759

type tRequest = (cache: machine, exclusive: bool);

event eRequest: tRequest;
event eGrant: bool;   // Carries the value of the line, which is one bit.
event eRecall;
event eReturn: bool;  // Answers a recall with the value that the cache held.
event eRead: bool;    // These two are announced to the monitor only.
event eWrite: bool;

machine Main {
  start state Building {
    entry {
      var directory: machine;
      directory = new Directory();
      new Cache(directory);
      new Cache(directory);
    }
  }
}

machine Directory {
  var memory: bool;
  var holders: set[machine];
  var dirty: bool;  // The one holder may have written.
  var request: tRequest;
  var awaited: int;

  start state Idle {
    on eRequest do (next: tRequest) {
      request = next;
      if (request.exclusive || dirty) {
        RecallOthers();
      }
      if (awaited > 0) {
        goto Recalling;
      }
      Grant();
    }
  }

  state Recalling {
    defer eRequest;
    on eReturn do (line: bool) {
      memory = line;
      awaited = awaited - 1;
      if (awaited == 0) {
        Grant();
        goto Idle;
      }
    }
  }

  fun RecallOthers() {
    var holder: machine;
    foreach (holder in holders) {
      if (holder != request.cache) {
        send holder, eRecall;
        awaited = awaited + 1;
      }
    }
    holders = default(set[machine]);
  }

  fun Grant() {
    holders += (request.cache);
    dirty = request.exclusive;
    send request.cache, eGrant, memory;
  }
}

// The null handlers stand for the processor, which loads and stores whenever it likes.
machine Cache {
  var directory: machine;
  var line: bool;

  start state Starting {
    entry (home: machine) {
      directory = home;
      goto Invalid;
    }
  }

  state Invalid {
    on null do {
      if ($) {
        goto FetchingToRead;
      }
      goto FetchingToWrite;
    }
  }

  state FetchingToRead {
    entry {
      send directory, eRequest, (cache = this, exclusive = false);
    }
    on eGrant goto Shared with Fill;
  }

  state FetchingToWrite {
    entry {
      send directory, eRequest, (cache = this, exclusive = true);
    }
    // An upgrade from Shared can lose the race against the other cache's request.
    on eRecall do GiveBack;
    on eGrant goto Modified with Fill;
  }

  state Shared {
    on eRecall goto Invalid with GiveBack;
    on null do {
      if ($) {
        goto FetchingToWrite;
      }
      announce eRead, line;
    }
  }

  state Modified {
    on eRecall goto Invalid with GiveBack;
    on null do {
      announce eRead, line;
      line = !line;
      announce eWrite, line;
    }
  }

  fun Fill(granted: bool) {
    line = granted;
  }

  fun GiveBack() {
    send directory, eReturn, line;
  }
}

// Every read, by either cache, sees the latest write.
spec Coherence observes eRead, eWrite {
  var latest: bool;

  start state Watching {
    on eWrite do (written: bool) {
      latest = written;
    }
    on eRead do (seen: bool) {
      assert seen == latest, "a cache read a stale value";
    }
  }
}
