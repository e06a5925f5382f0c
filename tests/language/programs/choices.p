// expect InRange: safe
// expect EveryCombination: assertion
// expect FromEmpty: runtime: choose from an empty collection
// expect TooWide: runtime: choose among 10001 values
// expect Negative: runtime: choose among -1 values
// expect ManyMerged: safe
// expect TooManyPaths: limit: too many combinations

event Pick: (int, int, int);

machine InRange {
  start state S { entry {
    var m: map[int, bool];
    var n: int;
    m[4] = true; m[6] = true;
    n = choose(3);
    assert n >= 0 && n < 3 && choose(0) == 0 && choose(m) in m && choose(keys(m)) % 2 == 0;
  } }
}

machine EveryCombination {
  start state S { entry {
    var s: set[string];
    s += ("b"); s += ("a");
    assert !($ && !$$ && choose() && choose(5) == 4 && choose(s) == "b");  // EveryCombination
  } }
}

machine FromEmpty {
  var s: seq[int];
  var unread: int;
  start state S { entry { unread = choose(s); } }  // FromEmpty
}

machine TooWide {
  var n: int;
  start state S { entry { n = 10001; n = choose(n); } }  // TooWide
}

machine Negative {
  var n: int;
  start state S { entry { n = choose(n - 1); } }  // Negative
}

machine ManyMerged {
  start state S { entry {
    var i, heads: int;
    while (i < 64) { if ($) heads = heads + 1; i = i + 1; }
    assert heads <= 64;
  } }
}

machine TooManyPaths {
  start state S {
    entry { send this, Pick, (choose(2000), choose(2000), choose(2000)); }
    on Pick do (p: (int, int, int)) { assert p.0 * p.1 * p.2 >= 0; }
  }
}
