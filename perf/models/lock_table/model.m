-- A table of shared and exclusive locks, step for step as in model.p.
const
  BOUND: 1;
  CLIENTS: 3;
  RECORDS: 2;
  VERSIONS: 2;

type
  client_t: 0 .. CLIENTS - 1;
  record_t: 0 .. RECORDS - 1;

var
  reads: array [record_t] of array [client_t] of boolean;
  writer: array [record_t] of 0 .. CLIENTS;  -- The client plus one.
  version: array [record_t] of 0 .. VERSIONS - 1;
  steps: 0 .. BOUND;

startstate begin
  clear reads; clear writer; clear version; steps := 1;
end;

rule "take a step" steps > 0 ==> begin
  steps := 0;
  for r: record_t do
    assert writer[r] = 0 | forall c: client_t do !reads[r][c] end
      "a record is read while it is written";
  end;
end;

ruleset r: record_t do
  rule "commit" steps = 0 & writer[r] != 0 ==> begin
    writer[r] := 0;
    version[r] := (version[r] + 1) % VERSIONS;
    steps := 1;
  end;

  ruleset c: client_t do
    rule "read or release" steps = 0 & writer[r] = 0 ==> begin
      reads[r][c] := !reads[r][c];
      steps := 1;
    end;

    rule "upgrade" steps = 0 & forall d: client_t do reads[r][d] = (d = c) end ==> begin
      reads[r][c] := false;
      writer[r] := c + 1;
      steps := 1;
    end;
  end;
end;
