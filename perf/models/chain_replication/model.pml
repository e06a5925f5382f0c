/* Chain replication, step for step as in model.p. */
#define BOUND 2
#define REPLICAS 3
#define KEYS 3
#define VALUES 2
#define PENDING 2

/* Key, value and previous value. The last queue is the client's. */
chan queues[REPLICAS + 1] = [BOUND] of { byte, byte, byte };

active [REPLICAS] proctype Replica() {
  chan inbox = queues[_pid];
  chan successor = queues[_pid + 1];
  byte store[KEYS], key, value, previous;
  xr inbox;
  xs successor;
  do
  :: atomic {
       inbox?key, value, previous;
       previous = (_pid == 0 -> store[key] : previous);
       assert(store[key] == previous);
       store[key] = value
     }
     atomic { successor!key, value, previous; key = 0; value = 0; previous = 0 }
  od
}

active proctype Client() {
  chan inbox = queues[REPLICAS];
  chan head = queues[0];
  byte store[KEYS], key, value, previous, pending;
  xr inbox;
  xs head;
writing:
  atomic {
    nfull(head);
    select(key : 0 .. KEYS - 1);
    select(value : 0 .. VALUES - 1);
    head!key, value, 0;
    key = 0; value = 0; pending++;
    if
    :: pending < PENDING -> goto writing
    :: else
    fi
  }
  atomic {
    inbox?key, value, previous;
    assert(store[key] == previous);
    store[key] = value;
    key = 0; value = 0; previous = 0; pending--;
    goto writing
  }
}
