-- An audited account, step for step as in model.p.
const
  BOUND: 2;
  DEPOSITS: 5;
  AMOUNTS: 3;

type
  amount_t: 0 .. AMOUNTS - 1;
  balance_t: 0 .. DEPOSITS * AMOUNTS;

var
  made, booked: 0 .. DEPOSITS;
  size: 0 .. BOUND;
  queue: array [0 .. BOUND - 1] of amount_t;
  history: array [0 .. DEPOSITS - 1] of amount_t;  -- Its balances follow from its amounts.
  balance: balance_t;
  amount: amount_t;
  holding: boolean;

startstate begin
  made := 0; booked := 0; size := 0; balance := 0; amount := 0; holding := false;
  clear queue; clear history;
end;

ruleset chosen: amount_t do
  rule "deposit" made < DEPOSITS & size < BOUND ==> begin
    queue[size] := chosen;
    size := size + 1;
    made := made + 1;
  end;
end;

rule "take a deposit" !holding & size > 0 ==> begin
  amount := queue[0];
  balance := balance + amount;
  holding := true;
  size := size - 1;
  if size > 0 then
    for i := 1 to size by 1 do queue[i - 1] := queue[i]; end;
  end;
  queue[size] := 0;
end;

rule "book it" holding ==>
var sum: balance_t;
begin
  history[booked] := amount;
  booked := booked + 1;
  sum := 0;
  for i := 0 to booked - 1 by 1 do sum := sum + history[i]; end;
  assert sum = balance "the balance is not the sum of the deposits";
  amount := 0;
  holding := false;
end;
