-- Two-phase commit, step for step as in model.p.
const
  BOUND: 2;
  PARTICIPANTS: 3;

type
  id_t: 0 .. PARTICIPANTS - 1;
  message_t: enum { Request, Yes, No, Ack };

var
  -- The client and the participants never have more than one message.
  client: enum { Requesting, Pending, Answered };
  participants: array [id_t] of record
    inbox: enum { Empty, Prepare, Commit, Abort };
    phase: enum { Serving, Voting, Acknowledging };
    prepared: boolean;
  end;
  size: 0 .. BOUND;
  slots: array [0 .. BOUND - 1] of message_t;
  phase: enum { Waiting, Preparing, Deciding, Reporting };
  next, answers: id_t;
  vetoed: boolean;

procedure push(message: message_t);
begin
  slots[size] := message;
  size := size + 1;
end;

procedure pop();
begin
  size := size - 1;
  if size > 0 then
    for i := 1 to size by 1 do slots[i - 1] := slots[i]; end;
  end;
  clear slots[size];
end;

startstate begin
  clear participants; clear slots;
  client := Requesting; size := 0; phase := Waiting; next := 0; answers := 0; vetoed := false;
end;

rule "request" client = Requesting & size < BOUND ==> begin
  push(Request);
  client := Pending;
end;

rule "take the answer" client = Answered ==> begin
  client := Requesting;
end;

rule "take a message" phase = Waiting & size > 0 ==> begin
  if slots[0] = Request then
    phase := Preparing;
  else
    vetoed := vetoed | slots[0] = No;
    answers := (answers + 1) % PARTICIPANTS;
    if answers = 0 & slots[0] = Ack then
      vetoed := false;
      phase := Reporting;
    elsif answers = 0 then
      phase := Deciding;
    end;
  end;
  pop();
end;

rule "tell the next participant" phase = Preparing | phase = Deciding ==> begin
  participants[next].inbox := (phase = Preparing ? Prepare : (vetoed ? Abort : Commit));
  next := (next + 1) % PARTICIPANTS;
  if next = 0 then phase := Waiting; end;
end;

rule "report" phase = Reporting ==> begin
  client := Answered;
  phase := Waiting;
end;

ruleset id: id_t do alias self: participants[id] do
  rule "take an order" self.inbox != Empty ==> begin
    assert self.prepared | self.inbox != Commit "committed after voting no";
    self.prepared := false;
    self.phase := (self.inbox = Prepare ? Voting : Acknowledging);
    self.inbox := Empty;
  end;

  ruleset vote: boolean do
    rule "vote" self.phase = Voting & size < BOUND ==> begin
      push(vote ? Yes : No);
      self.prepared := vote;
      self.phase := Serving;
    end;
  end;

  rule "acknowledge" self.phase = Acknowledging & size < BOUND ==> begin
    push(Ack);
    self.phase := Serving;
  end;
end; end;
