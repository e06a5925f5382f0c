// Chain replication: a client keeps PENDING writes under way through a chain of replicas of a
// key-value store. Checks that every replica, and the client, overwrites the same old value.

fun REPLICAS(): int { return 3; }
fun KEYS(): int { return 3; }
fun VALUES(): int { return 2; }
fun PENDING(): int { return 2; }

type tWrite = (key: int, value: int);
type tUpdate = (key: int, value: int, previous: int);

event eWrite: tWrite;
event eUpdate: tUpdate;

fun EmptyStore(): map[int, int] {
  var store: map[int, int];
  var key: int;
  while (key < KEYS()) {
    store[key] = 0;
    key = key + 1;
  }
  return store;
}

machine Main {
  var head: machine;
  var store: map[int, int];
  var pending: int;

  start state Init {
    entry {
      var i: int;
      store = EmptyStore();
      head = this;
      while (i < REPLICAS()) {
        head = new Replica(head);
        i = i + 1;
      }
      goto Writing;
    }
  }

  state Writing {
    entry {
      while (pending < PENDING()) {
        send head, eWrite, (key = choose(KEYS()), value = choose(VALUES()));
        pending = pending + 1;
      }
    }
    on eUpdate do (update: tUpdate) {
      assert store[update.key] == update.previous, "the client missed a write";
      store[update.key] = update.value;
      pending = pending - 1;
      goto Writing;
    }
  }
}

machine Replica {
  var successor: machine;
  var store: map[int, int];

  start state Serving {
    entry (next: machine) {
      successor = next;
      store = EmptyStore();
    }
    on eWrite do (write: tWrite) {
      Apply((key = write.key, value = write.value, previous = store[write.key]));
    }
    on eUpdate do Apply;
  }

  fun Apply(update: tUpdate) {
    assert store[update.key] == update.previous, "a replica missed a write";
    store[update.key] = update.value;
    send successor, eUpdate, update;
  }
}
