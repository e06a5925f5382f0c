// expect: unsafe runtime
// Nothing reads the field, but the cast checks its value, for which no other draw can stand.
enum Digit { D0, D1, D2, D3, D4, D5, D6, D7, D8 }
machine Main { start state Init { entry {
  var pair: any;
  pair = (digit = choose(10), other = 0);
  assert (pair as (digit: Digit, other: int)).other == 0;
} } }
