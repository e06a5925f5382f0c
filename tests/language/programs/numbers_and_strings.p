// expect Integers: safe
// expect Floats: safe
// expect Strings: safe
// expect Enums: safe
// expect Divide: runtime: division by zero
// expect Remainder: runtime: division by zero
// expect Message: assertion: assertion failed: 2 of 3 is (a = True, b = x)

enum Light { Red = 4, Amber = 2, Green = 9 }
enum Side { Left, Right }

machine Integers {
  start state S { entry {
    var big, i: int;
    assert 7 / 2 == 3 && -7 / 2 == -3 && -7 % 2 == -1 && 7 % -1 == 0;
    assert 2 + 3 * 4 - -1 == 15 && 1 < 2 && 2 <= 2 && 3 > 2 && 3 >= 3 && !(2 > 2);
    big = 1;
    while (i < 62) { big = big * 2; i = i + 1; }
    assert big > 0 && big * 2 < 0 && big * 4 == 0, "64 bits, wrapping around";
    assert (big * 2) / -1 == big * 2;
  } }
}

machine Floats {
  start state S { entry {
    var zero: float;
    assert 1.5 + 2.25 == 3.75 && 1.0 / 4.0 == 0.25 && -0.5 < zero && 2.0 * 0.5 >= 1.0;
    assert (2.9 to int) == 2 && ((-2.9) to int) == -2 && (3 to float) == 3.0;
    assert 1.0 / zero > 1000000.0 && -zero == zero;
  } }
}

machine Strings {
  start state S { entry {
    var s: string;
    assert s == "" && s + "ab" + "c" == "abc" && "ab" < "b" && "b" <= "b" && "Z" < "a";
    assert format("{1}{0}{1}", 1, "-") == "-1-";
    assert format("{0} {1} {2} {3}", 0.5, Green, this, false) == "0.5 9 Strings False";
    print format("{0}", s);
  } }
}

machine Enums {
  start state S { entry {
    var light: Light;
    var side: Side;
    assert light == Amber && side == Left, "the default is the least";
    assert (Green to int) == 9 && (Right to int) == 1 && light != Red;
  } }
}

machine Divide {
  var unread, zero: int;
  start state S { entry { unread = 1 / zero; } }  // Divide
}

machine Remainder {
  start state S { entry { print format("{0}", 1 % choose(2)); } }  // Remainder
}

machine Message {
  var n: int;
  start state S { entry {
    n = 2;
    assert false, format("{0} of {1} is {2}", n, n + 1, (a = true, b = "x"));  // Message
  } }
}
