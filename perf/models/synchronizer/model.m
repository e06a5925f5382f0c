-- The alpha synchronizer, step for step as in model.p.
const
  BOUND: 4;
  NODES: 3;
  ROUNDS: 20;

type
  id_t: 0 .. NODES - 1;
  round_t: 0 .. ROUNDS - 1;
  queue_t: record
    size: 0 .. BOUND;
    slots: array [0 .. BOUND - 1] of round_t;
  end;

var
  inbox: array [id_t] of queue_t;
  nodes: array [id_t] of record
    phase: enum { Asleep, Left, Right, Listening };
    round: round_t;
    heard, early: 0 .. 2;
  end;

procedure push(var queue: queue_t; message: round_t);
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

procedure listen(id: id_t);
begin
  alias self: nodes[id] do
    if self.heard = (id = 0 | id = NODES - 1 ? 1 : 2) then
      self.round := (self.round + 1) % ROUNDS;
      self.heard := self.early;
      self.early := 0;
      self.phase := (id = 0 ? Right : Left);
    else
      self.phase := Listening;
    end;
  end;
end;

startstate begin
  clear inbox; clear nodes;
  nodes[NODES - 1].phase := Left;
end;

ruleset id: id_t do alias self: nodes[id] do
  rule "wake" self.phase = Asleep & inbox[id].size > 0 ==> begin
    pop(inbox[id]);
    self.heard := 1;
    self.phase := (id = 0 ? Right : Left);
  end;

  rule "pulse left" self.phase = Left & inbox[id - 1].size < BOUND ==> begin
    push(inbox[id - 1], self.round);
    if id = NODES - 1 then listen(id); else self.phase := Right; end;
  end;

  rule "pulse right" self.phase = Right & inbox[id + 1].size < BOUND ==> begin
    push(inbox[id + 1], self.round);
    listen(id);
  end;

  rule "take a pulse" self.phase = Listening & inbox[id].size > 0 ==> begin
    if inbox[id].slots[0] = self.round then
      self.heard := self.heard + 1;
    else
      assert inbox[id].slots[0] = (self.round + 1) % ROUNDS "neighbours are two rounds apart";
      self.early := self.early + 1;
    end;
    pop(inbox[id]);
    listen(id);
  end;
end; end;
