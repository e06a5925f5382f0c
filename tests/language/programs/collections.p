// expect Sequences: safe
// expect Sets: safe
// expect Maps: safe
// expect Copies: safe
// expect Order: safe
// expect OrderSurvivesSteps: safe
// expect ReadPastEnd: runtime: index 1 is out of range: the size is 1
// expect NegativeIndex: runtime: index -1 is out of range
// expect InsertPastEnd: runtime: index 1 is out of range: the size is 0
// expect AssignPastEnd: runtime: index 0 is out of range
// expect RemovePastEnd: runtime: index 0 is out of range
// expect MissingKey: runtime: key "k" is not in the map
// expect MissingOuterKey: runtime: key 3 is not in the map
// expect RepeatedKey: runtime: key 1 is already in the map

event Carry: set[int];

machine Sequences {
  start state S { entry {
    var s: seq[int];
    s += (0, 5); s += (0, 4); s += (sizeof(s), 7); s += (2, 6);
    assert sizeof(s) == 4 && s[0] == 4 && s[2] == 6 && s[3] == 7 && 5 in s && !(8 in s);
    s -= (1);
    s[0] = 9;
    assert s[0] == 9 && s[1] == 6 && s != default(seq[int]);
  } }
}

machine Sets {
  start state S { entry {
    var a, b: set[(int, string)];
    a += ((1, "x")); a += ((2, "y")); a += ((1, "x"));
    b += ((2, "y")); b += ((1, "x")); b -= ((3, "z"));
    assert sizeof(a) == 2 && a == b && (2, "y") in a && a[0] != b[0];
    a -= ((1, "x"));
    assert sizeof(a) == 1 && !((1, "x") in a) && a != b;
  } }
}

machine Maps {
  start state S { entry {
    var m: map[int, (n: int, s: seq[bool])];
    m[1] = (n = 1, s = default(seq[bool]));
    m += (2, m[1]);
    m[2].n = 20;
    m[2].s += (0, true);
    m -= (7);
    assert sizeof(m) == 2 && m[1].n == 1 && m[2].n == 20 && m[2].s[0] && sizeof(m[1].s) == 0;
    m -= (1);
    assert !(1 in m) && 2 in keys(m) && values(m)[0] == m[2];
  } }
}

machine Copies {
  var kept: seq[any];
  fun Spoil(s: seq[any]) { s += (0, 0); }
  start state S { entry {
    var copy: seq[any];
    var item: any;
    var count: int;
    kept += (0, 1);
    copy = kept;
    copy[0] = 2;
    Spoil(kept);
    assert sizeof(kept) == 1 && kept[0] == 1;
    kept += (1, kept);
    assert sizeof(kept[1] as seq[any]) == 1;
    foreach (item in kept) { kept += (0, item); count = count + 1; }
    assert count == 2 && sizeof(kept) == 4;
  } }
}

machine Order {
  start state S { entry {
    var m: map[int, int];
    var s: set[int];
    var item, digits: int;
    m[3] = 30; m[1] = 10; m[2] = 20; m[3] = 31;
    assert keys(m)[0] == 3 && keys(m)[2] == 2 && values(m)[0] == 31 && values(m)[1] == 10;
    s += (5); s += (2); s += (9); s += (1); s -= (2);
    foreach (item in s) digits = digits * 10 + item;
    assert digits == 591 && s[1] == 9;
  } }
}

machine OrderSurvivesSteps {
  start state S {
    entry { var s: set[int]; s += (8); s += (3); send this, Carry, s; }
    on Carry do (s: set[int]) { assert s[0] == 8 && s[1] == 3; }
  }
}

machine ReadPastEnd {
  var s: seq[int];
  start state S { entry { s += (0, 0); s[0] = s[1]; } }  // ReadPastEnd
}

machine NegativeIndex {
  var s: set[int];
  var unread: int;
  start state S { entry { s += (0); unread = s[-1]; } }  // NegativeIndex
}

machine InsertPastEnd {
  var s: seq[int];
  start state S { entry { s += (1, 0); } }  // InsertPastEnd
}

machine AssignPastEnd {
  var s: seq[int];
  start state S { entry { s[0] = 0; } }  // AssignPastEnd
}

machine RemovePastEnd {
  var s: seq[int];
  start state S { entry { s -= (0); } }  // RemovePastEnd
}

machine MissingKey {
  var m: map[string, int];
  start state S { entry { print format("{0}", m["k"]); } }  // MissingKey
}

machine MissingOuterKey {
  var m: map[int, map[int, int]];
  start state S { entry { m[3][4] = 5; } }  // MissingOuterKey
}

machine RepeatedKey {
  var m: map[int, int];
  start state S { entry { m[1] = 1; m += (1, 2); } }  // RepeatedKey
}
