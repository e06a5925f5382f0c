-- Go-back-N, step for step as in model.p.
const
  BOUND: 4;
  WINDOW: 2;
  NUMBERS: WINDOW + 1;
  ITEMS: 2 * NUMBERS;

type
  item_t: 0 .. ITEMS - 1;  -- A frame's number follows from its item.
  queue_t: record
    size: 0 .. BOUND;
    slots: array [0 .. BOUND - 1] of item_t;
  end;

var
  frames, acks: queue_t;
  oldest, expected, item: item_t;
  sent: 0 .. WINDOW;
  holding: boolean;

procedure push(var queue: queue_t; message: item_t);
begin
  queue.slots[queue.size] := message;
  queue.size := queue.size + 1;
end;

procedure pop(var queue: queue_t);
begin
  queue.size := queue.size - 1;
  if queue.size > 0 then
    for i := 1 to queue.size by 1 do queue.slots[i - 1] := queue.slots[i]; end;
  end;
  clear queue.slots[queue.size];
end;

startstate begin
  clear frames; clear acks;
  oldest := 0; expected := 0; item := 0; sent := 0; holding := false;
end;

rule "send a frame" sent < WINDOW & frames.size < BOUND ==> begin
  push(frames, (oldest + sent) % ITEMS);
  sent := sent + 1;
end;

rule "take an acknowledgement" sent = WINDOW & acks.size > 0 ==>
var accepted: 0 .. WINDOW;
begin
  accepted := (acks.slots[0] + ITEMS - oldest) % NUMBERS;
  pop(acks);
  oldest := (oldest + accepted) % ITEMS;
  sent := sent - accepted;
end;

rule "time out" sent = WINDOW & acks.size = 0 ==> begin
  sent := 0;
end;

rule "take a frame" !holding & frames.size > 0 ==> begin
  item := frames.slots[0];
  pop(frames);
  holding := true;
end;

rule "lose the frame" holding ==> begin
  holding := false;
  item := 0;
end;

rule "acknowledge the frame" holding & acks.size < BOUND ==> begin
  if item % NUMBERS = expected % NUMBERS then
    assert item = expected "accepted an item out of order";
    expected := (expected + 1) % ITEMS;
  end;
  push(acks, expected % NUMBERS);
  holding := false;
  item := 0;
end;
