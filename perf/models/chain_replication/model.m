-- Chain replication, step for step as in model.p.
const
  BOUND: 2;
  REPLICAS: 3;
  KEYS: 3;
  VALUES: 2;
  PENDING: 2;

type
  key_t: 0 .. KEYS - 1;
  value_t: 0 .. VALUES - 1;
  update_t: record
    key: key_t;
    value, previous: value_t;
  end;
  queue_t: record
    size: 0 .. BOUND;
    slots: array [0 .. BOUND - 1] of update_t;
  end;

var
  -- The last queue and the last store are the client's.
  inbox: array [0 .. REPLICAS] of queue_t;
  store: array [0 .. REPLICAS] of array [key_t] of value_t;
  held: array [0 .. REPLICAS - 1] of update_t;
  forwarding: array [0 .. REPLICAS - 1] of boolean;
  pending: 0 .. PENDING;

procedure pop(var queue: queue_t);
begin
  queue.size := queue.size - 1;
  if queue.size > 0 then
    for i := 1 to queue.size by 1 do queue.slots[i - 1] := queue.slots[i]; end;
  end;
  clear queue.slots[queue.size];
end;

startstate begin
  clear inbox; clear store; clear held; clear forwarding;
  pending := 0;
end;

ruleset key: key_t; value: value_t do
  rule "write" pending < PENDING & inbox[0].size < BOUND ==> begin
    inbox[0].slots[inbox[0].size].key := key;
    inbox[0].slots[inbox[0].size].value := value;
    inbox[0].size := inbox[0].size + 1;
    pending := pending + 1;
  end;
end;

rule "complete a write" pending = PENDING & inbox[REPLICAS].size > 0 ==> begin
  alias update: inbox[REPLICAS].slots[0] do
    assert store[REPLICAS][update.key] = update.previous "the client missed a write";
    store[REPLICAS][update.key] := update.value;
  end;
  pop(inbox[REPLICAS]);
  pending := pending - 1;
end;

ruleset id: 0 .. REPLICAS - 1 do
  rule "apply" !forwarding[id] & inbox[id].size > 0 ==> begin
    alias update: held[id] do
      update := inbox[id].slots[0];
      if id = 0 then update.previous := store[id][update.key]; end;
      assert store[id][update.key] = update.previous "a replica missed a write";
      store[id][update.key] := update.value;
    end;
    pop(inbox[id]);
    forwarding[id] := true;
  end;

  rule "forward" forwarding[id] & inbox[id + 1].size < BOUND ==> begin
    inbox[id + 1].slots[inbox[id + 1].size] := held[id];
    inbox[id + 1].size := inbox[id + 1].size + 1;
    clear held[id];
    forwarding[id] := false;
  end;
end;
