-- A run-length-limited line, step for step as in model.p.
const
  BOUND: 10;
  RUN: 2;

var
  size: 0 .. BOUND;
  line: array [0 .. BOUND - 1] of boolean;
  sent_zeros, seen_zeros: 0 .. RUN + 1;

startstate begin
  size := 0; clear line; sent_zeros := 0; seen_zeros := 0;
end;

ruleset one: boolean do
  rule "send a bit" size < BOUND & (one | sent_zeros < RUN) ==> begin
    line[size] := one;
    size := size + 1;
    sent_zeros := one ? 0 : sent_zeros + 1;
  end;
end;

rule "take a bit" size > 0 ==> begin
  seen_zeros := line[0] ? 0 : seen_zeros + 1;
  assert seen_zeros <= RUN "the line lost its clock";
  size := size - 1;
  if size > 0 then
    for i := 1 to size by 1 do line[i - 1] := line[i]; end;
  end;
  line[size] := false;
end;
